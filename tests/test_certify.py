"""`certify` says True for the points that Lemma 3 proves optimal, and for no other."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bqpgap import Problem, certify
from oracle import complete, cube, cycle, exact_values


def planted(n, rank, seed, linear=True):
    """Whole numbers Q, c and x for which Q is semidefinite and Qx + c = 0."""
    rng = np.random.default_rng(seed)
    x, B = rng.choice([-1, 1], n), rng.integers(-3, 4, (n, rank))
    if not linear:
        B[0] -= x[0] * (x @ B)
    return B @ B.T, -B @ B.T @ x, x


def test_a_definite_matrix_proves_its_point_alone():
    problem = Problem(np.ones((3, 3)) - np.eye(3), [9, 9, 9])
    assert [certify(problem, x).optimal for x in cube(3)] == [True] + [False] * 7
    assert list(certify(problem, [-1, -1, -1]).multipliers) == [7, 7, 7]


@pytest.mark.parametrize("linear", [False, True])
@pytest.mark.parametrize(("n", "rank"), [(6, 2), (40, 20), (300, 3), (300, 150), (300, 400)])
def test_a_planted_optimum_is_proven_at_any_rank(n, rank, linear):
    Q, c, x = planted(n, rank, 0, linear)
    certificate = certify(Problem(Q, c), x)
    assert certificate.optimal is True
    assert not certificate.multipliers.any()


@pytest.mark.parametrize("linear", [False, True])
def test_real_data_are_proven_when_the_only_null_vector_is_the_point(linear):
    Q, c, x = planted(200, 300, 1, linear)
    noise = np.random.default_rng(0).normal(size=Q.shape)
    assert certify(Problem(0.1 * (Q + noise), 0.1 * c), x)


def test_a_singular_matrix_of_long_numbers_is_settled_exactly():
    B = np.random.default_rng(0).integers(-(2**23), 2**23, (8, 3))
    Q, x = (B @ B.T).astype(float), np.ones(8)
    assert certify(Problem(Q, -Q @ x), x)
    c = -Q @ x
    c[0] += 1
    assert not certify(Problem(Q, c), x)


@pytest.mark.parametrize("weight", [1, 0.1, np.pi * 1e-9])
def test_graphs_without_a_duality_gap_are_proven(weight):
    for edges in [cycle(150), complete(8), complete(200)]:
        problem = Problem.from_maxcut([(u, v, weight) for u, v in edges])
        assert certify(problem, {label: (-1) ** label for label in problem.labels})


def test_each_component_is_proven_apart():
    rng = np.random.default_rng(0)
    square = [(0, 1), (1, 2), (2, 3), (3, 0)]
    edges = [(4 * k + u, 4 * k + v, 1 + rng.random()) for k in range(50) for u, v in square]
    edges += [(4 * k, 4 * k + 2, 0.1) for k in range(50)]
    x = {label: (-1) ** label for label in range(200)}
    assert certify(Problem.from_maxcut(edges), x)
    assert not certify(Problem.from_maxcut([*edges, (196, 198, 5.0)]), x)


def test_an_optimum_with_a_duality_gap_is_not_proven():
    assert not certify(Problem.from_maxcut(cycle(3)), [1, 1, -1])


def test_a_term_lost_in_rounding_still_counts():
    problem = Problem.from_maxcut([*complete(4), (0, 1, 1e-30)])
    assert not certify(problem, [1, 1, -1, -1])


@settings(max_examples=30)
@given(st.integers(0, 2**32), st.sampled_from([0, 1e-16, 1e-12, 0.3]), st.booleans())
def test_a_proven_point_is_an_exact_optimum(seed, noise, qubo):
    """Ties, broken by less than the rounding error of any eigenvalue."""
    rng = np.random.default_rng(seed)
    Q, c, _ = planted(4, rng.integers(1, 4), seed, seed % 2)
    if qubo:
        Q, c = Q + np.diag(c - Q.sum(1)), 0 * c
    Q = Q * (1 + noise * rng.normal(size=Q.shape))
    problem = Problem.from_qubo(-Q, maximize=True) if qubo else Problem(Q, c)
    points = cube(4, problem.domain)
    values = exact_values(Q, c, points=points)
    proven = {value for x, value in zip(points, values, strict=True) if certify(problem, x)}
    assert proven <= {min(values)}
    assert proven or noise


def test_a_point_must_satisfy_the_constraints():
    problem = Problem.from_maxcut([(0, 1)]).subject_to([[1, 0]], [1])
    assert certify(problem, [1, -1])
    assert not certify(problem, [-1, 1])


def test_problems_without_terms_are_proven():
    assert certify(Problem(np.zeros((0, 0))), [])
    assert certify(Problem.from_qubo(np.zeros((2, 2))), [0, 1])


@pytest.mark.parametrize("x", [[1], [1, 0], None])
def test_a_bad_point_is_refused(x):
    with pytest.raises(ValueError, match="x "):
        certify(Problem.from_maxcut([(0, 1)]), x)
