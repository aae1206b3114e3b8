"""How late `solve` and `bound` return after a time limit or Ctrl-C, on the largest problems."""

import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

import bqpgap
from suite import generators, judges
from suite.bench import Bench
from suite.figures import Figure, number
from suite.instances import Subject
from suite.rows import Row, grouped
from suite.section import Section
from suite.trial import Answer, Clock, Contender, WrongAnswer

Call = Callable[..., bqpgap.Result]

CALLS: dict[str, Call] = {"solve": bqpgap.solve, "bound": bqpgap.bound}
CTRL_C = "Ctrl-C"


@dataclass(frozen=True)
class Recipe(Subject):
    """A problem that each trial builds for itself, as it is too large to send to a process."""

    size: int
    dense: bool
    balanced: bool

    @property
    def n(self) -> int:
        return self.size

    def build(self) -> bqpgap.Problem:
        if self.dense:
            entries = np.random.default_rng(self.size).integers(-50, 51, (self.size, self.size))
            problem = bqpgap.Problem(entries + entries.T)
        else:
            problem = generators.sparse_graph(self.size, 6).problem
        return problem.subject_to([np.ones(self.size)], [0]) if self.balanced else problem


def _recipe(size: int, dense: bool, balanced: bool) -> Recipe:
    family = "dense" if dense else "sparse"
    name = f"{family} {size:,}" + (" with a row" if balanced else "")
    return Recipe(name, family, size, dense, balanced)


def _checked(problem: bqpgap.Problem, result: bqpgap.Result) -> Answer:
    if result.x is not None:
        gap = result.bound - result.value if problem.maximize else result.value - result.bound
        if gap < 0 or not problem.is_feasible(result.x):
            raise WrongAnswer("its point is infeasible, or better than its bound")
    note = "no point" if result.x is None else ""
    return Answer(result.value, result.bound, result.sdp_bound, note=note)


def _limited(call: Call, seconds: float, recipe: Recipe, clock: Clock) -> Answer:
    problem, clock.repeat_for = recipe.build(), 0
    return _checked(problem, clock(lambda: call(problem, time_limit=seconds)))


def _interrupted(call: Call, seconds: float, recipe: Recipe, clock: Clock) -> Answer:
    problem, clock.repeat_for = recipe.build(), 0
    # A process that was started in the background ignores the signal.
    signal.signal(signal.SIGINT, signal.default_int_handler)

    def run_until_signal() -> bqpgap.Result:
        timer = threading.Timer(seconds, os.kill, (os.getpid(), signal.SIGINT))
        timer.start()
        try:
            return call(problem, time_limit=None)
        except bqpgap.Interrupted as interrupt:
            result: bqpgap.Result = interrupt.result
            return result
        finally:
            timer.cancel()

    return _checked(problem, clock(run_until_signal))


def run(bench: Bench) -> None:
    limits = bench.pick(quick=[0.1], full=[0.1, 1, 3])
    signals = bench.pick(quick=[0.1], full=[0.3, 2])
    contenders = [
        Contender(f"{name}, {kind} at {seconds:g} s", partial(trial, call, seconds))
        for name, call in CALLS.items()
        for kind, trial, moments in (("limit", _limited, limits), (CTRL_C, _interrupted, signals))
        for seconds in moments
    ]
    sizes = bench.pick(quick=[(3000, False)], full=[(4000, True), (5000, False), (200_000, False)])
    for size, dense in sizes:
        for balanced in bench.pick(quick=[True], full=[False, True]):
            bench.race(_recipe(size, dense, balanced), contenders, judges.in_the_trial)


def _delay(row: Row) -> float:
    """The seconds past the moment that the contender's name ends in."""
    return max(row.seconds - float(row.solver.split()[-2]), 0)


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    timed = (row for row in rows if row.timed)
    for instance, own in grouped(timed, lambda row: row.instance).items():
        for by_signal, group in grouped(own, lambda row: CTRL_C in row.solver).items():
            worst = max(group, key=_delay)
            what, target = ("Ctrl-C", "1 s") if by_signal else ("a time limit", "0.3 s")
            measured = f"{number(_delay(worst))} s ({worst.solver})"
            yield Figure(f"{instance}: longest delay after {what}", measured, target)
        peak = np.nanmax([0, *(row.megabytes for row in own)])
        yield Figure(f"{instance}: peak memory", f"{peak:.0f} MB added")


SECTION = Section(
    name="limits",
    title="Time limits and Ctrl-C",
    limits=(5, 10),
    run=run,
    figures=figures,
    pooled=True,
)
