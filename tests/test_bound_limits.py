"""`bound` when it cannot do everything: time limits, Ctrl-C and large problems."""

import _thread
import threading

import numpy as np
import pytest

import bqpgap
from bqpgap import Problem, bound
from oracle import cycle


def random_graph(n):
    return Problem.from_maxcut(np.triu(np.random.default_rng(0).integers(2, size=(n, n)), 1))


def test_a_search_that_cannot_finish_keeps_theorem_1():
    problem = random_graph(100)
    result = bound(problem, level=60, time_limit=1, threads=1)
    assert result.status == "time_limit"
    assert result.value < result.bound <= bound(problem).bound


def test_no_time_still_gives_a_bound_and_a_point():
    problem = random_graph(100)
    result = bound(problem, time_limit=0)
    assert result.status == "time_limit"
    assert bound(problem).value < result.bound <= result.sdp_bound < np.inf
    assert result.value == problem.evaluate(result.x)


def test_ctrl_c_raises_with_the_result_so_far():
    problem = random_graph(100)
    timer = threading.Timer(0.3, _thread.interrupt_main)
    timer.start()
    with pytest.raises(bqpgap.Interrupted) as raised:
        bound(problem, level=60, time_limit=None, threads=1)
    result = raised.value.result
    assert result.status == "interrupted"
    assert result.value < result.bound <= result.sdp_bound


def test_a_huge_nullity_ends_with_a_valid_bound():
    triangles = [(3 * k + u, 3 * k + v) for k in range(60) for u, v in cycle(3)]
    result = bound(Problem.from_maxcut(triangles), time_limit=0.5, threads=1)
    assert (result.nullity, result.value) == (120, 120)
    assert 120 <= result.bound <= result.sdp_bound == pytest.approx(135)


def test_a_problem_too_large_for_all_eigenvalues_gets_theorem_1():
    """The multipliers are the optimal ones of the triangle plus those of each edge."""
    n, rng = 1300, np.random.default_rng(0)
    Q = np.zeros((n, n))
    Q[np.arange(3, n), rng.integers(np.arange(3, n) // 8 + 1)] = -1  # A shallow tree, ...
    Q[[0, 1, 2], [1, 2, 0]] = 1  # ... on a triangle that cannot be satisfied.
    S = (Q + Q.T) / 2
    multipliers = np.abs(S).sum(1)
    multipliers[:3] -= 0.5
    result = bound(Problem(Q), multipliers=multipliers, time_limit=None, threads=1)

    xi, U = np.linalg.eigh(S + np.diag(multipliers))
    assert result.nullity == 2
    assert result.spectrum == pytest.approx(xi[: len(result.spectrum)], abs=1e-7)
    assert 2 < len(result.spectrum) < n
    theorem = -multipliers.sum() + xi[2] * bqpgap.distance(U[:, :2]).value ** 2
    assert result.bound == pytest.approx(theorem, abs=1e-5)
    assert result.sdp_bound + 0.1 < result.bound <= -(n - 3) - 1


def test_a_large_problem_gets_its_whole_null_space_and_theorem_1_at_any_level():
    """Each of three triangles adds two zero eigenvalues, and each lone variable none."""
    n = 1300
    Q = np.zeros((n, n))
    Q[:9, :9] = np.kron(np.eye(3), 1 - np.eye(3))
    result = bound(Problem(Q), multipliers=np.ones(n), level=500, time_limit=None, threads=1)
    assert (result.status, result.nullity) == ("bounded", 6)
    assert result.distance == pytest.approx(np.sqrt(n - 9 + 1))


def test_a_problem_too_large_for_the_improvement_keeps_the_sdp_bound():
    n = 3001
    result = bound(Problem.from_maxcut(cycle(n)), multipliers=np.full(n, 0.5), time_limit=None)
    assert (result.status, result.eigenvalue, result.distance) == ("bounded", 0, 0)
    assert n - 1 <= result.bound <= result.sdp_bound < n + 1e-3


def test_a_null_space_of_hundreds_of_dimensions_gets_theorem_1():
    """For an odd n, the largest cut of the complete graph is a quarter below its SDP bound."""
    n = 401
    result = bound(Problem.from_maxcut(1 - np.eye(n)), time_limit=None, threads=1)
    assert result.nullity == n - 1
    assert result.value == (n * n - 1) / 4 <= result.bound < result.value + 0.01
