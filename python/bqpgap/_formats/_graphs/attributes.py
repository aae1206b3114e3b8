"""Graphs whose edges have named attributes, and among their formats networkx's node-link JSON."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import Any

from bqpgap._formats import _fields, _json
from bqpgap._formats._limits import MAX_VARIABLES, check_limit
from bqpgap._formats._notes import Notes
from bqpgap._formats._reading import Reading, lists_both_directions
from bqpgap._formats._source import Source
from bqpgap._model import inputs
from bqpgap._model.exact import Number
from bqpgap._model.inputs import Labels
from bqpgap._model.objective import Objective, Pairs

Edge = tuple[Hashable, Hashable, Mapping[str, Any]]

WEIGHT_NAMES = ("weight", "weights", "w", "value", "cost")
IDENTIFIERS = {"id", "key", "source", "target", "label"}


def read_node_link(source: Source) -> Reading:
    """What networkx.node_link_data gives, and D3 takes."""
    graph = _json.document(source)
    if "links" in graph and "edges" in graph:
        raise ValueError("the graph has both 'links' and 'edges'")
    nodes = _json.member(graph, "nodes", list)
    check_limit(len(nodes), MAX_VARIABLES, "vertices")
    if not all(isinstance(node, dict) for node in nodes):
        raise ValueError("each of 'nodes' must be an object")
    names = [_json.label(node.get("id", place)) for place, node in enumerate(nodes)]
    edges = [
        (_json.label(_json.member(edge, "source")), _json.label(_json.member(edge, "target")), edge)
        for edge in _json.member(graph, "links" if "links" in graph else "edges", list)
    ]
    vertices = inputs.distinct("nodes", names)
    return weighted_graph(vertices, edges, bool(graph.get("directed")), source.notes)


def weighted_graph(
    vertices: Labels, edges: Sequence[Edge], directed: bool, notes: Notes
) -> Reading:
    """The graph as Max-Cut. An edge without the attribute for the weight weighs 1."""
    numeric = {key for *_, data in edges for key, value in data.items() if _is_number(value)}
    present = {key for *_, data in edges for key in data if key.lower() == "weight"}
    key = weight_attribute((numeric | present) - IDENTIFIERS, notes)
    ends = inputs.positions("an edge", [end for edge in edges for end in edge[:2]], vertices)
    weights = inputs.numbers("the graph", [_weight(edge, key) for edge in edges])
    pairs = Pairs.of(ends[0::2], ends[1::2], weights)
    if directed or lists_both_directions(pairs):
        notes.doubt("a cut ignores the directions of edges, and two opposite edges add up")
    return Reading(Objective("maxcut", pairs), vertices, maximize=True)


def weight_attribute(keys: Collection[str], notes: Notes) -> str | None:
    """Which of the numeric attributes of the edges is their weight."""
    if "weight" in keys or not keys:
        return "weight"
    named = [key for name in WEIGHT_NAMES for key in sorted(keys) if key.lower() == name]
    taken = f"{named[0]!r} is taken as the weight" if named else "every weight is taken as 1"
    notes.doubt(f"the edges have {sorted(keys)!r:.80} but no 'weight', so {taken}")
    return named[0] if named else None


def _is_number(value: object) -> bool:
    return type(value) in (int, float) or (isinstance(value, str) and _fields.is_number(value))


def _weight(edge: Edge, key: str | None) -> Number:
    value = 1 if key is None else edge[2].get(key, 1)
    if not _is_number(value) or _fields.THOUSANDS.fullmatch(str(value)):
        raise ValueError(f"the weight of the edge {edge[:2]!r:.60} is {value!r:.40}, not a number")
    return _fields.to_number(value) if isinstance(value, str) else value
