"""The share of the gap between the SDP bound and the optimum that each method closes, by time."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import bqpgap
from suite import generators, judges, ours
from suite.bench import Bench
from suite.figures import Figure, number, share_closed, timed
from suite.instances import Instance
from suite.markdown import table
from suite.peers import baseline
from suite.rows import Row, grouped
from suite.section import Section

THEOREM_1 = "Theorem 1"
HURRIED = "solve, in twice the time of reference.dual"
EARLY = "early: "
"""Marks the instances of the second experiment, so that they keep rows of their own."""


def run(bench: Bench) -> None:
    sizes = bench.pick(quick=[("g05", 90)], full=[("g05", 100), ("bqp", 250)])
    generated = [generators.standard(*size) for size in sizes]
    for instance in bench.published("g05_100/*.0", "bqp250/*-1.*") or generated:
        _every_method(bench, instance)
    generated = [generators.standard("be3", bench.pick(quick=100, full=200))]
    for instance in bench.published("be200*", "bqp250/*") or generated:
        _in_the_time_of_two_sdps(bench, instance)


def _every_method(bench: Bench, instance: Instance) -> None:
    nullity = bqpgap.bound(instance.problem, method="sphere").nullity
    steps = bench.pick(quick=(2, 4), full=(2, 4, 6))
    shares = bench.pick(quick=(1 / 64, 1 / 8, 1), full=(1 / 256, 1 / 64, 1 / 16, 1 / 4, 1))
    contenders = [
        *(ours.bound(method, method=method) for method in ("sphere", "box")),
        ours.bound(THEOREM_1),
        *(ours.bound(f"level, r + {step}", level=nullity + step) for step in steps),
        *(ours.solve(f"solve, {s * bench.limit:.2g} s", s * bench.limit) for s in shares),
    ]
    bench.race(instance, contenders, judges.bounds)


def _in_the_time_of_two_sdps(bench: Bench, instance: Instance) -> None:
    named = replace(instance, name=EARLY + instance.name)
    dual = baseline.contender(bench.options, baseline.DUAL)
    for row in timed(bench.race(named, [dual], judges.relaxation), dual.name):
        bench.race(named, [ours.solve(HURRIED, 2 * row.seconds)], judges.bounds)


def _shares(rows: Sequence[Row]) -> Iterator[tuple[Row, float]]:
    for group in grouped(rows, lambda row: row.instance).values():
        yield from ((row, share_closed(row, group)) for row in group if not row.peer)


def _percent(share: float) -> str:
    return "" if math.isnan(share) else f"{100 * share:.1f} %"


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    counted = [(row, share) for row, share in _shares(rows) if row.timed]
    for row, share in counted:
        if row.solver == THEOREM_1:
            yield Figure(f"{row.instance}: gap closed by {THEOREM_1}", _percent(share))
    for family, group in grouped(timed(rows, HURRIED), lambda row: row.family).items():
        shares = [share for row, share in counted if any(row is member for member in group)]
        measured = f"{_percent(min(shares))} to {_percent(max(shares))}"
        yield Figure(f"{family}: gap closed by {HURRIED}", measured, "40 %")


def _table(rows: Sequence[Row]) -> str:
    lines = [
        (row.instance, row.solver, row.status, number(row.seconds), _percent(share))
        for row, share in _shares(rows)
    ]
    return table(("instance", "method", "status", "seconds", "gap closed"), lines)


def plot(figure: Any, rows: Sequence[Row]) -> None:
    shares = {row.key: share for row, share in _shares(rows)}
    compared = [row for row in rows if row.timed and not row.instance.startswith(EARLY)]
    instances = grouped(compared, lambda row: row.instance)
    for position, (instance, group) in enumerate(instances.items(), start=1):
        ax = figure.add_subplot(1, len(instances), position)
        for method, own in grouped(group, lambda row: row.solver.partition(",")[0]).items():
            points = [(row.seconds, 100 * shares[row.key]) for row in own]
            ax.plot(*zip(*points, strict=True), "o-", label=method)
        ax.set(xscale="log", xlabel="seconds, the SDP included", ylabel="gap closed, %")
        ax.set_ylim(-5, 105)
        ax.set_title(instance, parse_math=False)
        ax.tick_params(axis="x", which="minor", labelbottom=False)
        ax.legend()


SECTION = Section(
    name="gap",
    title="The share of the gap closed",
    limits=(0.5, 2),
    run=run,
    figures=figures,
    table=_table,
    plot=plot,
)
