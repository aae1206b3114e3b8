"""`spectral_bounds` against the formulas of Section 3.2, with the distances by brute force."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bqpgap import Problem, bound, spectral_bounds
from oracle import complete, cube, cycle, exact_minimum, petersen


def random_weights(seed, n=10):
    W = np.triu(np.random.default_rng(seed).normal(size=(n, n)), 1)
    return W + W.T


def by_formula(W):
    """The SDP bound, the nullity, the eigenvalues of W* and each maximum of |U_k'x|^2."""
    result = bound(Problem.from_maxcut(W))
    xi, U = np.linalg.eigh(W + 4 * np.diag(result.multipliers))
    maxima = np.cumsum((cube(len(W)) @ U) ** 2, axis=1).max(axis=0)
    return result.sdp_bound, result.nullity, xi, maxima


@pytest.mark.parametrize("seed", range(8))
def test_proposition_4_maliks_bound_is_theorem_1(seed):
    W = random_weights(seed)
    sdp_bound, r, xi, maxima = by_formula(W)
    malik = sdp_bound - xi[r] * (len(W) - maxima[r - 1]) / 4
    problem = Problem.from_maxcut(W)
    assert [spectral_bounds(problem).malik, bound(problem).bound] == pytest.approx([malik] * 2)


@pytest.mark.parametrize("seed", range(8))
def test_proposition_5_nu3_is_nu4_less_the_later_terms(seed):
    W = random_weights(seed)
    sdp_bound, r, xi, maxima = by_formula(W)
    squared = len(W) - maxima[:-1]
    terms = squared * np.diff(xi) / 4
    found = spectral_bounds(Problem.from_maxcut(W))
    # The earlier distances depend on the basis chosen for the null space.
    assert found.distances[r - 1 :] ** 2 == pytest.approx(squared[r - 1 :], abs=1e-6)
    assert (found.nu1, found.nu2) == pytest.approx((sdp_bound, sdp_bound - terms[0]))
    assert found.nu3 == pytest.approx(found.nu4 - terms[r:].sum())
    assert (found.nu2 == pytest.approx(found.nu4)) == (r == 1)
    cut_off = spectral_bounds(Problem.from_maxcut(W), depth=r + 1)
    assert cut_off.nu3 == pytest.approx(sdp_bound - terms[: r + 1].sum())
    assert (len(cut_off.distances), cut_off.exact) == (r + 1, True)


@pytest.mark.parametrize(
    ("edges", "nu1", "nu4"), [(complete(7), 12.25, 12), (cycle(3), 2.25, 2), ([(0, 1)], 1, 1)]
)
def test_proposition_5_nu3_is_nu4_when_the_rank_is_one(edges, nu1, nu4):
    found = spectral_bounds(Problem.from_maxcut(edges))
    assert (found.nu1, found.nu2, found.nu4, found.nu3) == pytest.approx((nu1, nu1, nu4, nu4))


@given(st.integers(0, 2**32), st.sampled_from([1e-9, 1, 1e9]), st.sampled_from([0, 1e-4, None]))
def test_the_bounds_are_ordered_and_valid(seed, scale, seconds):
    rng = np.random.default_rng(seed)
    n = rng.integers(1, 10)
    Q = scale * rng.integers(-1, 3, (n, n))
    found = spectral_bounds(Problem(Q), depth=rng.integers(1, n + 1), time_limit=seconds)
    assert found.nu1 <= found.nu2 <= found.nu4 <= found.nu3
    assert Fraction(found.nu3) <= exact_minimum(Q)


def test_the_default_depth_is_limited_on_a_large_graph():
    found = spectral_bounds(Problem.from_maxcut(random_weights(0, 50)), time_limit=None)
    assert (len(found.distances), found.exact) == (10, True)
    assert found.nu3 < found.nu4 < found.nu1


def test_no_time_is_reported():
    assert not spectral_bounds(Problem.from_maxcut(random_weights(0, 50)), time_limit=0).exact


def test_an_empty_graph_has_no_cut():
    assert spectral_bounds(Problem.from_maxcut([])).nu3 == 0


def test_other_problems_and_depths_are_refused():
    cut = Problem.from_maxcut(petersen())
    for problem in [Problem(np.eye(2), [1, 0]), cut.subject_to([[1] * 10], [0])]:
        with pytest.raises(ValueError, match="Max-Cut"):
            spectral_bounds(problem)
    for depth in [0, 11, 1.5]:
        with pytest.raises(ValueError, match="depth"):
            spectral_bounds(cut, depth=depth)
