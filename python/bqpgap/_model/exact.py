"""Arrays of numbers that are never rounded: their sums, and their pieces as doubles."""

import math
import numbers
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bqpgap._base.types import Floats

Number = int | float | Fraction
Numbers = NDArray[Any]
"""Doubles, or where those would round, objects that are each a `Number`.

Negating and doubling them is exact. To divide or add, use `halves` and `total`.
"""

LARGEST_EXACT_INTEGER = 2**53

LARGEST_DECIMAL_EXPONENT = 5000
"""Far outside the range of doubles. The fraction of 1e-999999999 would take hours to make."""

REMAINDER_BITS = 128
"""A fraction is split until what is left is this many bits below both it and 1."""


def number(value: Any) -> Number:
    """A real number of any type, as one of Python's own."""
    if isinstance(value, float):
        return float(value)
    if isinstance(value, int | np.integer | np.bool_):
        return int(value)
    if isinstance(value, Decimal) and value.is_finite():
        if value and abs(value.adjusted()) > LARGEST_DECIMAL_EXPONENT:
            raise ValueError(f"{value:.3e} is far outside the range of doubles")
        return _ratio(*value.as_integer_ratio())
    if isinstance(value, numbers.Rational):
        return _ratio(int(value.numerator), int(value.denominator))
    if isinstance(value, np.longdouble):
        is_double = not np.isfinite(value) or float(value) == value
        return float(value) if is_double else _ratio(*value.as_integer_ratio())
    if getattr(value, "shape", None) == () and hasattr(value, "item"):
        return number(value.item())
    if isinstance(value, np.complexfloating):
        raise TypeError(f"{value} is complex")
    return float(value)


def _ratio(numerator: int, denominator: int) -> Number:
    return numerator if denominator == 1 else Fraction(numerator, denominator)


def as_array(values: Any) -> NDArray[Any]:
    """np.asarray, except that it never rounds an integer to match a float beside it."""
    array = np.asarray(values)
    if array.dtype.kind != "f" or hasattr(values, "dtype") or fit_doubles(array, whole=True):
        return array
    return np.asarray(values.astype(object) if hasattr(values, "iloc") else values, object)


def fit_doubles(array: NDArray[Any], *, whole: bool = False) -> bool:
    """Whether type and range show that doubles hold these numbers, or `whole` ones as large."""
    if array.dtype.kind == "O" or array.dtype.itemsize > 8:
        return False
    if array.dtype.itemsize < 8 or (array.dtype.kind == "f" and not whole) or not array.size:
        return True
    return bool(array.min() > -LARGEST_EXACT_INTEGER and array.max() < LARGEST_EXACT_INTEGER)


def objects(array: NDArray[Any]) -> Numbers:
    """A copy in which each entry is a `Number`."""
    if array.dtype.kind in "iu":
        return array.astype(object)
    listed = list(array.flat)
    if not set(map(type, listed)) <= {int, float}:
        listed = [number(value) for value in listed]
    return np.array(listed, object).reshape(array.shape)


def of(values: Any) -> Numbers:
    """A copy of real numbers of any type: doubles if those hold them all."""
    array = as_array(values)
    if fit_doubles(array):
        return array.astype(np.float64)
    given = objects(array)
    doubles = nearest(given)
    return doubles if (given == doubles).all() else given


def nearest(values: Numbers) -> Floats:
    """The nearest doubles."""
    try:
        return np.asarray(values, np.float64)
    except OverflowError:
        raise ValueError("a number is above 1e308; scale it down") from None


def halves(values: Numbers) -> Numbers:
    """`values / 2`, in which no large integer turns into a float."""
    return values / 2 if values.dtype != object else of([Fraction(v) / 2 for v in values])


def total(values: Numbers) -> Fraction:
    """The exact sum."""
    numerators: dict[int, int] = defaultdict(int)
    for value in values.tolist() if values.dtype == object else _partial_sums(values):
        numerator, denominator = value.as_integer_ratio()
        numerators[denominator] += numerator
    return sum(map(Fraction, numerators.values(), numerators), Fraction())


def rounded_sum(terms: Numbers) -> float:
    """The sum, rounded once."""
    return float(total(terms)) if terms.dtype == object else math.fsum(_partial_sums(terms))


def _partial_sums(terms: Floats) -> list[float]:
    """A few doubles with the same sum.

    Adding and subtracting a power of two above 2·len·max rounds each term to a grid on which all
    partial sums are exact, and leaves an exact remainder for the next, finer round.
    """
    headroom = len(terms).bit_length() + 1
    sums = []
    while largest := float(np.abs(terms).max(initial=0.0)):
        pivot = math.ldexp(1.0, math.frexp(largest)[1] + headroom)
        coarse = (terms + pivot) - pivot
        sums.append(float(coarse.sum()))
        terms = terms - coarse
    return sums


def common_denominator(values: Iterable[Number], limit: float) -> int | None:
    """The least one, or None if it is above `limit`."""
    common = 1
    for value in values:
        common = math.lcm(common, value.as_integer_ratio()[1])
        if common > limit:
            return None
    return common


class Pieces(NamedTuple):
    """Doubles that add up to numbers. Piece k is part of number `owners[k]`."""

    owners: NDArray[np.intp] | slice
    values: Floats
    error: float
    """At least the sum of the absolute values of what is left over."""


def split(values: Numbers) -> Pieces:
    """Integers and other binary fractions leave nothing over, unless they underflow."""
    if values.dtype != object:
        return Pieces(slice(None), values, 0.0)
    owners, pieces, errors = [], [], []
    for owner, value in enumerate(values.tolist()):
        numerator, denominator = value.as_integer_ratio()
        ends = denominator.bit_count() == 1
        negligible = 0.0 if ends else math.ldexp(min(abs(value), 1), -REMAINDER_BITS)
        while abs(piece := numerator / denominator) > negligible:
            owners.append(owner)
            pieces.append(piece)
            top, bottom = piece.as_integer_ratio()
            numerator, denominator = numerator * bottom - top * denominator, denominator * bottom
        if numerator:
            errors.append(math.nextafter(abs(piece), math.inf))
    error = math.nextafter(math.fsum(errors), math.inf) if errors else 0.0
    return Pieces(np.array(owners, np.intp), np.array(pieces, np.float64), error)
