"""What a reader returns, and the pieces that several readers build it from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from bqpgap._model.exact import Number
from bqpgap._model.inputs import Labels
from bqpgap._model.objective import Objective, Pairs
from bqpgap._model.quadratic_row import QuadraticRow
from bqpgap._model.rows import NO_ROWS, Rows

Substituted = Mapping[str, Number | None]
"""A file's columns that are not variables of the problem, each with its value if that is fixed."""


@dataclass(frozen=True)
class Reading:
    """A problem as a file gives it."""

    objective: Objective
    labels: Labels
    maximize: bool
    sense_is_stated: bool = False
    """Whether the file fixes the sense. Otherwise `maximize` is the custom of its format."""
    rows: Rows = NO_ROWS
    quadratic_rows: Sequence[QuadraticRow] = ()
    substituted: Substituted = field(default_factory=dict)


def numbered(first: int, n: int) -> Labels:
    return tuple(range(first, first + n))


def both_triangles(entries: Pairs) -> Pairs:
    """The terms of x'Qx for one triangle of a symmetric Q: off the diagonal, each counts twice."""
    return entries._replace(values=entries.values * (1 + (entries.rows != entries.columns)))


def lists_both_directions(entries: Pairs) -> bool:
    rows, columns = entries.rows.astype(np.int64), entries.columns.astype(np.int64)
    if (rows == columns).all() or rows.sum() != columns.sum():
        return False
    return np.array_equal(np.sort(rows << 32 | columns), np.sort(columns << 32 | rows))
