"""No answer depends on the caller's floating-point mode, and the caller gets that mode back."""

import inspect
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import bqpgap
from bqpgap import Problem
from bqpgap._base.float_mode import proof_mode
from host_modes import MODES, SUPPORTED, current_mode, host_mode

pytestmark = pytest.mark.skipif(not SUPPORTED, reason="it needs glibc on x86-64")

Q = np.random.default_rng(5).normal(size=(9, 9)) * 10.0 ** np.arange(-4, 5)
TINY = [[-1e-310, 3], [0, -2e-310]]


def answers():
    problem = pickle.loads(pickle.dumps(Problem.from_qubo(Q, 0.1)))
    bounded, ones = bqpgap.bound(problem, threads=1), [1] * problem.n
    assessment = bqpgap.assess(problem, ones, threads=1)
    return [
        problem.evaluate(ones),
        Problem.from_qubo(TINY).evaluate([0, 1]),
        bqpgap.solve(Problem.from_qubo(TINY)).bound,
        bqpgap.solve(Problem.from_qubo([[-1e-30, 3], [1, 3]])).bound,
        (bounded.bound, bounded.gap, bounded.kkt_residuals()),
        (assessment.gap, assessment.relative_gap, assessment.improvement),
        bqpgap.Bounder(problem, "sdp").bound({0: 1}).bound,
        bqpgap.certify(problem, ones).multipliers.tolist(),
        bqpgap.distance(Q[:, :2], threads=1).lower,
        bqpgap.count_cells([[1, 0], [1, 1e-310], [0, 1]], threads=2),
        sum(map(len, bqpgap.iter_cells([[1, 0], [1, 1e-310], [0, 1]], batch=1))),
    ]


@pytest.mark.parametrize("mode", MODES)
def test_every_answer_is_that_of_the_default_mode(mode):
    with host_mode(mode):
        found = answers()
    assert found == answers()
    assert found[1] == -2e-310 >= found[2]
    assert found[3] <= -1e-30
    assert found[-2:] == [6, 6]


@pytest.mark.parametrize("mode", MODES)
def test_the_guard_sets_the_default_mode_and_restores_the_callers_after_an_error(mode):
    default = current_mode()
    with host_mode(mode):
        assert current_mode() != default
        assert proof_mode()(current_mode)() == default
        with proof_mode():
            assert current_mode() == default
        with pytest.raises(ZeroDivisionError), proof_mode():
            divmod(1, 0)
        with pytest.raises(ValueError, match="NaN"):
            Problem([[np.nan]])


def test_every_exported_function_and_method_is_guarded():
    guard = proof_mode()(print).__code__
    exports = [getattr(bqpgap, name) for name in bqpgap.__all__]
    members = [
        getattr(member, "fget", getattr(member, "func", member))
        for cls in filter(inspect.isclass, exports)
        for name, member in inspect.getmembers(cls)
        if not name.startswith("_") and cls is not bqpgap.Status
    ]
    written_in_python = [value for value in exports + members if hasattr(value, "__code__")]
    assert len(written_in_python) > 25
    assert [value for value in written_in_python if value.__code__ is not guard] == []


def test_the_import_and_the_threads_of_the_blas_may_start_under_another_mode():
    code = """
import numpy as np, sys
from host_modes import host_mode
from contextlib import nullcontext
Q = np.random.default_rng(0).normal(size=(150, 150))
with host_mode(sys.argv[1]) if sys.argv[1] else nullcontext():
    import bqpgap, threadpoolctl
    threadpoolctl.threadpool_limits(4 if sys.argv[1] else 1)
print(bqpgap.bound(bqpgap.Problem(Q), level=0, threads=1, time_limit=None).sdp_bound.hex())
print(bqpgap.solve(bqpgap.Problem.from_qubo([[-5e-324, 3], [1, 3]])).bound.hex())
"""
    printed = {
        subprocess.check_output([sys.executable, "-c", code, mode], cwd=Path(__file__).parent)
        for mode in ("", "up", "flush_to_zero")
    }
    assert len(printed) == 1
