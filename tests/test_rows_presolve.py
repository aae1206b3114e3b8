"""Presolve on rows, their penalties and the LP engine, against brute force in exact rationals."""

import importlib
import itertools
import json
import logging
import pickle
from fractions import Fraction

import numpy as np
import pytest

import oracle
from bqpgap import Bounder, Problem, solutions, solve
from bqpgap._cli.record import json_line
from solve_cases import OBJECTIVES, Case, check_solved

solve_module = importlib.import_module("bqpgap._solver.solve")


def planted_row(rng, point, kind):
    """(a, b, whether it is an equality), such that the 0/1 `point` meets it."""
    n = len(point)
    a = np.zeros(n)
    size = {"pair": 2, "tie": 2, "clause": 3}.get(kind, rng.integers(2, 6))
    support = rng.choice(n, size, replace=False)
    a[support] = rng.choice([1, 1, 1, -1], size)
    if kind in ("knapsack", "equality"):
        a[support] *= rng.integers(1, 7, size)
    if kind == "real":
        a[support] *= rng.random(size) * 10.0 ** rng.integers(-2, 3, size)
        return a, a @ point + 1e-4 * rng.random(), False
    least, most = a[a < 0].sum(), a[a > 0].sum()
    wanted = {"pair": least + 1, "clique": least + 1, "clause": most - 1, "slack": most}
    return a, max(a @ point, wanted.get(kind, least)), kind in ("tie", "equality", "group")


KINDS = ["pair", "clique", "clause", "tie", "group", "equality", "knapsack", "real", "slack"]
MIXES = [KINDS, ["pair"], ["pair", "clique", "group"], ["clause", "knapsack"], ["equality", "pair"]]
SOME_OBJECTIVES = ["integer", "ties", "real", "decimal", "mixed scales", "sparse", "disconnected"]
SOME_OBJECTIVES += ["only linear terms", "zero"]


def row_case(objective, seed):
    """One in five has a row that is moved, and may so be infeasible."""
    rng = np.random.default_rng([seed, SOME_OBJECTIVES.index(objective)])
    n = int(rng.integers(5, 11))
    Q, c = (np.asarray(part, float) for part in OBJECTIVES[objective](rng, n))
    Q, point = Q + np.diag(c), rng.integers(0, 2, n)
    kinds = rng.choice(MIXES[seed % len(MIXES)], rng.integers(1, 2 * n))
    A, b, equal = map(np.array, zip(*(planted_row(rng, point, k) for k in kinds), strict=True))
    b[0] -= rng.random() < 0.2
    points = oracle.cube(n, (0, 1))
    excess = points @ A.T - b
    points = points[(excess <= 0).all(1) & (excess[:, equal] == 0).all(1)]

    scales = rng.choice([1, 1, 1, 3, 0.25, 2.0**40, 0.1], len(b))
    A, b = A * scales[:, None], b * scales
    problem = Problem.from_qubo(Q).subject_to(A[equal], b[equal], A[~equal], b[~equal])
    values = oracle.exact_values(Q, None, 0.0, points)
    table = dict(zip(map(tuple, points.tolist()), values, strict=True))
    return Case(problem, table, bool((Q % 1 == 0).all()), np.abs(Q).sum())


@pytest.mark.parametrize("engines", [None, ["linear"]])
@pytest.mark.parametrize("objective", SOME_OBJECTIVES)
def test_every_kind_of_row_gives_the_optimum_of_brute_force(monkeypatch, objective, engines):
    monkeypatch.setattr(solve_module, "ENGINES", engines)
    for seed in range(25):
        case = row_case(objective, seed)
        start = max(case.values, key=case.values.get) if case.values and seed % 2 else None
        check_solved(case, solve(case.problem, x0=start, threads=1))


@pytest.mark.parametrize("objective", ["integer", "decimal", "only linear terms", "zero"])
def test_a_listing_loses_no_point_to_presolve(objective):
    for seed in range(25):
        case = row_case(objective, seed)
        listed = solutions(case.problem, within=1e9, threads=1)
        assert sorted(map(tuple, listed.tolist())) == sorted(case.values)


def test_a_listing_with_ties_between_spins_has_both_signs():
    problem = Problem(np.ones((5, 5))).subject_to([[1, 1, 0, 0, 0], [0, 1, 0, -1, 0]], 0)
    feasible = [x for x in oracle.cube(5).tolist() if x[0] == -x[1] == -x[3]]
    assert sorted(solutions(problem, within=99).tolist()) == feasible


