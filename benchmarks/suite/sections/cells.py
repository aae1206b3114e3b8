"""Cell enumeration: counting, listing, and the distance by visiting every cell."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

import bqpgap
from suite import generators, judges, ours, peak
from suite.bench import Bench
from suite.figures import Figure, number, speedup, speedup_on_each, timed
from suite.instances import Arrangement
from suite.peers import baseline, enumerators
from suite.rows import Row
from suite.section import Section
from suite.trial import Answer, Clock, Contender, WrongAnswer


def _list(arrangement: Arrangement, clock: Clock) -> Answer:
    signs = clock(lambda: bqpgap.cells(arrangement.A, arrangement.b))
    distinct = len(set(map(bytes, np.packbits(signs > 0, axis=1))))
    if distinct != len(signs):
        raise WrongAnswer("it lists a cell twice")
    return Answer(count=distinct)


def _stream(arrangement: Arrangement, clock: Clock) -> Answer:
    A, b = arrangement.A, arrangement.b
    return Answer(count=clock(lambda: sum(map(len, bqpgap.iter_cells(A, b)))))


def _nearest(arrangement: Arrangement, clock: Clock) -> Answer:
    """The hyperplanes are those of the flat b + span A. The exclusion search checks the answer."""
    V, x0 = arrangement.A, arrangement.b
    found = clock(lambda: bqpgap.distance(V, x0, method="enumerate", threads=1))
    expected = bqpgap.distance(V, x0, method="exclude", threads=1)
    if not math.isclose(found.value, expected.value, rel_tol=judges.DISTANCE_TOLERANCE):
        raise WrongAnswer(f"it found {found.value}, and the exclusion search {expected.value}")
    return Answer(value=found.value, bound=found.lower, finished=found.exact)


LIST = Contender("cells", _list)
STREAM = Contender("iter_cells", _stream)
NEAREST = Contender("distance by enumeration", _nearest)

MULTIPLY_ADDS_A_ROW = 9
"""For each vertex at rank 4. There are about as many vertices as cells."""


def run(bench: Bench) -> None:
    general_tools = [enumerators.LP, enumerators.QHULL]
    generic = generators.generic_arrangement(bench.pick(quick=12, full=20), 3)
    degenerate = generators.threshold_arrangement(bench.pick(quick=3, full=4))
    for small in generic, degenerate:
        bench.race(small, [LIST, *general_tools], judges.cell_count)

    plain = baseline.contender(bench.options, baseline.GENERIC_CELLS)
    medium = generators.generic_arrangement(bench.pick(quick=40, full=60), 4)
    bench.race(medium, [NEAREST, ours.count_cells(), LIST, plain], judges.cell_count)

    large = generators.threshold_arrangement(bench.pick(quick=5, full=6))
    bench.race(large, [ours.count_cells(), STREAM], judges.cell_count)
    bench.race(peak.MACHINE, bench.pick(quick=[], full=[peak.MULTIPLY_ADDS]), judges.in_the_trial)


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    medium = [row for row in rows if row.instance == "generic n=60 r=4"]
    for contender, target in (NEAREST, "20, aim 100"), (LIST, "10"):
        yield from speedup(
            "generic n=60 r=4", medium, contender.name, baseline.GENERIC_CELLS, target
        )
    searches, lists = timed(medium, NEAREST.name), timed(medium, LIST.name)
    limits = timed(rows, peak.MULTIPLY_ADDS.name)
    for row, listed, limit in zip(searches, lists, limits, strict=False):
        cell = 1e9 * row.seconds / listed.count
        least = 1e9 * MULTIPLY_ADDS_A_ROW * row.n * limit.seconds / limit.count
        what = f"{row.instance}: {row.solver}, and the limit of its multiply-adds"
        yield Figure(what, f"{number(cell)} and {number(least)} ns a cell")
    for peer in enumerators.LP, enumerators.QHULL:
        yield from speedup_on_each(rows, LIST.name, peer.name)
    for row in timed(rows, STREAM.name):
        measured = f"{number(row.seconds)} s, {row.megabytes:.0f} MB added"
        target = "60 s, aim 10; constant memory" if row.instance == "threshold d=6" else ""
        what = f"{row.instance}: every cell by {row.solver}"
        yield Figure(what, measured if row.status == "ok" else "unfinished", target)


SECTION = Section(name="cells", title="Cell enumeration", limits=(3, 60), run=run, figures=figures)
