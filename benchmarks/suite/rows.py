"""The rows of results.csv."""

import csv
import math
from collections.abc import Callable, Iterable
from dataclasses import astuple, dataclass, fields
from pathlib import Path
from typing import Any, TypeVar

K = TypeVar("K")

FILE_NAME = "results.csv"


@dataclass(frozen=True)
class Row:
    """One trial. A number that does not apply is NaN here, and empty in the file."""

    run: int
    section: str
    family: str
    instance: str
    n: int
    solver: str
    status: str
    seconds: float = math.nan
    limit: float = math.nan
    megabytes: float = math.nan
    value: float = math.nan
    bound: float = math.nan
    sdp_bound: float = math.nan
    best_known: float = math.nan
    sdp_value: float = math.nan
    count: float = math.nan
    peer: str = ""
    note: str = ""

    @property
    def key(self) -> tuple[str, str, str]:
        return self.section, self.instance, self.solver

    @property
    def timed(self) -> bool:
        """Whether the time counts: the answer passed its checks, finished or not."""
        return self.status in ("ok", "unfinished")


def append_row(folder: Path, row: Row) -> None:
    """The file is closed again at once, so that a run that is cut short keeps its rows."""
    with (folder / FILE_NAME).open("a", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        if file.tell() == 0:
            writer.writerow(column.name for column in fields(Row))
        writer.writerow("" if cell != cell else cell for cell in astuple(row))


def read_rows(folder: Path) -> list[Row]:
    """None before the first is written."""
    if not (folder / FILE_NAME).exists():
        return []
    parsers: dict[Any, Callable[[str], Any]] = {
        str: str,
        int: int,
        float: lambda cell: float(cell or "nan"),
    }
    columns = fields(Row)
    with (folder / FILE_NAME).open(newline="", encoding="utf-8") as file:
        lines = csv.DictReader(file, restval="")
        if lines.fieldnames != [column.name for column in columns]:
            raise ValueError(f"{file.name} does not have the columns of this suite")
        return [Row(*(parsers[c.type](line[c.name]) for c in columns)) for line in lines]


def latest(rows: Iterable[Row]) -> list[Row]:
    """The newest row of each trial. A skip does not hide an earlier measurement."""
    newest: dict[tuple[str, str, str], Row] = {}
    for row in rows:
        if row.status != "skipped" or row.key not in newest:
            newest[row.key] = row
    return list(newest.values())


def grouped(rows: Iterable[Row], key: Callable[[Row], K]) -> dict[K, list[Row]]:
    groups: dict[K, list[Row]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return groups
