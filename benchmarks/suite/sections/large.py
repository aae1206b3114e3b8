"""Bounds on large sparse graphs, of the kinds in the Gset."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from suite import generators, judges, ours
from suite.bench import Bench
from suite.figures import Figure, number, speedup_on_each
from suite.peers import baseline
from suite.rows import Row
from suite.section import Section

SDP_ALONE = ours.bound("the SDP bound", method="sphere")
"""The estimate that it adds to the SDP costs next to nothing."""

IMPROVED = ours.bound()


def run(bench: Bench) -> None:
    dual = replace(baseline.contender(bench.options, baseline.DUAL), limit=6 * bench.limit)
    g1 = bench.published("gset/g1.*") or [
        generators.sparse_graph(bench.pick(quick=200, full=800), 48)
    ]
    bench.race(g1[0], [SDP_ALONE, IMPROVED, dual], judges.relaxation)
    if not bench.options.quick:
        g22 = bench.published("gset/g22.*") or [generators.sparse_graph(2000, 20)]
        bench.race(g22[0], [SDP_ALONE], judges.relaxation)
        patient = replace(SDP_ALONE, limit=3 * bench.limit)
        bench.race(generators.sparse_graph(10_000, 4), [patient], judges.bounds)


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    yield from speedup_on_each(rows, SDP_ALONE.name, baseline.DUAL, "5 on G1")
    values = {row.instance: row.sdp_value for row in rows}
    values |= {row.instance: row.sdp_bound for row in rows if row.peer and row.status == "ok"}
    for row in rows:
        if row.timed and row.solver == SDP_ALONE.name:
            error = abs(row.sdp_bound / values[row.instance] - 1)
            measured = (
                f"{row.sdp_bound:.9g} in {number(row.seconds)} s, {row.megabytes:.0f} MB added"
            )
            measured += "" if math.isnan(error) else f", {error:.1e} from the SDP value"
            yield Figure(f"{row.instance}: {row.solver}", measured, _TARGETS.get(row.n, ""))
        elif row.timed and row.solver == IMPROVED.name:
            measured = f"{number(abs(row.bound - row.sdp_bound))} in {number(row.seconds)} s"
            yield Figure(f"{row.instance}: improvement on the SDP bound", measured, "above 0")


_TARGETS = {800: "1e-5", 2000: "1e-4 in 10 s", 10_000: "4 GiB"}

SECTION = Section(
    name="large", title="Large sparse graphs", limits=(0.5, 10), run=run, figures=figures
)
