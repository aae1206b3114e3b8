"""Exact solves of problems with rows, shuffled, and of the same models as penalised QUBOs."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from suite import judges, ours, row_cases
from suite.bench import Bench
from suite.figures import Figure, number
from suite.rows import Row, grouped
from suite.section import Section
from suite.sections.sparse import gap_table

WORKLOAD_SECONDS, LIBRARY_SECONDS = 10, 60

NEAR = 0.15
"""A bound that is within this share of the best known value."""

QAPLIB_TARGETS = {12: "10 s", 15: "300 s", 16: "aim 60 s"}


def run(bench: Bench) -> None:
    options = bench.options
    cases = row_cases.chosen(bench, bench.pick(quick=["densest-100*"], full=["*"]))
    for limit in dict.fromkeys(case.limit for case in cases):
        solve = ours.solve_with_rows("solve", (options.seed, 0))
        solve = replace(solve, limit=min(options.time_limit or limit, bench.limit))
        bench.sweep((case.load() for case in cases if case.limit == limit), solve, judges.optimum)


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    ran = [row for row in rows if row.status != "skipped"]
    families = grouped(ran, lambda row: row.family)
    yield from _workload_figures([row for row in ran if row.family not in row_cases.LIBRARIES])
    if linear := families.get(row_cases.LINEAR):
        what = row_cases.LINEAR
        yield Figure(f"{what}: proven", _proven(linear, LIBRARY_SECONDS), "16 of 24, in 60 s each")
        reached = [row.value <= row.best_known for row in linear]
        yield Figure(f"{what}: best known value reached", _count(reached, linear), "22 of 24")
        near = [row.best_known - row.bound <= NEAR * abs(row.best_known) for row in linear]
        yield Figure(f"{what}: bound within {NEAR:.0%} of it", _count(near, linear), "20 of 24")
    sizes = grouped(families.get(row_cases.QAPLIB, []), lambda row: math.isqrt(row.n))
    for size, group in sorted(sizes.items()):
        yield Figure(f"qaplib, size {size}: proven", _proven(group), QAPLIB_TARGETS.get(size, ""))
    if quadratic := families.get(row_cases.QUADRATIC):
        what = row_cases.QUADRATIC
        both = [math.isfinite(row.value - row.bound) for row in quadratic]
        yield Figure(f"{what}: a point and a bound", _count(both, quadratic), "all, in 60 s each")
        yield Figure(f"{what}: proven", _proven(quadratic), "aim all")


def _workload_figures(rows: Sequence[Row]) -> Iterator[Figure]:
    if rows:
        target = f"all within {WORKLOAD_SECONDS} s, aim 1"
        yield Figure("workloads in both forms: proven", _proven(rows, WORKLOAD_SECONDS), target)
    models = grouped(rows, lambda row: row.instance.replace(row_cases.PENALISED, ""))
    pairs = {name: forms for name, forms in models.items() if len(forms) == 2}
    uneven = [name for name, forms in pairs.items() if not _are_even(forms)]
    if pairs:
        measured = f"{len(pairs) - len(uneven)} of {len(pairs)}"
        measured += f"; not {', '.join(uneven)}" if uneven else ""
        yield Figure("the slower form takes under 1 s, or 3 times the faster", measured, "all")


def _are_even(forms: Sequence[Row]) -> bool:
    faster, slower = sorted(row.seconds for row in forms)
    return all(row.status == "ok" for row in forms) and (slower < 1 or slower <= 3 * faster)


def _count(holds: Sequence[bool], rows: Sequence[Row]) -> str:
    """An answer that failed its checks counts for nothing."""
    return f"{sum(h and row.timed for h, row in zip(holds, rows, strict=True))} of {len(rows)}"


def _proven(rows: Sequence[Row], within: float = math.inf) -> str:
    times = [row.seconds for row in rows if row.status == "ok" and row.seconds <= within]
    slowest = f", the slowest in {number(max(times))} s" if times else ""
    return f"{len(times)} of {len(rows)}{slowest}"


SECTION = Section(
    name="rows",
    title="Problems with rows",
    limits=(1, LIBRARY_SECONDS),
    run=run,
    figures=figures,
    pooled=True,
    table=gap_table,
)
