"""Graphs as callers have them, turned into labelled edges. networkx is never imported."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import scipy.sparse

from bqpgap._model import inputs
from bqpgap._model.inputs import Labels
from bqpgap._model.objective import Pairs

SYMMETRY_TOLERANCE = 1e-12
"""The `asymmetry` of a weight matrix that rounding explains, as in numpy.corrcoef."""


def edges(graph: Any, weight: Hashable | None) -> tuple[Labels, Pairs]:
    """The vertices and edges of a networkx graph, a weight matrix, a dict or a list of edges."""
    if hasattr(graph, "is_directed") and hasattr(graph, "nodes"):
        if graph.is_directed():
            raise ValueError("graph is directed, and Max-Cut is not: pass graph.to_undirected()")
        return _edge_list(graph.edges(data=True), weight, tuple(graph.nodes))
    if isinstance(graph, Mapping):
        if any(isinstance(key, tuple) and len(key) == 3 for key in graph):
            raise ValueError("graph has the keyed edges of a multigraph: pass the graph itself")
        inputs.key_ends("graph", graph)
        return _edge_list([(*ends, value) for ends, value in graph.items()], weight)
    if isinstance(graph, str | bytes) or not isinstance(graph, Iterable):
        raise ValueError(
            f"graph must be a weight matrix, a networkx graph or a list of edges, not {graph!r:.60}"
        )
    if not hasattr(graph, "shape"):
        graph = list(graph)
        if any(isinstance(item, tuple) for item in graph):
            return _edge_list(graph, weight)
    labels, entries = inputs.square_matrix("graph", graph)
    return labels, matrix_edges(len(labels), entries)


def _edge_list(
    items: Iterable[Any], weight: Hashable | None, vertices: Labels | None = None
) -> tuple[Labels, Pairs]:
    ends: list[Hashable] = []
    weights = []
    for edge in items:
        if not isinstance(edge, tuple) or len(edge) not in (2, 3):
            raise ValueError(f"an edge of graph must be (u, v) or (u, v, w), not {edge!r:.60}")
        value = edge[2] if len(edge) == 3 else 1
        ends += edge[:2]
        weights.append(value.get(weight, 1) if isinstance(value, dict) else value)
    labels = inputs.ordered_labels("graph", ends) if vertices is None else vertices
    return labels, inputs.labelled_pairs("graph", ends, weights, labels)


def matrix_edges(n: int, entries: Pairs) -> Pairs:
    """The edges of a weight matrix, which is symmetric or has one triangle empty."""
    entries = entries.where((entries.rows != entries.columns) & (entries.values != 0))
    above = entries.rows < entries.columns
    if above.all() or not above.any():
        return entries
    difference = asymmetry(n, entries)
    if difference > SYMMETRY_TOLERANCE:
        raise ValueError("the weight matrix of a graph must be symmetric or triangular")
    return entries._replace(values=entries.values / 2) if difference else entries.where(above)


def asymmetry(n: int, entries: Pairs) -> float:
    """The largest |W_ij - W_ji|, relative to the largest |W_ij|."""
    rows, columns, values = entries
    matrix: Any = scipy.sparse.coo_array((values, (rows, columns)), shape=(n, n))
    matrix = matrix.toarray() if n * n <= 4 * len(values) else matrix.tocsr()
    largest = abs(matrix).max() if len(values) else 0
    return float(abs(matrix - matrix.T).max() / largest) if largest else 0.0
