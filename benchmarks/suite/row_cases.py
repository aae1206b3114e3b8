"""The instances with rows: the workloads in both forms, QPLIB and QAPLIB, from --data."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from bqpgap import Problem
from suite import cases
from suite.bench import Bench
from suite.cases import Case
from suite.instances import Entry, Instance, read_index

LINEAR, QUADRATIC, QAPLIB = LIBRARIES = "qplib_linear", "qplib_quadratic", "qaplib"

PENALISED = "-penalised"
"""What the name of a workload gains when its rows are multiplied out."""

OPTIMA = {
    "independent-100": -30,
    "independent-150": -10,
    "tsp-12": 303,
    "assignment-11": 1576,
    "colouring-30": 4,
    "choices-16": -473,
    "bisection-150": 94,
    "densest-100": -226,
    "portfolio-200": -1862,
    "knapsack-100": -3975,
    "quadratic-knapsack-100": -65895,
    "cover-200": 385,
}
"""The workloads, and the best value on record at seed 1. It is only used to check an answer."""

ONLY_WITH_ROWS = {"cover-200"}

ROUNDING = 5e-10
"""Of QPLIB's values, which have ten digits in its own units."""


def chosen(bench: Bench, usual: Sequence[str]) -> list[Case]:
    return cases.chosen(bench, usual, _cases)


def _cases(folder: Path, seed: int) -> Iterator[Case]:
    workloads = cases.import_workloads(folder)
    for name in OPTIMA:
        for form in ("",) if name in ONLY_WITH_ROWS else ("", PENALISED):
            yield Case(f"{name}{form}.{seed}", 10, partial(_generate, workloads, name, form, seed))
    for entry in read_index(folder / "library"):
        if entry.matches([f"{library}/*" for library in LIBRARIES]):
            yield Case(Path(entry.path).stem, 60, partial(_read, entry))


def _generate(workloads: Any, name: str, form: str, seed: int) -> Instance:
    model = workloads.make(name, seed)
    model = model.penalised() if form else model
    problem = Problem.from_qubo(model.Q, model.offset).subject_to(**model.rows)
    known = OPTIMA[name] if seed == 1 else math.nan
    return Instance(f"{name}{form}.{seed}", name.rpartition("-")[0], problem, known)


def _read(entry: Entry) -> Instance:
    """A value with an exponent was rounded, and stands for the most that it can have been."""
    text = entry.columns["value"]
    margin = ROUNDING * abs(float(text)) if "e" in text else 0
    return replace(
        entry.load(),
        name=Path(entry.path).stem,
        best_known=float(text) + margin,
        proven=entry.columns.get("value_is_proven") == "yes",
    )
