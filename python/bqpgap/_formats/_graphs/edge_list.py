"""Edge lists without a size line: `u v` or `u v weight`, with any labels, CSV included."""

import itertools
import re
from collections import defaultdict

import numpy as np

from bqpgap._formats import _fields
from bqpgap._formats._graphs.attributes import weight_attribute
from bqpgap._formats._graphs.edge_heading import take_heading
from bqpgap._formats._labels import look_alikes, parse_labels, parse_tuple
from bqpgap._formats._limits import MAX_ENTRIES, MAX_VARIABLES, check_limit
from bqpgap._formats._lines import Lines
from bqpgap._formats._reading import Reading, lists_both_directions
from bqpgap._formats._source import Source
from bqpgap._formats._table import Table, plain_numbers, split_cells, to_numbers
from bqpgap._model import inputs
from bqpgap._model.exact import Numbers
from bqpgap._model.inputs import Labels
from bqpgap._model.objective import Objective, Pairs

ATTRIBUTE = re.compile(r"""['"]([^'"]*)['"]: (?:np\.\w+\()?([^,)}]*)""")
WITH_ATTRIBUTES = re.compile(r"(.*?[ \t,;])\{(.*)")
TUPLE = r"\((?:[^()]|\([^()]*\))*\)"
TUPLE_ENDS = re.compile(rf"(?=[^)]*,)({TUPLE})[ \t,;]+({TUPLE})[ \t,;]*(.*)")


def read_edge_list(source: Source, *, has_header: bool = False) -> Reading:
    """The vertices are the labels that occur."""
    lines = source.lines
    if lines.data and lines.data[-1].endswith("}"):
        _keep_only_weights(lines)
    if tuples := bool(lines.data and TUPLE_ENDS.match(lines.data[-1])):
        lines.rewrite(_with_quoted_tuples)
    width, columns = take_heading(lines, has_header if source.format_is_given else None)
    labels, table = _take_integer_edges(lines, width, columns) or _take_edges(lines, width, columns)
    edges = table.pairs(0, len(labels))
    if tuples:
        labels = inputs.distinct("the file", map(parse_tuple, labels))
    if not source.format_is_given:
        _check_labels(table, labels, edges)
        table.refuse(
            edges.rows == edges.columns,
            "a diagonal entry in a supposed graph; say what the file is with --format: "
            "dimod_coo (the terms of a QUBO), ising (couplings and fields), "
            "dense (a matrix) or edge_list (a graph)",
        )
    if twins := look_alikes(labels):
        source.notes.doubt("{!r:.30} and {!r:.30} are taken as two vertices".format(*twins))
    if lines.comments:  # Such a line could have been meant as an edge of a vertex named #x.
        first, count = min(lines.comments), len(lines.comments)
        source.notes.append(f"lines taken as comments: {count}, the first at line {first}")
    if lists_both_directions(edges):
        source.notes.doubt("each edge is listed in both directions, and the two add up")
    return Reading(Objective("maxcut", edges), labels, maximize=True)


def _check_labels(table: Table, labels: Labels, edges: Pairs) -> None:
    """A fraction as a label is likely a weight out of place, and text among numbers a typo."""
    texts = {place: label for place, label in enumerate(labels) if isinstance(label, str)}
    for place, text in texts.items():
        if _fields.NUMBER.fullmatch(text) and not _fields.to_float(text).is_integer():
            table.refuse(
                (edges.rows == place) | (edges.columns == place),
                f"{text[:40]!r} is a fraction where a vertex is due; "
                "--format edge_list takes it as a label, and --format dense reads a matrix",
            )
    if 0 < len(texts) < len(labels):
        table.lines.notes.doubt(f"labels mix numbers and text, such as {texts[min(texts)][:30]!r}")


def _keep_only_weights(lines: Lines) -> None:
    """networkx.write_edgelist ends each line with a dict."""
    found = set(ATTRIBUTE.findall("\n".join(line.partition("{")[2] for line in lines.data)))
    keys = {key for key, value in found if key == "weight" or _fields.is_number(value)}
    key = weight_attribute(keys, lines.notes)

    def change(line: str) -> str:
        if not (found := WITH_ATTRIBUTES.fullmatch(line)):
            return line
        return f"{found[1]}{dict(ATTRIBUTE.findall(found[2])).get(key, 1)}"

    lines.rewrite(change)


def _with_quoted_tuples(line: str) -> str:
    """The vertices of networkx's grids are tuples, which it writes with their blanks."""
    found = TUPLE_ENDS.match(line)
    fields = (field.replace('"', '""') for field in found.groups()) if found else ()
    return ";".join(f'"{field}"' for field in fields if field) or line


def _take_integer_edges(
    lines: Lines, width: int, columns: list[int]
) -> tuple[Labels, Table] | None:
    """The fast path, for vertices that are whole numbers."""
    numbers = plain_numbers(lines, lines.remaining, width)
    if numbers is None:
        return None
    values = numbers[:, columns]
    ends = values[:, :2]
    if (ends != np.floor(ends)).any():
        return None
    names, places = np.unique(ends.astype(np.int64), return_inverse=True)
    check_limit(len(names), MAX_VARIABLES, "vertices")
    values[:, :2] = places.reshape(-1, 2)
    return tuple(names.tolist()), Table(lines, lines.position, values)


def _take_edges(lines: Lines, width: int, columns: list[int]) -> tuple[Labels, Table]:
    start, count = lines.position, lines.remaining
    check_limit(count * width, MAX_ENTRIES, "fields")
    cells = split_cells(lines, count, width)
    ends = [""] * (2 * count)
    ends[0::2], ends[1::2] = cells[columns[0] :: width], cells[columns[1] :: width]
    mentioned: dict[str, int] = defaultdict(itertools.count().__next__)
    mentions = np.fromiter(map(mentioned.__getitem__, ends), np.intp).reshape(count, 2)
    names = list(mentioned)
    check_limit(len(names), MAX_VARIABLES, "vertices")
    if "" in names:
        raise lines.error(start + ends.index("") // 2, "a vertex has no label")
    parsed = parse_labels(names)
    labels = inputs.ordered_labels("the file", parsed)
    parts: list[Numbers] = [np.array(inputs.positions("the file", parsed, labels), float)[mentions]]
    parts += [to_numbers(lines, cells[k::width], lambda row: start + row) for k in columns[2:]]
    return labels, Table(lines, start, np.column_stack(parts))
