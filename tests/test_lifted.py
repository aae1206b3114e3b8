"""The lifted engine and the annealing beside it, on problems too large for a walk over the cube."""

from itertools import permutations

import numpy as np
import pytest

import bqpgap
from bqpgap import Problem
from bqpgap._solver import solve as solve_module


def one_hot(groups, size):
    return np.kron(np.eye(groups), np.ones(size))


def assignment(m, seed):
    """A quadratic assignment problem, and its optimum over all the permutations."""
    flow, distance = np.random.default_rng(seed).integers(0, 10, (2, m, m))
    p = np.array(list(permutations(range(m))))
    optimum = (flow * distance[p[:, :, None], p[:, None, :]]).sum(axis=(1, 2)).min()
    rows = np.vstack([one_hot(m, m), np.tile(np.eye(m), m)])
    return Problem.from_qubo(np.kron(flow, distance)).subject_to(rows, 1), optimum


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("seed", range(3))
def test_the_engine_proves_the_optimum_of_an_assignment(monkeypatch, seed, threads):
    monkeypatch.setattr(solve_module, "ENGINES", ["lifted"])
    problem, optimum = assignment(8, seed)
    result = bqpgap.solve(problem, threads=threads)
    assert (result.status, result.value, result.bound) == ("optimal", optimum, optimum)
    assert "lifted" in result.engines


@pytest.mark.parametrize("seed", range(3))
def test_the_first_point_of_an_assignment_is_its_optimum(seed):
    problem, optimum = assignment(7, seed)
    assert bqpgap.solve(problem, gap=1e9, threads=1).value == optimum


@pytest.mark.parametrize("sense", ["<=", "=="])
def test_a_colouring_that_is_given_by_quadratic_rows_is_found_with_no_search(sense):
    """The graph has a planted colouring, and each colour has a row that forbids its edges."""
    rng, n, colours = np.random.default_rng(0), 30, 4
    planted = rng.integers(0, colours, n)
    edges = np.triu((rng.random((n, n)) < 0.3) & (planted[:, None] != planted))
    problem = Problem.from_qubo(np.zeros((n * colours,) * 2)).subject_to(one_hot(n, colours), 1)
    for colour in np.eye(colours):
        problem = problem.subject_to_quadratic(np.kron(edges, np.diag(colour)), sense, 0)
    result = bqpgap.solve(problem, threads=1)
    assert (result.status, result.nodes, list(result.engines)) == ("optimal", 0, [])
    found = result.x.reshape(n, colours).argmax(axis=1)
    assert not (edges & (found[:, None] == found)).any()
