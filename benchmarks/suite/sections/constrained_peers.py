"""Exact solves of problems with rows against other solvers, in the same run."""

import statistics
from collections.abc import Iterator, Sequence

from suite import judges, ours, plots, row_cases
from suite.bench import Bench
from suite.figures import Figure, number
from suite.peers import constrained
from suite.rows import Row, grouped
from suite.section import Section
from suite.sections.sparse import gap_table

USUAL = (
    *("independent-100", "tsp-12", "colouring-30", "bisection-150", "portfolio-200"),
    *("knapsack-100", "quadratic-knapsack-100", "cover-200"),
    *("nug12", "QPLIB_3883", "QPLIB_7139", "QPLIB_3614", "QPLIB_1976"),
)
"""One of a kind. Those of QPLIB are an ordering, a path, a generalised assignment, and one with
quadratic rows."""

SHIFT = 1
"""Seconds, which keep the shortest times from deciding a geometric mean."""


def run(bench: Bench) -> None:
    options, seed = bench.options, (bench.options.seed, 0)
    contenders = [ours.solve_with_rows("solve", seed), *constrained.contenders(options, seed)]
    for case in row_cases.chosen(bench, bench.pick(quick=["knapsack-100"], full=USUAL)):
        bench.race(case.load(), contenders, judges.optimum, options.jobs)


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    """Each peer is compared with `solve` on the instances that it took."""
    ran = [row for row in rows if row.status != "skipped"]
    solves = {row.instance: row for row in ran if not row.peer}
    for peer, theirs in grouped((row for row in ran if row.peer), lambda row: row.solver).items():
        theirs = [row for row in theirs if row.instance in solves]
        if mine := [solves[row.instance] for row in theirs]:
            proven = f"{_proven(mine)} against {_proven(theirs)}, of {len(mine)}"
            yield Figure(f"proven: solve against {peer}", proven, "more")
            means = f"{number(shifted_mean(mine))} s against {number(shifted_mean(theirs))} s"
            yield Figure(f"shifted geometric mean: solve against {peer}", means, "lower")
    winners = {name: _winner(group) for name, group in grouped(ran, lambda r: r.family).items()}
    for winner in dict.fromkeys(winners.values()):
        families = [name for name in winners if winners[name] == winner]
        yield Figure(f"families won by {winner}", ", ".join(families))


def shifted_mean(rows: Sequence[Row]) -> float:
    """A trial that proves nothing counts at its limit."""
    times = [row.seconds if row.status == "ok" else row.limit for row in rows]
    return statistics.geometric_mean([seconds + SHIFT for seconds in times]) - SHIFT


def _proven(rows: Sequence[Row]) -> int:
    return sum(row.status == "ok" for row in rows)


def _winner(rows: Sequence[Row]) -> str:
    """The one with the most proofs, and then with the least time for those."""
    proofs = grouped((row for row in rows if row.status == "ok"), lambda row: row.solver)
    return min(proofs, key=lambda s: (-len(proofs[s]), shifted_mean(proofs[s])), default="none")


SECTION = Section(
    name="rows_peers",
    title="Problems with rows, against other solvers",
    limits=(1, 10),
    run=run,
    figures=figures,
    table=gap_table,
    plot=plots.times_by_instance,
)
