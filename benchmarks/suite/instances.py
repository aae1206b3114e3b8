"""What the contenders race on, and the index of a folder of instances."""

import csv
import math
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import bqpgap
from bqpgap._base.types import Floats


@dataclass(frozen=True)
class Subject:
    name: str
    family: str

    @property
    def n(self) -> int:
        return 0


@dataclass(frozen=True)
class Instance(Subject):
    """A problem, with its published values. One that is not published is NaN."""

    problem: bqpgap.Problem
    best_known: float = math.nan
    proven: bool = False
    sdp_value: float = math.nan

    @property
    def n(self) -> int:
        return self.problem.n


@dataclass(frozen=True)
class Flat(Subject):
    """x0 + span V, where V has orthonormal columns and x0 is orthogonal to them."""

    V: Floats
    x0: Floats

    @property
    def n(self) -> int:
        return len(self.x0)


@dataclass(frozen=True)
class Arrangement(Subject):
    """The hyperplanes Az + b = 0, and their number of cells."""

    A: Floats
    b: Floats
    cells: int

    @property
    def n(self) -> int:
        return len(self.b)


@dataclass(frozen=True)
class EdgeList(Subject):
    """A graph that is yet to be read, as rows (u, v, weight) with vertices from 0."""

    vertices: int
    rows: NDArray[np.int64]

    @property
    def n(self) -> int:
        return self.vertices


@dataclass(frozen=True)
class Entry:
    """One row of an index.csv. Only the column `path` is required."""

    folder: Path
    columns: dict[str, str]

    @property
    def path(self) -> str:
        return self.columns["path"]

    def matches(self, patterns: Sequence[str]) -> bool:
        return any(fnmatchcase(self.path, pattern) for pattern in patterns)

    def with_value_as_optimum(self) -> "Entry":
        """The library's index calls the best known value `value`."""
        return Entry(self.folder, {"optimum": self.columns["value"], **self.columns})

    def load(self) -> Instance:
        column = self.columns.get
        maximize = {"max": True, "min": False}.get(column("sense", ""))
        return Instance(
            name=self.path,
            family=Path(self.path).parent.name or self.folder.name,
            problem=bqpgap.read(
                self.folder / self.path, column("format") or None, maximize=maximize
            ),
            best_known=float(column("optimum") or "nan"),
            proven=column("optimum_is_proven") == "yes",
            sdp_value=float(column("sdp_value") or "nan"),
        )


def read_index(folder: Path) -> list[Entry]:
    with (folder / "index.csv").open(newline="", encoding="utf-8-sig") as file:
        rows = csv.DictReader(file, restval="")
        if "path" not in (rows.fieldnames or ()):
            raise ValueError(f"{file.name} has no column named path")
        return [Entry(folder, row) for row in rows]
