"""`solve` against brute force in exact rationals, and against known optima."""

import csv
import importlib
import os
import signal
import sys
import threading
from fractions import Fraction

import numpy as np
import pytest

import oracle
from bqpgap import Problem, read, solutions, solve
from solve_cases import CONSTRAINTS, OBJECTIVES, check_solved, check_valid, make_case, random_graph


@pytest.mark.parametrize("constraints", CONSTRAINTS)
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_the_optimum_is_that_of_brute_force(objective, constraints):
    for seed, n in enumerate([0, 1, 2, 3, 5, 7, 9, 10]):
        case = make_case(objective, constraints, n, seed)
        check_solved(case, solve(case.problem, threads=1))


def test_each_vector_path_finds_the_optimum(isa):
    for seed, objective in enumerate(OBJECTIVES):
        case = make_case(objective, "none", 10, seed)
        check_solved(case, solve(case.problem, threads=2))


@pytest.mark.parametrize("constraints", CONSTRAINTS)
def test_no_time_at_all_still_gives_a_valid_bound(constraints):
    for seed, objective in enumerate(OBJECTIVES):
        case = make_case(objective, constraints, seed % 9, seed)
        result = solve(case.problem, time_limit=0)
        check_valid(case, result)
        if result.status != "time_limit":
            check_solved(case, result)
        assert constraints != "none" or result.x is not None


def test_no_time_at_all_gives_a_large_graph_far_more_than_a_random_cut():
    ends = np.random.default_rng(0).integers(3000, size=(9000, 2))
    edges = {(min(u, v), max(u, v)) for u, v in ends.tolist() if u != v}
    result = solve(Problem.from_maxcut(sorted(edges)), time_limit=0)
    assert 0.65 * len(edges) < result.value <= result.bound


def test_a_large_dense_problem_has_a_good_point_before_its_sdp_ends():
    entries = np.random.default_rng(0).choice([-1, 1], (1000, 1000))
    result = solve(Problem(np.triu(entries, 1)), gap=1, threads=1)
    _, bound, value = result.history[0]
    assert bound < 2 * result.sdp_bound
    # The minimum of such a spin glass is about -0.763 n^1.5 (Parisi).
    assert value < -0.72 * 1000**1.5


@pytest.mark.parametrize("gap", [1e-3, 0.1, 0.9, 3, np.inf])
def test_the_gap_asked_for_is_met(gap):
    for seed, objective in enumerate(OBJECTIVES):
        case = make_case(objective, list(CONSTRAINTS)[seed % 4], 9, seed)
        result = solve(case.problem, gap=gap, threads=1)
        check_valid(case, result)
        if result.status == "bounded":
            assert gap == np.inf or result.gap <= gap * abs(result.value)
        else:
            check_solved(case, result)


def test_a_gap_saves_work():
    problem = random_graph(70)
    whole, rough = solve(problem, threads=1), solve(problem, gap=0.015, threads=1)
    assert rough.status == "bounded"
    assert rough.value <= whole.value <= rough.bound <= 1.015 * rough.value
    assert rough.nodes < whole.nodes


@pytest.mark.parametrize("constraints", ["none", "inequalities"])
def test_a_start_is_never_lost_and_never_misleads(constraints):
    for seed, objective in enumerate(OBJECTIVES):
        case = make_case(objective, constraints, 8, seed)
        if not case.values:
            continue
        best, worst = min(case.values, key=case.values.get), max(case.values, key=case.values.get)
        check_solved(case, solve(case.problem, x0=worst))
        stopped = solve(case.problem, x0=dict(enumerate(best)), time_limit=0)
        assert case.sign * stopped.value == pytest.approx(float(case.minimum), rel=1e-12)


@pytest.mark.parametrize("offset", [1e15, -1e18, 1e30])
def test_a_huge_offset_does_not_hide_the_best_point(offset):
    Q = np.random.default_rng(0).integers(-9, 10, (45, 45))
    plain, shifted = solve(Problem(Q)), solve(Problem(Q, offset=offset), time_limit=20)
    assert shifted.status == "optimal"
    assert Problem(Q).evaluate(shifted.x) == plain.value
    assert Fraction(shifted.bound) <= Fraction(plain.value) + Fraction(offset)
    near = solutions(Problem(Q), within=40)
    assert len(near) > 2
    assert np.array_equal(solutions(Problem(Q, offset=offset), within=40), near)


def test_one_thread_repeats_exactly_and_more_repeat_the_value():
    problem = random_graph(70)
    first, second, threaded = (solve(problem, threads=threads) for threads in (1, 1, 4))
    assert (first.x == second.x).all()
    assert (first.nodes, first.subproblems) == (second.nodes, second.subproblems)
    assert first.bound == first.value == threaded.value == threaded.bound


