"""The warnings of our own, which point at the caller's line."""

import inspect
import warnings


class AmbiguousInputWarning(UserWarning):
    """The input can be read in two ways. The message says which was taken, and how to choose."""


class RoundingWarning(UserWarning):
    """Numbers had to be rounded. Every bound allows for that, and so holds for those given."""


class PenaltyWarning(UserWarning):
    """The answer breaks a row that the objective seems to hold as a penalty, which is too small."""


def warn(message: str, category: type[Warning]) -> None:
    """Warn at the innermost line outside the package, however deep in it the cause was found."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "bqpgap":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
