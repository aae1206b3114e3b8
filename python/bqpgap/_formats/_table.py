"""A run of lines with the same number of fields, as an array of numbers."""

import csv
import itertools
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bqpgap._base.types import Floats
from bqpgap._formats import _fields
from bqpgap._formats._lines import Lines
from bqpgap._model import exact
from bqpgap._model.exact import LARGEST_EXACT_INTEGER, Numbers
from bqpgap._model.inputs import LARGEST_COEFFICIENT
from bqpgap._model.objective import Indices, Pairs


@dataclass(frozen=True)
class Table:
    """Row k of `values` is the line at position `start` + k."""

    lines: Lines
    start: int
    values: Numbers

    def refuse(self, faulty: NDArray[np.bool_], cause: str) -> None:
        """Raise at the first row that `faulty` marks, if there is one."""
        if faulty.any():
            raise self.lines.error(self.start + int(faulty.argmax()), cause)

    def refuse_mirrored(self, entries: Pairs, layers: Indices | int = 0) -> None:
        """The rows are `entries`, of one triangle of a symmetric matrix for each of `layers`."""
        rows, columns = entries.rows.astype(np.int64), entries.columns.astype(np.int64)
        below = rows > columns
        if below.any() and (rows < columns).any():
            n = int(max(rows.max(), columns.max())) + 1
            firsts = np.asarray(layers, np.int64) * n
            given = (firsts + rows) * n + columns
            cause = "this entry is given in both triangles, but the format lists only one"
            self.refuse(below & np.isin((firsts + columns) * n + rows, given), cause)

    def refuse_repeats(self, entries: Pairs, cause: str) -> None:
        """Raise at the first of `entries` whose two indices an earlier one has, in either order."""
        ends = np.sort(np.array(entries[:2], np.int64), axis=0)
        repeated = np.ones(len(entries.values), bool)
        repeated[np.unique(ends[0] << 32 | ends[1], return_index=True)[1]] = False
        self.refuse(repeated, cause)

    def indices(self, column: int, first: int, count: int, what: str = "index") -> Indices:
        """A column of `count` possible indices from `first` up, as indices from 0 up."""
        given = exact.nearest(self.values[:, column])
        faulty = (given < first) | (given >= first + count) | (given != np.floor(given))
        if faulty.any():
            span = f"the whole numbers from {first} to {first + count - 1}"
            self.refuse(faulty, f"{what} {given[faulty][0]:.15g} is out of the range of {span}")
        return (given - first).astype(np.int32)

    def coefficients(self, column: int) -> Numbers:
        """A column of numbers that are small enough to compute with."""
        given = self.values[:, column]
        cause = f"a coefficient is infinite or above {LARGEST_COEFFICIENT:g}"
        self.refuse(np.abs(given) > LARGEST_COEFFICIENT, cause)
        return exact.of(given)

    def pairs(self, first: int, n: int) -> Pairs:
        """Rows `i j value` as terms. Rows `i j` have the value 1."""
        weighted = self.values.shape[1] > 2
        values = self.coefficients(2) if weighted else np.ones(len(self.values))
        return Pairs(self.indices(0, first, n), self.indices(1, first, n), values)


def take_table(lines: Lines, count: int, width: int) -> Table:
    """The next `count` lines of `width` numbers each, as the line last taken has promised."""
    start = lines.position
    if count > lines.remaining:
        raise lines.refuse(
            f"{count} entries are promised, but the file ends after {lines.remaining}, "
            f"at line {lines.numbers[-1]}"
        )
    values = plain_numbers(lines, count, width)
    if values is None:
        cells = split_cells(lines, count, width)
        values = to_numbers(lines, cells, lambda k: start + k // width).reshape(count, width)
    lines.position += count
    return Table(lines, start, values)


def plain_numbers(lines: Lines, count: int, width: int) -> Floats | None:
    """The fast path: the next lines as NumPy reads them, or None if they need a closer look."""
    if count:
        with suppress(ValueError):
            rows = lines.data[lines.position : lines.position + count]
            values = np.loadtxt(rows, delimiter=lines.separator, comments=None, ndmin=2)
            if values.shape == (count, width) and (np.abs(values) < LARGEST_EXACT_INTEGER).all():
                return values
    return None


def split_cells(lines: Lines, count: int, width: int) -> list[str]:
    """The fields of the next `count` lines, in one list."""
    rows, separator = lines.data[lines.position : lines.position + count], lines.separator
    plain = list(map(str.strip, _split_at_once(rows, separator, width)))
    if len(plain) == count * width and all(plain):
        return plain
    cells: list[str] = []
    for position in range(lines.position, lines.position + count):
        fields = _fields.split(lines.data[position], separator)
        if len(fields) != width:
            found = f"{len(fields)} in {lines.data[position][:40]!r}"
            raise lines.error(position, f"expected {width} fields, but found {found}")
        cells += fields
    return cells


def _split_at_once(rows: list[str], separator: str | None, width: int) -> list[str]:
    """The fast path of `split_cells`. It returns too few fields if a line needs a closer look."""
    joined = (separator or " ").join(rows)
    if "#" in joined or "//" in joined:
        return []
    if '"' not in joined:
        split_rows = map(str.split, rows, itertools.repeat(separator))
        return joined.split(separator) if set(map(len, split_rows)) == {width} else []
    if separator is None:
        return []
    cells: list[str] = []
    with suppress(csv.Error):
        for fields in csv.reader(rows, delimiter=separator, skipinitialspace=True):
            if len(fields) != width:
                break
            cells += fields
    return cells


def to_numbers(lines: Lines, cells: list[str], position_of: Callable[[int], int]) -> Numbers:
    """`cells` as numbers. Cell k is on the line at `position_of(k)`."""

    def error(cell: str, cause: str) -> ValueError:
        return lines.error(position_of(cells.index(cell)), f"{cell[:40]!r} {cause}")

    spellings = dict(zip(dict.fromkeys(cells), itertools.count()))
    for cell in spellings:
        if not _fields.NUMBER.fullmatch(cell):
            raise error(cell, "is not a finite number")
    if commas := [cell for cell in spellings if "," in cell]:
        if point := next((cell for cell in spellings if "." in cell), None):
            raise error(commas[0], f"has a decimal comma, but {point[:40]!r} has a point")
        if lines.separator != ";" and all(map(_fields.THOUSANDS.fullmatch, commas)):
            raise error(commas[0], "is ambiguous: write it with a decimal point, or no comma")
        lines.notes.append("commas in numbers are taken as decimal commas")
    places = np.fromiter(map(spellings.__getitem__, cells), np.intp, len(cells))
    return _fields.exact_numbers(list(spellings))[places]
