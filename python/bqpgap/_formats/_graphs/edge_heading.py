"""The lines above the edges of an edge list: titles, and the names of the columns."""

import re
from collections import Counter

from bqpgap._formats import _fields
from bqpgap._formats._graphs.attributes import WEIGHT_NAMES
from bqpgap._formats._lines import MAX_TITLE_LINES, SAMPLE_LINES, Lines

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


def take_heading(lines: Lines, has_header: bool | None) -> tuple[int, list[int]]:
    """Pass over titles and column names. Returns the number of fields, and which to read.

    `has_header` is None if the caller has not said whether the first line names the columns.
    """
    width = _usual_width(lines)
    if counted := _counted_columns(lines, width, has_header):
        lines.skip_headings(1)
        return width, counted
    columns = list(range(width)) if width in (2, 3) else None
    headings = 0
    most = min(MAX_TITLE_LINES, len(lines.data) - 1)
    while headings < most and (
        _is_heading(lines, headings, width) or (has_header and not headings)
    ):
        fields = lines.fields(headings)
        headings += 1
        if len(fields) == width and (named := named_columns(fields)):
            columns = named
            if len(named) == 3 and fields[named[2]].lower() not in WEIGHT_NAMES:
                lines.notes.doubt(f"the column {fields[named[2]][:30]!r} is taken as the weight")
            if unread := [name for k, name in enumerate(fields) if k not in named]:
                weightless = len(named) == 2 and any(unread)
                say = lines.notes.doubt if weightless else lines.notes.append
                say(f"these columns are not read: {unread!r:.80}")
            break
    if columns is None:
        raise lines.error(
            headings,
            f"lines of {width} fields fit no format: expected `u v`, `u v weight`, columns named "
            "source and target, or a matrix whose rows and columns have one list of names",
        )
    lines.skip_headings(headings)
    return width, columns


def _counted_columns(lines: Lines, width: int, has_header: bool | None) -> list[int] | None:
    """The columns to read, if the first line is the 0, 1, 2 that pandas names them by default.

    That is an edge too, and is taken as one unless the same two vertices come again.
    """
    first = lines.fields(0)
    if lines.separator is None and lines.data and "\t" not in lines.data[0]:
        return None
    if len(first) != width or len(lines.data) < 2:
        return None
    if first in (["", "0", "1"], ["", "0", "1", "2"]):
        return list(range(1, width))
    if first not in (["0", "1"], ["0", "1", "2"]) or has_header is False:
        return None
    if has_header is None:
        pair = re.compile(r"(0(\.0)?[,;\t|]1|1(\.0)?[,;\t|]0)(\.0)?([,;\t|]|$)")
        has_header = any(map(pair.match, lines.data[1:]))
        taken = "the names of the columns" if has_header else "an edge"
        lines.notes.doubt(
            f"the first line may be an edge or the names of the columns, and is taken as {taken} "
            "(--format edge_list reads it as an edge, and edge_table as names)"
        )
    return list(range(width)) if has_header else None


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
