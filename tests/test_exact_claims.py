"""No point is better than one that is called optimal, in exact arithmetic."""

import itertools
import logging
from fractions import Fraction

import numpy as np
import pytest

import bqpgap
import oracle
from bqpgap import Problem, assess, solutions, solve
from exact_cases import OTHER_CHECKS, Case
from solve_cases import random_graph


@pytest.mark.parametrize("check", [Case.check_solve, *OTHER_CHECKS], ids=lambda f: f.__name__)
def test_claims_hold_over_mixed_scales(check):
    for seed in range(150):
        check(Case(seed))


def test_a_tiny_gain_beside_a_huge_penalty_is_taken():
    result = solve(Problem.from_qubo({(0, 1): 1e-10, (0, 2): -1e11}, 0.1, maximize=True))
    assert (result.status, result.value) == ("optimal", 0.1 + 1e-10)


def test_small_prices_beside_a_big_penalty_decide():
    problem = Problem.from_qubo(
        {
            **{(0, 0): -0.05, (0, 3): -0.08, (0, 5): -0.08, (0, 6): 0.06, (1, 1): -1e9},
            **{(1, 3): 2e9, (1, 4): 1999999999.97, (1, 7): 0.05, (2, 2): -0.07, (2, 5): 0.09},
            **{(2, 6): -0.09, (2, 7): 0.07, (3, 3): -1e9, (3, 4): 2e9, (4, 4): -1e9},
            **{(4, 5): -0.01, (7, 7): -0.07},
        }
    )
    result = solve(problem)
    assert (result.status, result.value) == ("optimal", -1000000000.28)
    for x in solutions(problem, within=0.08):
        assert assess(problem, x).optimal == (problem.evaluate(x) == result.value)


def test_a_better_point_with_the_same_rounded_value_is_noticed():
    problem = Problem.from_qubo({(0, 0): -1e12 / 7, (1, 1): -1e-12 / 7})
    assert problem.evaluate([1, 0]) == problem.evaluate([1, 1])
    assert (assess(problem, [1, 0]).optimal, assess(problem, [1, 1]).optimal) == (False, True)


@pytest.mark.parametrize("seed", range(4))
def test_numbers_are_partitioned_exactly_past_the_precision_of_doubles(seed):
    a = np.random.default_rng(seed).integers(9 * 10**8, 10**9, 14)
    least = int(np.abs(oracle.cube(14, (-1, 1)).astype(np.int64) @ a).min()) ** 2
    result = solve(Problem(np.outer(a, a)))
    assert (result.status, int(result.x @ a) ** 2, result.value) == ("optimal", least, least)
    assert result.bound <= least


def test_fractions_are_solved_as_they_are():
    third = Fraction(1, 3)
    problem = Problem.from_qubo({(0, 0): -third, (1, 1): -1 + 2 * third, (0, 1): 1}, third)
    result = solve(problem)
    assert (result.status, result.value) == ("optimal", 0)
    assert result.bound <= 0
    assert len(solutions(problem)) == 2


def test_the_edge_of_the_margin_is_listed():
    assert len(solutions(Problem.from_ising([0.3], [[0.0]], 10.0), within=0.6)) == 2


@pytest.mark.parametrize("weight", [0.1, 0.1 * 3, np.pi, 1e-9 / 7])
def test_countless_ties_of_real_weights_cost_no_search(weight):
    problem = Problem.from_maxcut([(u, v, weight) for u, v in oracle.complete(40)])
    result = solve(problem, threads=1)
    assert (result.status, abs(result.x.sum()), result.nodes) == ("optimal", 0, 0)


def test_a_real_penalty_with_countless_feasible_points_is_solved_by_its_prices():
    prices = np.random.default_rng(0).normal(size=50)
    problem = Problem(1e11 * np.ones((50, 50)), prices / 2)
    result = solve(problem, threads=1)
    assert result.status == "optimal"
    assert np.array_equal(result.x > 0, prices < np.median(prices))


def test_ties_that_cannot_be_settled_leave_a_gap_and_no_false_claim():
    """Each of the 2e12 points with both blocks balanced is optimal, and no unit tells so."""
    Q = np.pi * np.ones((48, 48))
    Q[:24, :24] += np.e
    result = solve(Problem(Q), threads=1)
    assert result.status in ("optimal", "bounded")
    assert result.x[:24].sum() == result.x[24:].sum() == 0
    assert result.bound <= 0 <= result.value < result.bound + 1e-6


def test_a_longer_run_repeats_the_steps_of_a_shorter_one():
    """So its bound is never weaker. Only the last steps, which the limit cut short, may differ."""
    problem = random_graph(200)
    short, long = (solve(problem, time_limit=limit, threads=1).history for limit in (0.3, 0.9))
    shorter, longer = sorted((short, long), key=len)
    steps = [step for step, _ in itertools.groupby(shorter[:, 1].tolist())][1:-2]
    assert set(steps) <= set(longer[:, 1].tolist())


def test_the_log_tells_of_presolve_and_the_engine(caplog):
    with caplog.at_level(logging.INFO, "bqpgap"):
        result = bqpgap.solve(random_graph(60), threads=1)
    assert result.engines == ("triangular",)
    assert "presolve leaves 60 of 60 variables" in caplog.text
    assert "triangular closes the root" in caplog.text
