"""What surrounds every call into the core: limits, threads, the vector path and signals."""

import math
import os
from collections.abc import Callable
from typing import TypeVar

from bqpgap._base import checks, sigterm
from bqpgap._base.blas import serial_blas
from bqpgap._base.errors import Interrupted
from bqpgap._base.float_mode import proof_mode
from bqpgap._core.runtime import Control, Isa, best_isa

T = TypeVar("T")

Observer = Callable[[float, float, float], None]
"""Takes the seconds, the bound and the best value so far, in the core's terms."""

MAX_THREADS = 1024
"""More than any one machine has use for, and few enough for the system to start."""


def instruction_set() -> Isa:
    """The vector path: the widest that the processor runs, unless BQPGAP_ISA forces one."""
    name = os.environ.get("BQPGAP_ISA")
    if not name:
        return best_isa()
    isa = Isa.__members__[checks.choice("BQPGAP_ISA", name.lower(), Isa.__members__)]
    if isa.value > best_isa().value:
        raise ValueError(f"BQPGAP_ISA is {name}, but this processor runs only {best_isa().name}")
    return isa


def thread_count(threads: int | None) -> int:
    """`threads`, or for None the number of cores that this process may use."""
    if threads is not None:
        return checks.integer("threads", threads, 1, MAX_THREADS)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@proof_mode()
def run(
    work: Callable[[Control], T],
    *,
    time_limit: float | None = None,
    threads: int | None = None,
    observer: Observer | None = None,
) -> T:
    """Call `work` under these limits. Ctrl-C and SIGTERM raise Interrupted with its result."""
    seconds = math.inf if time_limit is None else checks.non_negative("time_limit", time_limit)
    errors: list[BaseException] = []
    control = Control(seconds, thread_count(threads), instruction_set(), observer, errors)
    result = None
    listening = sigterm.listen()
    try:
        with serial_blas():
            result = work(control)
    finally:
        # However late it came, and whatever else went wrong, the request to end comes first.
        if listening and sigterm.stop_listening():
            raise Interrupted(result)
    if errors:
        raise Interrupted(result) if isinstance(errors[0], KeyboardInterrupt) else errors[0]
    return result