@pytest.mark.parametrize(
    ("problem", "optimum", "x"),
    [
        (Problem.from_qubo([[-2, 3], [0, -2]]), -2, None),
        (Problem.from_qubo([[-1, 3], [0, -2]], 5), 3, [0, 1]),
        (Problem.from_qubo([[1 - 1e10, 2e10], [0, 2 - 1e10]], 1e10), 1, [1, 0]),
        (Problem.from_qubo({}), 0, []),
        (Problem.from_qubo([[-1]]), -1, [1]),
        (Problem.from_qubo(np.zeros((3, 3))), 0, None),
        (Problem(np.ones((3, 3)) - np.eye(3), [9, 9, 9]), -48, [-1, -1, -1]),
        (Problem.from_maxcut([(1, 2, 5), (2, 3, -2)]), 5, None),
        (Problem.from_maxcut([(0, 0, 4), (0, 1), (1, 0)]), 2, None),
        (Problem.from_maxcut(oracle.petersen()), 12, None),
        (Problem.from_maxcut(oracle.cycle(150)), 150, None),
        (Problem.from_maxcut(oracle.cycle(151)), 150, None),
        (Problem.from_maxcut(oracle.complete(40)), 400, None),
        (Problem.from_maxcut(oracle.complete(41)), 420, None),
    ],
)
def test_known_optima(problem, optimum, x):
    result = solve(problem, time_limit=20)
    assert (result.status, result.value, result.bound, result.gap) == (
        "optimal",
        optimum,
        optimum,
        0,
    )
    assert x is None or result.x.tolist() == x


def test_the_assignment_has_the_callers_labels():
    sides = solve(Problem.from_maxcut([(7, 0), (0, "a")])).assignment
    assert sides[7] == sides["a"] == -sides[0]


def test_the_bisections_of_the_petersen_graph_range_from_5_to_11():
    for weight, optimum in [(1, 11), (-1, -5)]:
        graph = Problem.from_maxcut([(u, v, weight) for u, v in oracle.petersen()])
        result = solve(graph.subject_to(np.ones(10), 0))
        assert (result.status, result.value, result.x.sum()) == ("optimal", optimum, 0)


@pytest.mark.parametrize(
    "rows",
    [
        {"A_eq": np.ones(60), "b_eq": 1},
        {"A_eq": np.ones((2, 60)), "b_eq": [0, 2]},
        {"A_ub": np.ones(60), "b_ub": -61},
        {"A_ub": [np.ones(60), -np.ones(60)], "b_ub": [-2, -2]},
    ],
)
def test_plain_infeasibility_is_proven_without_enumeration(rows):
    result = solve(random_graph(60).subject_to(**rows), time_limit=10)
    assert (result.status, result.x, result.bound) == ("infeasible", None, -np.inf)


@pytest.fixture
def baseline(instances, monkeypatch):
    """An independent implementation of the plain triangular search."""
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.syspath_prepend(instances.parent / "baseline")
    return importlib.import_module("searches")


@pytest.mark.parametrize("n", [30, 45, 60])
@pytest.mark.parametrize("objective", ["integer", "real", "sparse", "no linear term"])
def test_middle_sizes_agree_with_the_baseline(baseline, objective, n):
    Q, c = OBJECTIVES[objective](np.random.default_rng(n), n)
    result = solve(Problem(Q, c))
    assert result.status == "optimal"
    assert result.value == pytest.approx(baseline.optimum((Q + Q.T) / 2, 1.0 * c), rel=1e-9)


@pytest.mark.parametrize(
    "path",
    [
        "g05_60/g05_60.0",
        "g05_80/g05_80.0",
        "pm1s_80/pm1s_80.0",
        "t2g/t2g10_5555",
        "bqp100/bqp100-1.sparse",
        "gka_b/gka1b.sparse",
        "be100/be100.1.sparse",
    ],
)
def test_published_optima_are_proven(instances, path):
    with open(instances / "index.csv") as stream:
        (optimum,) = (
            float(row["optimum"]) for row in csv.DictReader(stream) if row["path"] == path
        )
    result = solve(read(instances / path))
    assert (result.status, result.value, result.bound) == ("optimal", optimum, optimum)


def check_stopped(problem, result, status):
    assert result.status == status
    assert problem.evaluate(result.x) == result.value < result.bound <= result.sdp_bound


def test_a_time_limit_ends_a_hopeless_search():
    problem = random_graph(300)
    check_stopped(problem, solve(problem, time_limit=0.3), "time_limit")


@pytest.mark.parametrize("threads", [1, 3])
def test_ctrl_c_raises_with_the_result_so_far(threads):
    problem = random_graph(300)
    threading.Timer(0.4, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        solve(problem, threads=threads, time_limit=60)
    check_stopped(problem, caught.value.result, "interrupted")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("gap", -1),
        ("gap", np.nan),
        ("gap", "1%"),
        ("time_limit", -1),
        ("threads", 0),
        ("threads", 1.5),
        ("x0", [1, -1]),
        ("x0", [1, 0, 1]),
        ("x0", [1, 1, 1]),
        ("client", "localhost"),
    ],
)
def test_a_bad_argument_is_refused_by_name(name, value):
    problem = Problem.from_maxcut(oracle.cycle(3)).subject_to(A_ub=[1, 1, 1], b_ub=1)
    with pytest.raises(ValueError, match=name):
        solve(problem, **{name: value})


def test_a_matrix_is_not_a_problem():
    with pytest.raises(ValueError, match="problem must be"):
        solve(np.eye(2))
