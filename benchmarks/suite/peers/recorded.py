"""Serial BiqBin's times from another machine, for a run without its binary.

They are single runs on one thread of an AMD EPYC with AVX-512. The baseline's time for one
instance, there and here, gives the factor between the two machines.
"""

from collections.abc import Sequence
from pathlib import PurePosixPath

from suite.rows import Row

NAME = "BiqBin (rescaled)"

YARDSTICK = "g05_80.0"
YARDSTICK_SECONDS = 0.225
"""What `searches.optimum` took for that instance on that machine."""

SECONDS = {
    "g05_60.0": 0.51,
    "pm1s_80.0": 0.28,
    "g05_80.0": 9.9,
    "g05_100.0": 122.0,
    "g05_100.4": 14.9,
    "be100.1": 4.6,
    "be120.8.1": 86.0,
    "be150.8.1": 182.0,
    "bqp250-1": 153.0,
    "be250.1": 123.0,
}


def rescaled(solves: Sequence[Row], yardstick: Row) -> list[Row]:
    """A row for each of these instances that has a recorded time. `yardstick` is the baseline's."""
    factor = yardstick.seconds / YARDSTICK_SECONDS
    rows = []
    for row in solves:
        if seconds := SECONDS.get(PurePosixPath(row.instance).name.removesuffix(".sparse")):
            place = row.run, row.section, row.family, row.instance, row.n
            note = f"not run: {seconds:g} s on another machine, times {factor:.2f}"
            rows.append(Row(*place, NAME, "ok", factor * seconds, peer="biqbin", note=note))
    return rows
