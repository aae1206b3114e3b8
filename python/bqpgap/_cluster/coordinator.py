"""The coordinator of a search on a Dask cluster.

The tree stays on this machine, and lends its open nodes to tasks. They count as open until the
task's report has arrived, so the bound is proven at every moment, and a lost task costs nothing
but time. Nothing is kept on the scheduler but the tasks themselves.
"""

import logging
import pickle
import time
from concurrent.futures import CancelledError
from typing import Any

from bqpgap._base.errors import require
from bqpgap._cluster.census import Census, in_background, own_version
from bqpgap._cluster.dispatch import Dispatcher
from bqpgap._cluster.task import Report, Task, recall, run_message
from bqpgap._core.solver import Handover

_log = logging.getLogger("bqpgap")

LOCAL_BUDGET = 1e8
"""The nominal nanoseconds that a part gets on this machine at least, so an easy one stays."""

POLL_SECONDS = 0.002
"""How often the coordinator looks for reports."""

RECALL_SECONDS = 0.7
"""How long stopped tasks have to hear of it, and then to report."""

SCHEDULER_SECONDS = 30.0
RECONNECT_SECONDS = 5.0
"""A scheduler is taken to be lost after this silence, or the shorter once the connection broke."""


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


def coordinate(client: Any, engines: list[str], handover: Handover) -> None:
    """Searches the tree of one part on the workers, to its end, a stop or their loss."""
    coordinator = _Coordinator(client, engines, handover)
    try:
        coordinator.search()
    except _SchedulerLostError as error:
        _log.warning("the Dask scheduler is lost (%s); the result is the best so far", error)
    finally:
        coordinator.recall()


class _SchedulerLostError(Exception):
    """The message has the cause."""


class _Coordinator:
    """It never waits for Dask, so no limit and no Ctrl-C does either."""

    def __init__(self, client: Any, engines: list[str], handover: Handover) -> None:
        self._client = client
        self._handover = handover
        self._dispatcher = Dispatcher(handover, engines)
        self._census = Census(client)
        self._running: dict[Any, tuple[int, Task]] = {}
        self._reports = 0
        self._error: BaseException | None = None
        as_completed = require("distributed", "A client").as_completed
        self._finished = as_completed(loop=client.loop, with_results=True, raise_errors=False)

    def search(self) -> None:
        started = time.monotonic()
        while not self._handover.should_stop():
            self._check_connection()
            self._census.update()
            if self._error is not None and self._census.is_current:
                raise self._error
            if self._error is None and self._census.slots is not None:
                self._submit(self._census.slots, time.monotonic() - started)
            self._collect()

    def recall(self) -> None:
        """Stops the tasks, and keeps what they report in time."""
        self._census.close()
        if not self._running or self._client.status != "running":
            return
        in_background(self._client, self._tell_workers())
        deadline = time.monotonic() + RECALL_SECONDS
        while self._running and self._census.slots and time.monotonic() < deadline:
            self._collect()
        for future in self._running:
            future.release()

    async def _tell_workers(self) -> None:
        await self._client.run(recall, self._dispatcher.search, on_error="ignore")

    def _check_connection(self) -> None:
        status, silence = self._client.status, self._census.silence
        if status not in ("running", "connecting"):
            raise _SchedulerLostError(f"the client is {status}")
        if silence > (SCHEDULER_SECONDS if status == "running" else RECONNECT_SECONDS):
            raise _SchedulerLostError(f"no answer for {silence:.0f} s")

    def _submit(self, slots: int, elapsed: float) -> None:
        """One task for each slot. Without workers one waits, so that an adaptive cluster wakes."""
        if self._client.status != "running":
            return
        tasks = list(self._dispatcher.tasks(max(slots, 1), len(self._running), elapsed))
        if not tasks:
            return
        # Dask would look through every list of a task for the keys of others.
        messages = [pickle.dumps(task) for _, task in tasks]
        try:
            futures = self._client.map(run_message, messages, version=own_version(), pure=False)
        except Exception:
            self._check_connection()
            raise
        self._running.update(zip(futures, tasks, strict=True))
        self._finished.update(futures)

    def _collect(self) -> None:
        if not self._finished.has_ready():
            time.sleep(POLL_SECONDS)
        while self._finished.has_ready():
            future, result = next(self._finished)
            ticket, task = self._running.pop(future)
            if isinstance(result, Report):
                self._reports += 1
                _log.debug("task %d took %.4f s", self._reports, result.seconds)
                self._dispatcher.accept(ticket, result)
                continue
            self._dispatcher.accept(ticket, Report(task.nodes))
            if self._error is None and not isinstance(result, CancelledError):
                # A worker with another version may be behind it, which a new census would name.
                _, error, traceback = result
                self._error = error.with_traceback(traceback)
                self._census.repeat()
