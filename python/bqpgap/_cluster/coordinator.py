"""The coordinator of a search on a Dask cluster.

Every point of the part is in a waiting subtree, in that of a running task, or in one that a task
has closed up to its cutoff. The least of their bounds is thus proven at every moment. A subtree
is forgotten only when its task's report has arrived, so a lost task costs nothing but time.
"""

import logging
import math
import time
import uuid
from concurrent.futures import CancelledError
from typing import Any

from bqpgap._base.errors import require
from bqpgap._cluster.frontier import Frontier, Job
from bqpgap._cluster.task import Bulletin, Report, Subtree, pack, search_subtree
from bqpgap._core.solver import Handover

_log = logging.getLogger("bqpgap")

LOCAL_BUDGET = 2e8
"""The nominal nanoseconds that a part gets on this machine first: about one task's cold start."""

SHORT_TASK_SECONDS = 0.25
"""While a worker is idle, tasks split as soon as they have paid for their cold start."""

LONG_TASK_SECONDS = 4.0
"""Otherwise they run long enough to make the cold start a small share."""

FRONTIER_BYTES = 256 << 20
"""What the waiting subtrees may take before the search goes depth first."""

POLL_SECONDS = 0.01
CENSUS_SECONDS = 1.0
"""How often the coordinator looks for reports, and how often it counts the workers."""

RECALL_SECONDS = 0.7
"""How long stopped tasks have to report. Enough for them to read the bulletin twice."""

SCHEDULER_SECONDS = 30.0
"""A scheduler that does not answer in this time is taken to be lost."""


def check_client(client: Any) -> None:
    """`client` must be an open, blocking Dask client."""
    try:
        from distributed import Client
    except ImportError:
        is_client = False
    else:
        is_client = isinstance(client, Client)
    if not is_client:
        raise ValueError(f"client must be a dask.distributed.Client, not {type(client).__name__}")
    if client.asynchronous:
        raise ValueError("client must be a blocking client, not one with asynchronous=True")
    if client.status != "running":
        raise ValueError(f"client must be connected, but it is {client.status}")


def coordinate(client: Any, handover: Handover) -> None:
    """Searches what is left of one part on the workers, until it is closed or told to stop."""
    coordinator = _Coordinator(client, handover)
    try:
        coordinator.search()
    finally:
        coordinator.recall()


class _Coordinator:
    def __init__(self, client: Any, handover: Handover) -> None:
        self._client = client
        self._handover = handover
        self._board = f"bqpgap-{uuid.uuid4().hex}"
        self._bulletin: Bulletin | None = None
        self._slots = -1
        self._take_census()
        self._part = pack(handover)

        subtrees = [Subtree(node.bound, node.fixed) for node in handover.open()]
        bookkeeping = 250
        self._waiting = Frontier(FRONTIER_BYTES // (bookkeeping + len(subtrees[0].fixed)))
        for subtree in subtrees:
            self._waiting.push(Job(subtree, 0))
        self._running: dict[Any, Job] = {}
        as_completed = require("distributed", "A client").as_completed
        self._finished = as_completed(loop=client.loop, with_results=True, raise_errors=False)
        self._reports = 0
        self._closed_below = math.inf

    def search(self) -> None:
        while (self._waiting or self._running) and not self._handover.should_stop():
            if time.monotonic() > self._counted + CENSUS_SECONDS:
                self._take_census()
            self._post()
            self._submit()
            self._collect()

    def recall(self) -> None:
        """Stops the tasks, and keeps what they report in time. A late starter ends at once."""
        if self._client.status != "running":
            return
        try:
            self._client.unpublish_dataset(self._board, callback_timeout=SCHEDULER_SECONDS)
            deadline = time.monotonic() + RECALL_SECONDS
            while self._running and self._slots > 0 and time.monotonic() < deadline:
                self._collect()
        finally:
            if self._running:
                self._client.cancel(list(self._running))

    def _take_census(self) -> None:
        slots = sum(self._client.nthreads(callback_timeout=SCHEDULER_SECONDS).values())
        if slots == 0 and self._slots != 0:
            _log.warning("the Dask cluster has no workers; waiting for one")
        self._slots, self._counted = slots, time.monotonic()

    def _post(self) -> None:
        idle = len(self._waiting) + len(self._running) < self._slots
        seconds = SHORT_TASK_SECONDS if idle else LONG_TASK_SECONDS
        bulletin = Bulletin(self._handover.best(), seconds)
        if bulletin != self._bulletin:
            self._client.publish_dataset(
                tuple(bulletin), name=self._board, override=True, callback_timeout=SCHEDULER_SECONDS
            )
            self._bulletin = bulletin

    def _submit(self) -> None:
        """One task for each slot. Without workers one waits, so that an adaptive cluster wakes."""
        while self._waiting and len(self._running) < max(self._slots, 1):
            if self._handover.should_stop():
                return
            job = self._waiting.pop()
            if job.subtree.bound < self._handover.cutoff():
                arguments = self._board, self._part, job.subtree
                future = self._client.submit(search_subtree, *arguments, pure=False)
                self._running[future] = job
                self._finished.add(future)

    def _collect(self) -> None:
        if not self._finished.has_ready():
            time.sleep(POLL_SECONDS)
        nodes = subproblems = 0
        engines = []
        while self._finished.has_ready():
            future, result = next(self._finished)
            job = self._running.pop(future)
            if isinstance(result, Report):
                self._accept(job, result)
                nodes += result.nodes
                subproblems += result.subproblems
                engines += result.engines
                continue
            self._waiting.push(job)
            if not isinstance(result, CancelledError):
                _, error, traceback = result
                raise error.with_traceback(traceback)
        self._handover.report(self._bound(), nodes, subproblems, engines)

    def _accept(self, job: Job, report: Report) -> None:
        self._reports += 1
        _log.debug("task %d from task %d took %.4f s", self._reports, job.parent, report.seconds)
        if report.best:
            self._handover.offer(report.best)
        self._closed_below = min(self._closed_below, report.cutoff)
        for subtree in report.left:
            self._waiting.push(Job(subtree, self._reports))

    def _bound(self) -> float:
        running = (job.subtree.bound for job in self._running.values())
        return min(self._handover.cutoff(), self._closed_below, self._waiting.bound(), *running)
