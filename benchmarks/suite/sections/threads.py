"""Each parallel search on 1, 2, 4, ... threads."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from bqpgap._base import runtime
from suite import generators, judges, ours
from suite.bench import Bench
from suite.figures import Figure, speedup_on_each
from suite.rows import Row
from suite.section import Section

TARGETS = {
    "exclude": "1.7",
    "solve": "1.7, on a solve longer than 1 s",
    "lifted": "1.6, on a solve of 10 s",
    "elimination": "1.6, on a solve of 10 s",
    "cycles": "1.6, on a solve of 10 s",
}

REPEAT_FOR, ROOT_REPEAT_FOR = 10, 20
"""Seconds. The ratios here are near enough to their targets for one slow call to decide them."""

LARGE_TORI = [(150, 1), (150, 2), (150, 3)]
"""Sides and seeds."""

ROOT_LIMIT = 60
"""Seconds, for the solves that end at the root."""


def run(bench: Bench) -> None:
    bench = replace(bench, repeat_for=REPEAT_FOR)
    cores = max(2, runtime.thread_count(None))
    counts = [2**power for power in range(bench.pick(quick=2, full=cores.bit_length()))]

    flat = generators.flat(120, bench.pick(quick=10, full=11))
    searches = [ours.distance(f"exclude, threads={t}", method="exclude", threads=t) for t in counts]
    bench.race(flat, searches, judges.distance)

    arrangement = generators.generic_arrangement(bench.pick(quick=80, full=200), 4)
    counters = [ours.count_cells(f"count_cells, threads={t}", t) for t in counts]
    bench.race(arrangement, counters, judges.cell_count)

    generated = [generators.standard("g05", bench.pick(quick=90, full=100))]
    for instance in bench.published("g05_100/*.[13]") or generated:
        solvers = [ours.solve(f"solve, threads={t}", threads=t) for t in counts]
        bench.race(instance, solvers, judges.optimum)

    # Each engine closes these at the root. The last rounds on a torus are erratic, so there are
    # several tori.
    assignment = generators.tree_assignment(bench.pick(quick=8, full=24))
    narrow = generators.band(*bench.pick(quick=(100, 12), full=(6000, 28)))
    tori = [generators.torus(*size) for size in bench.pick(quick=[(20, 0)], full=LARGE_TORI)]
    roots = [("lifted", assignment), ("elimination", narrow), *(("cycles", t) for t in tori)]
    for engine, instance in roots:
        solvers = [ours.solve(f"{engine}, threads={t}", ROOT_LIMIT, threads=t) for t in counts]
        replace(bench, repeat_for=ROOT_REPEAT_FOR).race(instance, solvers, judges.optimum)


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    for solver in dict.fromkeys(row.solver for row in rows):
        search, _, threads = solver.partition(", threads=")
        if threads != "1":
            target = TARGETS.get(search, "") if threads == "2" else ""
            yield from speedup_on_each(rows, solver, f"{search}, threads=1", target)


SECTION = Section(name="threads", title="Threads", limits=(2, 20), run=run, figures=figures)
