"""GML and GraphML, which networkx parses."""

import re
import warnings
from collections.abc import Hashable, Mapping
from typing import Any

from bqpgap._base.errors import require
from bqpgap._formats import _xml
from bqpgap._formats._containers import broken
from bqpgap._formats._graphs.attributes import weighted_graph
from bqpgap._formats._labels import INTEGER
from bqpgap._formats._limits import MAX_VARIABLES, check_limit
from bqpgap._formats._reading import Reading
from bqpgap._formats._source import Source

BARE_EXPONENT = re.compile(r'"[^"]*"|(?<![\w.])(\d+)([eE][-+]?\d+)')
"""networkx would read `weight 1e-3` as the weight 1 and an attribute e of -3."""


def read_gml(source: Source) -> Reading:
    """The vertices are the nodes' labels if each has one of its own, and else their ids."""
    networkx = require("networkx", "reading GML")
    text = BARE_EXPONENT.sub(lambda m: f"{m[1]}.{m[2]}" if m[1] else m[0], source.text)
    with broken("GML"):
        try:
            graph = networkx.parse_gml(text, label=None)
        except networkx.NetworkXError as error:
            place = re.search(r" at \((\d+), \d+\)$", str(error))
            if place is None:
                raise
            raise ValueError(f"line {place[1]}: {str(error)[: place.start()]:.200}") from None
    names = dict(graph.nodes(data="label"))
    usable = all(isinstance(name, str | int) for name in names.values())
    if not usable or len(set(names.values())) < len(names):
        names = {node: node for node in graph}
    return _reading(source, graph, names, {})


def read_graphml(source: Source) -> Reading:
    """The vertices are the nodes' ids."""
    networkx = require("networkx", "reading GraphML")
    text = source.text.strip()
    elements = _xml.count_elements(text)
    with broken("GraphML"), warnings.catch_warnings(action="ignore"):
        graph = networkx.parse_graphml(text)
    if (graph.number_of_edges(), len(graph)) != (elements["edge"], elements["node"]):
        raise ValueError(
            "expected one graph, in which no node is missing, repeated or nested, "
            "and no two edges have the same id"
        )
    return _reading(source, graph, {node: node for node in graph}, graph.graph["edge_default"])


def _reading(
    source: Source, graph: Any, names: Mapping[Hashable, Hashable], defaults: Mapping[str, Any]
) -> Reading:
    """networkx writes the label 7 as "7", so that is read as the number, as in an edge list."""
    check_limit(len(graph), MAX_VARIABLES, "vertices")
    if all(isinstance(name, str) for name in names.values()):
        names = {
            node: int(str(name)) if INTEGER.fullmatch(str(name)) else name
            for node, name in names.items()
        }
    edges = [(names[u], names[v], {**defaults, **data}) for u, v, data in graph.edges(data=True)]
    return weighted_graph(tuple(names.values()), edges, graph.is_directed(), source.notes)
