"""dimod samplers. Importing this module needs dimod."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from bqpgap._base import checks
from bqpgap._base.errors import require
from bqpgap._base.types import Signs
from bqpgap._model.problem import Problem
from bqpgap._results.result import Status
from bqpgap._solver.solve import solutions, solve

dimod = require("dimod", "bqpgap.sampler")

__all__ = ["ExactCQMSampler", "ExactSampler"]

_PARAMETERS = "time_limit", "gap", "threads", "initial_state", "within", "limit"


class ExactSampler(dimod.Sampler):  # type: ignore[misc, name-defined]
    """Finds a ground state and proves it, at sizes far past those of `dimod.ExactSolver`.

    `ExactSolver` lists all 2^n states. This returns one optimal state, or with `within` every
    state near the optimum.
    """

    @property
    def parameters(self) -> dict[str, list[str]]:
        return {name: [] for name in _PARAMETERS}

    @property
    def properties(self) -> dict[str, Any]:
        return {}

    def sample(
        self,
        bqm: Any,
        *,
        time_limit: float | None = None,
        gap: float = 0.0,
        threads: int | None = None,
        initial_state: Mapping[Hashable, int] | None = None,
        within: float | None = None,
        limit: int = 10_000,
        **unknown: Any,
    ) -> Any:
        """A `dimod.SampleSet`, whose `info` has the `status`, `bound`, `sdp_bound` and `gap`.

        Args:
            time_limit, gap, threads: As for `solve`.
            initial_state: A sample to start from.
            within: Once the optimum is proven, list every state within this much energy of it.
                The listing is not under the time limit.
            limit: The most states to list. `info["truncated"]` says whether there are more.
        """
        self.remove_unknown_kwargs(**unknown)
        problem = Problem.from_bqm(bqm)
        states, info = _search(problem, time_limit, gap, threads, initial_state, within, limit)
        return dimod.SampleSet.from_samples_bqm((states, list(problem.labels)), bqm, info=info)


class ExactCQMSampler:
    """`ExactSampler` for a constrained quadratic model, called as `dimod.ExactCQMSolver` is."""

    @property
    def parameters(self) -> dict[str, list[str]]:
        return {name: [] for name in _PARAMETERS}

    @property
    def properties(self) -> dict[str, Any]:
        return {}

    def sample_cqm(
        self,
        cqm: Any,
        *,
        time_limit: float | None = None,
        gap: float = 0.0,
        threads: int | None = None,
        initial_state: Mapping[Hashable, int] | None = None,
        within: float | None = None,
        limit: int = 10_000,
        **unknown: Any,
    ) -> Any:
        """Feasible states only, so none if the model has none or time ran out before the first.

        The arguments and `info` are those of `ExactSampler.sample`.
        """
        dimod.Sampler.remove_unknown_kwargs(self, **unknown)
        problem = Problem.from_cqm(cqm)
        states, info = _search(problem, time_limit, gap, threads, initial_state, within, limit)
        return dimod.SampleSet.from_samples_cqm((states, list(problem.labels)), cqm, info=info)


def _search(
    problem: Problem,
    time_limit: float | None,
    gap: float,
    threads: int | None,
    start: Mapping[Hashable, int] | None,
    within: float | None,
    limit: int,
) -> tuple[Signs, dict[str, Any]]:
    """The states, one a row, and the `info` of their sample set."""
    if within is not None:
        checks.non_negative("within", within)
    result = solve(problem, time_limit=time_limit, gap=gap, x0=start, threads=threads)
    info = {name: getattr(result, name) for name in ("bound", "sdp_bound", "gap")}
    info["status"] = result.status.value
    states = np.zeros((0, problem.n), np.int8) if result.x is None else result.x[np.newaxis]
    if within is not None:
        info["truncated"] = result.status != Status.INFEASIBLE
        if result.status == Status.OPTIMAL:
            listed = solutions(problem, within=within, limit=limit, threads=threads)
            states, info["truncated"] = np.asarray(listed), listed.truncated
    return np.array(states), info
