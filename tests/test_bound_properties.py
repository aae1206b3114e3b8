"""`bound` against brute force in exact rationals."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bqpgap import Problem, bound
from oracle import cube, exact_minimum

METHODS = ["auto", "enumerate", "exclude", "triangular", "sphere", "box"]
SHAPES = ["real", "integer", "no linear term", "zero gap", "circulant", "sparse", "uneven"]


def random_data(shape, n, rng):
    Q, c = rng.normal(size=(n, n)), rng.normal(size=n)
    if shape == "integer":
        return np.round(3 * Q), np.round(3 * c)
    if shape == "no linear term":
        return Q, 0 * c
    if shape == "zero gap":
        x = np.sign(c)
        return -np.abs(Q) * np.outer(x, x), -c * rng.integers(2)
    if shape == "circulant":
        row = rng.integers(2, size=n)
        return np.array([np.roll(row, i) for i in range(n)], float), 0 * c + rng.integers(2)
    if shape == "sparse":
        return Q * (rng.random((n, n)) < 0.15), c * (rng.random(n) < 0.2)
    if shape == "uneven":
        return Q * 10.0 ** rng.integers(-9, 1, (n, n)), c * 10.0 ** rng.integers(-9, 1, n)
    return Q, c


@st.composite
def cases(draw):
    """Q, c, an offset and a generator for more."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    Q, c = random_data(rng.choice(SHAPES), rng.integers(1, 10), rng)
    scale = rng.choice([1e-9, 0.1, 1, 1e9])
    return scale * Q, scale * c, rng.choice([0, 0.3, -1e12]) * scale, rng


def check(result, Q, c, offset):
    """Everything that a result promises of a minimisation. Returns the minimum."""
    minimum = exact_minimum(Q, c, offset)
    assert Fraction(result.sdp_bound) <= Fraction(result.bound) <= minimum
    assert result.value >= float(minimum)
    assert all(Fraction(bound) <= minimum for bound in result.history[:, 1] if bound > -np.inf)
    if result.status == "optimal":
        assert result.gap <= 1e-9 * size(Q, c) + 4 * np.spacing(abs(offset))
    return minimum


def size(Q, c):
    return np.abs(Q).sum() + 2 * np.abs(c).sum()


@pytest.mark.parametrize("method", METHODS)
@given(cases())
def test_no_level_passes_the_minimum(method, case):
    Q, c, offset, rng = case
    level = rng.choice([None, *range(len(c))])
    check(bound(Problem(Q, c, offset), level=level, method=method, threads=1), Q, c, offset)


@pytest.mark.parametrize("seed", range(len(SHAPES)))
def test_every_vector_path_gives_the_level_formula(isa, seed):
    rng = np.random.default_rng(seed)
    Q, c = random_data(SHAPES[seed], 9, rng)
    Q = Q + Q.T
    multipliers = rng.random(9) - np.linalg.eigvalsh(Q)[0]
    xi, U = np.linalg.eigh(Q + np.diag(multipliers))
    Y, b = cube(9) @ U, c @ U
    for k in range(9):
        if k > 0 and xi[k] - xi[k - 1] < 1e-6:
            continue
        # Lemma 4, with the eigenvalues after the first k lowered to the next one.
        exact_part = Y[:, :k] ** 2 @ xi[:k] + 2 * Y[:, :k] @ b[:k]
        lowered = xi[k] * ((Y[:, k:] + b[k:] / xi[k:]) ** 2).sum(1) - (b[k:] ** 2 / xi[k:]).sum()
        formula = (exact_part + lowered).min() - multipliers.sum()
        result = bound(Problem(Q, c), level=k, multipliers=multipliers)
        check(result, Q, c, 0)
        expected = max(formula, result.sdp_bound, np.trace(Q) - size(Q - np.diag(np.diag(Q)), c))
        assert result.bound == pytest.approx(expected, abs=1e-9 * size(Q, c))


@given(cases(), st.sampled_from([0, 1e-3, 1, 30]), st.sampled_from([-10, 0, 10]))
def test_any_multipliers_give_a_ladder_up_to_the_minimum(case, spread, shift):
    Q, c, _, rng = case
    multipliers = (spread * rng.normal(size=len(c)) + shift) * np.abs(Q).max()
    results = [bound(Problem(Q, c), level=k, multipliers=multipliers) for k in range(len(c))]
    minimum = max(check(result, Q, c, 0) for result in results)
    noise = 1e-9 * (size(Q, c) + np.abs(multipliers).sum())
    assert (np.diff([result.bound for result in results]) >= -noise).all()
    assert results[-1].bound >= minimum - noise


@given(cases(), st.sampled_from([1e-300, 1e20, 1e200, 1.7e308]))
def test_absurd_multipliers_are_still_safe(case, scale):
    Q, c, offset, rng = case
    multipliers = scale * rng.uniform(-1, 1, len(c))
    level = rng.choice([None, *range(len(c))])
    check(bound(Problem(Q, c, offset), level=level, multipliers=multipliers), Q, c, offset)


@given(cases(), st.sampled_from([0, 1e-5, 1e-4, 3e-4]))
def test_an_early_stop_is_safe(case, seconds):
    Q, c, offset, _ = case
    check(bound(Problem(Q, c, offset), level=len(c) - 1, time_limit=seconds), Q, c, offset)


@given(cases())
def test_the_top_level_proves_the_minimum(case):
    Q, c, offset, _ = case
    result = bound(Problem(Q, c, offset), level=len(c) - 1)
    check(result, Q, c, offset)
    assert result.status == "optimal"


@given(cases())
def test_maximising_mirrors_minimising(case):
    Q, c, offset, _ = case
    low, high = bound(Problem(Q, c, offset)), bound(Problem(-Q, -c, -offset, maximize=True))
    assert (high.bound, high.sdp_bound, high.value) == (-low.bound, -low.sdp_bound, -low.value)


@pytest.mark.parametrize("scale", [1e-100, 1e-9, 1e9, 1e100])
@pytest.mark.parametrize("shape", ["real", "no linear term", "zero gap"])
def test_scaling_the_data_scales_the_answer(shape, scale):
    Q, c = random_data(shape, 25, np.random.default_rng(1))
    plain, scaled = bound(Problem(Q, c)), bound(Problem(scale * Q, scale * c))
    assert (scaled.status, scaled.nullity) == (plain.status, plain.nullity)
    assert scaled.bound / scale == pytest.approx(plain.bound, rel=1e-7)
    assert scaled.distance == pytest.approx(plain.distance, abs=1e-4)


@pytest.mark.parametrize("seed", range(10))
def test_a_planted_zero_gap_is_recognised(seed):
    """Lemma 3, read backwards: choose x and a semidefinite Q + diag(λ), and c follows."""
    rng = np.random.default_rng(seed)
    x, B = rng.choice([-1, 1], 30), rng.normal(size=(30, 30 - seed))
    S = B @ B.T
    result = bound(Problem(S - np.diag(rng.normal(size=30)), -S @ x))
    assert (result.status, result.distance, result.nullity) == ("optimal", 0, seed)
    assert list(result.x) == list(x)


@pytest.mark.parametrize("n", [1, 2, 3, 5, 10, 40, 120])
def test_a_minimum_of_zero_is_recognised_in_real_data(n):
    """Least squares with an exact fit, where no tolerance relative to the value helps."""
    rng = np.random.default_rng(n)
    A, x = rng.normal(size=(2 * n, n)), rng.choice([-1, 1], n)
    result = bound(Problem(A.T @ A, -A.T @ A @ x, np.sum((A @ x) ** 2)))
    assert (result.status, list(result.x)) == ("optimal", list(x))
