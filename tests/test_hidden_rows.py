"""Penalties that were multiplied out: the answer is the QUBO's own, and a small one is reported."""

import itertools
import logging
import pickle
from fractions import Fraction

import numpy as np
import pytest

import oracle
from bqpgap import PenaltyWarning, Problem, solve
from solve_cases import OBJECTIVES

BOARD = np.arange(12).reshape(3, 4)
SHAPES = {
    "one-hot groups": [(group, 1) for group in BOARD],
    "unequal groups": [(range(5), 1), (range(5, 8), 1), (range(8, 11), 1)],
    "cardinalities": [(range(6), 2), (range(6, 12), 3)],
    "one cardinality": [(range(12), 4)],
    "square": [(line, 1) for line in [*np.arange(9).reshape(3, 3), *np.arange(9).reshape(3, 3).T]],
    "rectangle": [(line, 1) for line in [*BOARD, *BOARD.T]],
    "chain": [(range(5), 1), (range(4, 9), 1), (range(8, 12), 1)],
}


def sums(groups, n):
    return np.array([np.isin(np.arange(n), group) for group in groups], int)


def squares(A, b):
    """Q and the constant of |Ax - b|², over 0 and 1."""
    return A.T @ A - 2 * np.diag(A.T @ b), b @ b


def solve_with_log(caplog, problem, **options):
    """The result, and whether rows were recovered."""
    caplog.clear()
    with caplog.at_level(logging.INFO, "bqpgap"):
        return solve(problem, threads=1, **options), "finds penalties" in caplog.text


def check_minimum(Q, result, points):
    values = ((points @ Q) * points).sum(1)
    near = points[values <= values.min() + 1e-12 * np.abs(Q).sum()][:20]
    found, *others = oracle.exact_values(Q, None, 0.0, np.array([result.x, *near], int))
    assert result.status == "optimal"
    assert found <= min(others)
    return found


@pytest.mark.filterwarnings("ignore::bqpgap.PenaltyWarning")
@pytest.mark.parametrize("shape", SHAPES)
def test_groups_with_a_penalty_of_any_size_give_the_optimum_of_the_qubo(caplog, shape):
    groups, b = zip(*SHAPES[shape], strict=True)
    n = 9 if shape == "square" else 12
    points, recovered, broken = oracle.cube(n, (0, 1)), 0, 0
    for seed, weight in enumerate([1, 2, 3, 5, 8, 12, 20, 40, 1e4] * 8):
        rng = np.random.default_rng(seed)
        A = sums(groups, n)[:, rng.permutation(n)]
        G = rng.integers(rng.choice([-9, 0]), 10, (n, n)) * (rng.random((n, n)) < rng.random())
        G = G * (rng.random((n, n)) if seed % 4 == 0 else 1)
        if len(groups) > 1 and seed % 5:
            G = G * ((A.T @ A == 0) | np.eye(n, dtype=bool))
        penalty, constant = squares(A, np.array(b))
        Q, offset = G + weight * penalty, float(weight * constant * (seed % 2))
        if seed % 7 == 0:  # The groups count zeros.
            Q = Q - np.diag(Q.sum(0) + Q.sum(1))
        result, found = solve_with_log(caplog, Problem.from_qubo(Q, offset))
        assert Fraction(result.bound) <= check_minimum(Q, result, points) + Fraction(offset)
        assert not (found and result.broken_rows)
        recovered += found
        broken += seed % 7 != 0 and (A @ result.x != b).any()
    assert recovered > 4
    assert broken > 4


@pytest.mark.filterwarnings("ignore::bqpgap.PenaltyWarning")
@pytest.mark.parametrize("objective", ["integer", "real", "only linear terms"])
def test_a_weighted_row_with_a_penalty_of_any_size_gives_the_optimum_of_the_qubo(caplog, objective):
    """Strong prices make the smaller penalties too small, and the row must then not be imposed."""
    points, recovered, broken = oracle.cube(12, (0, 1)), 0, 0
    for seed, weight in enumerate([10, 30, 100, 300, 1e3, 1e4, 1e6] * 4):
        rng = np.random.default_rng(seed)
        Q, c = OBJECTIVES[objective](rng, 12)
        a = rng.integers(1, 2 + 2 * (seed % 2), (1, 12)) * rng.choice([-1, 1, 1], 12)
        b = a @ rng.integers(0, 2, 12)
        Q = Q + np.diag(100 * c) + weight * squares(a, b)[0]
        result, found = solve_with_log(caplog, Problem.from_qubo(Q))
        assert Fraction(result.bound) <= check_minimum(Q, result, points)
        recovered += found
        broken += (a @ result.x != b).any()
    assert recovered > 4
    assert broken > 2


