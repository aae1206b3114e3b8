"""The progress bar."""

import math
import os
import sys
from contextlib import suppress
from typing import Any

from bqpgap._results.figures import duration, figure, gap_figure

DELAY = 0.5
"""Seconds before the bar appears. On shorter work it would only flicker."""


class ProgressBar:
    """Shows the bound, the best value, the gap and the time left on standard error, until the end.

    With a time limit the bar fills as the time passes. Without one, only the figures move.
    """

    def __init__(self, sign: float, time_limit: float | None) -> None:
        self._sign = sign
        self._time_limit = time_limit
        self._bar: Any = None

    def show(self, seconds: float, bound: float, value: float, left: float | None = None) -> None:
        """Take a report in the core's terms."""
        if seconds < DELAY:
            return
        bound, value = self._sign * bound, self._sign * value
        text = (
            f"{seconds:.1f} s  bound {figure(bound)}  best {figure(value)}"
            f"  gap {gap_figure(bound, value)}"
        )
        if left is not None:
            text += f"  left {duration(left)}"
        if self._bar is None:
            self._bar = self._open(text)
        self._bar.n = min(seconds, self._bar.total or math.inf)
        self._bar.set_description_str(text)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()

    def _open(self, text: str) -> Any:
        from tqdm import tqdm

        limited = self._time_limit is not None and math.isfinite(self._time_limit)
        return tqdm(
            desc=text,
            total=self._time_limit if limited else None,
            bar_format="{desc} |{bar}| {total:g} s" if limited else "{desc}",
            leave=False,
            **_size(),
        )


def _size() -> dict[str, Any]:
    """Follow the terminal. One that reports no size, as in some containers, would get no bar."""
    with suppress(OSError, ValueError, AttributeError):
        if 0 in os.get_terminal_size(sys.stderr.fileno()):
            return {"ncols": 80, "nrows": 24}
    return {"dynamic_ncols": True}
