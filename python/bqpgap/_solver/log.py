"""What a solve logs at INFO: presolve, the engines' doings, and its progress."""

import logging

from bqpgap._core.solver import Journal, Solution
from bqpgap._model.problem import Problem

_log = logging.getLogger("bqpgap")

FIRST_LINE_SECONDS = 0.5
LINE_GROWTH = 1.5
LONGEST_SILENCE_SECONDS = 30.0
"""Progress is logged ever more seldom, so that a run of hours does not fill a disk."""


class SolveLog:
    """The core writes to `journal` from any thread, and this passes it on from the caller's."""

    def __init__(self, problem: Problem) -> None:
        self._sign = problem._sign
        self._due = FIRST_LINE_SECONDS
        self.journal = Journal() if _log.isEnabledFor(logging.INFO) else None

    def observe(self, seconds: float, bound: float, value: float) -> None:
        self._flush()
        if seconds >= self._due:
            self._due = min(LINE_GROWTH * seconds, seconds + LONGEST_SILENCE_SECONDS)
            sign = self._sign
            _log.info("%.1f s: bound %.10g, value %.10g", seconds, sign * bound, sign * value)

    def finish(self, found: Solution) -> None:
        self._flush()
        _log.info("solve: %d subproblems, %d nodes", found.subproblems, found.nodes)

    def _flush(self) -> None:
        for line in self.journal.take() if self.journal else ():
            _log.info("%s", line)
