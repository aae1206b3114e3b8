"""Edge lists without a size line: `u v` or `u v weight`, with any labels, CSV included."""

import itertools
import re
from collections import Counter, defaultdict

import numpy as np

from bqpgap._base.types import Floats
from bqpgap._formats import _fields
from bqpgap._formats._labels import LARGEST_EXACT_INTEGER, look_alikes, parse_labels
from bqpgap._formats._limits import MAX_ENTRIES, MAX_VARIABLES, check_limit
from bqpgap._formats._lines import MAX_TITLE_LINES, SAMPLE_LINES, Lines
from bqpgap._formats._reading import Reading
from bqpgap._formats._source import Source
from bqpgap._formats._table import Table, plain_numbers, split_cells, to_numbers
from bqpgap._model import inputs
from bqpgap._model.inputs import Labels
from bqpgap._model.objective import Objective, Pairs

END_NAMES = [
    ("source", "target"),
    ("source", "destination"),
    ("src", "dst"),
    ("from", "to"),
    ("head", "tail"),
    ("start", "end"),
    ("u", "v"),
    ("i", "j"),
    ("node1", "node2"),
    ("nodea", "nodeb"),
    ("vertex1", "vertex2"),
]
WEIGHT_NAMES = ("weight", "weights", "w", "value", "cost")
NETWORKX_WEIGHT = re.compile(r"""['"]weight['"]: (?:np\.\w+\()?([^,)}]*)""")


def read_edge_list(source: Source) -> Reading:
    """The vertices are the labels that occur."""
    lines = source.lines
    if lines.data and lines.data[-1].endswith("}"):
        lines.rewrite(_without_attributes)
    width, columns = _take_heading(lines)
    labels, table = _take_integer_edges(lines, width, columns) or _take_edges(lines, width, columns)
    edges = table.pairs(0, len(labels))
    if not source.format_is_given:
        _check_labels(table, labels, edges)
        table.refuse(
            edges.rows == edges.columns,
            "a diagonal entry in a supposed graph; say what the file is with --format: "
            "dimod_coo (the terms of a QUBO), dense (a matrix) or edge_list (a graph)",
        )
    if twins := look_alikes(labels):
        source.notes.append("{!r:.30} and {!r:.30} are taken as two vertices".format(*twins))
    if lines.comments:  # Such a line could have been meant as an edge of a vertex named #x.
        first, count = min(lines.comments), len(lines.comments)
        source.notes.append(f"lines taken as comments: {count}, the first at line {first}")
    if _lists_both_directions(edges):
        source.notes.append("each edge is listed in both directions, and the two add up")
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
        table.lines.notes.append(f"labels mix numbers and text, such as {texts[min(texts)][:30]!r}")


def _usual_width(lines: Lines) -> int:
    """The commonest number of fields in the last lines. The later line wins a tie."""
    positions = reversed(range(len(lines.data))[-SAMPLE_LINES:])
    widths = Counter(len(lines.fields(position)) for position in positions)
    return max(widths, key=widths.__getitem__, default=2)


def named_columns(fields: list[str]) -> list[int] | None:
    """Where a header row puts the two ends and the weight, if it has the usual names."""
    names = [re.sub(r"[\W_]", "", field.lower()) for field in fields]
    for ends in END_NAMES:
        if set(ends) <= set(names):
            columns = [names.index(end) for end in ends]
            rest = [k for k, name in enumerate(names) if name and k not in columns]
            if any(_fields.is_number(fields[k]) for k in rest):
                return None
            weights = [k for k in rest if names[k] in WEIGHT_NAMES]
            return columns + (weights or (rest if len(names) == 3 else []))[:1]
    return None


def _without_attributes(line: str) -> str:
    """networkx.write_edgelist ends each line with a dict."""
    ends, brace, attributes = line.partition(" {")
    weight = NETWORKX_WEIGHT.search(attributes)
    return f"{ends} {weight[1] if weight else 1}" if brace else line


def _take_heading(lines: Lines) -> tuple[int, list[int]]:
    """Pass over titles and column names. Returns the number of fields, and which to read."""
    width = _usual_width(lines)
    columns = list(range(width)) if width in (2, 3) else None
    headings = 0
    most = min(MAX_TITLE_LINES, len(lines.data) - 1)
    while headings < most and _is_heading(lines, headings, width):
        fields = lines.fields(headings)
        headings += 1
        if len(fields) == width and (named := named_columns(fields)):
            columns = named
            if len(named) == 3 and fields[named[2]].lower() not in WEIGHT_NAMES:
                lines.notes.append(f"the column {fields[named[2]][:30]!r} is taken as the weight")
            if unread := [name for k, name in enumerate(fields) if k not in named]:
                lines.notes.append(f"these columns are not read: {unread!r:.80}")
            break
    if columns is None:
        raise lines.error(
            headings,
            f"lines of {width} fields fit no format: expected `u v`, `u v weight`, columns named "
            "source and target, or a matrix whose rows and columns have one list of names",
        )
    lines.skip_headings(headings)
    return width, columns


def _is_heading(lines: Lines, position: int, width: int) -> bool:
    """Whether the line cannot be an edge like the others, and names none of their vertices."""
    fields = lines.fields(position)
    numeric = list(map(_fields.is_number, fields))
    if any(numeric[:1]) or (len(fields) == width and any(numeric)):
        return False
    later = range(position + 1, len(lines.data))
    if len(fields) == width == 2 and not named_columns(fields):
        # Two words are an edge, unless the other vertices are numbers.
        sample = [*later[:SAMPLE_LINES], *later[-SAMPLE_LINES:]]
        if not all(_fields.is_number(field) for k in sample for field in lines.fields(k)):
            return False
    elif len(fields) == 3 and numeric[2]:
        return False
    words = [field for field in fields[:2] if field and not _fields.is_number(field)]
    return not any(
        word in lines.fields(k)[:2]
        for word in words
        for k, line in enumerate(lines.data)
        if word in line and k > position
    )


def _take_integer_edges(
    lines: Lines, width: int, columns: list[int]
) -> tuple[Labels, Table] | None:
    """The fast path, for vertices that are whole numbers."""
    numbers = plain_numbers(lines, lines.remaining, width)
    if numbers is None:
        return None
    values = numbers[:, columns]
    ends = values[:, :2]
    if (np.abs(ends) >= LARGEST_EXACT_INTEGER).any() or (ends != np.floor(ends)).any():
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
    parts: list[Floats] = [np.array(inputs.positions("the file", parsed, labels), float)[mentions]]
    parts += [to_numbers(lines, cells[k::width], lambda row: start + row) for k in columns[2:]]
    return labels, Table(lines, start, np.column_stack(parts))


def _lists_both_directions(edges: Pairs) -> bool:
    rows, columns = edges.rows.astype(np.int64), edges.columns.astype(np.int64)
    if (rows == columns).all() or rows.sum() != columns.sum():
        return False
    return np.array_equal(np.sort(rows << 32 | columns), np.sort(columns << 32 | rows))
