"""Brute force in exact rationals, and small graphs. Nothing here calls the package."""

import itertools
from fractions import Fraction

import numpy as np


def cube(n, values=(-1, 1)):
    """Every point, one a row."""
    return np.array(list(itertools.product(values, repeat=n)), dtype=np.int64).reshape(2**n, n)


def exact_values(Q, c=None, offset=0.0, points=None):
    """x'Qx + 2c'x + offset at each point, exactly, for the doubles given."""
    n = len(Q)
    c = np.zeros(n) if c is None else c
    terms = [Fraction(float(v)) for v in [*np.ravel(Q), *c]]
    unit = max((term.denominator for term in terms), default=1)
    whole = np.array([int(term * unit) for term in terms], dtype=object)
    X = (cube(n) if points is None else np.asarray(points)).astype(object)
    totals = ((X @ whole[: n * n].reshape(n, n)) * X).sum(1) + 2 * (X @ whole[n * n :])
    return [Fraction(int(total), unit) + Fraction(float(offset)) for total in totals]


def exact_minimum(Q, c=None, offset=0.0):
    return min(exact_values(Q, c, offset))


def cycle(n):
    return [(i, (i + 1) % n) for i in range(n)]


def complete(n):
    return list(itertools.combinations(range(n), 2))


def petersen():
    return cycle(5) + [(i, i + 5) for i in range(5)] + [(i + 5, (i + 2) % 5 + 5) for i in range(5)]
