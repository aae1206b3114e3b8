"""The semidefinite relaxation, against closed forms, brute force and weak duality."""

import math
from fractions import Fraction

import numpy as np
import pytest

from bqpgap import Problem
from bqpgap._base.runtime import run
from bqpgap._core import sdp
from oracle import complete, cycle, exact_minimum, petersen


def relax(core, **limits):
    return run(lambda control: sdp.solve_relaxation(core, control), **limits)


def prove(core, multipliers):
    return run(lambda control: sdp.prove_multipliers(core, multipliers, control))


def lagrangian(problem):
    return run(lambda control: sdp.relax_constraints(problem._core, control))


def random_data(n, seed, density=1.0):
    rng = np.random.default_rng(seed)
    Q = np.triu(rng.normal(size=(n, n)) * (rng.random((n, n)) < density), 1)
    return Q + Q.T, rng.normal(size=n)


@pytest.mark.parametrize(
    ("edges", "cut"),
    [
        (cycle(3), 2.25),
        (cycle(5), 2.5 * (1 + math.cos(math.pi / 5))),
        (cycle(150), 150),
        (cycle(151), 75.5 * (1 + math.cos(math.pi / 151))),
        (complete(7), 12.25),
        (complete(8), 16),
        (petersen(), 12.5),
    ],
)
def test_symmetric_graphs_have_their_closed_forms(edges, cut, isa):
    bound = -relax(Problem.from_maxcut(edges)._core).bound
    assert cut <= bound <= cut * (1 + 1e-9)


@pytest.mark.parametrize("scale", [1e-9, 1.0, 1e9])
@pytest.mark.parametrize("n", range(7))
def test_no_multipliers_and_no_time_limit_make_the_bound_wrong(n, scale):
    Q, c = (scale * part for part in random_data(n, seed=n, density=0.6))
    core, optimum = Problem(Q, c)._core, exact_minimum(Q, c)
    wild = np.random.default_rng(n).normal(size=n)
    bounds = [relax(core).bound, relax(core, time_limit=0).bound]
    bounds += [prove(core, size * wild).bound for size in (0, 1e-300, scale, 1e300)]
    assert all(Fraction(bound) <= optimum for bound in bounds)


@pytest.mark.parametrize(
    ("n", "density", "gap"), [(30, 1, 1e-9), (100, 0.03, 1e-9), (300, 1, 1e-9), (700, 0.02, 1e-5)]
)
def test_the_primal_factor_and_the_multipliers_both_meet_the_bound(n, density, gap):
    Q, c = random_data(n, seed=1, density=density)
    core = Problem(Q, c)._core
    relaxation = relax(core)
    V, constant = relaxation.factor[:-1], relaxation.factor[-1]
    assert np.allclose(np.linalg.norm(relaxation.factor, axis=1), 1, rtol=0, atol=1e-12)
    primal = np.sum(V * (Q @ V)) + 2 * c @ V @ constant
    assert 0 <= primal - relaxation.bound <= gap * abs(primal)
    assert 0 <= primal - prove(core, relaxation.multipliers).bound <= 10 * gap * abs(primal)


@pytest.mark.parametrize("multipliers", [[1.0], [0.0, math.nan], [math.inf, 0.0]])
def test_unusable_multipliers_are_refused(multipliers):
    with pytest.raises(ValueError, match="multipliers"):
        prove(Problem(np.ones((2, 2)))._core, multipliers)


def test_a_penalty_reaches_the_null_space_bound_even_with_redundant_rows():
    """The Petersen graph's Laplacian has 2 as its least eigenvalue across the ones: 10 * 2 / 4."""
    problem = Problem.from_maxcut([(u, v, -1) for u, v in petersen()])
    rows = np.outer([1, 2, 0], np.ones(10))
    assert 5 - 1e-5 <= relax(lagrangian(problem.subject_to(rows, np.zeros(3)))).bound <= 5


def test_an_inequality_gets_its_best_multiplier():
    """With at most two of these gains allowed, the linear relaxation is exact."""
    problem = Problem.from_qubo(-np.diag([5.0, 4, 3, 2, 1])).subject_to(A_ub=[[1] * 5], b_ub=[2])
    assert -9 - 1e-5 <= relax(lagrangian(problem)).bound <= -9


@pytest.mark.parametrize(
    "rows",
    [
        {"A_eq": [[0, 0, 0]], "b_eq": [1]},
        {"A_eq": [[1, 1, 1]], "b_eq": [0]},
        {"A_eq": [[0.1, 0.2, 0.3], [0.2, 0.4, 0.6]], "b_eq": [0, 0.4]},
        {"A_eq": [[1, 1, 0], [0, 1, 1], [1, 0, 1]], "b_eq": [0, 0, 0]},
        {"A_ub": [[1, 1, 1]], "b_ub": [-3.5]},
        {"A_ub": [[1, 1, 1], [-1, -1, -1]], "b_ub": [-1, -1]},
    ],
)
def test_each_kind_of_infeasibility_is_proven(rows):
    assert lagrangian(Problem(*random_data(3, seed=0)).subject_to(**rows)) is None
