"""What the programs that run one Python peer share. They need only NumPy and that peer.

Usage: python -m MODULE PEER LIMIT HARD_LIMIT REPEAT_FOR, in a folder that has the model. The answer
goes to answer.json.
"""

import importlib.metadata
import json
import signal
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")

MOST_REPEATS = 7


class Declined(Exception):
    """The peer cannot take this model."""


class Request(NamedTuple):
    peer: str
    limit: float
    hard_limit: float
    repeat_for: float

    def timed(self, call: Callable[[], T]) -> tuple[T, float]:
        """The result, and the best time. The process ends if a call passes the hard limit."""
        times: list[float] = []
        while not times or (sum(times) < self.repeat_for and len(times) < MOST_REPEATS):
            signal.setitimer(signal.ITIMER_REAL, self.hard_limit)
            start = time.perf_counter()
            result = call()
            times.append(time.perf_counter() - start)
            signal.setitimer(signal.ITIMER_REAL, 0)
        return result, min(times)


def version(package: str) -> str:
    return f"{package} {importlib.metadata.version(package)}"


def main(answer: Callable[[Request], dict[str, Any]]) -> None:
    try:
        result = answer(Request(sys.argv[1], *map(float, sys.argv[2:])))
    except (Declined, ModuleNotFoundError) as reason:
        result = {"declined": str(reason)}
    Path("answer.json").write_text(json.dumps(result))
