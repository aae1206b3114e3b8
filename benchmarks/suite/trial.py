"""One contender on one subject, in a process of its own."""

import math
import multiprocessing
import os
import resource
import signal
import sys
import time
from collections.abc import Callable, Generator, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any, TypeVar

from bqpgap import SolverUnavailableError
from bqpgap._base.types import Signs
from suite.instances import Subject

T = TypeVar("T")

MOST_REPEATS = 7
GRACE = 1.0, 1.25
"""A contender is killed after its limit times the second number, plus the first in seconds."""

_processes = multiprocessing.get_context("forkserver")


@dataclass(frozen=True)
class Answer:
    """What a contender claims. `count` is its cells or nodes, and `finished` that it is done."""

    value: float = math.nan
    bound: float = math.nan
    sdp_bound: float = math.nan
    x: Signs | None = None
    count: int | None = None
    finished: bool = True
    note: str = ""


class WrongAnswer(Exception):
    """A contender's answer failed a check that was made in its own process."""


@dataclass
class Clock:
    """Times the call that a contender wraps in it. Set-up and checks stay outside."""

    limit: float
    repeat_for: float
    seconds: float = math.inf
    megabytes: float = math.nan

    def __call__(self, call: Callable[[], T]) -> T:
        """Keep the best time. A short call is made again until `repeat_for` seconds are spent."""
        _forget_peak()
        memory, spent = _peak_megabytes(), 0.0
        for repeat in range(MOST_REPEATS):
            signal.setitimer(signal.ITIMER_REAL, GRACE[0] + GRACE[1] * self.limit)
            start = time.perf_counter()
            result = call()
            seconds = time.perf_counter() - start
            signal.setitimer(signal.ITIMER_REAL, 0)
            if repeat == 0:
                self.megabytes = _peak_megabytes() - memory
            self.seconds, spent = min(self.seconds, seconds), spent + seconds
            if spent >= self.repeat_for:
                break
        return result


@dataclass(frozen=True)
class Contender:
    """`run` takes the subject and a Clock. `peer` is its name under --peers, and None for ours."""

    name: str
    run: Callable[[Any, Clock], Answer]
    peer: str | None = None
    limit: float | None = None


@dataclass(frozen=True)
class Trial:
    subject: Subject
    contender: Contender
    clock: Clock


@dataclass(frozen=True)
class Outcome:
    """`status` is "ok", "unfinished", "wrong", "failed" or "skipped"."""

    trial: Trial
    status: str
    answer: Answer = field(default_factory=Answer)
    seconds: float = math.nan
    megabytes: float = math.nan


def preload(modules: Iterable[str]) -> None:
    """Import these once, in the server that the trials are forked from."""
    # Some versions of Python do not hand sys.path to the server. It ignores a missing module.
    paths = str(Path(__file__).parents[1]), os.environ.get("PYTHONPATH")
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    _processes.set_forkserver_preload(list(modules))


def run_trials(trials: Iterable[Trial], jobs: int = 1) -> Generator[Outcome, None, None]:
    """The outcomes as they come. Closing the generator ends the trials that are still running."""
    waiting = iter(trials)
    running: dict[Any, tuple[Any, Trial]] = {}
    try:
        while True:
            while len(running) < jobs and (trial := next(waiting, None)):
                receiver, sender = _processes.Pipe(duplex=False)
                process = _processes.Process(target=_child, args=(trial, sender))
                process.start()
                running[receiver] = process, trial
                sender.close()
            if not running:
                return
            for ready in wait(list(running)):
                outcome = _collect(ready, *running[ready])
                del running[ready]
                yield outcome
    finally:
        for process, _ in running.values():
            _end(process)


def _child(trial: Trial, sender: "Connection[Any, Any]") -> None:
    # In a group of its own, the trial does not hear Ctrl-C and can be ended with all it started.
    os.setpgrp()
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    clock = trial.clock
    try:
        answer = trial.contender.run(trial.subject, clock)
        status = "ok" if answer.finished else "unfinished"
        sender.send((status, answer, clock.seconds, clock.megabytes))
    except (ImportError, SolverUnavailableError) as error:
        sender.send(("skipped", Answer(note=str(error))))
    except WrongAnswer as error:
        sender.send(("wrong", Answer(note=str(error))))
    except Exception as error:
        sender.send(("failed", Answer(note=f"{type(error).__name__}: {error}")))


def _collect(receiver: Any, process: Any, trial: Trial) -> Outcome:
    try:
        return Outcome(trial, *receiver.recv())
    except EOFError:
        process.join()
        if process.exitcode == -signal.SIGALRM:
            answer = Answer(finished=False, note="killed past the time limit")
            return Outcome(trial, "unfinished", answer, trial.clock.limit)
        return Outcome(trial, "failed", Answer(note=f"exit status {process.exitcode}"))
    finally:
        receiver.close()
        _end(process)


def _end(process: Any) -> None:
    process.kill()
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(process.pid, signal.SIGKILL)
    process.join()


def _forget_peak() -> None:
    """The peak of the set-up would hide that of the call. Only Linux can reset it."""
    with suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")


def _peak_megabytes() -> float:
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit
