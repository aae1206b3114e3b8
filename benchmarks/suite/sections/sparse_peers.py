"""Exact solves of sparse problems against other solvers, in the same run."""

from collections.abc import Iterator, Sequence

from suite import judges, ours, plots, sparse_cases
from suite.bench import Bench
from suite.figures import Figure, speedup
from suite.peers import sparse
from suite.rows import Row, grouped
from suite.section import Section
from suite.sections.sparse import gap_table

USUAL = (
    *("QPLIB_3852", "QPLIB_3506", "QPLIB_3642", "t3g7_5555", "torus-30", "torus-gauss-50"),
    *("torus3-7", "chimera-8", "segmentation-256", "segmentation-128-mixed"),
)


def run(bench: Bench) -> None:
    seed = bench.options.seed, 0
    contenders = [ours.solve_shuffled("solve", seed), *sparse.contenders(bench.options, seed)]
    for case in sparse_cases.chosen(bench, bench.pick(quick=USUAL[:1], full=USUAL)):
        bench.race(case.load(), contenders, judges.optimum, bench.options.jobs)


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    for family, group in grouped(rows, lambda row: row.family).items():
        for peer, name in {row.peer: row.solver for row in group if row.peer}.items():
            target = "aim 0.5" if peer == "pymaxflow" else "above 1"
            yield from speedup(family, group, "solve", name, target)


SECTION = Section(
    name="sparse_peers",
    title="Sparse problems, against other solvers",
    limits=(1, 10),
    run=run,
    figures=figures,
    table=gap_table,
    plot=plots.times_by_instance,
)
