"""One solve against the same in ten slices, each of which goes on from a checkpoint."""

import tempfile
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import bqpgap
from suite import generators, judges, ours
from suite.bench import Bench
from suite.figures import Figure, speedup_on_each
from suite.instances import Instance
from suite.rows import Row
from suite.section import Section
from suite.trial import Answer, Clock, Contender, WrongAnswer

SLICES = 10
WHOLE, SLICED = "one run", "ten slices"


def _sliced(seconds: float, instance: Instance, clock: Clock) -> Answer:
    """Each slice but the last has a tenth of the `seconds` that one run took."""
    problem = instance.problem

    def run_all() -> list[bqpgap.SolveResult]:
        with tempfile.TemporaryDirectory() as folder:
            solve = partial(bqpgap.solve, problem, threads=1, checkpoint=Path(folder, "state"))
            limits = [seconds / SLICES] * (SLICES - 1) + [clock.limit]
            return [solve(time_limit=limit) for limit in limits]

    results = clock(run_all)
    bounds = [problem._sign * result.bound for result in results]
    if bounds != sorted(bounds):
        raise WrongAnswer(f"the bound fell between slices: {bounds}")
    return ours.answer_from(results[-1], sum(result.nodes for result in results))


def run(bench: Bench) -> None:
    generated = [generators.standard("g05", bench.pick(quick=90, full=130))]
    for instance in bench.published(*bench.options.match or []) or generated:
        (whole,) = bench.race(instance, [ours.solve(WHOLE)], judges.optimum)
        if whole.status == "ok":
            bench.race(
                instance, [Contender(SLICED, partial(_sliced, whole.seconds))], judges.optimum
            )


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    for figure in speedup_on_each(rows, WHOLE, SLICED, "at most 1.3, on a long solve"):
        yield figure._replace(what=figure.what.replace(f"{WHOLE} against {SLICED}", WHAT))


WHAT = f"the time of {SLICED} over that of {WHOLE}"
SECTION = Section(name="slices", title="Checkpoints", limits=(3, 120), run=run, figures=figures)
