"""What a reader returns, and the pieces that several readers build it from."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bqpgap._base.types import Floats
from bqpgap._formats._limits import MAX_ENTRIES, check_limit
from bqpgap._model.constraints import Constraint
from bqpgap._model.inputs import Labels
from bqpgap._model.objective import Objective, Pairs


@dataclass(frozen=True)
class Reading:
    """A problem as a file gives it."""

    objective: Objective
    labels: Labels
    maximize: bool
    sense_is_stated: bool = False
    """Whether the file fixes the sense. Otherwise `maximize` is the custom of its format."""
    constraints: Sequence[Constraint] = ()
    problems: int = 1
    """How many problems the file holds."""


def numbered(first: int, n: int) -> Labels:
    return tuple(range(first, first + n))


def both_triangles(entries: Pairs) -> Pairs:
    """The terms of x'Qx for one triangle of a symmetric Q: off the diagonal, each counts twice."""
    return entries._replace(values=entries.values * (1 + (entries.rows != entries.columns)))


def check_constraint_count(count: int, n: int) -> None:
    """Constraints are stored as dense rows."""
    check_limit(count * max(n, 25), MAX_ENTRIES, "constraint coefficients, zeros included,")


def ranged_constraints(n: int, entries: Pairs, lower: Floats, upper: Floats) -> list[Constraint]:
    """lower ≤ Ax ≤ upper, for the entries of A. An infinite side is absent."""
    A = np.zeros((len(lower), n))
    np.add.at(A, (entries.rows, entries.columns), entries.values)
    rows = []
    for a, low, high in zip(A, lower.tolist(), upper.tolist(), strict=True):
        if high < np.inf:
            rows.append(Constraint(a, high, equality=low == high))
        if low > -np.inf and low != high:
            rows.append(Constraint(-a, -low, equality=False))
    return rows
