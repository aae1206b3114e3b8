"""A peer as a program of its own, with a cap on time and on memory."""

import json
import os
import resource
import signal
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from bqpgap import SolverUnavailableError
from suite.options import Options
from suite.trial import GRACE, Clock

IMPORT_SECONDS = 20
"""What a Python peer may take to load, before its own clock starts."""


def hard_limit(clock: Clock) -> float:
    return GRACE[0] + GRACE[1] * clock.limit


def execute(command: Sequence[str | Path], folder: Path, seconds: float, megabytes: int) -> str:
    """Its output. Raises `subprocess.TimeoutExpired` if it had to be ended."""

    def cap_memory() -> None:
        with suppress(ValueError):  # macOS has no such cap.
            resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))

    # A Python peer sees the suite's workers, and nothing else of the suite's own path.
    env = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    done = subprocess.run(
        command, cwd=folder, env=env, capture_output=True, timeout=seconds, preexec_fn=cap_memory
    )
    if done.returncode == -signal.SIGALRM:
        raise subprocess.TimeoutExpired(command, seconds)
    if done.returncode != 0:
        last_words = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise RuntimeError(f"exit status {done.returncode} within {megabytes} MB. {last_words}")
    return done.stdout.decode(errors="replace")


def ask_worker(module: str, peer: str, options: Options, clock: Clock, folder: Path) -> Any:
    """The answer of a module that is built on `worker.py`. It sets the clock's seconds."""
    hard = hard_limit(clock)
    command = [options.peer_python, "-sBm", f"suite.peers.{module}"]
    command += [peer, clock.limit, hard, clock.repeat_for]
    seconds = IMPORT_SECONDS + clock.repeat_for + hard
    execute(list(map(str, command)), folder, seconds, options.peer_memory)
    found = json.loads((folder / "answer.json").read_text())
    if "declined" in found:
        raise SolverUnavailableError(found["declined"])
    clock.seconds = found["seconds"]
    return found
