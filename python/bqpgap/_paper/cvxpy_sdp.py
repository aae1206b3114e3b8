"""The SDP by a solver of cvxpy. Only its multipliers count: the core proves what they give."""

import math
import time
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from bqpgap._base.errors import SolverUnavailableError, require
from bqpgap._base.types import Floats
from bqpgap._core import model

Answer = tuple[Floats, Floats, bool]
"""The multipliers, a factor of the primal solution, and whether the solver ended in time."""

PACKAGES = {"COPT": "coptpy", "SDPA": "sdpa-python"}
"""The packages that are not named after their solver."""

TIME_OPTIONS = {"CLARABEL": "time_limit", "COPT": "TimeLimit", "SCS": "time_limit_secs"}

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
            raise RuntimeError(f'{self.name} did not solve the SDP; try sdp="native"')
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
                data, chain, inverse = program.get_problem_data(self.name, solver_opts={})
                options = self._with_time_limit(deadline - time.monotonic())
                raw = chain.solve_via_data(program, data, solver_opts=options)
                solution = chain.invert(raw, inverse)
        except Exception as error:
            self._explain(error)
            raise
        if self.name == "SCS" and raw["info"]["status_val"] == SCS_INTERRUPTED:
            raise KeyboardInterrupt
        return solution.primal_vars.get(y.id), solution.dual_vars.get(semidefinite.id)

    def _with_time_limit(self, seconds: float) -> dict[str, Any]:
        options = dict(self.options)
        if math.isinf(seconds):
            return options
        seconds = max(seconds, SHORTEST_TIME)
        if self.name == "MOSEK":
            given = options.get("mosek_params", {})
            options["mosek_params"] = {"MSK_DPAR_OPTIMIZER_MAX_TIME": seconds, **given}
        elif self.name in TIME_OPTIONS:
            options.setdefault(TIME_OPTIONS[self.name], seconds)
        return options

    def _explain(self, error: Exception) -> None:
        """Raise a clearer error if the cause is known."""
        if "licen" in str(error).lower():
            remedy = "get a licence from its vendor"
            if self.name == "MOSEK":
                remedy = "get one at mosek.com and save it as ~/mosek/mosek.lic"
            raise SolverUnavailableError(
                f"{self.name} is installed but has no valid license: {remedy}, "
                f'or use sdp="native", which needs none. {self.name} said: {error}'
            ) from error
        if self.options and isinstance(error, TypeError | ValueError):
            raise ValueError(f"{self.name} refuses these sdp_options: {error}") from error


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
