"""The matrix and the vector of a geometric call, with no number rounded."""

import math
from fractions import Fraction

import numpy as np
import scipy.sparse

from bqpgap._base import checks
from bqpgap._base.types import Floats
from bqpgap._model import exact
from bqpgap._model.exact import Numbers


def matrix_and_vector(
    matrix_name: str, matrix: object, vector_name: str, vector: object
) -> tuple[Numbers, Numbers]:
    """A matrix, and a number for each of its rows. A `vector` of None stands for zeros."""
    rows = _numbers(matrix_name, matrix, 2)
    if vector is None:
        return rows, np.zeros(len(rows))
    column = _numbers(vector_name, vector, 1)
    checks.real_vector(vector_name, np.zeros(len(column)), len(rows))
    return rows, column


def _numbers(name: str, value: object, ndim: int) -> Numbers:
    if scipy.sparse.issparse(value):
        value = value.toarray()  # type: ignore[attr-defined]
    try:
        array = exact.as_array(value)
        if array.dtype.kind not in "biufO" or exact.fit_doubles(array):
            given = None
        else:
            given = exact.objects(array)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be an array of real numbers: {error}") from None
    if given is None:
        return checks.real_array(name, array, ndim)
    # Only a float can be NaN or infinite, and the others may be too large to convert.
    floats = [entry if isinstance(entry, float) else 0.0 for entry in given.flat]
    given = given.reshape(checks.real_array(name, np.reshape(floats, given.shape), ndim).shape)
    try:
        return exact.of(given)
    except ValueError:
        return given


def are_doubles(*arrays: Numbers) -> bool:
    return all(array.dtype != object for array in arrays)


def integer_rows(rows: Numbers) -> list[list[int]]:
    """For each row, the smallest integers that are a positive multiple of it."""
    result = []
    for row in rows.tolist():
        ratios = [entry.as_integer_ratio() for entry in row]
        common = math.lcm(*(bottom for _, bottom in ratios))
        integers = [top * (common // bottom) for top, bottom in ratios]
        divisor = math.gcd(*integers) or 1
        result.append([integer // divisor for integer in integers])
    return result


def unit_rows(rows: Numbers) -> Floats:
    """The nearest doubles to each row over its largest entry, which cannot overflow."""
    scaled = np.zeros(rows.shape)
    for i, row in enumerate(rows.tolist()):
        if largest := Fraction(max(map(abs, row), default=0)):
            scaled[i] = [float(Fraction(entry) / largest) for entry in row]
    return scaled
