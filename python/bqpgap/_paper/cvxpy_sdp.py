"""The SDP by a solver of cvxpy. Only its multipliers count: the core proves what they give."""

import math
import time
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from bqpgap._base import sigterm
from bqpgap._base.errors import SolverFailedError, SolverUnavailableError, require
from bqpgap._base.types import Floats
from bqpgap._core import model

Answer = tuple[Floats, Floats, bool]
"""The multipliers, a factor of the primal solution, and whether the solver ended in time."""

PACKAGES = {"COPT": "coptpy", "SDPA": "sdpa-python"}
"""The packages that are not named after their solver."""

TIME_OPTIONS = {"CLARABEL": "time_limit", "COPT": "TimeLimit", "SCS": "time_limit_secs"}

ACCEPT_UNKNOWN = {"accept_unknown": True}
"""Without it, cvxpy drops the last iterate of MOSEK or Clarabel when that solver stalls, and of
MOSEK when its time runs out. It reads MOSEK's from the solver's options, and Clarabel's from those
of `get_problem_data`."""

SHORTEST_TIME = 1e-3
"""Some solvers read a time limit of 0 as none."""

SMALLEST_WEIGHT = 1e-9
"""Eigenvalues of the primal solution below this are the solver's error."""

SCS_INTERRUPTED = -5
"""SCS takes Ctrl-C for itself, and returns this status."""


class CvxpySolver:
    """The core calls this for each SDP. After Ctrl-C it returns None and sets `interrupted`."""

    def __init__(self, name: object, options: object = None) -> None:
        known = _sdp_solvers()
        if not isinstance(name, str) or name.upper() not in known:
            names = ", ".join(solver.lower() for solver in known)
            raise ValueError(f"sdp must be native or one of {names}; not {name!r}")
        if not isinstance(options, Mapping | None):
            raise ValueError(f"sdp_options must be a dict, not {type(options).__name__}")
        self.name = name.upper()
        self.options = dict(options or {})
        self.interrupted = False
        if not known[self.name].is_installed():
            raise SolverUnavailableError(
                f"the SDP solver {self.name} is not installed: "
                f'pip install {PACKAGES.get(self.name, self.name.lower())}, or use sdp="native"'
            )

    def __call__(self, problem: model.Problem, seconds: float) -> Answer | None:
        try:
            with sigterm.not_listening():
                return self._dual(problem, seconds)
        except KeyboardInterrupt:
            self.interrupted = True
            return None

    def _dual(self, problem: model.Problem, seconds: float) -> Answer:
        if problem.magnitude == 0:
            return np.zeros(problem.size), np.eye(problem.size), True
        C, c = problem.couplings(), problem.linear()[:, None]
        if c.any():
            C = np.block([[C, c], [c.T, np.zeros((1, 1))]])
        scale = np.linalg.norm(C) / math.sqrt(len(C))
        deadline = time.monotonic() + seconds
        y, X = self.solve(C / scale, deadline)
        in_time = time.monotonic() < deadline
        if y is not None:
            return y[: problem.size] * scale, _factor(X), in_time
        if in_time:
            raise self._failure("it ended without a solution")
        return np.zeros(0), _factor(None), False

    def solve(self, C: Floats, deadline: float) -> tuple[Floats | None, Floats | None]:
        """The y of least sum with C + diag(y) semidefinite and the primal X, as far as found."""
        cvxpy = _cvxpy()
        y = cvxpy.Variable(len(C))
        semidefinite = C + cvxpy.diag(y) >> 0
        program = cvxpy.Problem(cvxpy.Minimize(cvxpy.sum(y)), [semidefinite])
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # Inaccuracy is what the core is built for.
                data, chain, inverse = program.get_problem_data(
                    self.name, solver_opts=dict(ACCEPT_UNKNOWN)
                )
                options = self._options_for(deadline - time.monotonic())
                # cvxpy hands `verbose` to the solver itself, so it must not come twice.
                verbose = bool(options.pop("verbose", False))
                raw = chain.solve_via_data(program, data, verbose=verbose, solver_opts=options)
                if self.name == "SCS" and raw["info"]["status_val"] == SCS_INTERRUPTED:
                    raise KeyboardInterrupt
                solution = chain.invert(raw, inverse)
        except (KeyboardInterrupt, SystemExit, MemoryError):
            raise
        except BaseException as error:  # A panic in Clarabel is no Exception.
            raise self._explained(error) from error
        found = (solution.primal_vars or {}).get(y.id)
        if found is None or not np.isfinite(found).all():
            return None, None
        return found, (solution.dual_vars or {}).get(semidefinite.id)

    def _options_for(self, seconds: float) -> dict[str, Any]:
        """A copy, since cvxpy changes what it is given. The caller's own options win."""
        options = dict(self.options)
        seconds = max(seconds, SHORTEST_TIME)
        if self.name == "MOSEK":
            limit = {"MSK_DPAR_OPTIMIZER_MAX_TIME": seconds} if math.isfinite(seconds) else {}
            parameters = {**limit, **options.get("mosek_params", {})}
            return {**ACCEPT_UNKNOWN, **options, "mosek_params": parameters}
        if self.name in TIME_OPTIONS and math.isfinite(seconds):
            options.setdefault(TIME_OPTIONS[self.name], seconds)
        return options

    def _explained(self, error: BaseException) -> Exception:
        if "licen" in str(error).lower():
            remedy = "get a licence from its vendor"
            if self.name == "MOSEK":
                remedy = "get one at mosek.com and save it as ~/mosek/mosek.lic"
            return SolverUnavailableError(
                f"{self.name} is installed but has no valid license: {remedy}, "
                f'or use sdp="native", which needs none. {self.name} said: {error}'
            )
        if self.options and isinstance(error, TypeError | ValueError):
            return ValueError(f"{self.name} refuses these sdp_options: {error}")
        return self._failure(f"{type(error).__name__}: {error}")

    def _failure(self, cause: str) -> SolverFailedError:
        return SolverFailedError(f'{self.name} did not solve the SDP ({cause}); try sdp="native"')


def working_solvers() -> list[str]:
    """The names of cvxpy's SDP solvers that solve a tiny problem here."""
    try:
        return [name.lower() for name in _sdp_solvers() if _works(name)]
    except SolverUnavailableError:
        return []


def _works(name: str) -> bool:
    try:
        y, _ = CvxpySolver(name).solve(1 - np.eye(2), math.inf)
    except Exception:
        return False
    return y is not None


def _cvxpy() -> Any:
    return require("cvxpy", 'an sdp other than "native"')


def _sdp_solvers() -> dict[str, Any]:
    """cvxpy's interfaces to the solvers that take a semidefinite constraint, installed or not."""
    conic = _cvxpy().reductions.solvers.defines.SOLVER_MAP_CONIC
    return {
        name: conic[name]
        for name in sorted(conic)
        if any(cone.__name__.endswith("PSD") for cone in conic[name].SUPPORTED_CONSTRAINTS)
    }


def _factor(X: Floats | None) -> Floats:
    """V with unit rows and VV' near X, or an empty matrix if X is of no use."""
    if X is not None and np.isfinite(X).all():
        order = math.isqrt(X.size)
        weights, vectors = np.linalg.eigh(X.reshape(order, order))
        kept = weights > SMALLEST_WEIGHT
        V: Floats = vectors[:, kept] * np.sqrt(weights[kept])
        lengths = np.linalg.norm(V, axis=1, keepdims=True)
        if lengths.all():
            V /= lengths
            return V
    return np.zeros((0, 0))
