"""Short rows as factors in elimination, against enumeration in exact numbers."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse as sp

import oracle
from bqpgap import Bounder, Problem, solve
from bqpgap._solver import solve as solve_module


def short_rows(rng, n, count, real):
    A = np.zeros((count, n))
    for row in A:
        support = rng.choice(n, rng.integers(3, 7), replace=False)
        size = len(support)
        row[support] = rng.normal(size=size) if real else rng.choice([-7, -2, 1, 1, 3, 12], size)
    return A


@pytest.mark.parametrize("real_rows", [False, True])
@pytest.mark.parametrize("real_terms", [False, True])
def test_elimination_alone_closes_the_root_at_the_exact_minimum(monkeypatch, real_rows, real_terms):
    monkeypatch.setattr(solve_module, "ENGINES", ["elimination"])
    n, closed = 10, set()
    points = oracle.cube(n, (0, 1))
    for seed in range(20):
        rng = np.random.default_rng(seed)
        Q = rng.normal(size=(n, n)) if real_terms else rng.integers(-9, 10, (n, n)).astype(float)
        A, A_eq = short_rows(rng, n, 4 + seed, real_rows), short_rows(rng, n, seed % 2, False)
        b, b_eq = A.sum(1) / 2 + np.abs(A).sum(1) / 5, A_eq @ rng.integers(2, size=n)
        feasible = points[(points @ A.T <= b + 1e-12).all(1) & (points @ A_eq.T == b_eq).all(1)]
        result = solve(Problem.from_qubo(Q).subject_to(A_eq, b_eq, A, b), threads=1)
        assert result.status == ("optimal" if len(feasible) else "infeasible")
        if len(feasible):
            assert result.value == float(min(oracle.exact_values(Q, None, 0, feasible)))
        assert result.subproblems <= 1
        if "elimination" in result.engines:
            closed.add(result.status)
    # Presolve finds the conflicts between these whole rows by itself.
    assert closed >= ({"optimal", "infeasible"} if real_rows else {"optimal"})


def windows(n, seed):
    """Of each five in a row, two or three are chosen. Terms join variables up to four apart."""
    rng = np.random.default_rng(seed)
    Q = sp.diags_array([rng.integers(-9, 10, n - k) * 1.0 for k in range(5)], offsets=range(5))
    A = sp.diags_array([1.0] * 5, offsets=range(5), shape=(n - 4, n)).tocsr()
    problem = Problem.from_qubo(Q).subject_to(A_ub=A, b_ub=np.full(n - 4, 3))
    return Q.toarray(), problem.subject_to(A_lb=A, b_lb=np.full(n - 4, 2))


def least_along(Q, fixed):
    least = {(): Fraction(0)}
    for i in range(len(Q)):
        longer = {}
        for (last, value), bit in itertools.product(least.items(), fixed.get(i, (0, 1))):
            window = (*last, bit)
            if len(window) < 5 or 2 <= sum(window) <= 3:
                total = value + bit * Fraction(Q[i - len(last) : i + 1, i] @ window)
                longer[window[-4:]] = min(total, longer.get(window[-4:], total))
        least = longer
    return min(least.values())


def test_a_long_chain_of_rows_is_left_to_elimination():
    Q, problem = windows(300, 0)
    result = solve(problem, threads=1)
    assert (result.status, result.value) == ("optimal", least_along(Q, {}))
    assert "elimination" in result.engines
    assert result.subproblems == 1


def test_a_bounder_closes_a_node_of_such_a_chain():
    Q, problem = windows(120, 1)
    node = Bounder(problem).bound({7: 1, 50: 0, 51: 0})
    assert (node.solved, node.value) == (True, least_along(Q, {7: [1], 50: [0], 51: [0]}))
