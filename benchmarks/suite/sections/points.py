"""The points of `solve` where no proof ends, against heuristics that have the same time."""

import math
from collections.abc import Iterator, Sequence

from suite import generators, judges, ours
from suite.bench import Bench
from suite.figures import Figure, number, timed
from suite.markdown import table
from suite.peers import sparse
from suite.rows import Row, grouped
from suite.section import Section


def run(bench: Bench) -> None:
    options, seed = bench.options, (bench.options.seed, 0)
    contenders = [ours.solve_shuffled("solve", seed), *sparse.heuristics(options, seed)]
    sizes = bench.pick(quick=[(300, 20)], full=[(800, 48), (2000, 20)])
    instances = bench.published(*options.match or ["gset/*"]) or [
        generators.sparse_graph(n, degree, options.seed) for n, degree in sizes
    ]
    for instance in instances:
        bench.race(instance, contenders, judges.bounds, options.jobs)


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    solves = {row.instance: row for row in timed(rows, "solve")}
    if solves:
        reached = sum(_shortfall(row) == 0 for row in solves.values())
        yield Figure("solve has the best known value", f"on {reached} of {len(solves)}", "aim all")
    rivals = [row for row in rows if row.peer and row.timed and row.instance in solves]
    for name, group in grouped(rivals, lambda row: row.solver).items():
        leads = [_shortfall(row) - _shortfall(solves[row.instance]) for row in group]
        ahead, behind = sum(lead > 0 for lead in leads), sum(lead < 0 for lead in leads)
        measured = f"ahead on {ahead}, level on {len(leads) - ahead - behind}, behind on {behind}"
        yield Figure(f"solve against {name}", measured, "never behind")


def _shortfall(row: Row) -> float:
    """From the best value that is published or that any contender found. No point is infinite."""
    return math.inf if math.isnan(row.value) else abs(row.best_known - row.value)


def value_table(rows: Sequence[Row]) -> str:
    """One line an instance: each value, and the gap that `solve` has proven for its own."""
    solvers = list(grouped(rows, lambda row: row.solver))
    lines = []
    for instance, group in grouped(rows, lambda row: row.instance).items():
        cells = {row.solver: _value(row) for row in group}
        gaps = [abs(r.bound - r.value) / max(abs(r.value), 1) for r in timed(group, "solve")]
        proven = f"{number(100 * gaps[0])} %" if gaps else ""
        first = instance, group[0].n, f"{group[0].best_known:.12g}"
        lines.append((*first, *(cells.get(solver, "") for solver in solvers), proven))
    return table(("instance", "n", "best known", *solvers, "proven gap of solve"), lines)


def _value(row: Row) -> str:
    return f"{row.value:.12g}" if row.timed and not math.isnan(row.value) else row.status


SECTION = Section(
    name="points",
    title="The best points",
    limits=(0.3, 30),
    run=run,
    figures=figures,
    table=value_table,
)
