"""Whole matrices, as text or .npy, read as a QUBO or as a graph."""

from typing import Literal

import numpy as np

from bqpgap._formats import _fields, _matrix_market, _npy
from bqpgap._formats._labels import parse_labels
from bqpgap._formats._limits import MAX_ENTRIES, check_limit
from bqpgap._formats._lines import MAX_TITLE_LINES, Lines
from bqpgap._formats._reading import Reading, numbered
from bqpgap._formats._source import Source
from bqpgap._formats._table import Table, split_cells, take_table, to_numbers
from bqpgap._model import graphs, inputs
from bqpgap._model.inputs import Labels
from bqpgap._model.objective import Objective, Pairs


def read_dense(source: Source, *, kind: Literal["qubo", "maxcut"] | None = None) -> Reading:
    """Without a `kind`, a symmetric matrix with an empty diagonal is a graph, any other a QUBO."""
    labels, entries = _matrix(source)
    if kind is None:
        if "qubo" not in source.file_name and _is_adjacency(len(labels), entries):
            kind, other = "maxcut", "dense_qubo reads a QUBO"
        else:
            kind, other = "qubo", "dense_maxcut reads a graph"
        source.notes.append(f"what the matrix stands for is assumed (--format {other})")
    if kind == "maxcut":
        entries = graphs.matrix_edges(len(labels), entries)
    return Reading(Objective(kind, entries), labels, maximize=kind == "maxcut")


def _is_adjacency(n: int, entries: Pairs) -> bool:
    if len(entries.values) == 0 or (entries.rows == entries.columns).any():
        return False
    return graphs.asymmetry(n, entries) <= graphs.SYMMETRY_TOLERANCE


def _matrix(source: Source) -> tuple[Labels, Pairs]:
    if source.content.startswith(_npy.MAGIC):
        return inputs.square_matrix("the array", _npy.array(source.content))
    lines = source.lines
    if _matrix_market.has_banner(lines):
        n, entries = _matrix_market.matrix(lines)
        return numbered(1, n), entries
    names, table = _labelled_rows(lines) if has_row_labels(lines) else _bare_rows(lines)
    too_large = np.abs(table.values).max(axis=1, initial=0) > inputs.LARGEST_COEFFICIENT
    table.refuse(too_large, f"an entry is infinite or above {inputs.LARGEST_COEFFICIENT:g}")
    labels, entries = inputs.square_matrix("the matrix", table.values)
    return inputs.distinct("the matrix", parse_labels(names)) or labels, entries


def has_row_labels(lines: Lines) -> bool:
    """Whether the last rows start with the names that head the columns, as pandas writes them."""
    n = len(lines.fields(len(lines.data) - 1)) - 1
    start = len(lines.data) - n
    if n < 1 or not 1 <= start <= MAX_TITLE_LINES + 1 or n * n > MAX_ENTRIES:
        return False
    header = lines.fields(start - 1)
    corner = header[0] if len(header) == n + 1 else ""
    if len(header) not in (n, n + 1) or _fields.is_number(corner) or (corner and n == 1):
        return False
    return all(lines.fields(start + k)[:1] == [name] for k, name in enumerate(header[-n:]))


def _labelled_rows(lines: Lines) -> tuple[list[str], Table]:
    n = len(lines.fields(len(lines.data) - 1)) - 1
    lines.skip_headings(len(lines.data) - n - 1)
    names, start = lines.take("the column names")[-n:], lines.position
    cells = split_cells(lines, n, n + 1)
    del cells[:: n + 1]
    values = to_numbers(lines, cells, lambda k: start + k // n)
    return names, Table(lines, start, values.reshape(n, n))


def _bare_rows(lines: Lines) -> tuple[list[str], Table]:
    """Rows of numbers, perhaps under titles and a row of names."""
    titles = lines.count_titles()
    n = len(lines.fields(titles))
    with lines.blamed(titles):
        check_limit(max(n, lines.remaining - titles - 1) * n, MAX_ENTRIES, "entries")
    counting = [[str(first + k) for k in range(n)] for first in (0, 1)]
    if lines.remaining - titles == n + 1 and lines.fields(titles) in counting:
        titles += 1
    named = titles > 0 and len(lines.fields(titles - 1)) == n == lines.remaining - titles
    lines.skip_headings(titles - named)
    names = lines.take("the column names") if named else []
    if named:
        lines.notes.append(f"line {lines.numbers[titles - 1]} is taken as the variables' names")
    table = take_table(lines, lines.remaining, n)
    if len(table.values) != n:
        raise lines.error(
            table.start + n,
            f"a matrix must be square, but this has {len(table.values)} rows of {n} numbers "
            "(--format edge_list reads edges)",
        )
    return names, table
