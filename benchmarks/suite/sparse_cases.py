"""The sparse instances: QPLIB's QUBOs, spin glasses and images, from the folder of --data."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from bqpgap import Problem
from suite import cases
from suite.bench import Bench
from suite.cases import Case
from suite.instances import Entry, Instance, read_index

TOURNAMENTS, OTHER_QPLIB = "QPLIB tournaments", "other QPLIB"

KERNEL = "kernel"
"""The name under --cases of the rows on the speed of elimination."""

WORKLOADS: dict[str, tuple[str, float, tuple[Any, ...]]] = {
    "torus-30": ("2D tori", 10, ("torus", 30)),
    "torus-gauss-50": ("2D tori", 10, ("torus", 50, 2, True)),
    "torus-gauss-100": ("2D tori", 60, ("torus", 100, 2, True)),
    "torus3-7": ("3D tori", 60, ("torus", 7, 3)),
    "chimera-8": ("Chimera", 10, ("chimera", 8)),
    "chimera-16": ("Chimera", 60, ("chimera", 16)),
    "segmentation-256": ("segmentation", 10, ("segmentation", 256)),
    "segmentation-128-mixed": ("segmentation", 10, ("segmentation", 128, 0.05)),
}
"""The family, the time limit, and the function of workloads.py with its arguments."""

RECORDED = {
    ("torus-30", 1): -1252,
    ("torus-gauss-50", 1): -327341489,
    ("torus3-7", 1): -607,
    ("chimera-8", 1): -888,
    ("segmentation-256", 1): -782320,
    ("segmentation-128-mixed", 1): -183428,
}
"""The best value on record for a workload and a seed. It is only ever used to check an answer."""


def chosen(bench: Bench, usual: Sequence[str]) -> list[Case]:
    """Those that --cases names, or else the usual ones, and the index rows that --match names."""
    extra = [Case(e.path, bench.limit, e.load) for e in bench.index if bench.options.match]
    return cases.chosen(bench, usual, _cases, [KERNEL]) + extra


def _cases(folder: Path, seed: int) -> Iterator[Case]:
    for entry in read_index(folder / "library"):
        if entry.matches(["qplib_qubo/*"]):
            name = Path(entry.path).stem
            family = TOURNAMENTS if name.startswith("QPLIB_3") else OTHER_QPLIB
            known = entry.with_value_as_optimum()
            yield Case(name, 30, partial(_read, known, name, family))
    for entry in read_index(folder / "instances"):
        if entry.matches(["t3g/t3g7_*"]):
            name = Path(entry.path).name
            yield Case(name, 60, partial(_read, entry, name, "3D tori"))
    workloads = cases.import_workloads(folder)
    for name, (_, limit, _) in WORKLOADS.items():
        yield Case(f"{name}.{seed}", limit, partial(_generate, workloads, name, seed))


def _read(entry: Entry, name: str, family: str) -> Instance:
    return replace(entry.load(), name=name, family=family)


def _generate(workloads: Any, name: str, seed: int) -> Instance:
    family, _, (function, *arguments) = WORKLOADS[name]
    model = getattr(workloads, function)(np.random.default_rng(seed), *arguments)
    problem = Problem.from_qubo(model.Q, model.offset)
    return Instance(f"{name}.{seed}", family, problem, RECORDED.get((name, seed), math.nan))
