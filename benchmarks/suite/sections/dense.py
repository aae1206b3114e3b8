"""Long proofs of dense problems, and how well their time is foreseen."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import bqpgap
from suite import cases, generators, judges, ours
from suite.bench import Bench
from suite.cases import Case
from suite.figures import Figure, number, timed
from suite.instances import Instance, read_index
from suite.rows import Row
from suite.section import Section
from suite.trial import Answer, Clock, Contender

PROOF, FORECAST = "solve, two threads", "time_left"
"""The second has the estimated seconds of the whole run, in thousandths, as its count."""

TOLERANCE = 3


def run(bench: Bench) -> None:
    """The graphs of `dense150` in --data, and generated ones of the same families."""
    size = bench.pick(quick=50, full=125)
    families = ["g05"] if bench.options.quick else ["g05", "pm1d", "w05", "pw05"]
    instances = [generators.standard(family, size, bench.options.seed) for family in families]
    if not bench.options.quick:
        public = public_graphs(bench, "*_150.0")
        instances = public if bench.options.cases else instances + public
    for instance in instances:
        (row,) = bench.race(instance, [ours.solve(PROOF, threads=2)], judges.optimum)
        if row.status == "ok":
            tenth = Contender(FORECAST, partial(_forecast, row.seconds / 10))
            bench.race(instance, [tenth], judges.optimum)


def public_graphs(bench: Bench, usual: str) -> list[Instance]:
    return [case.load() for case in cases.chosen(bench, [usual], _cases)]


def _cases(folder: Path, _seed: int) -> Iterator[Case]:
    for entry in read_index(folder / "library"):
        if entry.matches(["dense150/*"]):
            known = entry.with_value_as_optimum()
            yield Case(Path(entry.path).name, math.inf, known.load)


def _forecast(seconds: float, instance: Instance, clock: Clock) -> Answer:
    result = clock(lambda: bqpgap.solve(instance.problem, time_limit=seconds, threads=2))
    left = result.time_left
    return ours.answer_from(result, None if left is None else round(1e3 * (result.seconds + left)))


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    proofs = {row.instance: row for row in timed(rows, PROOF)}
    if proofs:
        proven = [row.seconds for row in proofs.values() if row.status == "ok"]
        measured = f"{len(proven)} of {len(proofs)}, in up to {number(max(proven, default=0))} s"
        yield Figure("proven on two threads", measured, "1,800 s, aim 180")
    ratios = [row.count / 1e3 / proofs[row.instance].seconds for row in timed(rows, FORECAST)]
    if ratios:
        near = sum(1 / TOLERANCE <= ratio <= TOLERANCE for ratio in ratios)
        what = f"time foreseen within a factor of {TOLERANCE} after a tenth of it"
        yield Figure(what, f"{near} of {len(ratios)}", "nine in ten")


SECTION = Section(
    name="dense", title="Long proofs of dense problems", limits=(2, 1800), run=run, figures=figures
)