@pytest.mark.parametrize("effort", ["inherit", "sdp", "search"])
@pytest.mark.parametrize("objective", ["integer", "real", "only linear terms"])
def test_a_bounder_loses_no_completion_to_presolve(objective, effort):
    for seed in range(15):
        case, rng = row_case(objective, seed), np.random.default_rng(seed)
        bounder, node, fixed = Bounder(case.problem, effort), None, {}
        for index in rng.permutation(case.problem.n):
            left = {x: v for x, v in case.values.items() if all(x[i] == fixed[i] for i in fixed)}
            node = bounder.bound(fixed, parent=node)
            assert node.bound <= min(left.values(), default=np.inf)
            assert all(x[i] == value for x in left for i, value in node.implied.items())
            assert node.x is None or tuple(node.x) in left
            assert not node.solved or left[tuple(node.x)] == min(left.values())
            follows = left and rng.random() < 0.9
            fixed[index] = rng.choice(list(left))[index] if follows else rng.integers(2)


def test_a_bounder_knows_what_probing_finds():
    """x0 = 1 would set x1 and x2, which conflict. No single row says so."""
    A = [[1, -1, 0, 0], [1, 0, -1, 0], [0, 1, 1, 0]]
    problem = Problem.from_qubo(np.zeros((4, 4))).subject_to(A_ub=A, b_ub=[0, 0, 1])
    assert Bounder(problem, "inherit").bound({}).implied == {0: 0}


def test_an_infeasible_result_names_the_rows_that_conflict():
    """An odd cycle of variables that must differ, among rows that have no part in it."""
    rows = [dict.fromkeys(labels, 1) for labels in ["def", "ab", "bc", "ad", "ac"]]
    problem = Problem.from_qubo({(u, u): 1 for u in "abcdef"}).subject_to(rows, 1)
    result = solve(problem)
    assert result.status == "infeasible"
    assert [row.terms for row in result.conflict] == [rows[1], rows[2], rows[4]]
    assert "conflict  x[a] + x[b] == 1; x[b] + x[c] == 1; x[a] + x[c] == 1\n" in str(result)
    assert pickle.loads(pickle.dumps(result)).conflict == result.conflict
    first = json.loads(json_line(result, None))["conflict"][0]
    assert first == {"labels": ["a", "b"], "coefficients": [1, 1], "sense": "==", "rhs": 1}


def test_a_conflict_of_real_rows_is_found_beside_a_quadratic_row():
    problem = Problem(np.ones((4, 4))).subject_to_quadratic(np.ones((4, 4)), "<=", 9)
    problem = problem.subject_to(
        A_ub=[[0, 0, 1, 1], [0.3, 0, -0.1, 0]], b_ub=[0, 0.1], A_lb=[0.7, 0.1, 0, 0], b_lb=0.5
    )
    rows = list(map(str, solve(problem).conflict))
    assert rows == ["0.3 x[0] - 0.1 x[2] <= 0.1", "0.7 x[0] + 0.1 x[1] >= 0.5"]


def test_no_point_meets_the_rows_of_a_conflict_and_each_of_them_is_needed():
    named = 0
    for seed in range(200):
        case = row_case("zero", seed)
        if case.values:
            continue
        points, held = oracle.cube(case.problem.n, (0, 1)), []
        for row in solve(case.problem, threads=1).conflict:
            excess = points[:, list(row.terms)] @ list(row.terms.values()) - row.rhs
            excess[np.abs(excess) < 1e-9] = 0
            held.append(excess == 0 if row.sense == "==" else excess <= 0)
        if held:
            named += 1
            assert not np.all(held, axis=0).any()
            assert all(np.delete(held, k, 0).all(0).any() for k in range(len(held)))
    assert named > 10


def test_rows_that_share_nothing_are_solved_apart(caplog):
    rng = np.random.default_rng(0)
    blocks = rng.integers(-9, 10, (30, 6, 6))
    Q = np.einsum("gh,gij->gihj", np.eye(30), blocks).reshape(180, 180)
    problem = Problem.from_qubo(Q).subject_to(np.kron(np.eye(30), np.ones(6)), np.full(30, 3))
    points = [np.array(x) for x in itertools.product([0, 1], repeat=6) if sum(x) == 3]
    with caplog.at_level(logging.INFO, "bqpgap"):
        result = solve(problem, threads=1)
    assert "in 30 parts of up to 6" in caplog.text
    assert result.status == "optimal"
    assert result.value == sum(min(x @ block @ x for x in points) for block in blocks)


def test_the_lp_engine_agrees_with_dynamic_programming_on_a_knapsack(monkeypatch):
    pytest.importorskip("highspy")
    monkeypatch.setattr(solve_module, "ENGINES", ["linear"])
    weights, profits = np.random.default_rng(0).integers(1, 50, (2, 80))
    best = np.zeros(700, int)
    for weight, profit in zip(weights, profits, strict=True):
        best[weight:] = np.maximum(best[weight:], best[:-weight] + profit)
    problem = Problem.from_qubo(np.diag(profits), maximize=True).subject_to(A_ub=weights, b_ub=699)
    result = solve(problem, threads=1)
    assert (result.status, result.engines) == ("optimal", ("linear",))
    assert Fraction(result.value) == best[-1]
