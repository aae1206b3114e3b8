"""Graphs as callers have them, turned into labelled edges. networkx is never imported."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
import scipy.sparse

from bqpgap import _inputs
from bqpgap._inputs import Labels
from bqpgap._objective import Pairs

SYMMETRY_TOLERANCE = 1e-12
"""The relative difference between W_ij and W_ji that rounding explains, as in numpy.corrcoef."""


def edges(graph: Any, weight: Hashable | None) -> tuple[Labels, Pairs]:
    """The vertices and edges of a networkx graph, a weight matrix, a dict or a list of edges."""
    if hasattr(graph, "is_directed") and hasattr(graph, "nodes"):
        if graph.is_directed():
            raise ValueError("graph is directed, and Max-Cut is not: pass graph.to_undirected()")
        return _edge_list(graph.edges(data=True), weight, tuple(graph.nodes))
    if isinstance(graph, Mapping):
        _inputs.key_ends("graph", graph)
        return _edge_list([(*ends, value) for ends, value in graph.items()], weight)
    if isinstance(graph, str | bytes) or not isinstance(graph, Iterable):
        raise ValueError(
            f"graph must be a weight matrix, a networkx graph or a list of edges, not {graph!r:.60}"
        )
    if not hasattr(graph, "shape"):
        graph = list(graph)
        if any(isinstance(item, tuple) for item in graph):
            return _edge_list(graph, weight)
    labels, entries = _inputs.square_matrix("graph", graph)
    return labels, matrix_edges(labels, entries)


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
    labels = _inputs.ordered_labels("graph", ends) if vertices is None else vertices
    return labels, _inputs.labelled_pairs("graph", ends, weights, labels)


def matrix_edges(labels: Labels, entries: Pairs) -> Pairs:
    """The edges of a weight matrix, which is symmetric or has one triangle empty."""
    entries = entries.where((entries.rows != entries.columns) & (entries.values != 0))
    above = entries.rows < entries.columns
    if above.all() or not above.any():
        return entries
    difference, size = _asymmetry(len(labels), entries)
    if not difference.any():
        return entries.where(above)
    if (difference > SYMMETRY_TOLERANCE * size).any():
        raise ValueError(
            "graph must be a symmetric or a triangular weight matrix; "
            "for a list of edges, pass tuples (u, v, w)"
        )
    return entries._replace(values=entries.values / 2)


def _asymmetry(n: int, entries: Pairs) -> tuple[Any, Any]:
    """|W_ij - W_ji| and |W_ij| at each entry."""
    rows, columns, values = entries
    matrix: Any = scipy.sparse.coo_array((values, (rows, columns)), shape=(n, n))
    matrix = matrix.toarray() if n * n <= 16 * len(values) else matrix.tocsr()
    here = matrix[rows, columns]
    return np.abs(here - matrix[columns, rows]), np.abs(here)
