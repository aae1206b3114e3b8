"""SIGTERM during a call, which then ends as after Ctrl-C."""

import logging
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from bqpgap._core import runtime

_log = logging.getLogger("bqpgap")


def listen() -> bool:
    """Take the signal, if it would otherwise kill the process. After True, call `stop_listening`.

    A worker of a process pool is left to die: its parent wants no result, and some pools would
    catch the exception and keep the worker alive.
    """
    if threading.current_thread() is not threading.main_thread():
        return False
    pools = sys.modules.get("multiprocessing.process")
    return (pools is None or pools.parent_process() is None) and runtime.catch_sigterm()


def stop_listening() -> bool:
    """Whether the signal came. That is logged too, for a host that swallows the exception."""
    runtime.release_sigterm()
    if not runtime.sigterm_arrived():
        return False
    runtime.forget_sigterm()
    _log.warning("bqpgap: stopped by SIGTERM")
    return True


@contextmanager
def not_listening() -> Iterator[None]:
    """For work that never looks for the signal, which must then kill as it would without us."""
    listening = threading.current_thread() is threading.main_thread() and runtime.release_sigterm()
    try:
        if runtime.sigterm_arrived():
            raise KeyboardInterrupt
        yield
    finally:
        if listening:
            runtime.catch_sigterm()
