"""The labelled edges of graph objects, dicts and tuples. No graph library is imported."""

import numbers
from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from bqpgap._base.warning import AmbiguousInputWarning, warn
from bqpgap._model import ambiguity, inputs, terms
from bqpgap._model.inputs import Labels
from bqpgap._model.objective import Pairs


def is_graph_object(value: object) -> bool:
    is_networkx = hasattr(value, "is_directed") and hasattr(value, "nodes")
    return is_networkx or hasattr(value, "weighted_edge_list")


def object_edges(name: str, graph: Any, weight: Hashable | None) -> tuple[Labels, Pairs]:
    """A graph of networkx, or of rustworkx, whose vertices are their indices."""
    is_networkx = hasattr(graph, "is_directed")
    if graph.is_directed() if is_networkx else hasattr(graph, "in_degree"):
        raise ValueError(f"{name} is directed, and Max-Cut is not: pass {name}.to_undirected()")
    if is_networkx:
        return edge_list(name, graph.edges(data=True), weight, tuple(graph.nodes))
    listed = graph.weighted_edge_list()
    items = [(u, v, {} if data is None or weight is None else data) for u, v, data in listed]
    return edge_list(name, items, weight, tuple(graph.node_indices()))


def keyed_edges(name: str, graph: Any, weight: Hashable | None) -> tuple[Labels, Pairs]:
    """{(u, v): w}, or each vertex's neighbours as {u: {v: w}} or {u: [v]}."""
    keys, values = list(graph.keys()), list(inputs.values_of(graph))
    if _is_adjacency(keys, values):
        found = _adjacency_edges(name, keys, values, weight)
        ambiguity.check_adjacency(name, keys, values)
        return found
    if any(isinstance(key, tuple) and len(key) == 3 for key in keys):
        raise ValueError(f"{name} has the keyed edges of a multigraph: pass the graph itself")
    terms.key_ends(name, keys)
    return edge_list(name, [(*key, value) for key, value in zip(keys, values, strict=True)], weight)


def _is_adjacency(keys: list[Any], values: list[Any]) -> bool:
    """Under keys that may be edges, a dict holds attributes, unless it names such keys in turn."""
    if not keys or not all(isinstance(row, Mapping | list | set | tuple) for row in values):
        return False
    if not all(isinstance(key, tuple) for key in keys):
        return True
    return any(isinstance(neighbour, tuple) for row in values for neighbour in row)


def _adjacency_edges(
    name: str, keys: list[Any], rows: list[Any], weight: Hashable | None
) -> tuple[Labels, Pairs]:
    """An edge counts once, whether one of its ends lists it or both do."""
    items = [
        (u, v, row[v] if isinstance(row, Mapping) else {})
        for u, row in zip(keys, rows, strict=True)
        for v in row
    ]
    for _, _, data in items:
        if isinstance(data, Mapping) and isinstance(data.get(0), Mapping):
            raise ValueError(f"{name} has the keyed edges of a multigraph: pass the graph itself")
    vertices = inputs.ordered_labels(name, inputs.plain_labels([*keys, *(v for _, v, _ in items)]))
    _, listed = edge_list(name, items, weight, vertices)
    weights: dict[tuple[int, int], list[Any]] = {}
    for i, j, value in zip(*(array.tolist() for array in listed), strict=True):
        weights.setdefault((i, j), []).append(value)
    for (i, j), found in weights.items():
        if sorted(weights.get((j, i), found)) != sorted(found):
            raise ValueError(f"{name} gives the edge {vertices[i], vertices[j]} two weights")
    ends = zip(listed.rows.tolist(), listed.columns.tolist(), strict=True)
    return vertices, listed.where(
        np.array([i <= j or (j, i) not in weights for i, j in ends], bool)
    )


def edge_list(
    name: str, items: Iterable[Any], weight: Hashable | None, vertices: Labels | None = None
) -> tuple[Labels, Pairs]:
    """Tuples (u, v), (u, v, w) or (u, v, attributes)."""
    ends: list[Hashable] = []
    weights, unweighted, bare = [], [], 0
    for edge in items:
        if not isinstance(edge, tuple) or len(edge) not in (2, 3):
            raise ValueError(f"an edge of {name} must be (u, v) or (u, v, w), not {edge!r:.60}")
        ends += edge[:2]
        if len(edge) == 2:
            value, bare = 1, bare + 1
        elif isinstance(value := edge[2], dict):
            if weight not in value:
                unweighted.append(value)
            value = value.get(weight, 1)
        weights.append(value)
    ends = inputs.plain_labels(ends)
    labels = inputs.ordered_labels(name, ends) if vertices is None else vertices
    pairs = terms.labelled_pairs(name, ends, weights, labels)
    if weights and bare + len(unweighted) == len(weights) and weight is not None:
        numeric = (key for data in unweighted for key in data if _is_number(data[key]))
        warn_of_missing_weight(weight, list(dict.fromkeys(numeric)))
    return labels, pairs


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool)


def warn_of_missing_weight(weight: Hashable, attributes: list[Any]) -> None:
    """No edge has `weight`. That is ordinary if it is the default and there is no other number."""
    if attributes or weight != "weight":
        found = ", ".join(map(repr, attributes[:10])) or "none"
        warn(
            f"no edge has the attribute {weight!r}, so each weighs 1. Numeric attributes found: "
            f"{found}. weight= names the one to use, and weight=None says that each weighs 1",
            AmbiguousInputWarning,
        )
