"""`maximize_low_rank` against exact brute force, and its methods against each other."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import oracle
from bqpgap import maximize_low_rank

SEARCHES = ["auto", "enumerate", "exclude", "triangular"]
METHODS = [*SEARCHES, "sphere", "box"]


def exact_values(W, a, points):
    """|W'x|² + 2a'x at each point, exactly."""
    terms = [Fraction(v) for v in [*W.ravel(), *a]]
    unit = max((term.denominator for term in terms), default=1)
    whole = np.array([int(term * unit) for term in terms], dtype=object)
    X = np.asarray(points).astype(object)
    squares = ((X @ whole[: W.size].reshape(W.shape)) ** 2).sum(1)
    totals = squares + 2 * unit * (X @ whole[W.size :])
    return [Fraction(int(total), unit**2) for total in totals]


def check(W, a, result, *, finished, tolerance=1e-8):
    maximum = max(exact_values(W, a, oracle.cube(len(W))))
    assert result.x.dtype == np.int8
    assert set(result.x.tolist()) <= {-1, 1}
    assert Fraction(result.upper) >= maximum
    assert result.value == pytest.approx(float(exact_values(W, a, [result.x])[0]), rel=1e-14, abs=0)
    assert result.exact or not finished
    if result.exact:
        assert result.upper - result.value <= tolerance * maximum


@st.composite
def forms(draw):
    """Generic, tied, rank-deficient and badly scaled forms, with a from zero to dominant."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    n, k = rng.integers(1, 10), rng.integers(0, 6)
    W, a = rng.standard_normal((n, k)), rng.standard_normal(n)
    match draw(st.sampled_from(["generic", "ties", "near ties", "deficient", "columns", "rows"])):
        case "ties":
            W, a = np.round(W), np.round(a)
        case "near ties":
            W, a = np.round(W) + 1e-8 * W, np.round(a)
        case "deficient":
            W = W[:, :2] @ rng.standard_normal((min(k, 2), k))
        case "columns":
            W *= 10.0 ** rng.integers(-9, 1, k)
        case "rows":
            W *= 10.0 ** rng.integers(-9, 1, (n, 1))
    a *= draw(st.sampled_from([0, 1, 0.1, 1e-17, 1e-9, 1e9]))
    scale = draw(st.sampled_from([1, 1e-9, 1e9, 1e-100, 1e100]))
    return W * scale, a * scale**2


@pytest.mark.parametrize("method", METHODS)
@given(form=forms())
def test_every_method_bounds_the_maximum_and_every_search_reaches_it(method, form):
    result = maximize_low_rank(*form, method=method)
    tolerance = 1e-8 if method in ("auto", "triangular") else 1e-11
    check(*form, result, finished=method in SEARCHES, tolerance=tolerance)


@pytest.mark.parametrize("method", METHODS)
@given(form=forms())
def test_no_time_still_gives_a_bound_no_worse_than_the_spectral_one(method, form):
    W, a = form
    result = maximize_low_rank(W, a, method=method, time_limit=0)
    check(W, a, result, finished=False)
    n = len(W)
    top = np.linalg.norm(W, 2) ** 2 if W.size else 0
    assert result.upper <= (n * top + 2 * np.sqrt(n) * math.hypot(*a)) * (1 + 1e-9)


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("linear", [0, 0.05, 1])
def test_exclusion_agrees_with_enumeration_on_each_vector_path(isa, threads, linear):
    rng = np.random.default_rng(1)
    for n, k in [(17, 5), (33, 4), (64, 3), (150, 2), (18, 8)]:
        W, a = rng.standard_normal((n, k)), linear * np.sqrt(n) * rng.standard_normal(n)
        expected = maximize_low_rank(W, a, method="enumerate")
        result = maximize_low_rank(W, a, method="exclude", threads=threads)
        assert result.exact
        assert result.value == pytest.approx(expected.value, rel=1e-12)
        assert expected.value <= result.upper <= expected.value * (1 + 1e-11)


@pytest.mark.parametrize("linear", [0, 0.1])
def test_exclusion_agrees_with_the_triangular_search_when_threads_share_it(isa, linear):
    rng = np.random.default_rng(2)
    for _ in range(4):
        W, a = np.linalg.qr(rng.standard_normal((36, 10)))[0], linear * rng.standard_normal(36)
        expected = maximize_low_rank(W, a, method="triangular").value
        for threads in 1, 2:
            result = maximize_low_rank(W, a, method="exclude", threads=threads)
            assert result.value == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("method", ["exclude", "triangular", "enumerate"])
@pytest.mark.parametrize("time_limit", [1e-4, 1e-3, 1e-2])
def test_a_search_stopped_at_any_time_stays_above_the_maximum(method, time_limit):
    W = np.linalg.qr(np.random.default_rng(3).standard_normal((100, 10)))[0]
    result = maximize_low_rank(W, method=method, time_limit=time_limit)
    assert result.value <= maximize_low_rank(W).upper
    assert maximize_low_rank(W).value <= result.upper <= 100 * (1 + 1e-11)


@pytest.mark.parametrize(
    ("method", "n", "k"), [("auto", 800, 13), ("auto", 900, 20), ("exclude", 3000, 9)]
)
def test_a_search_that_cannot_finish_still_beats_the_spectral_bound(method, n, k):
    W = np.linalg.qr(np.random.default_rng(4).standard_normal((n, k)))[0]
    results = (maximize_low_rank(W, method=method, time_limit=0.1 * 2**i) for i in range(10))
    result = next(result for result in results if result.upper < n - 1)
    assert result.value < result.upper


@pytest.mark.parametrize("method", SEARCHES)
def test_every_point_may_tie(method):
    W = np.linalg.qr(np.random.default_rng(5).standard_normal((40, 40)))[0]
    result = maximize_low_rank(W, method=method)
    assert result.exact
    assert 40 <= result.upper <= 40 + 1e-9


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (4, 0), (4, 2), (2, 50)])
def test_a_zero_matrix_leaves_the_linear_term(method, shape):
    a = np.arange(shape[0]) - 1.0
    for vector in a, 0 * a:
        result = maximize_low_rank(np.zeros(shape), vector, method=method)
        assert result.value == 2 * np.abs(vector).sum()
        check(np.zeros(shape), vector, result, finished=True)


def test_the_result_can_be_pickled():
    result = pickle.loads(pickle.dumps(maximize_low_rank([[1], [-2]], [0, 1])))
    assert (result.value, result.x.tolist()) == (11, [-1, 1])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"W": [1, 2]}, "W must be a matrix"),
        ({"W": [[np.nan]]}, "W contains NaN"),
        ({"W": [[1j]]}, "W must be an array of real"),
        ({"W": [[1e200]]}, "overflows"),
        ({"W": [[1]], "a": [1, 2]}, "a must have 1 entries"),
        ({"W": [[1]], "method": "fast"}, "method must be one of"),
        ({"W": [[1]], "time_limit": -1}, "time_limit"),
        ({"W": [[1]], "threads": 0}, "threads"),
    ],
)
def test_bad_input_is_refused_by_name(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        maximize_low_rank(**arguments)
