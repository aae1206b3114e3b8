"""A dimod sampler. Importing this module needs dimod."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from bqpgap._base import checks
from bqpgap._base.errors import require
from bqpgap._model.problem import Problem
from bqpgap._results.result import Status
from bqpgap._solver.solve import solutions, solve

dimod = require("dimod", "bqpgap.sampler")

__all__ = ["ExactSampler"]


class ExactSampler(dimod.Sampler):  # type: ignore[misc, name-defined]
    """Finds a ground state and proves it, at sizes far past those of `dimod.ExactSolver`.

    `ExactSolver` lists all 2^n states. This returns one optimal state, or with `within` every
    state near the optimum.
    """

    @property
    def parameters(self) -> dict[str, list[str]]:
        names = "time_limit", "gap", "threads", "initial_state", "within", "limit"
        return {name: [] for name in names}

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
        if within is not None:
            checks.non_negative("within", within)
        result = solve(problem, time_limit=time_limit, gap=gap, x0=initial_state, threads=threads)
        info = {name: getattr(result, name) for name in ("bound", "sdp_bound", "gap")}
        info["status"] = result.status.value
        states = np.asarray([result.x])
        if within is not None:
            info["truncated"] = True
            if result.status == Status.OPTIMAL:
                listed = solutions(problem, within=within, limit=limit, threads=threads)
                states, info["truncated"] = np.asarray(listed), listed.truncated
        return dimod.SampleSet.from_samples_bqm((states, list(problem.labels)), bqm, info=info)
