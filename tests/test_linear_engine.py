"""The linear engine where its cuts and its warm starts matter, against a walk over the cube."""

import numpy as np
import pytest

import bqpgap
from bqpgap import Problem
from bqpgap._solver import solve as solve_module
from oracle import cube


@pytest.fixture(autouse=True)
def only_the_linear_engine(monkeypatch):
    monkeypatch.setattr(solve_module, "ENGINES", ["linear"])


@pytest.mark.parametrize("unit", [1, 2.0**-7, np.pi])
@pytest.mark.parametrize("seed", range(6))
def test_covers_cut_off_no_point_of_several_knapsacks(seed, unit):
    """Listing the points near the optimum shows a cut that is too deep, wherever it cuts."""
    rng, points = np.random.default_rng(seed), cube(14, (0, 1))
    A = rng.integers(1, 30, (3, 14)) * rng.choice([1, 1, 1, -1], (3, 14))
    b = A.sum(axis=1) // 3
    Q = np.diag(-A.sum(axis=0) - rng.integers(0, 20, 14)) + np.diag(rng.integers(-5, 6, 13), 1)
    problem = Problem.from_qubo(Q).subject_to(A_ub=unit * A, b_ub=unit * b)

    points = points[(points @ A.T <= b).all(axis=1)]
    values = ((points @ Q) * points).sum(axis=1)
    result = bqpgap.solve(problem, threads=1 + seed % 2)
    assert (result.status, result.value) == ("optimal", values.min())
    listed = bqpgap.solutions(problem, within=12, threads=1)
    assert sorted(listed.tolist()) == sorted(points[values <= values.min() + 12].tolist())
