"""The distance δ from the cube to a flat, by each method."""

from collections.abc import Iterator, Sequence

from suite import generators, judges, ours
from suite.bench import Bench
from suite.figures import Figure, speedup_on_each
from suite.peers import baseline
from suite.rows import Row
from suite.section import Section

EVERY_METHOD = "auto", "exclude", "enumerate", "triangular"


def run(bench: Bench) -> None:
    shapes = bench.pick(
        quick=[(40, 3, EVERY_METHOD), (100, 7, EVERY_METHOD[:2])],
        full=[(60, 4, EVERY_METHOD), (100, 10, EVERY_METHOD[:2]), (150, 10, EVERY_METHOD[:2])],
    )
    plain = baseline.contender(bench.options, baseline.LOW_RANK_MAXIMUM)
    for n, rank, methods in shapes:
        for central in True, False:
            contenders = [ours.distance(method, method=method) for method in methods]
            flat = generators.flat(n, rank, central=central)
            bench.race(flat, [*contenders, plain], judges.distance)


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    at_ten = [row for row in rows if row.instance.endswith("r=10")]
    others = [row for row in rows if row not in at_ten]
    yield from speedup_on_each(at_ten, "exclude", baseline.LOW_RANK_MAXIMUM, "2, aim 10")
    yield from speedup_on_each(others, "exclude", "enumerate")


SECTION = Section(name="distance", title="The distance", limits=(1, 20), run=run, figures=figures)
