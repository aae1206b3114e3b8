"""Markdown tables."""

import re
from collections.abc import Iterable, Sequence

from suite.figures import number
from suite.rows import Row


def table(header: Sequence[str], lines: Iterable[Sequence[object]]) -> str:
    """Columns that are empty throughout are left out."""
    cells = [[escape(str(cell)) for cell in line] for line in lines]
    used = [i for i in range(len(header)) if any(line[i] for line in cells)]
    whole = [list(header), ["---"] * len(header), *cells]
    return "\n".join(f"| {' | '.join(line[i] for i in used)} |" for line in whole if used)


def trial_table(rows: Sequence[Row]) -> str:
    """One line a trial."""
    header = (
        "instance",
        "solver",
        "status",
        "seconds",
        "added MB",
        "count",
        "value",
        "bound",
        "note",
    )
    lines = [
        (
            *(row.instance, row.solver, row.status),
            *map(number, (row.seconds, round(row.megabytes, 1), row.count)),
            *(_objective(row.value), _objective(row.bound) or _objective(row.sdp_bound)),
            row.note,
        )
        for row in rows
    ]
    return table(header, lines)


def escape(text: str) -> str:
    """Names come from files, and must stay plain text."""
    return re.sub(r"([\\|<\[`*$])", r"\\\1", text)


def _objective(value: float) -> str:
    return f"{value:.9g}" if value == value else ""
