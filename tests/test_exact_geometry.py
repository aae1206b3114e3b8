"""Arrangements, distances and low-rank maxima on numbers that no double holds."""

import itertools
import warnings
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from bqpgap import RoundingWarning, cells, count_cells, distance, iter_cells, maximize_low_rank

pytestmark = pytest.mark.filterwarnings("error")

TRIANGLE = [[1, 0], [0, 1], [1, 1]]


def corners(n):
    return itertools.product((-1, 1), repeat=n)


@pytest.mark.parametrize(
    ("b", "count"),
    [
        ([Fraction(-k, 10) for k in (1, 2, 3)], 6),
        ([Decimal("-0.1"), Decimal("-0.2"), Decimal("-0.3")], 6),
        ([-0.1, -0.2, -0.3], 7),
        ([2**60, 1, 2**60 + 1], 6),
        ([2**60, 1.0, 2**60 + 1], 6),
        (np.array([2**60, 0, 2**60 + 1]), 7),
        ([10**400, 1, 10**400 + 1], 6),
        ([10**400, 0, 10**400 + 1], 7),
        ([0, 0, Fraction(1, 10**400)], 7),
    ],
)
def test_three_lines_meet_only_if_their_exact_offsets_say_so(b, count):
    assert count_cells(TRIANGLE, b) == len(cells(TRIANGLE, b)) == count
    assert sum(map(len, iter_cells(TRIANGLE, b, batch=4))) == count


@pytest.mark.parametrize("seed", range(20))
def test_an_exact_change_of_coordinates_keeps_every_cell(seed):
    rng = np.random.default_rng(seed)
    A, b = rng.integers(-2, 3, (8, 3)), rng.integers(-1, 2, 8) * (seed % 2)
    big = 3**50 + seed
    change = np.array([[1, big, Fraction(1, 7)], [0, Fraction(1, 3), -big], [0, 0, big]], object)
    shift = np.array([Fraction(1, 10), big, Fraction(-1, big)], object)
    moved = cells(A.astype(object) @ change, b + A.astype(object) @ shift)
    assert sorted(moved.tolist()) == sorted(cells(A, b).tolist())


def test_a_tolerance_applies_to_exact_numbers_of_any_size():
    A = [[10**400, 0], [0, Fraction(1, 10**400)], [1, 1]]
    assert count_cells(A, [0, 0, Fraction(1, 10**12)]) == 7
    assert count_cells(A, [0, 0, Fraction(1, 10**12)], tol=1e-9) == 6


@pytest.mark.parametrize("entry", [Decimal("NaN"), Decimal("1e999999999"), None, np.inf, 1j])
def test_a_bad_entry_among_exact_ones_is_named(entry):
    with pytest.raises(ValueError, match=r"^b "):
        count_cells(TRIANGLE, [Fraction(1, 3), 0, entry])


def fractions(rng, shape, scale):
    tops = rng.integers(-(10**6), 10**6, shape).astype(object)
    return tops * Fraction(scale) / 999_983


@pytest.mark.parametrize("seed", range(12))
def test_upper_holds_for_the_numbers_given(seed):
    rng, scale = np.random.default_rng(seed), Fraction(10) ** (0, 40, -200)[seed % 3]
    W, a = fractions(rng, (6, 2), scale), fractions(rng, 6, scale**2)
    top = max(sum((np.array(x, object) @ W) ** 2) + 2 * (a @ x) for x in corners(6))
    with pytest.warns(RoundingWarning):
        found = maximize_low_rank(W, a)
    assert found.exact
    assert top <= Fraction(found.upper) <= top * Fraction(1 + 1e-11) + Fraction(1e-250)


@pytest.mark.parametrize("length", [1, 10**9, 10**30])
@pytest.mark.parametrize("seed", range(5))
def test_lower_holds_for_the_numbers_given(seed, length):
    rng = np.random.default_rng(seed)
    v = fractions(rng, 6, 1)
    x0 = fractions(rng, 6, 1) + length * v
    offsets = [np.array(x, object) - x0 for x in corners(6)]
    squared = min(d @ d - (d @ v) ** 2 / (v @ v) for d in offsets)
    with pytest.warns(RoundingWarning):
        found = distance(v[:, None], x0)
    assert Fraction(found.lower) ** 2 <= squared
    assert found.exact == (length == 1)
    if found.exact:
        assert found.lower**2 == pytest.approx(float(squared), abs=1e-10)


def test_numbers_that_doubles_hold_give_no_warning():
    with warnings.catch_warnings(record=True) as caught:
        assert maximize_low_rank([[Fraction(1, 2)], [2**60]], [Decimal("0.25"), 0]).exact
        assert distance([[Fraction(1, 2)], [1]]).exact
    assert not caught
