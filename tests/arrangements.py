"""Arrangements with known counts, and an exact enumeration that shares nothing with the package."""

import itertools
from fractions import Fraction

import numpy as np

from oracle import cube


def braid(d):
    pairs = itertools.combinations(np.eye(d), 2)
    return np.array([u - v for u, v in pairs]), None


def shi(d):
    A, _ = braid(d)
    return np.vstack([A, A]), np.repeat([0.0, -1.0], len(A))


def coxeter_b(d):
    A, _ = braid(d)
    return np.vstack([A, abs(A), np.eye(d)]), None


def resonance(d):
    return cube(d, (0, 1))[1:], None


def threshold(d):
    return np.hstack([np.ones((2**d, 1)), cube(d, (0, 1))]), None


def exact_cells(A, b):
    """The set of sign vectors, in rationals.

    Every cell touches some plane, so it lies just off a cell of the planes restricted to that one.
    """
    rows = [
        tuple(map(Fraction, map(float, (offset, *row)))) for row, offset in zip(A, b, strict=True)
    ]
    return _cells_of(rows)


def _cells_of(rows):
    found = set()
    for plane in set(rows):
        j = next((j for j in range(1, len(plane)) if plane[j]), None)
        if j is None:
            continue
        multiples = [row[j] / plane[j] for row in rows]
        restricted = [
            tuple(u - multiple * v for u, v in zip(row, plane, strict=True))
            for row, multiple in zip(rows, multiples, strict=True)
        ]
        for facet, side in itertools.product(_cells_of(restricted), (-1, 1)):
            found.add(tuple(s or side * _sign(m) for s, m in zip(facet, multiples, strict=True)))
    return found or {tuple(_sign(row[0]) for row in rows)}


def _sign(value):
    return (value > 0) - (value < 0)
