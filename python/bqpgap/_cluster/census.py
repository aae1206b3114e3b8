"""The workers of a cluster: how many threads they have, and whether they run our release.

A task and its report mean the same only to the same release. Dask compares the versions of a fixed
list of packages, and only warns.
"""

import asyncio
import logging
import time
from collections.abc import Callable, Coroutine
from concurrent.futures import Future
from contextlib import suppress
from typing import Any, TypeVar

_log = logging.getLogger("bqpgap")

T = TypeVar("T")

CENSUS_SECONDS = 1.0
"""How often the workers are counted."""

PROBE_SECONDS = 10.0
"""A worker that has not told its version in this time is asked again at the next census."""


def _probe() -> Callable[[], str]:
    """A local function travels by value, so this one runs beside any release, or none."""

    def version() -> str:
        try:
            return f"bqpgap {__import__('bqpgap').__version__}"
        except ImportError:
            return "no bqpgap"

    return version


own_version = _probe()


def refusal(worker: str, theirs: str, ours: str) -> str:
    return f"the Dask worker {worker} has {theirs}, but the calling machine has {ours}"


def in_background(client: Any, request: Coroutine[Any, Any, T]) -> "Future[T]":
    """Starts a request on the client's event loop, where its methods return awaitables."""
    return asyncio.run_coroutine_threadsafe(request, client.loop.asyncio_loop)


class Census:
    """It asks in the background, and so also shows whether the scheduler is alive."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._approved: set[str] = set()
        self._request: Future[int] | None = None
        self._due = self._heard = time.monotonic()
        self.slots: int | None = None
        """The threads of all workers, once they have been counted."""
        self.is_current = False
        """Whether one has ended since the last `repeat`."""

    @property
    def silence(self) -> float:
        return time.monotonic() - self._heard

    def update(self) -> None:
        """Raises ValueError for a worker with another version."""
        if self._request is None and time.monotonic() >= self._due:
            self._request = in_background(self._client, self._count())
        if self._request is None or not self._request.done():
            return
        request, self._request = self._request, None
        self._due = time.monotonic() + CENSUS_SECONDS
        try:
            slots = request.result()
        except _OtherVersionError as error:
            raise ValueError(str(error)) from None
        except Exception:
            return  # A closing client fails in many ways. The silence will tell.
        if slots == 0 and self.slots != 0:
            _log.warning("the Dask cluster has no workers; waiting for one")
        self.slots, self.is_current = slots, True

    def repeat(self) -> None:
        self.close()
        self._due, self.is_current = time.monotonic(), False

    def close(self) -> None:
        if self._request is not None:
            self._request.cancel()
            self._request = None

    async def _count(self) -> int:
        threads: dict[str, int] = await self._client.nthreads()
        self._heard = time.monotonic()
        if strangers := sorted(threads.keys() - self._approved):
            with suppress(TimeoutError):
                asking = self._client.run(own_version, workers=strangers, on_error="ignore")
                self._approve(await asyncio.wait_for(asking, PROBE_SECONDS))
        return sum(threads.values())

    def _approve(self, versions: dict[str, str]) -> None:
        for worker, version in versions.items():
            if version != own_version():
                raise _OtherVersionError(refusal(worker, version, own_version()))
            self._approved.add(worker)


class _OtherVersionError(ValueError):
    """The message names the worker."""
