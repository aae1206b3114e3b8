"""The SDP bound, and its improvement by the distance from the cube to the SDP's minimisers."""

import logging
from collections.abc import Mapping
from typing import Any

from bqpgap._base import checks
from bqpgap._base.errors import Interrupted
from bqpgap._core import bound as core
from bqpgap._core.runtime import Control
from bqpgap._model.problem import Problem, check_problem
from bqpgap._paper.cvxpy_sdp import CvxpySolver
from bqpgap._paper.geometry import parse_method
from bqpgap._results.driver import common_fields, run_on
from bqpgap._results.kkt import Primal
from bqpgap._results.result import BoundResult

logger = logging.getLogger("bqpgap")


def bound(
    problem: Problem,
    *,
    level: int | None = None,
    method: str = "auto",
    sdp: str = "native",
    sdp_options: Mapping[str, Any] | None = None,
    multipliers: Any = None,
    time_limit: float | None = 10.0,
    threads: int | None = None,
    progress: bool = False,
) -> BoundResult:
    """A proven bound that is at least as strong as the SDP bound, and a good solution.

    Args:
        level: The number of eigenvectors to search in, from 0 to n - 1. The bound rises with it to
            the optimum, and the cost about triples with each step. None is the nullity.
        method: "auto", "enumerate", "exclude" or "triangular" for the search itself, or "sphere"
            or "box" for a quick estimate of it.
        sdp: "native", or the name of an SDP solver of cvxpy in any letter case.
        sdp_options: Keywords for that solver, such as {"eps": 1e-6} for SCS.
        multipliers: Any λ, for the problem as a minimisation over {-1, 1}^n. No SDP is solved.
        time_limit: Seconds for everything. When they run out, the bound is weaker but still valid.
        threads: None uses the cores that the process may use.
        progress: Whether to show a progress bar on standard error.

    Raises:
        SolverUnavailableError: The solver `sdp` is not installed, or has no licence.
        RuntimeError: That solver failed, or ended without an answer.
        Interrupted: After Ctrl-C. It is a KeyboardInterrupt that holds the result so far.
    """
    problem = check_problem(problem)
    if level is not None:
        level = checks.integer("level", level, 0, max(problem.n - 1, 0))
    if multipliers is not None:
        multipliers = checks.real_vector("multipliers", multipliers, problem.n)
    search = parse_method(method)
    solver = _outside_solver(sdp, sdp_options)

    def work(control: Control) -> BoundResult:
        found = core.bound(problem._core, level, search, multipliers, solver, control)
        return _in_callers_terms(problem, found, control)

    result = run_on(problem, work, time_limit=time_limit, threads=threads, progress=progress)
    logger.info("SDP by %s: bound %s, nullity %d", sdp, result.sdp_bound, result.nullity)
    logger.info("search at level %d: bound %s, best %s", result.level, result.bound, result.value)
    if solver is not None and solver.interrupted:
        raise Interrupted(result)
    return result


def _outside_solver(name: object, options: object) -> CvxpySolver | None:
    if not (isinstance(name, str) and name.lower() == "native"):
        return CvxpySolver(name, options)
    if options:
        raise ValueError('sdp_options are for a solver of cvxpy, but sdp is "native"')
    return None


def _in_callers_terms(problem: Problem, found: core.BoundResult, control: Control) -> BoundResult:
    common = common_fields(
        problem,
        control,
        status=found.status,
        bound=found.bound,
        sdp_bound=found.sdp_bound,
        spins=found.x,
    )
    return BoundResult(
        **common,
        multipliers=found.multipliers,
        nullity=found.nullity,
        level=found.level,
        eigenvalue=found.eigenvalue,
        distance=found.distance,
        spectrum=found.spectrum,
        _primal=Primal(problem, found.factor),
    )
