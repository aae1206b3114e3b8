"""Linear constraints as the caller gave them, and the same over {-1, 1}^n."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from bqpgap._base import checks
from bqpgap._base.types import Floats
from bqpgap._model import inputs
from bqpgap._model.inputs import Labels


@dataclass(frozen=True, eq=False)
class Constraint:
    """a'x = b, or a'x ≤ b, with x in the problem's own domain."""

    a: Floats
    b: float
    equality: bool


def constraints(A: Any, b: Any, labels: Labels, *, equality: bool) -> list[Constraint]:
    """The rows of Ax = b or Ax ≤ b. One row may come as a vector, dict or series and a number."""
    matrix_name, side_name = ("A_eq", "b_eq") if equality else ("A_ub", "b_ub")
    if A is None and b is None:
        return []
    if A is None or b is None:
        raise ValueError(f"{matrix_name} and {side_name} must be given together")
    rows = inputs.coefficients(matrix_name, _rows(matrix_name, A, labels))
    sides = checks.real_vector(side_name, [b] if _dimensions(b) == 0 else b, len(rows))
    inputs.coefficients(side_name, sides)
    return [Constraint(a, float(side), equality) for a, side in zip(rows, sides, strict=True)]


def _rows(name: str, A: Any, labels: Labels) -> Floats:
    if inputs.is_labelled_vector(A):
        return inputs.vector(name, A, labels)[np.newaxis]
    if _dimensions(A) == 1:
        row = checks.real_array(name, A, 1)
        given = row[np.newaxis] if len(row) else np.zeros((0, len(labels)))
    else:
        given = checks.real_array(name, A, 2)
    if inputs.is_frame(A):
        columns = inputs.distinct(name, A.columns)
        if columns != tuple(range(len(labels))) or set(columns) == set(labels):
            rows = np.zeros((len(given), len(labels)))
            rows[:, inputs.positions(name, columns, labels)] = given
            return rows
    if given.shape[1] != len(labels):
        raise ValueError(f"{name} must have {len(labels)} columns, but has {given.shape[1]}")
    return given


def _dimensions(value: Any) -> int | None:
    """None for ragged rows, which the check of the array then refuses by name."""
    try:
        return int(np.ndim(value))
    except ValueError:
        return None
