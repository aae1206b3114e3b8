"""The errors of our own, and the import of optional packages."""

import importlib
from typing import Any


class SolverUnavailableError(RuntimeError):
    """A solver, its licence or an optional package is missing. The message says what to install."""


class SolverFailedError(RuntimeError):
    """An outside SDP solver failed, or ended without an answer."""


class Interrupted(KeyboardInterrupt):
    """The KeyboardInterrupt that Ctrl-C or SIGTERM raises. `result` is the best result so far."""

    def __init__(self, result: Any = None) -> None:
        super().__init__()
        self.result = result


def require(module: str, purpose: str) -> Any:
    """Import an optional module, or say how to get it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise SolverUnavailableError(
            f"{purpose} needs {package}, which is not installed: pip install {package}"
        ) from error
