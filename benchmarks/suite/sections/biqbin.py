"""Exact solves against the specialised solvers BiqBin and MADAM."""

from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase

from suite import generators, judges, ours, plots
from suite.bench import Bench
from suite.figures import Figure, speedup, speedup_on_each, timed
from suite.instances import read_index
from suite.peers import baseline, binaries, recorded
from suite.rows import Row
from suite.section import Section

TARGETS = {
    "g05_80 and pm1d_80": (("g05_80/*", "pm1d_80/*"), "100, aim 300"),
    "g05_100": (("g05_100/*",), "30, aim 100"),
    "be120.8.1": (("*/be120.8.1.*",), "30, aim 100"),
    "be150.8.1": (("*/be150.8.1.*",), "30, aim 100"),
    "bqp250-1": (("*/bqp250-1.*",), "30, aim 100"),
}
"""The paths of each set of instances, and the speed-up over BiqBin that is wanted on it."""


def run(bench: Bench) -> None:
    """--match chooses any instances of the index in place of the usual sets."""
    usual = [pattern for patterns, _ in TARGETS.values() for pattern in patterns]
    generated = [generators.standard("g05", bench.pick(quick=30, full=60), s) for s in range(2)]
    published = bench.published(*(bench.options.match or usual))
    yardstick = _yardstick(bench) if published else None
    for instance in published or generated:
        contenders = [ours.solve(), *binaries.contenders(bench.options)]
        rows = bench.race(instance, contenders, judges.optimum)
        for row in recorded.rescaled(timed(rows, "solve"), yardstick) if yardstick else ():
            bench.record(row)


def _yardstick(bench: Bench) -> Row | None:
    """The baseline's row on the instance that relates the recorded times to this machine."""
    assert bench.options.instances is not None
    plain = baseline.contender(bench.options, baseline.OPTIMUM)
    for entry in read_index(bench.options.instances):
        if entry.matches([f"*/{recorded.YARDSTICK}"]):
            rows = bench.race(entry.load(), [plain], judges.optimum)
            return next((row for row in rows if row.status == "ok"), None)
    return None


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    rest = list(rows)
    for name, (patterns, target) in TARGETS.items():
        group = [row for row in rest if any(fnmatchcase(row.instance, p) for p in patterns)]
        rest = [row for row in rest if row not in group]
        for peer, wanted in ("BiqBin", target), (recorded.NAME, target), ("MADAM", ""):
            yield from speedup(name, group, "solve", peer, wanted)
    for peer in "BiqBin", recorded.NAME, "MADAM":
        yield from speedup_on_each(rest, "solve", peer)


SECTION = Section(
    name="biqbin",
    title="Against BiqBin and MADAM",
    limits=(3, 600),
    run=run,
    figures=figures,
    plot=plots.times_by_instance,
)
