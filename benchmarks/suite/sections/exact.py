"""Exact solves against general solvers, on sizes that some of them can finish."""

from collections.abc import Iterator, Sequence

from suite import generators, judges, ours, plots
from suite.bench import Bench
from suite.figures import Figure, speedup
from suite.peers import baseline, exact
from suite.rows import Row
from suite.section import Section

BASELINE_LARGEST = 80
"""It has no time limit, and takes minutes a little past this."""


def run(bench: Bench) -> None:
    sizes = bench.pick(
        quick=[("g05", 14), ("pm1s", 30), ("bqp", 40)],
        full=[("g05", 20), ("pm1d", 30), ("g05", 50), ("pm1s", 60), ("be3", 60), ("bqp", 100)],
    )
    instances = [generators.standard(*size) for size in sizes]
    instances.append(generators.torus(bench.pick(quick=5, full=10)))
    plain = baseline.contender(bench.options, baseline.OPTIMUM)
    for instance in instances:
        peers = [exact.SCIP, exact.GUROBI]
        peers += [exact.DIMOD] if instance.n <= exact.DIMOD_LARGEST else []
        peers += [plain] if instance.n <= BASELINE_LARGEST else []
        bench.race(instance, [ours.solve(), *peers], judges.optimum)


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    for peer in dict.fromkeys(row.solver for row in rows if row.peer):
        yield from speedup("total time", rows, "solve", peer)


SECTION = Section(
    name="exact",
    title="Exact solves",
    limits=(1, 5),
    run=run,
    figures=figures,
    plot=plots.performance_profile,
)
