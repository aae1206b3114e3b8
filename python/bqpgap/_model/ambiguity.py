"""Small tables that can be a matrix or a list of edges or terms.

The container decides which. A warning says so if the other reading makes as much sense.
"""

from collections.abc import Mapping
from itertools import chain
from typing import Any

import numpy as np

from bqpgap._base import checks
from bqpgap._base.types import Floats
from bqpgap._base.warning import AmbiguousInputWarning, warn
from bqpgap._model import inputs


def check_matrix_of_terms(name: str, matrix: Any) -> None:
    """For what is read as the matrix of an objective, but may be tuples (i, j, value)."""
    if not isinstance(matrix, list | tuple) or not matrix:
        return
    if not all(isinstance(row, tuple) and len(row) == 3 for row in matrix):
        return
    advice = f"for terms (i, j, value), pass {{(i, j): value for i, j, value in {name}}}"
    if len(matrix) != 3:
        raise ValueError(f"{name} must be a square matrix, not {len(matrix)} rows of 3; {advice}")
    table = _small_square(matrix)
    if table is None or not _has_distinct_ends(table, ordered=True) or (table == table.T).all():
        return
    named = np.unique(table[:, :2])
    if named[0] <= 1 and named[-1] - named[0] == len(named) - 1:
        message = f"{name} is read as a 3 × 3 matrix, which np.array({name}) says plainly; {advice}"
        warn(message, AmbiguousInputWarning)


def check_weight_matrix(graph: Any) -> None:
    """For what is read as a weight matrix, but may be edges."""
    if inputs.is_frame(graph) and set(graph.index) == set(graph.columns) != set(range(len(graph))):
        return
    table = _small_square(graph)
    if table is not None and _is_simple_graph(table):
        warn(
            "graph is read as a weight matrix, but its rows fit edges too: Problem.from_edges "
            "reads edges, and a scipy.sparse matrix is always a matrix",
            AmbiguousInputWarning,
        )


def check_edge_list(edges: list[Any]) -> None:
    """For tuples that are read as edges, but may be a weight matrix or a multigraph's keys."""
    table = _small_square(edges)
    if table is not None and _is_weight_matrix(table):
        if not table.diagonal().any() or not _is_simple_graph(table):
            warn(
                "graph is read as edges, but fits a weight matrix too: Problem.from_edges says "
                "that it is edges, and Problem.from_maxcut(np.array(graph)) reads the matrix",
                AmbiguousInputWarning,
            )
    elif _has_multigraph_keys(edges):
        warn(
            "the third items of graph are read as weights, but look like a multigraph's keys: "
            "pass the multigraph itself, or call Problem.from_edges if they are weights",
            AmbiguousInputWarning,
        )


def check_adjacency(name: str, vertices: list[Any], neighbours: list[Any]) -> None:
    """For a dict that is read as each vertex's neighbours, but may be the columns of a table."""
    if len(vertices) not in (2, 3) or not all(isinstance(vertex, str) for vertex in vertices):
        return
    named = inputs.plain_labels([*chain(*neighbours)])
    layouts = {tuple(row) if isinstance(row, Mapping) else len(row) for row in neighbours}
    if named and len(layouts) == 1 and set(vertices).isdisjoint(named):
        warn(
            f"{name} is read as the neighbours of each key, but fits columns of edges too: "
            f"Problem.from_edges(pandas.DataFrame({name})) reads those, and a networkx graph "
            "says that the keys are vertices",
            AmbiguousInputWarning,
        )


def _small_square(value: Any) -> Floats | None:
    """The numbers, if they make two rows of two or three of three."""
    if inputs.is_sparse(value) or len(value) not in (2, 3):
        return None
    try:
        table = checks.real_array("the table", value, 2)
    except ValueError:
        return None
    return table if table.shape[0] == table.shape[1] else None


def _has_distinct_ends(table: Floats, *, ordered: bool) -> bool:
    """Whether the first two columns hold indices, and no pair of them twice."""
    ends = table[:, :2] if ordered else np.sort(table[:, :2])
    are_indices = (ends >= 0).all() and (ends == np.rint(ends)).all()
    return bool(are_indices and len(np.unique(ends, axis=0)) == len(ends))


def _is_simple_graph(table: Floats) -> bool:
    return _has_distinct_ends(table, ordered=False) and bool((table[:, 0] != table[:, 1]).all())


def _is_weight_matrix(table: Floats) -> bool:
    triangular = not np.triu(table, 1).any() or not np.tril(table, -1).any()
    return triangular or np.allclose(table, table.T)


def _has_multigraph_keys(edges: list[Any]) -> bool:
    """Whether there are parallel edges, and the third items count them from 0."""
    counts: dict[tuple[Any, ...], int] = {}
    for edge in edges:
        ends = tuple(inputs.plain_labels(list(edge[:2])))
        if len(edge) != 3 or type(edge[2]) is not int or edge[2] != counts.get(ends, 0):
            return False
        counts[ends] = edge[2] + 1
    return len(counts) < len(edges)
