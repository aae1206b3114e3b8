"""Which nodes make the next task, and how long it runs. It knows nothing of Dask."""

import uuid
from collections.abc import Iterator

from bqpgap._cluster.task import Report, Task, pack
from bqpgap._core.solver import Handover

SHORT_TASK_SECONDS = 0.25
LONG_TASK_SECONDS = 4.0
ELAPSED_SHARE = 0.25


class Dispatcher:
    def __init__(self, handover: Handover, engines: list[str]) -> None:
        self.search = uuid.uuid4().hex
        self._handover = handover
        self._part = pack(handover, engines)

    def tasks(self, slots: int, running: int, elapsed: float) -> Iterator[tuple[int, Task]]:
        """Tasks for the slots that are free, each with the ticket of its nodes."""
        for free in range(slots - running, 0, -1):
            waiting = self._handover.waiting()
            loan = self._handover.lend(-(-waiting // free))
            if loan is None:
                return
            ticket, nodes = loan
            seconds = min(max(SHORT_TASK_SECONDS, ELAPSED_SHARE * elapsed), LONG_TASK_SECONDS)
            yield ticket, Task(self.search, self._part, nodes, seconds)

    def accept(self, ticket: int, report: Report) -> None:
        left, nodes, subproblems, cost, engines, _ = report
        self._handover.take_back(ticket, left, nodes, subproblems, cost, list(engines))
