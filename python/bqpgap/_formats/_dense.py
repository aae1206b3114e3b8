"""Whole matrices, as text, JSON, .npy or .npz, read as a QUBO or as a graph."""

import re
from typing import Any, Literal

import numpy as np

from bqpgap._formats import _fields, _json, _matrix_market, _npy
from bqpgap._formats._containers import ZIP
from bqpgap._formats._labels import parse_labels
from bqpgap._formats._limits import MAX_ENTRIES, check_limit
from bqpgap._formats._lines import MAX_TITLE_LINES, Lines
from bqpgap._formats._reading import Reading, numbered
from bqpgap._formats._source import Source
from bqpgap._formats._table import Table, split_cells, take_table, to_numbers
from bqpgap._model import graphs, inputs
from bqpgap._model.inputs import Labels
from bqpgap._model.objective import Objective, Pairs, Singles

JSON_MATRIX = re.compile(r"\s*\[\s*\[")
GRAPH_NAME = re.compile(r"cut|graph|adj")


def read_dense(source: Source, *, kind: Literal["qubo", "maxcut"] | None = None) -> Reading:
    """Without a `kind`, a symmetric matrix with an empty diagonal is a graph, any other a QUBO."""
    offset, tolerance = np.zeros(0), graphs.SYMMETRY_TOLERANCE
    if source.content.startswith(ZIP):
        arrays = _npy.arrays(source.content)
        offset = inputs.numbers("offset", np.ravel(arrays.pop("offset", [])))
        if arrays.keys() == {"h", "J"} and kind is None and len(offset) < 2:
            return _ising(arrays["h"], arrays["J"], offset)
        if len(arrays) != 1 or len(offset) > 1:
            raise ValueError(
                "an .npz file must hold one matrix, or h and J, and at most one number `offset`, "
                f"but this holds {list(arrays)!r:.100}"
            )
        ((name, matrix),) = arrays.items()
        labels, entries = inputs.square_matrix(f"the array {name[:40]!r}", matrix)
        tolerance = graphs.symmetry_tolerance(matrix)
    elif source.content.startswith(_npy.MAGIC):
        matrix = _npy.array(source.content)
        labels, entries = inputs.square_matrix("the array", matrix)
        tolerance = graphs.symmetry_tolerance(matrix)
    else:
        labels, entries = _matrix(source)
    kind = kind or _assumed_kind(source, _is_adjacency(len(labels), entries, tolerance), entries)
    if kind == "maxcut":
        entries = graphs.matrix_edges(len(labels), entries, tolerance)
    return Reading(Objective(kind, entries, constants=offset), labels, maximize=kind == "maxcut")


def _ising(h: Any, J: Any, offset: Any) -> Reading:
    """As Problem.from_ising has it: the sum is over every entry of J."""
    labels, couplings = inputs.square_matrix("J", J)
    fields = Singles.of_vector(inputs.vector("h", h, labels))
    return Reading(Objective("ising", couplings, fields, offset), labels, maximize=False)


def _assumed_kind(source: Source, adjacency: bool, entries: Pairs) -> Literal["qubo", "maxcut"]:
    named_qubo = "qubo" in source.file_name
    if not named_qubo and adjacency:
        say = source.notes.append if GRAPH_NAME.search(source.file_name) else source.notes.doubt
        say("a graph is assumed (--format dense_maxcut says so, and dense_qubo reads a QUBO)")
        return "maxcut"
    rows, columns, _ = entries
    triangle = len(rows) > 0 and ((rows < columns).all() or (rows > columns).all())
    say = source.notes.doubt if triangle and not named_qubo else source.notes.append
    say("a QUBO is assumed (--format dense_qubo says so, and dense_maxcut reads a graph)")
    return "qubo"


def _is_adjacency(n: int, entries: Pairs, tolerance: float) -> bool:
    if len(entries.values) == 0 or (entries.rows == entries.columns).any():
        return False
    return graphs.asymmetry(n, entries) <= tolerance


def _matrix(source: Source) -> tuple[Labels, Pairs]:
    if JSON_MATRIX.match(source.text):
        return inputs.square_matrix("the matrix", _json.matrix(source))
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
