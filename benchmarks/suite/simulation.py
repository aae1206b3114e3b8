"""A large cluster, simulated on one core.

The solver's own dispatcher makes the tasks, as it would for so many workers. Each really runs,
one after the other, and its processor time is recorded. Only the clock is simulated: a report
counts from the moment at which it would have arrived. The client and the scheduler share one core.
"""

import heapq
import pickle
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from unittest import mock

import bqpgap
from bqpgap._base.errors import require
from bqpgap._cluster import coordinator
from bqpgap._cluster.dispatch import Dispatcher
from bqpgap._cluster.task import Report, run_task
from bqpgap._core.solver import Handover

OVERHEAD_TASKS = 300
LATENCY_TASKS = 21


class Overhead(NamedTuple):
    """What Dask adds to a task, in seconds."""

    serial: float
    """The processor time of the client and the scheduler, which is taken to be on one core."""
    latency: float
    """The rest of a round trip, during which they are free."""


def measure_overhead(client: Any, message_bytes: int) -> Overhead:
    """With empty tasks, on a cluster whose scheduler is in this process."""
    as_completed = require("distributed", "The simulation").as_completed

    def run(count: int) -> float:
        started = time.perf_counter()
        futures = client.map(len, [bytes(message_bytes)] * count, pure=False)
        list(as_completed(futures, loop=client.loop, with_results=True))
        return time.perf_counter() - started

    round_trip = statistics.median(run(1) for _ in range(LATENCY_TASKS))
    started = time.process_time()
    run(OVERHEAD_TASKS)
    serial = (time.process_time() - started) / OVERHEAD_TASKS
    return Overhead(serial, max(0.0, round_trip - serial))


@dataclass
class Simulation:
    workers: int
    overhead: Overhead
    clock: Callable[[], float] = time.thread_time
    seconds: float = 0.0
    """On the simulated clock, with the work that the calling machine does alone."""
    tasks: list[float] = field(default_factory=list)
    """The seconds of each."""
    _real_seconds: float = 0.0

    def solve(self, problem: bqpgap.Problem, time_limit: float | None = None) -> bqpgap.SolveResult:
        with (
            mock.patch.object(coordinator, "check_client"),
            mock.patch.object(coordinator, "coordinate", self._coordinate),
        ):
            result = bqpgap.solve(problem, time_limit=time_limit, threads=1, client=self)
        self.seconds += result.seconds - self._real_seconds
        return result

    def _coordinate(self, _client: object, engines: list[str], handover: Handover) -> None:
        entered, now = time.monotonic(), 0.0
        dispatcher = Dispatcher(handover, engines)
        running: list[tuple[float, int, Report]] = []
        while not handover.should_stop():
            mark = self.clock()
            for ticket, task in dispatcher.tasks(self.workers, len(running), now):
                message = pickle.dumps(task)
                now += self.clock() - mark + self.overhead.serial
                report = run_task(pickle.loads(message), self.clock)
                self.tasks.append(report.seconds)
                arrival = now + report.seconds + self.overhead.latency
                heapq.heappush(running, (arrival, ticket, report))
                mark = self.clock()
            now = max(now, running[0][0]) if running else now
            while running and running[0][0] <= now:
                dispatcher.accept(*heapq.heappop(running)[1:])
            now += self.clock() - mark
        self.seconds += now
        self._real_seconds += time.monotonic() - entered
