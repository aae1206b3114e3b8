"""SIGTERM as Ctrl-C, for the whole of a command."""

import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

REPEAT_SECONDS = 1.0
"""`timeout` sends the signal twice in a row. One that comes later than this is a second request."""


class Termination:
    """Remembers the signal, since the library raises the same exception for both."""

    def __init__(self) -> None:
        self._arrival = math.inf

    @property
    def requested(self) -> bool:
        return self._arrival < math.inf

    @contextmanager
    def as_ctrl_c(self) -> Iterator[None]:
        """Does nothing if the signal is ignored, or a program that calls `main` handles it."""
        on_main_thread = threading.current_thread() is threading.main_thread()
        if not on_main_thread or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
            yield
            return
        signal.signal(signal.SIGTERM, self._handle)
        try:
            yield
        finally:
            signal.signal(signal.SIGTERM, signal.SIG_DFL)

    def _handle(self, number: int, frame: object) -> None:
        if not self.requested:
            self._arrival = time.monotonic()
            raise KeyboardInterrupt
        if time.monotonic() > self._arrival + REPEAT_SECONDS:
            signal.signal(number, signal.SIG_DFL)
            signal.raise_signal(number)
