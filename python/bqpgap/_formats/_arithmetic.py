"""Sums and products of a file's numbers, which round no more than reading the result would.

A file's integer is held exactly, and any other number as the nearest double. So 0.6 - 0.3 - 0.1 is
worked out in decimals, and gives the double that 0.2 would have given.
"""

import math
from fractions import Fraction

import numpy as np

from bqpgap._model import exact
from bqpgap._model.exact import LARGEST_EXACT_INTEGER, Number, Numbers


def as_written(value: Number) -> Fraction:
    """The shortest decimal that reads as this finite number."""
    if isinstance(value, float) and abs(value) < LARGEST_EXACT_INTEGER:
        return Fraction(repr(float(value)))
    return Fraction(value)


def as_read(value: Fraction) -> Number:
    if abs(value) > 1e300:
        raise ValueError("a sum or product of the file's numbers is too large")
    return value.numerator if value.denominator == 1 else float(value)


def add(first: Number, second: Number) -> Number:
    """Either may be infinite. The first then prevails."""
    for value in first, second:
        if math.isinf(value):
            return value
    return as_read(as_written(first) + as_written(second))


def products(first: Numbers, second: Numbers) -> Numbers:
    """first·second, entry by entry."""
    if is_whole(first) and is_whole(second):
        rounded = first * second
        if np.abs(rounded).max(initial=0) < LARGEST_EXACT_INTEGER:
            return rounded
    pairs = list(zip(first.tolist(), second.tolist(), strict=True))
    known = {pair: as_read(as_written(pair[0]) * as_written(pair[1])) for pair in set(pairs)}
    return exact.of(np.array([known[pair] for pair in pairs], object))


def is_whole(values: Numbers) -> bool:
    """Whether these are doubles without a fractional part."""
    return values.dtype != object and bool((values == np.rint(values)).all())
