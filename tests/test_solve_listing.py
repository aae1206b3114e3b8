"""`solutions` against brute force in exact rationals."""

import math
import os
import pickle
import signal
import threading
from fractions import Fraction

import numpy as np
import pytest

import oracle
from bqpgap import Problem, solutions
from solve_cases import CONSTRAINTS, OBJECTIVES, make_case, random_graph


def listed_values(case, points):
    """The exact values of `points`, which must be distinct, feasible and best first."""
    rows = list(map(tuple, points.tolist()))
    assert points.dtype == np.int8
    assert points.shape == (len(set(rows)), case.problem.n)
    values = [case.values[row] for row in rows]
    assert all(abs(a - b) <= tolerance(case) for a, b in zip(values, sorted(values), strict=True))
    return values


def tolerance(case):
    return Fraction(0 if case.exact else 2e-15 * case.scale)


@pytest.mark.parametrize("constraints", CONSTRAINTS)
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_exactly_the_points_within_the_margin_are_listed(objective, constraints):
    """The margin is the distance to one of the points, so the edge itself is tested."""
    for seed, (n, rank) in enumerate([(0, 0), (1, 1), (4, 0), (8, 0), (8, 9), (6, 63)]):
        case = make_case(objective, constraints, n, seed)
        ranked = sorted(case.values.values()) or [0]
        within = float(ranked[min(rank, len(ranked) - 1)] - ranked[0])
        highest = ranked[0] + Fraction(within)
        points = solutions(case.problem, within=within, threads=1 + seed % 2)
        assert not points.truncated
        assert all(value <= highest + tolerance(case) for value in listed_values(case, points))
        wanted = {x for x, value in case.values.items() if value <= highest}
        assert wanted <= set(map(tuple, points.tolist()))


@pytest.mark.parametrize("limit", [1, 2, 37])
@pytest.mark.parametrize("objective", ["integer", "ties", "real", "no linear term", "zero"])
def test_a_limit_keeps_the_best_points_and_says_so(objective, limit):
    case = make_case(objective, "none", 9, limit)
    with pytest.warns(UserWarning, match=f"limit={limit}"):
        points = solutions(case.problem, within=math.inf, limit=limit)
    assert points.truncated
    assert listed_values(case, points) == sorted(case.values.values())[:limit]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("within", "count"), [(0, 10), (0.99, 10), (1, 70)])
def test_the_petersen_graph_has_its_known_counts_and_a_full_list_is_not_cut(isa, within, count):
    points = solutions(Problem.from_maxcut(oracle.petersen()), within=within, limit=count)
    assert (len(points), points.truncated) == (count, False)


def test_an_odd_cycle_has_two_best_cuts_for_each_edge():
    assert len(np.unique(solutions(Problem.from_maxcut(oracle.cycle(41))), axis=0)) == 82


@pytest.mark.parametrize(
    "problem", [Problem(np.zeros((80, 80))), Problem.from_maxcut(oracle.complete(40))]
)
def test_countless_ties_are_cut_short_and_the_flag_survives_pickling(problem):
    with pytest.warns(UserWarning, match="limit"):
        points = pickle.loads(pickle.dumps(solutions(problem, limit=200)))
    assert (len(np.unique(points, axis=0)), points.truncated) == (200, True)
    assert {problem.evaluate(x) for x in points} == {400 if problem.maximize else 0}


def test_a_list_that_ctrl_c_cuts_short_says_so():
    problem = random_graph(300)
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        solutions(problem)
    assert caught.value.result.truncated


@pytest.mark.parametrize(
    ("name", "value"), [("within", -1), ("within", np.nan), ("limit", 0), ("limit", 2.5)]
)
def test_a_bad_argument_is_refused_by_name(name, value):
    with pytest.raises(ValueError, match=name):
        solutions(Problem([[1]]), **{name: value})
