"""A larger cluster, simulated from the tasks that a real one ran."""

import heapq
import logging
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

TASK_MESSAGE = "task %d from task %d took"
"""How the coordinator's log line for a finished task begins."""


class Task(NamedTuple):
    """`parent` is the number of the task that left this one's subtree, or 0 for the coordinator."""

    number: int
    parent: int
    seconds: float


def makespan(tasks: Sequence[Task], workers: int) -> float:
    """The seconds for the same tasks, if each starts once its parent is done and a worker is free.

    Messages cost nothing here. On the other hand no task is cut shorter for an idle worker, as a
    real one would be.
    """
    children = defaultdict(list)
    for task in tasks:
        children[task.parent].append(task)
    now, ready = 0.0, deque(children[0])
    running: list[tuple[float, int]] = []
    while ready or running:
        while ready and len(running) < workers:
            task = ready.popleft()
            heapq.heappush(running, (now + task.seconds, task.number))
        now, finished = heapq.heappop(running)
        ready.extend(children[finished])
    return now


@contextmanager
def recorded_tasks() -> Iterator[list[Task]]:
    """The tasks that finish meanwhile. A problem in several parts leaves those of the last."""
    tasks: list[Task] = []

    def keep(record: logging.LogRecord) -> bool:
        if str(record.msg).startswith(TASK_MESSAGE):
            task = Task._make(record.args or ())
            if task.number == 1:
                tasks.clear()
            tasks.append(task)
        return False

    logger = logging.getLogger("bqpgap")
    level = logger.level
    logger.setLevel(logging.DEBUG)
    logger.addFilter(keep)
    try:
        yield tasks
    finally:
        logger.removeFilter(keep)
        logger.setLevel(level)
