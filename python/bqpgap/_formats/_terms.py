"""The terms of an objective and its constraints in one list, and the problem that they make."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bqpgap._formats import _arithmetic
from bqpgap._formats._reading import Reading
from bqpgap._model import exact
from bqpgap._model.exact import LARGEST_EXACT_INTEGER, Numbers
from bqpgap._model.inputs import LARGEST_COEFFICIENT, Labels
from bqpgap._model.objective import Indices, Objective, Pairs, Singles
from bqpgap._model.quadratic_row import QuadraticRow, Sense
from bqpgap._model.rows import Rows

OBJECTIVE = -1
"""The row of the objective's terms."""
ABSENT = -1
"""In place of a variable that a term lacks."""

CUSTOMARY_INFINITY = 1e20
"""From here up, solvers write a number for a side or a bound that is absent."""


class Terms(NamedTuple):
    """value·x_first·x_second in a row. A linear term has no second, and a constant no first."""

    rows: Indices
    first: Indices
    second: Indices
    values: Numbers

    @classmethod
    def of(cls, rows: Any, first: Any, second: Any, values: Numbers) -> "Terms":
        """An index that all the terms share may be given once."""
        rows, first, second = (
            np.broadcast_to(np.asarray(indices, np.int32), values.shape)
            for indices in (rows, first, second)
        )
        lone = first == ABSENT
        return cls(rows, np.where(lone, second, first), np.where(lone, first, second), values)

    @classmethod
    def joined(cls, *parts: "Terms") -> "Terms":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def where(self, keep: NDArray[Any] | slice) -> "Terms":
        return Terms(self.rows[keep], self.first[keep], self.second[keep], self.values[keep])

    def pairs(self) -> Pairs:
        return Pairs(self.first, self.second, self.values).where(self.second != ABSENT)

    def singles(self) -> Singles:
        linear = (self.first != ABSENT) & (self.second == ABSENT)
        return Singles(self.first[linear], self.values[linear])


def binary_program(
    terms: Terms, lower: Numbers, upper: Numbers, labels: Labels, maximize: bool | None
) -> Reading:
    """The problem over {0, 1} in which row k lies from lower[k] to upper[k].

    `maximize` is None if the file does not state the sense.
    """
    terms = terms._replace(second=np.where(terms.first == terms.second, ABSENT, terms.second))
    terms = terms.where(terms.values != 0)
    if np.abs(terms.values).max(initial=0) > LARGEST_COEFFICIENT:
        raise ValueError(f"a coefficient is infinite or above {LARGEST_COEFFICIENT:g}")
    own, terms = terms.where(terms.rows == OBJECTIVE), terms.where(terms.rows != OBJECTIVE)
    objective = Objective("qubo", own.pairs(), own.singles(), own.values[own.first == ABSENT])
    constants = terms.where(terms.first == ABSENT)
    lower, upper = _less(lower, constants), _less(upper, constants)
    rows, quadratic_rows = _constraints(terms.where(terms.first != ABSENT), lower, upper)
    return Reading(objective, labels, bool(maximize), maximize is not None, rows, quadratic_rows)


def _less(sides: Numbers, constants: Terms) -> Numbers:
    """The sides, with the constants of their rows moved over."""
    if len(constants.values) == 0:
        return sides
    numbers = np.append(sides[np.abs(sides) != np.inf], constants.values)
    if _arithmetic.is_whole(numbers) and np.abs(numbers).sum() < LARGEST_EXACT_INTEGER:
        return sides - np.bincount(constants.rows, constants.values, len(sides))
    moved = sides.astype(object)
    for row, value in zip(constants.rows.tolist(), constants.values.tolist(), strict=True):
        moved[row] = _arithmetic.add(moved[row], -value)
    return exact.of(moved)


def _constraints(terms: Terms, lower: Numbers, upper: Numbers) -> tuple[Rows, list[QuadraticRow]]:
    """A row with two different sides makes two constraints, and a row without any makes none."""
    count = len(lower)
    sizes = np.bincount(terms.rows, np.abs(exact.nearest(terms.values)), count)
    out_of_reach = np.maximum(2 * sizes, CUSTOMARY_INFINITY)
    equal = lower == upper
    kinds: list[tuple[Sense, Numbers, NDArray[np.bool_]]] = [
        ("==", upper, equal),
        ("<=", upper, ~equal & (upper < out_of_reach)),
        (">=", lower, ~equal & (lower > -out_of_reach)),
    ]
    quadratic = np.bincount(terms.rows[terms.second != ABSENT], minlength=count) > 0
    products = terms.where(quadratic[terms.rows])
    products = products.where(np.argsort(products.rows, kind="stable"))
    starts = np.searchsorted(products.rows, np.arange(count + 1))
    blocks, quadratic_rows = [], []
    for sense, sides, present in kinds:
        if np.abs(sides[present]).max(initial=0) > LARGEST_COEFFICIENT:
            raise ValueError(f"a side of a constraint is infinite or above {LARGEST_COEFFICIENT:g}")
        linear = present & ~quadratic
        rows, columns, _, values = terms.where(linear[terms.rows])
        blocks.append(Rows.of((linear.cumsum() - 1)[rows], columns, values, sense, sides[linear]))
        for k in np.flatnonzero(present & quadratic).tolist():
            row = products.where(slice(starts[k], starts[k + 1]))
            quadratic_rows.append(QuadraticRow.of(row.pairs(), row.singles(), sense, sides[k]))
    return Rows.joined(blocks), quadratic_rows
