"""Errors and the log on standard error, and a standard output that holds only results."""

import ctypes
import io
import logging
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress

from bqpgap._base.errors import SolverUnavailableError
from bqpgap._results.figures import plain

USER_ERRORS = (ValueError, OSError, MemoryError, SolverUnavailableError)
"""What the user can mend. Anything else is a fault of ours, and keeps its traceback."""


def complain(error: BaseException | str, about: str | None = None) -> None:
    """One line on standard error, which names the file `about` unless the message does."""
    text = str(error)
    if isinstance(error, MemoryError):
        text = "out of memory"
    elif isinstance(error, OSError) and error.filename and error.strerror:
        text = f"{error.filename}: {error.strerror}"
    if about is not None and about not in text:
        text = f"{about}: {text}"
    print(f"bqpgap: {plain(text)}", file=sys.stderr, flush=True)


@contextmanager
def detail_logged(wanted: bool) -> Iterator[None]:
    """Send the library's log to standard error, if that is wanted."""
    if not wanted:
        yield
        return
    logger, handler = logging.getLogger("bqpgap"), logging.StreamHandler()
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.DEBUG)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


@contextmanager
def warnings_as_lines(about: str) -> Iterator[None]:
    """Show a warning as `complain` does. The line of Python that it points at is ours."""
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: complain(f"warning: {message}", about)
        yield


@contextmanager
def solvers_hushed(shown: bool = False) -> Iterator[None]:
    """Keep what outside solvers print off standard output: drop it, or show it as a log."""
    saved = os.dup(1)
    try:
        if shown:
            os.dup2(2, 1)
        else:
            discard(1)
        with redirect_stdout(sys.stderr if shown else io.StringIO()):
            yield
    finally:
        # Into a pipe, C holds its output back, and would write it among ours later.
        ctypes.CDLL(None).fflush(None)
        os.dup2(saved, 1)
        os.close(saved)


def hush_at_exit() -> None:
    """Fortran and C++ have buffers of their own, which they empty only as the process ends."""
    with suppress(OSError, ValueError):
        sys.stdout.flush()
    discard(1)


def discard(descriptor: int) -> None:
    """Send whatever is written to this file descriptor nowhere."""
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), descriptor)
