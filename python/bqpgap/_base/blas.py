"""Keeps every BLAS to the calling thread during our calls.

Threaded BLAS is slower on small matrices and would compete with our own threads. Its threads also
keep the floating-point mode that they were started in. This covers Python's thread; the core's
threads are covered in cpp/bindings/blas_gate.cpp.
"""

import functools
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import threadpoolctl

OPENBLAS_SETTERS = [
    f"{prefix}openblas_set_num_threads{suffix}"
    for prefix in ("", "scipy_")
    for suffix in ("", "64_", "_64")
]


class Limit(NamedTuple):
    """The thread limit of one library."""

    get: Callable[[], int]
    set: Callable[[int], object]


Undo = list[tuple[Limit, int]]


@functools.cache
def _limits() -> tuple[list[Limit], list[Limit]]:
    """Those that hold for the whole process, and those that hold for the thread that sets them."""
    shared, own = [], []
    for pool in threadpoolctl.ThreadpoolController().select(user_api="blas").lib_controllers:
        if limit := _limit_of_one_thread(pool):
            own.append(limit)
        else:
            # threadpoolctl's setter for OpenBLAS does nothing once another thread has used it.
            direct = (getattr(pool.dynlib, name, None) for name in OPENBLAS_SETTERS)
            setter = next(filter(None, direct), pool.set_num_threads)
            shared.append(Limit(pool.get_num_threads, setter))
    return shared, own


def _limit_of_one_thread(pool: Any) -> Limit | None:
    """The scope of threadpoolctl's own setters for these two depends on its version."""
    library = pool.dynlib
    if exchange := getattr(library, "MKL_Set_Num_Threads_Local", None):
        # The old value is known only by setting a new one. It is 0 if the thread had none.
        return Limit(lambda: exchange(1), exchange)
    if pool.internal_api == "openblas" and hasattr(library, "omp_set_num_threads"):
        return Limit(library.omp_get_max_threads, library.omp_set_num_threads)
    return None


def _lower(limits: list[Limit]) -> Undo:
    undo = [(limit, limit.get()) for limit in limits]
    for limit, size in undo:
        if size != 1:
            limit.set(1)
    return undo


def _restore(undo: Undo) -> None:
    """In reverse, as two libraries may share one limit."""
    for limit, size in reversed(undo):
        if limit.get() != size:
            limit.set(size)


class _SerialBlas:
    """The first call to start lowers the shared limits, and the last to end restores them."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._callers: list[int] = []
        self._undo: Undo = []
        os.register_at_fork(
            before=lambda: self._lock.acquire(),
            after_in_parent=lambda: self._lock.release(),
            after_in_child=self._forget_other_threads,
        )

    @contextmanager
    def held(self) -> Iterator[None]:
        with self._lock:
            shared, own = _limits()
            if not self._callers:
                self._undo = _lower(shared)
            self._callers.append(threading.get_ident())
        undo: Undo = []
        try:
            undo = _lower(own)
            yield
        finally:
            _restore(undo)
            with self._lock:
                self._callers.remove(threading.get_ident())
                self._restore_if_idle()

    def _forget_other_threads(self) -> None:
        self._lock = threading.RLock()
        self._callers = [caller for caller in self._callers if caller == threading.get_ident()]
        self._restore_if_idle()

    def _restore_if_idle(self) -> None:
        if not self._callers:
            _restore(self._undo)
            self._undo = []


serial_blas = _SerialBlas().held
