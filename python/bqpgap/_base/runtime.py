"""What surrounds every call into the core: limits, threads, the vector path and Ctrl-C."""

import functools
import math
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import threadpoolctl

from bqpgap._base import checks
from bqpgap._base.errors import Interrupted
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


class _SerialBlas:
    """Holds the BLAS pools at one thread while any of our calls runs, on any thread.

    Threaded BLAS is slower on small matrices, and would compete with our own threads.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._calls = 0
        self._sizes: list[int] = []

    @functools.cached_property
    def _pools(self) -> Any:
        return threadpoolctl.ThreadpoolController().select(user_api="blas")

    @functools.cached_property
    def _no_pools(self) -> Any:
        return self._pools.select(user_api=[])

    def _resize(self, sizes: list[int]) -> None:
        for pool, size in zip(self._pools.lib_controllers, sizes, strict=True):
            pool.set_num_threads(size)
        # Newer versions of threadpoolctl ignore all other threads until this one leaves a `with`.
        with self._no_pools.limit():
            pass

    @contextmanager
    def held(self) -> Iterator[None]:
        with self._lock:
            if self._calls == 0:
                self._sizes = [pool.num_threads for pool in self._pools.lib_controllers]
                self._resize([1] * len(self._sizes))
            self._calls += 1
        try:
            yield
        finally:
            with self._lock:
                self._calls -= 1
                if self._calls == 0:
                    self._resize(self._sizes)


_serial_blas = _SerialBlas()


def run(
    work: Callable[[Control], T],
    *,
    time_limit: float | None = None,
    threads: int | None = None,
    observer: Observer | None = None,
) -> T:
    """Call `work` under these limits. After Ctrl-C, raise Interrupted with what it returned."""
    seconds = math.inf if time_limit is None else checks.non_negative("time_limit", time_limit)
    errors: list[BaseException] = []
    control = Control(seconds, thread_count(threads), instruction_set(), observer, errors)
    with _serial_blas.held():
        result = work(control)
    if errors:
        raise Interrupted(result) if isinstance(errors[0], KeyboardInterrupt) else errors[0]
    return result
