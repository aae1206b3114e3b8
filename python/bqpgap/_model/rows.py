"""Linear constraints, held as whole arrays, and the same over {-1, 1}^n."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bqpgap._base.memory import usable_memory
from bqpgap._base.types import Floats
from bqpgap._core.model import ProblemBuilder, measure_rows, spin_sides
from bqpgap._model import exact, tolerance
from bqpgap._model.objective import LARGEST_MULTIPLE, Indices, Pairs, Singles
from bqpgap._model.quadratic_row import SENSES, QuadraticRow

LARGEST_EXACT_ROW = 2.0**50
"""Doubles add up whole coefficients exactly, in either domain, if their sizes sum to less."""

DENSE_COPIES = 4
"""The core stores each row with its zeros, and a solve holds about this many copies."""

ALWAYS_FITS = 2**24
"""Bytes that are not worth asking the system about."""


@dataclass(frozen=True, eq=False)
class Rows:
    """Row k is Σ value·x_column over its entries, against `sides[k]`, in the problem's own domain.

    The entries are doubles, in order of row and then column. Where doubles cannot decide a
    row, the one here loses no feasible point, and its twin in `exact_twins` has the last word.
    """

    entries: Pairs
    senses: NDArray[np.str_]
    sides: Floats
    slack: Floats
    """By how much a point may miss each row, beyond the tolerance of doubles."""
    exact_twins: tuple[QuadraticRow, ...] = ()

    @classmethod
    def of(
        cls, rows: Any, columns: Any, values: Any, senses: Any, sides: Any, slack: Any = 0.0
    ) -> "Rows":
        """Entry t is `values[t]`, in row `rows[t]`. They come in any order, and repeats add up.

        `senses` is "<=", ">=" or "==", or one of these for each side. Values and sides are finite
        and of any real type, except that a side which no point can miss may be infinite.
        """
        sides = exact.as_array(sides)
        senses = np.broadcast_to(np.asarray(senses, "U2"), sides.shape)
        if not set(senses.tolist()) <= set(SENSES):
            raise ValueError(f"the sense of a row must be one of {', '.join(SENSES)}")
        slack = np.zeros(len(sides)) + slack
        rows, columns = np.array(rows, np.int32), np.array(columns, np.int32)
        entries = Pairs(rows, columns, exact.as_array(values))
        free = ((sides == np.inf) & (senses == "<=")) | ((sides == -np.inf) & (senses == ">="))
        entries = in_rows(entries, ~free)
        if (entries.rows[1:] < entries.rows[:-1]).any():
            entries = entries.where(np.argsort(entries.rows, kind="stable"))
        return _in_doubles(entries, senses[~free], sides[~free], slack[~free])

    @classmethod
    def joined(cls, blocks: Sequence["Rows"]) -> "Rows":
        """The rows of each block in turn."""
        blocks = [block for block in blocks if len(block)] or [NO_ROWS]
        if len(blocks) == 1:
            return blocks[0]
        arrays, first = [], 0
        for block in blocks:
            rows, columns, values = block.entries
            arrays.append((rows + first, columns, values, block.senses, block.sides, block.slack))
            first += len(block)
        rows, columns, values, senses, sides, slack = map(np.concatenate, zip(*arrays, strict=True))
        twins = tuple(twin for block in blocks for twin in block.exact_twins)
        return cls(Pairs(rows, columns, values), senses, sides, slack, twins)

    def __len__(self) -> int:
        return len(self.sides)

    def add_to(self, builder: ProblemBuilder, n: int, zero_one: bool) -> None:
        """Hand the rows to the core. The twins are left to the caller."""
        rows, columns, values = self.entries
        starts, sides, slack = _starts(rows, len(self)), self.sides, self.slack
        if zero_one:
            sides, slack = spin_sides(starts, values, sides), 2 * slack
        # A saved node is tied to the very bits of these sides and tolerances.
        allowed = tolerance.RELATIVE * measure_rows(starts, values, sides)[0]
        sizes, whole = measure_rows(starts, values, np.zeros(len(self)))
        np.minimum(allowed, tolerance.WHOLE, out=allowed, where=whole & (sizes < LARGEST_EXACT_ROW))
        if (turned := self.senses == ">=").any():
            values, sides = np.where(turned[rows], -values, values), np.where(turned, -sides, sides)
        builder.add_rows(n, starts, columns, values, sides, self.senses == "==", allowed + slack)


NO_ROWS = Rows(Pairs.of([], [], []), np.zeros(0, "U2"), np.zeros(0), np.zeros(0))


def check_room(count: int, n: int) -> None:
    """Refuse more rows in n variables than fit in memory."""
    needed = DENSE_COPIES * 8 * count * n
    if needed > ALWAYS_FITS and needed > (usable := usable_memory()):
        raise ValueError(
            f"so many constraints on {n:,} variables pass the limit of the memory at hand, "
            f"which holds {max(usable, 0) // (DENSE_COPIES * 8):,} coefficients, zeros included"
        )


def in_rows(entries: Pairs, kept: NDArray[np.bool_]) -> Pairs:
    """The entries of the rows that are kept, which are numbered anew."""
    if kept.all():
        return entries
    entries = entries.where(kept[entries.rows])
    return entries._replace(rows=(np.cumsum(kept, dtype=np.int32) - 1)[entries.rows])


def _starts(rows: Indices, count: int) -> NDArray[np.intp]:
    return np.searchsorted(rows, np.arange(count + 1, dtype=np.int32))


def _in_doubles(
    given: Pairs, senses: NDArray[np.str_], given_sides: NDArray[Any], given_slack: Floats
) -> Rows:
    """The rows of these entries, which are in order of row and may be of any type."""
    count, starts = len(senses), _starts(given.rows, len(senses))
    values, exact_entries = _doubles(given.values)
    sides, exact_sides = _doubles(given_sides)
    slack = given_slack + tolerance.narrow_roundoff(given_sides)
    if given.values.dtype.type in (np.object_, *tolerance.NARROW_TYPES):
        slack += np.bincount(given.rows, tolerance.narrow_roundoff(given.values), count)
    sizes, whole = measure_rows(starts, values, np.zeros(count))
    np.minimum(slack, tolerance.WHOLE / 2, out=slack, where=whole)
    special = (whole & (sizes >= LARGEST_EXACT_ROW)) | exact_sides
    special[given.rows[exact_entries]] = True
    twins = []
    for k in np.flatnonzero(special).tolist():
        span = slice(starts[k], starts[k + 1])
        singles = Singles(given.columns[span], given.values[span])
        sense, side = senses[k].item(), given_sides[k]
        row = QuadraticRow.of(NO_ROWS.entries, singles, sense, side, float(given_slack[k]))
        if multiple := _small_whole_multiple(row):
            values[span], sides[k] = multiple[:-1], multiple[-1]
        else:
            twins.append(row)
            slack[k] = row.slack + tolerance.RELATIVE * sizes[k]
    return Rows(_merged(given._replace(values=values)), senses, sides, slack, tuple(twins))


def _doubles(values: NDArray[Any]) -> tuple[Floats, NDArray[np.bool_]]:
    """The nearest doubles, and which of the numbers are fractions or differ from theirs."""
    if exact.fit_doubles(values):
        return values.astype(np.float64), np.zeros(len(values), bool)
    given = exact.objects(values)
    doubles = exact.nearest(given)
    return doubles, (given != doubles) | np.array([type(v) is Fraction for v in given], bool)


def _small_whole_multiple(row: QuadraticRow) -> list[int] | None:
    """The coefficients and side of an exact row times its denominator, if doubles can add those."""
    numbers = [*row.singles.values.tolist(), row.side]
    scale = exact.common_denominator(numbers, LARGEST_MULTIPLE)
    if row.slack or not scale:
        return None
    multiple = [top * (scale // bottom) for top, bottom in (v.as_integer_ratio() for v in numbers)]
    return multiple if sum(map(abs, multiple)) < LARGEST_EXACT_ROW else None


def _merged(entries: Pairs) -> Pairs:
    """Entries that are in order of row, put in order of column too and with repeats added up."""
    rows, columns, values = entries
    if not ((rows[1:] == rows[:-1]) & (columns[1:] <= columns[:-1])).any():
        return entries
    keys = rows.astype(np.int64) << 32 | columns
    _, first, places = np.unique(keys, return_index=True, return_inverse=True)
    return entries.where(first)._replace(values=np.bincount(places, values))
