"""Every instance of an index under a time limit, with each answer checked against the index."""

import math
import statistics
from collections.abc import Iterator, Sequence
from pathlib import Path

from suite import judges, ours, plots
from suite.bench import Bench
from suite.figures import Figure, number
from suite.instances import Instance
from suite.markdown import table
from suite.rows import Row, grouped, latest, read_rows
from suite.section import Section

BIQ_MAC_FAMILIES = "g05_", "pm1", "pw0", "w0", "ising", "t2g", "t3g", "be", "bqp", "gka"
"""How the names of the Biq Mac library's folders begin."""


def run(bench: Bench) -> None:
    bench.sweep(_instances(bench), ours.solve(), judges.optimum)


def _instances(bench: Bench) -> Iterator[Instance]:
    earlier = latest(read_rows(bench.options.out)) if bench.options.resume else []
    own = [row for row in earlier if row.section == bench.section]
    done = {r.instance for r in own if r.status == "ok" or (r.timed and r.limit >= bench.limit)}
    for entry in bench.index:
        if entry.path in done:
            continue
        try:
            yield entry.load()
        except ValueError as error:
            names = Path(entry.path).parent.name, entry.path
            bench.record(
                Row(bench.run, bench.section, *names, 0, "solve", "failed", note=str(error))
            )


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    biq_mac = [r for r in rows if r.family.startswith(BIQ_MAC_FAMILIES) and r.family != "bqpjson"]
    hardest = [row for row in rows if row.family in ("be250", "bqp250")]
    groups = {
        "Biq Mac, n ≤ 150": ([row for row in biq_mac if row.n <= 150], "all, each within 60 s"),
        "be250 and bqp250": (hardest, "all, each within 300 s"),
        "Biq Mac, n ≤ 300": ([row for row in biq_mac if row.n <= 300], "aim: all"),
        "the whole index": (list(rows), ""),
    }
    for name, (group, target) in groups.items():
        if group:
            yield Figure(f"{name}: proven optimal", _proven(group), target)
    if rows:
        yield Figure("wrong or failed answers", str(sum(not row.timed for row in rows)), "0")


def _proven(rows: Sequence[Row]) -> str:
    times = [row.seconds for row in rows if row.status == "ok"]
    limits = _span([row.limit for row in rows if row.status == "unfinished"])
    slowest = f", the slowest in {number(max(times))} s" if times else ""
    rest = f"; the rest had {limits} s" if limits else ""
    return f"{len(times)} of {len(rows)}{slowest}{rest}"


def _table(rows: Sequence[Row]) -> str:
    header = "family", "n", "proven", "median s", "slowest s", "limit s", "widest gap left", "wrong"
    families = grouped(sorted(rows, key=lambda row: row.family), lambda row: row.family)
    unsolved = [
        (row.instance, row.n, row.status, f"{row.value:.9g}", f"{row.bound:.9g}", _gap([row]))
        for row in rows
        if row.status != "ok"
    ]
    tables = [
        table(header, [_family_line(*family) for family in families.items()]),
        table(("not proven", "n", "status", "best found", "bound", "gap"), sorted(unsolved)),
    ]
    return "\n\n".join(filter(None, tables))


def _family_line(family: str, rows: list[Row]) -> tuple[str, ...]:
    """The times are those of the instances that were proven."""
    times = [row.seconds for row in rows if row.status == "ok"]
    return (
        family,
        _span([row.n for row in rows]),
        f"{len(times)} of {len(rows)}",
        number(statistics.median(times)) if times else "",
        number(max(times, default=math.nan)),
        _span([row.limit for row in rows if row.timed]),
        _gap([row for row in rows if row.status == "unfinished"]),
        str(sum(not row.timed for row in rows)),
    )


def _span(values: Sequence[float]) -> str:
    return " to ".join(f"{end:g}" for end in sorted({min(values), max(values)})) if values else ""


def _gap(rows: Sequence[Row]) -> str:
    gaps = [
        abs(row.bound / row.value - 1) for row in rows if row.value and math.isfinite(row.value)
    ]
    return f"{number(100 * max(gaps))} %" if gaps else ""


SECTION = Section(
    name="index",
    title="The index, by family",
    limits=(0.5, 60),
    run=run,
    figures=figures,
    pooled=True,
    table=_table,
    plot=plots.solved_against_time,
)
