"""The headline figures, which are drawn from the rows of one run."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from suite.rows import Row, grouped


class Figure(NamedTuple):
    what: str
    measured: str
    target: str = ""


def number(value: float) -> str:
    """Three significant digits, without an exponent where one is not needed."""
    if math.isnan(value):
        return ""
    return f"{value:,.0f}" if 100 <= abs(value) < 1e12 else f"{value:.3g}"


def timed(rows: Iterable[Row], solver: str) -> list[Row]:
    return [row for row in rows if row.solver == solver and row.timed]


def speedup(
    what: str, rows: Sequence[Row], fast: str, slow: str, target: str = ""
) -> Iterator[Figure]:
    """The ratio of total times, on the instances that both ran. Nothing if there are none.

    A time limit that was reached makes the ratio one-sided, and the figure says so.
    """
    theirs = {row.instance: row for row in timed(rows, slow)}
    pairs = [(row, theirs[row.instance]) for row in timed(rows, fast) if row.instance in theirs]
    if not pairs:
        return
    ratio = sum(row.seconds for _, row in pairs) / sum(row.seconds for row, _ in pairs)
    cut_short = [any(pair[side].status != "ok" for pair in pairs) for side in (0, 1)]
    qualifier = "less than " if cut_short[0] else "more than " if cut_short[1] else ""
    measured = "neither finished" if all(cut_short) else f"{qualifier}{number(ratio)} times"
    if len(pairs) < (ours := len(timed(rows, fast))):
        measured += f" ({len(pairs)} of {ours} instances)"
    elif ours > 1:
        measured += f" ({ours} instances)"
    yield Figure(f"{what}: {fast} against {slow}", measured, target)


def speedup_on_each(
    rows: Sequence[Row], fast: str, slow: str, target: str = ""
) -> Iterator[Figure]:
    for instance, group in grouped(rows, lambda row: row.instance).items():
        yield from speedup(instance, group, fast, slow, target)


def share_closed(row: Row, rivals: Sequence[Row]) -> float:
    """How much of the gap between the SDP bound and the best known value the row's bound closes.

    The SDP bound is the tightest on the instance: an unfinished one would flatter the share.
    """
    gaps = [abs(r.sdp_bound - row.best_known) for r in rivals if r.timed]
    gap = min((gap for gap in gaps if gap > 0), default=math.nan)
    return 1 - abs(row.bound - row.best_known) / gap
