"""Errors and the log on standard error, and a standard output that holds only results."""

import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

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
def solvers_hushed() -> Iterator[None]:
    """Drop what outside solvers write to standard output from C, where it would break the JSON."""
    saved = os.dup(1)
    try:
        discard(1)
        yield
    finally:
        os.dup2(saved, 1)
        os.close(saved)


def discard(descriptor: int) -> None:
    """Send whatever is written to this file descriptor nowhere."""
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), descriptor)
