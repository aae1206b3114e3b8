"""The semidefinite relaxation alone, through cvxpy."""

import warnings
from functools import partial
from typing import Any

from bqpgap import SolverUnavailableError
from suite.forms import Forms
from suite.instances import Instance
from suite.trial import Answer, Clock, Contender

SOLVERS: dict[str, dict[str, Any]] = {
    "sdpa": {"numThreads": 1},
    "scs": {},
    "clarabel": {"max_threads": 1},
    "mosek": {"mosek_params": {"MSK_IPAR_NUM_THREADS": 1}},
}


def contender(solver: str) -> Contender:
    return Contender(f"cvxpy {solver}", partial(_relaxation, solver), peer=solver)


def _relaxation(solver: str, instance: Instance, clock: Clock) -> Answer:
    """The dual form, which has n variables. Building the model is part of the time."""
    import cvxpy as cp

    forms = Forms.of(instance.problem)
    C = forms.homogeneous

    def solve(size: int) -> float:
        y = cp.Variable(size)
        model = cp.Problem(cp.Maximize(-cp.sum(y)), [C[:size, :size] + cp.diag(y) >> 0])
        return float(model.solve(solver=solver.upper(), **SOLVERS[solver]))

    warnings.simplefilter("ignore")
    try:
        solve(2)
    except Exception as error:  # Each solver has its own exception for a missing licence.
        raise SolverUnavailableError(str(error)) from None
    return Answer(sdp_bound=forms.objective(clock(lambda: solve(len(C)))))
