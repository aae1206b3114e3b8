"""What a Dask worker runs: the search of a few open nodes, for about as long as it is told."""

import pickle
import time
import zlib
from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple

from bqpgap._base import runtime
from bqpgap._base.errors import require
from bqpgap._cluster.census import own_version, refusal
from bqpgap._core import solver
from bqpgap._core.runtime import Control

SEARCH_LIMIT = 1.0
"""Scales the cost up to which a worker searches a subproblem whole, and does not split it."""

COLD_STARTS = 4
"""If its engine starts slowly, a task lasts this many times as long as its first subproblem."""

_recalled: deque[str] = deque(maxlen=1000)
"""The searches that have ended, as this process was told. A late starter finds its own here."""


class Task(NamedTuple):
    """It needs nothing else, so it can run anywhere, and running it twice does no harm."""

    search: str
    """The name by which it is recalled."""
    part: bytes
    nodes: dict[str, Any]
    """A saved search, with the incumbent."""
    seconds: float


class Report(NamedTuple):
    """`left` is a saved search of what remains of the task's nodes."""

    left: dict[str, Any]
    nodes: int = 0
    subproblems: int = 0
    cost: float = 0.0
    engines: tuple[str, ...] = ()
    seconds: float = 0.0


def pack(handover: solver.Handover, engines: list[str]) -> bytes:
    """All that a task needs of the part. Each task carries it, so no worker holds the only copy."""
    arguments = handover.terms(), handover.offset(), engines, SEARCH_LIMIT
    return zlib.compress(pickle.dumps(arguments), 1)


def run_message(message: bytes, version: str) -> Report:
    """What Dask calls, with a pickled task. A worker can get one before any census has seen it."""
    if version != own_version():
        worker = require("distributed", "A task").get_worker().address
        raise ValueError(refusal(worker, own_version(), version))
    return run_task(pickle.loads(message))


def run_task(task: Task, clock: Callable[[], float] = time.monotonic) -> Report:
    """Closes or splits one subproblem at least, unless it is recalled."""
    started = clock()
    terms, offset, engines, search_limit = pickle.loads(zlib.decompress(task.part))
    searcher = solver.Searcher(terms, offset, engines, search_limit, task.nodes)

    def listen(*_progress: float) -> None:
        if task.search in _recalled:
            raise _Recalled

    def work(control: Control) -> None:
        is_open, seconds = searcher.step(control), task.seconds
        if searcher.needs_warm_starts():
            seconds = max(seconds, COLD_STARTS * (clock() - started))
        while is_open and not control.should_stop() and clock() < started + seconds:
            is_open = searcher.step(control)

    try:
        listen()
        runtime.run(work, threads=1, observer=listen)
    except _Recalled:
        pass
    left, nodes, subproblems, cost, used = searcher.report()
    return Report(left, nodes, subproblems, cost, tuple(used), clock() - started)


def recall(search: str) -> None:
    """On a worker, stops the tasks of this search."""
    _recalled.append(search)


class _Recalled(Exception):
    """The coordinator wants the report now."""
