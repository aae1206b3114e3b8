"""Regressions from one folder of results to another."""

from collections.abc import Iterator, Sequence

from suite.figures import number
from suite.rows import Row, latest

SLOWER = 1.25
NOISE_SECONDS = 0.005
"""A trial has regressed when it is slower by both that factor and this many seconds."""

RANKS = {"ok": 0, "unfinished": 1, "failed": 2, "wrong": 2}


def shared_trials(old: Sequence[Row], new: Sequence[Row]) -> list[tuple[Row, Row]]:
    """The trials of our own that both ran."""
    before = {row.key: row for row in latest(old) if row.status in RANKS}
    ours = [row for row in latest(new) if not row.peer and row.status in RANKS]
    return [(before[row.key], row) for row in ours if row.key in before]


def regressions(pairs: Sequence[tuple[Row, Row]]) -> Iterator[tuple[str, ...]]:
    """The section, instance and solver of each, and what got worse."""
    for old, new in pairs:
        slower = new.seconds > max(SLOWER * old.seconds, old.seconds + NOISE_SECONDS)
        if RANKS[new.status] > RANKS[old.status]:
            yield *new.key, f"{old.status} became {new.status}"
        elif old.status == new.status == "ok" and slower:
            yield *new.key, f"{number(old.seconds)} s became {number(new.seconds)} s"
