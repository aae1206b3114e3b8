"""The proven optimum, and the points near it."""

import math
import os
import sys
from collections.abc import Hashable, Mapping
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bqpgap._base import checks, runtime
from bqpgap._base.warning import warn
from bqpgap._cluster import coordinator
from bqpgap._core import solver
from bqpgap._core.runtime import Control
from bqpgap._model.problem import Problem, check_problem
from bqpgap._results.driver import common_fields, run_on
from bqpgap._results.result import SolveResult, Status
from bqpgap._solver import faults
from bqpgap._solver.checkpoint import CheckpointFile
from bqpgap._solver.log import SolveLog

ENGINES: list[str] | None = None
"""The engines that may run, or None for all. Tests and benchmarks narrow it."""


def solve(
    problem: Problem,
    *,
    time_limit: float | None = None,
    gap: float = 0.0,
    x0: ArrayLike | Mapping[Hashable, int] | None = None,
    threads: int | None = None,
    progress: bool = False,
    client: Any = None,
    checkpoint: str | os.PathLike[str] | None = None,
) -> SolveResult:
    """The optimum with its proof, or the best point and bound when the search stops early.

    The status "optimal" says that no point is better, in exact arithmetic. Data written in short
    decimals may count as those decimals. `bound` is rigorous whatever the status.

    Args:
        time_limit: Seconds for the whole call. None is no limit.
        gap: Stop with the status "bounded" once `result.gap <= gap * abs(result.value)`.
        x0: A feasible point to start from, as an array or by label.
        threads: None uses the cores that the process may use.
        progress: Show a progress bar on standard error.
        client: A Dask client, whose workers then search whatever is not solved here at once.
        checkpoint: A file in which the run keeps its state. If it exists, the run goes on from it.
    """
    problem = check_problem(problem)
    gap = checks.non_negative("gap", gap)
    start = None if x0 is None else problem._to_spins(x0, "x0")
    if start is not None and not problem._is_feasible_at(start):
        raise ValueError("x0 does not satisfy the constraints")
    engines = solver.engine_names() if ENGINES is None else ENGINES
    coordinate = None
    if client is not None:
        coordinator.check_client(client)
        coordinate = partial(coordinator.coordinate, client, engines)

    file = None if checkpoint is None else CheckpointFile(checkpoint, problem)
    log = SolveLog(problem)

    outlook = solver.Outlook()

    def time_left(seconds: float) -> float | None:
        ratio = outlook.ratio()
        return seconds * ratio if math.isfinite(ratio) else None

    def observe(seconds: float, bound: float, value: float) -> None:
        if log.journal:
            log.observe(seconds, bound, value)
        if file:
            file.observe(seconds)

    def work(control: Control) -> SolveResult:
        found = solver.solve(
            problem._core,
            gap,
            start,
            coordinate,
            coordinator.LOCAL_BUDGET,
            engines,
            log.journal,
            file.state if file else None,
            outlook,
            control,
        )
        if file:
            file.save()
        log.finish(found)
        fields = common_fields(
            problem,
            control,
            status=found.status,
            bound=found.bound,
            sdp_bound=found.sdp_bound,
            spins=found.x,
        )
        fields |= faults.fields(problem, found)
        if fields["status"] in (Status.TIME_LIMIT, Status.INTERRUPTED):
            fields["time_left"] = time_left(fields["seconds"])
        return SolveResult(
            **fields, nodes=found.nodes, subproblems=found.subproblems, engines=tuple(found.engines)
        )

    result = run_on(
        problem,
        work,
        time_limit=time_limit,
        threads=threads,
        progress=progress,
        time_left=time_left,
        observer=observe if log.journal or file else None,
    )
    faults.warn_of_penalties(result)
    return result


class TruncatedWarning(UserWarning):
    """`solutions` found more points than its `limit`."""


class Solutions(np.ndarray[tuple[int, int], np.dtype[np.int8]]):
    """An int8 array with one point a row. `truncated` says that `limit` or Ctrl-C cut it short."""

    truncated = False

    def __reduce__(self) -> tuple[Any, ...]:
        return _as_solutions, (np.asarray(self), self.truncated)


def _as_solutions(rows: np.ndarray, truncated: bool) -> Solutions:
    points = rows.view(Solutions)
    points.truncated = truncated
    return points


def solutions(
    problem: Problem, *, within: float = 0.0, limit: int = 10_000, threads: int | None = None
) -> Solutions:
    """Every feasible point whose value is within `within` of the optimum, best first.

    When there are more than `limit`, the best `limit` of them come back with `truncated` set, and
    a `TruncatedWarning` is issued.
    """
    problem = check_problem(problem)
    within = checks.non_negative("within", within)
    limit = min(checks.integer("limit", limit, 1), sys.maxsize)

    def work(control: Control) -> Solutions:
        spins, truncated = solver.solutions(problem._core, within, limit, control)
        return _as_solutions(problem._from_spins(spins), truncated)

    points = runtime.run(work, threads=threads)
    if points.truncated:
        message = f"more than limit={limit} points are within {within} of the optimum"
        warn(message, TruncatedWarning)
    return points
