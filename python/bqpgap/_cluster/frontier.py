"""The subtrees that wait for a worker."""

import heapq
import math
from typing import NamedTuple

from bqpgap._cluster.task import Subtree


class Job(NamedTuple):
    """A subtree, and the number of the task that left it. 0 is the coordinator."""

    subtree: Subtree
    parent: int


class Frontier:
    """The waiting jobs, lowest bound first.

    Past `capacity` the newest go first, which adds only a few for each variable and worker.
    """

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._heap: list[Job] = []
        self._stack: list[Job] = []

    def __len__(self) -> int:
        return len(self._heap) + len(self._stack)

    def push(self, job: Job) -> None:
        if len(self) < self._capacity:
            heapq.heappush(self._heap, job)
        else:
            self._stack.append(job)

    def pop(self) -> Job:
        return self._stack.pop() if self._stack else heapq.heappop(self._heap)

    def bound(self) -> float:
        return min((job.subtree.bound for job in self._heap[:1] + self._stack), default=math.inf)
