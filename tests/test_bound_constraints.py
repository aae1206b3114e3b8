"""`bound` with linear constraints."""

import runpy
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bqpgap import Problem, bound
from oracle import cube, exact_values, petersen

EXAMPLE = Path(__file__).parents[1] / "examples" / "constraints.py"


@given(st.integers(0, 2**32))
def test_the_bound_is_valid_and_no_weaker_than_without_constraints(seed):
    rng = np.random.default_rng(seed)
    n = rng.integers(2, 9)
    Q = rng.normal(size=(n, n)) * rng.choice([1e-9, 1, 1e9])
    A_eq, A_ub = (rng.integers(-2, 3, (rng.integers(3), n)) for _ in range(2))
    x = rng.integers(2, size=n)
    b_eq, b_ub = A_eq @ x, A_ub @ x + rng.integers(-1, 2, len(A_ub))
    free = Problem.from_qubo(Q)
    problem = free.subject_to(A_eq, b_eq, A_ub, b_ub)
    level = rng.choice([None, *range(n)])
    result = bound(problem, level=level)

    X = cube(n, (0, 1))
    feasible = X[(b_eq == X @ A_eq.T).all(1) & (b_ub >= X @ A_ub.T).all(1)]
    assert result.bound >= max(result.sdp_bound, bound(free, level=level).bound)
    if len(feasible) == 0:
        assert (result.x, result.status) == (None, "infeasible")
    else:
        assert Fraction(result.bound) <= min(exact_values(Q, points=feasible))
        assert result.x.tolist() in feasible.tolist()


@pytest.mark.parametrize(("sign", "optimum"), [(1, 11), (-1, -5)])
def test_the_bisections_of_the_petersen_graph_range_from_5_to_11(sign, optimum):
    cut = Problem.from_maxcut([(u, v, sign) for u, v in petersen()])
    result = bound(cut.subject_to([[1] * 10], [0]))
    assert result.value == optimum <= result.bound
    if sign < 0:
        assert (result.status, bound(cut).value) == ("optimal", 0)


def test_redundant_rows_are_harmless():
    cut, row = Problem.from_maxcut([(u, v, -1) for u, v in petersen()]), np.ones(10)
    many = cut.subject_to([row, -3 * row, 0 * row], [0, 0, 0], [row], [10])
    assert bound(many).bound == pytest.approx(-5, abs=1e-4)


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize(
    "rows",
    [
        {"A_eq": [[1, 1, 1], [2, 2, 2]], "b_eq": [1, 4]},
        {"A_eq": [[0, 0, 0]], "b_eq": [1]},
        {"A_eq": [[1, 1, 1]], "b_eq": [0]},
        {"A_ub": [[1, 1, 1]], "b_ub": [-4]},
        {"A_ub": [[1, 1, 0], [-1, -1, 0]], "b_ub": [-1, -1]},
    ],
)
def test_an_inconsistent_system_is_infeasible(rows, maximize):
    result = bound(Problem(np.ones((3, 3)), [1, 2, 3], maximize=maximize).subject_to(**rows))
    worst = -np.inf if maximize else np.inf
    assert (result.status, result.x) == ("infeasible", None)
    assert result.bound == result.value == worst
    assert np.isfinite(result.sdp_bound)


def test_the_examples_bound_bisection_and_the_densest_subgraph():
    example = runpy.run_path(str(EXAMPLE))
    A = example["two_communities"](14, seed=0)
    X = cube(14, (0, 1))
    fewest = ((X @ A) * (1 - X)).sum(1)[X.sum(1) == 7].min()
    most = ((X @ A) * X).sum(1)[X.sum(1) == 5].max() / 2
    bisection, densest = bound(example["bisection"](A)), bound(example["densest_subgraph"](A, 5))
    assert 0.7 * fewest < bisection.bound <= fewest == bisection.value
    assert 1.3 * most > densest.bound >= most == densest.value


def test_an_inequality_bounds_the_densest_subgraph_as_well_as_the_equality():
    upper = np.triu(np.random.default_rng(0).integers(2, size=(30, 30)), 1)
    edges = Problem.from_qubo(upper, maximize=True)
    at_most = bound(edges.subject_to(A_ub=np.ones(30), b_ub=8))
    exactly = bound(edges.subject_to(A_eq=np.ones(30), b_eq=8))
    assert at_most.sdp_bound == pytest.approx(exactly.sdp_bound, rel=1e-3)


def test_conflicts_between_pairs_give_the_lovasz_number():
    """That of the 5-cycle is the root of 5. The rows alone give 2.5."""
    conflicts = np.eye(5) + np.roll(np.eye(5), 1, axis=1)
    stable = Problem.from_qubo(np.eye(5), maximize=True).subject_to(None, None, conflicts, [1] * 5)
    assert bound(stable).sdp_bound == pytest.approx(5**0.5, rel=1e-5)
