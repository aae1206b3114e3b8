"""What `from_maxcut` takes: a weight matrix, or anything that lists edges."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
import scipy.sparse

from bqpgap._model import ambiguity, edge_lists, exact, inputs
from bqpgap._model.inputs import Labels
from bqpgap._model.objective import Pairs

SYMMETRY_TOLERANCE = 1e-12
"""The `asymmetry` of a weight matrix that rounding explains, as in numpy.corrcoef."""

NARROW_SYMMETRY_TOLERANCES = {"float32": 2e-6, "float16": 2e-3}
"""The same for the narrower types: 16 and 2 units in the last place."""


def edges(graph: Any, weight: Hashable | None) -> tuple[Labels, Pairs]:
    """The vertices and edges of a graph object, a weight matrix, a dict or a list of tuples."""
    if edge_lists.is_graph_object(graph):
        return edge_lists.object_edges("graph", graph, weight)
    if inputs.is_labelled(graph):
        return edge_lists.keyed_edges("graph", graph, weight)
    if isinstance(graph, str | bytes) or not isinstance(graph, Iterable):
        raise ValueError(
            f"graph must be a weight matrix, a networkx graph or a list of edges, not {graph!r:.60}"
        )
    if not hasattr(graph, "shape"):
        graph = list(graph)
        if any(isinstance(item, tuple) for item in graph) and not _is_wide_square(graph):
            found = edge_lists.edge_list("graph", graph, weight)
            ambiguity.check_edge_list(graph)
            return found
    return _weight_matrix(graph)


def _is_wide_square(rows: list[Any]) -> bool:
    return len(rows) > 3 and all(isinstance(row, tuple) and len(row) == len(rows) for row in rows)


def _weight_matrix(graph: Any) -> tuple[Labels, Pairs]:
    try:
        labels, entries = inputs.square_matrix("graph", graph)
        found = matrix_edges(len(labels), entries, symmetry_tolerance(graph))
    except ValueError as error:
        raise ValueError(f"{error}; for rows (u, v[, w]), call Problem.from_edges") from None
    ambiguity.check_weight_matrix(graph)
    return labels, found


def symmetry_tolerance(matrix: Any) -> float:
    """What suits the narrowest type in the matrix."""
    if inputs.is_frame(matrix):
        types = set(matrix.dtypes)
    elif inputs.is_sparse(matrix):
        types = {matrix.dtype}
    else:
        types = {np.asarray(matrix[:1]).dtype}
    narrow = (NARROW_SYMMETRY_TOLERANCES.get(str(kind).lower(), 0.0) for kind in types)
    return max([SYMMETRY_TOLERANCE, *narrow])


def matrix_edges(n: int, entries: Pairs, tolerance: float = SYMMETRY_TOLERANCE) -> Pairs:
    """The edges of a weight matrix, which is symmetric or has one triangle empty."""
    entries = entries.where((entries.rows != entries.columns) & (entries.values != 0))
    above = entries.rows < entries.columns
    if above.all() or not above.any():
        return entries
    difference = asymmetry(n, entries)
    if difference > tolerance:
        raise ValueError("the weight matrix of a graph must be symmetric or triangular")
    if difference or entries.values.dtype == object:
        return entries._replace(values=exact.halves(entries.values))
    return entries.where(above)


def asymmetry(n: int, entries: Pairs) -> float:
    """The largest |W_ij - W_ji|, relative to the largest |W_ij|, in doubles."""
    rows, columns, values = entries
    matrix: Any = scipy.sparse.coo_array((exact.nearest(values), (rows, columns)), shape=(n, n))
    matrix = matrix.toarray() if n * n <= 4 * len(values) else matrix.tocsr()
    largest = abs(matrix).max() if len(values) else 0
    return float(abs(matrix - matrix.T).max() / largest) if largest else 0.0