def tour(weight, cities=5, seed=0):
    """The distances, and a QUBO whose variable (t, i) says that city i comes at step t."""
    rng = np.random.default_rng(seed)
    D = np.triu(rng.integers(10, 40, (cities, cities)), 1)
    D, board = D + D.T, np.arange(cities**2).reshape(cities, cities)
    penalty, _ = squares(sums([*board, *board.T], cities**2), np.ones(2 * cities))
    Q = np.kron(np.roll(np.eye(cities), 1, axis=1), D) + weight * penalty
    labels = list(itertools.product(range(cities), "abcdefghijkl"[:cities]))
    return D, {(u, v): Q[i, j] for (i, u), (j, v) in itertools.product(enumerate(labels), repeat=2)}


def test_a_tour_with_a_fair_penalty_is_solved_with_its_rows(caplog):
    D, terms = tour(40, cities=7)
    result, recovered = solve_with_log(caplog, Problem.from_qubo(terms, 14 * 40))
    lengths = (D[order, np.roll(order, 1)].sum() for order in itertools.permutations(range(7)))
    assert (recovered, result.status, result.value) == (True, "optimal", min(lengths))
    assert result.broken_rows == ()
    assert "penalty" not in str(result)


@pytest.mark.parametrize("maximize", [False, True])
def test_a_small_penalty_is_reported_by_the_labels_of_the_broken_rows(maximize):
    terms = {pair: -value if maximize else value for pair, value in tour(12)[1].items()}
    with pytest.warns(PenaltyWarning, match=r"too small: the optimum breaks x\[\(") as caught:
        result = solve(Problem.from_qubo(terms, maximize=maximize))
    assert [warning.filename for warning in caught] == [__file__]
    lines = [[u for u in result.labels if part in u] for part in [*range(5), *"abcde"]]
    broken = [line for line in lines if sum(map(result.assignment.get, line)) != 1]
    assert sorted(list(row.terms) for row in result.broken_rows) == sorted(broken)
    assert {(row.sense, row.rhs) for row in result.broken_rows} == {("==", 1)}
    assert "\npenalty     too small" in str(result)
    assert pickle.loads(pickle.dumps(result)).broken_rows == result.broken_rows


def test_groups_are_found_where_the_objective_has_the_same_coupling():
    D, terms = tour(11, cities=8, seed=1)
    assert (D == 22).any()
    with pytest.warns(PenaltyWarning):
        result = solve(Problem.from_qubo(terms), gap=0.5, threads=1)
    assert {len(row.terms) for row in result.broken_rows} == {8}


def test_a_broken_row_is_in_the_domain_of_the_problem():
    """The bisection of two paths, of 12 and 18 spins, which it does not pay to cut."""
    J = 0.25 * np.triu(np.ones((30, 30)), 1) - 8 * np.eye(30, k=1) * (np.arange(30) != 12)
    with pytest.warns(PenaltyWarning):
        result = solve(Problem.from_ising({}, J))
    (row,) = result.broken_rows
    assert (row.terms, row.sense, row.rhs) == (dict.fromkeys(range(30), 1), "==", 0)
    assert result.x.sum() != 0


def test_a_start_that_breaks_the_rows_is_not_lost():
    terms = tour(40, cities=9)[1]
    problem = Problem.from_qubo(terms)
    start = solve(problem, threads=1).x.copy()
    start[start.argmax()] = 0
    result = solve(problem, x0=start, gap=1e9, threads=1)
    assert result.value <= problem.evaluate(start)


def plain_problems(rng, n):
    """Problems with cliques, equal couplings or a part of rank one, and no broken penalty."""
    graph = np.triu(rng.random((n, n)) < rng.choice([0.15, 0.5, 0.9]), 1) * 1.0
    both, H = graph + graph.T, rng.integers(5, 10, (n, n))
    yield Problem.from_maxcut(graph)
    yield Problem.from_qubo(both - np.diag(both.sum(0)))
    yield Problem.from_qubo(2 * graph - np.eye(n))
    yield Problem.from_ising(rng.integers(-3, 4, n), graph)
    yield Problem.from_ising(rng.integers(-1, 2, n), np.triu(rng.choice([-1, 1], (n, n)), 1))
    yield Problem.from_qubo(rng.integers(-2, 3, (n, n)))
    yield Problem.from_qubo(rng.integers(90, 111, (n, n)) - np.diag(rng.integers(0, 2000, n)))
    yield Problem.from_qubo(*squares(H, H @ rng.integers(0, 2, n) + rng.integers(-9, 10, n)))
    numbers = rng.integers(1, 9, n)
    yield Problem(np.outer(numbers, numbers))
    triangles = sums(np.r_[rng.permutation(n), rng.permutation(n)].reshape(-1, 3), n)
    yield Problem.from_ising(rng.normal(0, 2, n), np.triu(triangles.T @ triangles, 1))
    # At most one of each three, with a penalty that is enough.
    conflicts = np.triu(np.kron(np.eye(n // 3), np.ones((3, 3))), 1)
    yield Problem.from_qubo(200 * conflicts + rng.integers(-9, 10, (n, n)) * (1 - conflicts))


@pytest.mark.parametrize("n", [9, 12, 18, 30])
def test_there_is_no_alarm_without_a_broken_penalty(n):
    for seed in range(12):
        for problem in plain_problems(np.random.default_rng(seed), n):
            assert solve(problem, threads=1).broken_rows == ()
