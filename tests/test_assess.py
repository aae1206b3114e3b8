"""How far from optimal a given point can be."""

import dataclasses
import pickle
from fractions import Fraction

import numpy as np
import pytest

import bqpgap
from bqpgap._solver.assess import Assessment, assess
from oracle import cube, cycle, exact_values


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("time_limit", [0, None])
def test_the_true_distance_lies_between_the_improvement_and_the_gap(maximize, time_limit):
    Q = np.random.default_rng(1).integers(-9, 10, (7, 7))
    problem, values = bqpgap.Problem(Q, maximize=maximize), exact_values(Q)
    optimum = max(values) if maximize else min(values)
    for row in [*range(0, 128, 25), values.index(optimum)]:
        found = assess(problem, cube(7)[row], time_limit=time_limit)
        distance = abs(values[row] - optimum)
        assert found.value == values[row]
        assert found.improvement <= distance <= found.gap
        if time_limit is None:
            assert found.gap == pytest.approx(distance, abs=1e-7)
            assert found.optimal == (distance == 0)


def test_the_gap_is_rounded_up():
    result = dataclasses.replace(bqpgap.solve(bqpgap.Problem([[0]])), bound=-1e-20)
    assert Fraction(Assessment(1.0, result).gap) >= 1 + Fraction(1e-20)


def test_a_point_may_be_given_by_label_and_the_verdict_is_readable():
    found = assess(bqpgap.Problem.from_maxcut(cycle(5)), {0: 1, 1: -1, 2: 1, 3: 1, 4: 1})
    assert "2: 2 (100 %) from the optimum" in str(pickle.loads(pickle.dumps(found)))
    assert "from the optimum" in found._repr_html_()


@pytest.mark.parametrize(
    ("x", "cause"), [([1, 1], "constraints"), ([1], "2 entries"), ([2, 0], "only 0 and 1")]
)
def test_a_point_outside_the_problem_is_refused(x, cause):
    problem = bqpgap.Problem.from_qubo(np.eye(2)).subject_to([[1, 1]], [1])
    with pytest.raises(ValueError, match=cause):
        assess(problem, x)
