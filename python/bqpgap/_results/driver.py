"""What every call on a Problem shares: the progress bar, and the way back to the caller's terms."""

from collections.abc import Callable
from contextlib import closing
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from bqpgap._base import runtime as _runtime
from bqpgap._base.types import Signs
from bqpgap._core import runtime
from bqpgap._core.runtime import Control
from bqpgap._results.progress import ProgressBar
from bqpgap._results.result import Status

if TYPE_CHECKING:
    from bqpgap._model.problem import Problem

T = TypeVar("T")


def run_on(
    problem: "Problem",
    work: Callable[[Control], T],
    *,
    time_limit: float | None,
    threads: int | None,
    progress: bool,
    observer: _runtime.Observer | None = None,
    time_left: Callable[[float], float | None] = lambda _: None,
) -> T:
    """`_runtime.run`, with a progress bar on standard error if `progress` is set."""
    if not progress:
        return _runtime.run(work, time_limit=time_limit, threads=threads, observer=observer)
    with closing(ProgressBar(problem._sign, time_limit)) as bar:

        def observe(seconds: float, bound: float, value: float) -> None:
            bar.show(seconds, bound, value, time_left(seconds))
            if observer:
                observer(seconds, bound, value)

        return _runtime.run(work, time_limit=time_limit, threads=threads, observer=observe)


def common_fields(
    problem: "Problem",
    control: Control,
    *,
    status: runtime.Status | Status,
    bound: float,
    sdp_bound: float,
    spins: Signs | None,
) -> dict[str, Any]:
    """The keyword arguments of `Result`, from values in the core's terms.

    A change of sign is exact, so the bounds stay proven. Adding 0.0 turns -0.0 into 0.0.
    """
    sign = problem._sign
    x = None if spins is None else problem._from_spins(spins)
    value = sign * np.inf if spins is None else problem._value_at(spins)
    seconds = control.elapsed()
    history = np.array([*control.history(), (seconds, bound, sign * value)])
    return {
        "status": Status[status.name.upper()],
        "bound": sign * float(bound) + 0.0,
        "sdp_bound": sign * float(sdp_bound) + 0.0,
        "x": x,
        "value": float(value) + 0.0,
        "labels": problem.labels,
        "maximize": problem.maximize,
        "seconds": seconds,
        "history": history * (1.0, sign, sign) + 0.0,
    }
