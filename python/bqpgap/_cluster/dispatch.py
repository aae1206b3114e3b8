"""Which nodes make the next task, and how long it runs. It knows nothing of Dask.

A task shows its open nodes only when it ends, so long tasks leave workers idle at the start and at
the end of a search. Short ones are mostly messages, and one scheduler passes only so many.
"""

import math
import uuid
from collections.abc import Iterator

from bqpgap._cluster.task import Report, Task, pack
from bqpgap._core.solver import Handover

DISPATCH_SECONDS = 0.003
"""About what a task costs the client and the scheduler. Tasks that last this long for each one
that runs keep those just busy. From 0.001 to 0.01."""

SHORT_TASK_SECONDS = 0.2
LONG_TASK_SECONDS = 4.0
ELAPSED_SHARE = 0.05
"""While there are nodes for all, a task lasts this share of the search so far, which bounds what
the last ones can waste, within those limits. From 0.1 to 1, from 2 to 10, and from 0.02 to 0.2."""

MOST_NODES = 2000
"""Of one task, which works on far fewer in its time. From 200 to 10,000."""


class Dispatcher:
    def __init__(self, handover: Handover, engines: list[str]) -> None:
        self.search = uuid.uuid4().hex
        self._handover = handover
        self._part = pack(handover, engines)

    def tasks(self, slots: int, running: int, elapsed: float) -> Iterator[tuple[int, Task]]:
        """Tasks for the slots that are free, each with the ticket of its nodes."""
        waiting = self._handover.waiting()
        seconds = task_seconds(slots, running + waiting, elapsed)
        share = min(math.ceil(waiting / slots), MOST_NODES)
        for _ in range(slots - running):
            loan = self._handover.lend(share)
            if loan is None:
                return
            ticket, nodes = loan
            yield ticket, Task(self.search, self._part, nodes, seconds)

    def accept(self, ticket: int, report: Report) -> None:
        left, nodes, subproblems, cost, engines, _ = report
        self._handover.take_back(ticket, left, nodes, subproblems, cost, list(engines))


def task_seconds(slots: int, possible_tasks: int, elapsed: float) -> float:
    seconds = DISPATCH_SECONDS * min(slots, possible_tasks)
    if possible_tasks >= slots:
        seconds = max(seconds, SHORT_TASK_SECONDS, ELAPSED_SHARE * elapsed)
    return min(seconds, LONG_TASK_SECONDS)
