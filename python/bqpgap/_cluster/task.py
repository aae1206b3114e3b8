"""What a Dask worker runs: the search of one subtree, for about as long as it is told."""

import math
import pickle
import time
import zlib
from collections import deque
from contextlib import suppress
from typing import NamedTuple

from bqpgap._base import runtime
from bqpgap._base.errors import require
from bqpgap._core import solver
from bqpgap._core.runtime import Control

LISTEN_SECONDS = 0.25
"""How often a task reads the bulletin: soon enough for Ctrl-C, and light on the scheduler."""

BREADTH_STEPS = 3
"""Splits before a task turns depth first. They raise its bound, and leave pieces of equal size."""

SMALL_SHARE = 0.25
"""A subproblem is too small to hand back if its sibling took less than this share of a task."""

OVERTIME = 1.5
"""How many times its seconds a task may take, to finish small subproblems."""

SEARCH_LIMIT = 1.0
"""Scales the cost up to which a worker searches a subproblem whole, and does not split it."""


class Subtree(NamedTuple):
    """The points of an encoded Restriction. Every wanted one below `bound` has been found."""

    bound: float
    fixed: bytes


class Bulletin(NamedTuple):
    """What the coordinator tells all its tasks. It takes the bulletin down to stop them."""

    best: bytes
    """The incumbent, or empty."""
    seconds: float
    """How long a task works before it hands back the rest."""


class Report(NamedTuple):
    """Outside `left`, every feasible point of the subtree below `cutoff` has been found."""

    left: list[Subtree]
    cutoff: float
    best: bytes
    """The worker's incumbent, or empty."""
    nodes: int
    subproblems: int
    engines: list[str]
    seconds: float


def pack(handover: solver.Handover) -> bytes:
    """All that a task needs of the part. Each task carries it, so no worker holds the only copy."""
    arguments = handover.terms(), handover.allowance(), SEARCH_LIMIT
    return zlib.compress(pickle.dumps(arguments), 1)


def search_subtree(board: str, part: bytes, subtree: Subtree) -> Report:
    """One task. `board` names the bulletin on the scheduler. Running it twice does no harm."""
    task = _Task(board, solver.Searcher(*pickle.loads(zlib.decompress(part))), subtree)
    with suppress(_Recalled):
        task.listen()
        runtime.run(task.search, threads=1, observer=task.listen)
    return task.report()


class _Recalled(Exception):
    """The bulletin is gone."""


class _Task:
    """Depth first, so that what is left is a few large subproblems.

    That matters because a subproblem loses its warm start when it leaves the worker.
    """

    def __init__(self, board: str, searcher: solver.Searcher, subtree: Subtree) -> None:
        self._client = require("distributed", "A task").get_client()
        self._board = board
        self._searcher = searcher
        self._started = time.monotonic()
        self._listened = -math.inf
        self._seconds = 0.0
        self._stack = deque([(self._started, solver.Subproblem(*subtree))])
        """Each subproblem with the time at which it was made."""
        self._nodes = self._subproblems = 0
        self._engines: dict[str, None] = {}

    def listen(self, *_progress: float) -> None:
        if time.monotonic() < self._listened + LISTEN_SECONDS:
            return
        bulletin = self._client.get_dataset(self._board, default=None)
        if bulletin is None:
            raise _Recalled
        best, self._seconds = bulletin
        if best:
            self._searcher.offer(best)
        self._listened = time.monotonic()

    def search(self, control: Control) -> None:
        while True:
            take = self._stack.popleft if self._subproblems < BREADTH_STEPS else self._stack.pop
            outcome = self._searcher.step(take()[1], control)
            self._nodes += outcome.nodes
            self._subproblems += outcome.subproblems
            self._engines.update(dict.fromkeys(outcome.engines))
            self._stack.extend((time.monotonic(), node) for node in outcome.open)
            if not self._stack or control.should_stop() or self._time_to_hand_back():
                return

    def report(self) -> Report:
        return Report(
            [Subtree(node.bound, node.fixed) for _, node in self._stack],
            self._searcher.cutoff(),
            self._searcher.best(),
            self._nodes,
            self._subproblems,
            list(self._engines),
            time.monotonic() - self._started,
        )

    def _time_to_hand_back(self) -> bool:
        """The next subproblem has waited as long as its sibling took, which estimates its size."""
        now = time.monotonic()
        large = now - self._stack[-1][0] >= SMALL_SHARE * self._seconds
        return now - self._started >= self._seconds * (1 if large else OVERTIME)
