"""The whole of `bound` against other programs' time for the SDP alone."""

from collections.abc import Iterator, Sequence

from suite import generators, judges, ours
from suite.bench import Bench
from suite.figures import Figure, speedup
from suite.peers import baseline, cvxpy_sdp
from suite.rows import Row, grouped
from suite.section import Section

CLARABEL_LARGEST = 60
"""Its time grows like n^6, and passes the limit soon after this size."""


def run(bench: Bench) -> None:
    small = generators.standard("g05", bench.pick(quick=25, full=40))
    seeds = range(bench.pick(quick=1, full=5))
    large = bench.published("g05_100/*") or [generators.standard("g05", 100, s) for s in seeds]
    for instance in small, *large:
        solvers = [
            s for s in cvxpy_sdp.SOLVERS if s != "clarabel" or instance.n <= CLARABEL_LARGEST
        ]
        peers = [
            *map(cvxpy_sdp.contender, solvers),
            baseline.contender(bench.options, baseline.DUAL),
        ]
        bench.race(instance, [ours.bound(), *peers], judges.relaxation)


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    for family, group in grouped(rows, lambda row: row.family).items():
        for peer in dict.fromkeys(row.solver for row in group if row.peer):
            target = "5, aim 15" if peer == "cvxpy sdpa" and group[0].n == 100 else ""
            yield from speedup(family, group, "bound", peer, target)


SECTION = Section(name="sdp", title="The SDP", limits=(2, 8), run=run, figures=figures)
