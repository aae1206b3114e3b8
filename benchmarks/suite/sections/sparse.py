"""Exact solves of sparse problems, shuffled and flipped, and the speed of elimination."""

import math
from collections.abc import Iterator, Sequence

from suite import generators, judges, ours, peak, sparse_cases
from suite.bench import Bench
from suite.cases import is_named
from suite.figures import Figure, number, timed
from suite.markdown import table
from suite.rows import Row
from suite.section import Section

TARGETS = {
    "QPLIB_3642": "10 s, aim 0.4",
    "QPLIB_3693": "10 s, aim 1",
    "QPLIB_3850": "10 s, aim 2.4",
    "torus-30": "10 s, aim 1",
    "torus-gauss-50": "10 s, aim 1",
    "chimera-8": "10 s, aim 1",
    "torus3-7": "60 s, aim 5",
    "t3g7_*": "60 s, aim 5",
    "torus-gauss-100": "0.1 % in 60 s, aim proven",
    "chimera-16": "0.5 % in 60 s, aim proven",
    "segmentation-256": "0.3 s",
}

QPLIB_SECONDS = 30


def run(bench: Bench) -> None:
    options = bench.options
    usual = bench.pick(quick=["QPLIB_3852", "segmentation-128-mixed"], full=["*"])
    for case in sparse_cases.chosen(bench, usual):
        limit = min(options.time_limit or case.limit, bench.limit)
        copies = [
            ours.solve_shuffled(f"solve, copy {k + 1}" if k else "solve", (options.seed, k), limit)
            for k in range(options.shuffles)
        ]
        bench.race(case.load(), copies, judges.optimum)
    if not options.cases or is_named(sparse_cases.KERNEL, options.cases):
        narrow = generators.band(*bench.pick(quick=(100, 12), full=(600, 24)), options.seed)
        bench.race(narrow, [ours.solve_shuffled("solve", (options.seed, 0))], judges.optimum)
        bench.race(peak.MACHINE, bench.pick(quick=[], full=peak.LIMITS), judges.in_the_trial)


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    solves = [row for row in rows if row.solver == "solve" and row.status != "skipped"]
    tournaments = [row for row in solves if row.family == sparse_cases.TOURNAMENTS]
    if qplib := tournaments + [row for row in solves if row.family == sparse_cases.OTHER_QPLIB]:
        proven = sum(row.status == "ok" and row.seconds <= QPLIB_SECONDS for row in qplib)
        what = f"QPLIB's QUBOs proven within {QPLIB_SECONDS} s each"
        yield Figure(what, f"{proven} of {len(qplib)}", "21 of 23")
    if tournaments:
        done = [row.seconds for row in tournaments if row.status == "ok"]
        measured = f"{len(done)} of {len(tournaments)} in {number(sum(done))} s"
        yield Figure("the tournaments together", measured, "aim 15 in 10 s")
    for pattern, target in TARGETS.items():
        for row in solves:
            if is_named(row.instance, [pattern]):
                yield Figure(row.instance, _verdict(row), target)
    yield from _kernel_figures(rows)


def _kernel_figures(rows: Sequence[Row]) -> Iterator[Figure]:
    """Nodes are table entries where only elimination ran. The time is that of the whole solve."""
    alone = [row for row in timed(rows, "solve") if row.note == "elimination"]
    limits = [row for row in rows if row.family == peak.MACHINE.family and row.timed]
    largest = max(alone, key=lambda row: row.count, default=None)
    if largest:
        yield Figure("elimination: entries a second", f"{_rate(largest):.3g} on {largest.instance}")
    for limit in limits:
        share = f"; elimination has {_rate(largest) / _rate(limit):.0%} of it" if largest else ""
        yield Figure(f"{limit.solver}: entries a second", f"{_rate(limit):.3g}{share}")


def _rate(row: Row) -> float:
    return row.count / row.seconds


def _gap(row: Row) -> str:
    gap = abs(row.value - row.bound) / max(abs(row.value), 1)
    return "" if math.isnan(gap) or row.status == "ok" else f"{number(100 * gap)} %"


def _verdict(row: Row) -> str:
    if row.status == "unfinished":
        return f"gap {_gap(row) or 'unknown'} after {number(row.seconds)} s"
    return f"proven in {number(row.seconds)} s" if row.status == "ok" else row.status


def gap_table(rows: Sequence[Row]) -> str:
    """One line a trial. The note of `solve` names the engines that ran."""
    header = "instance", "n", "solver", "status", "seconds", "value", "gap", "count", "note"
    lines = [
        (
            *(row.instance, row.n or "", row.solver, row.status, number(row.seconds)),
            "" if math.isnan(row.value) else f"{row.value:.12g}",
            *(_gap(row), number(row.count), row.note),
        )
        for row in rows
    ]
    return table(header, lines)


SECTION = Section(
    name="sparse",
    title="Sparse problems",
    limits=(1, 60),
    run=run,
    figures=figures,
    pooled=True,
    table=gap_table,
)
