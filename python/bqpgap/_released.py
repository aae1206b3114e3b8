"""Lets pickles of version 0.1.0 load. They name the private modules that it had.

Nothing here may follow the layout or the private classes of today: the names are those in the
files. A private class of 0.1.0 comes back as a stand-in with the attributes that it had, and the
`__setstate__` of the public class that held it reads those.
"""

import sys
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np

MOVED = {
    "_assess": ["Assessment"],
    "_bounder": ["Bounder", "Node"],
    "_certify": ["Certificate"],
    "_errors": ["Interrupted", "SolverUnavailableError"],
    "_geometry": ["Distance", "LowRankMaximum"],
    "_kkt": ["KktResiduals"],
    "_problem": ["Problem"],
    "_result": ["BoundResult", "Result", "SolveResult", "Status"],
    "_solve": ["Solutions", "TruncatedWarning"],
    "_spectral": ["SpectralBounds"],
    "_arrangement": ["_TooManyCellsError"],
}
"""The classes that are now attributes of the package, by the module that they were in."""


class Pairs(NamedTuple):
    rows: np.ndarray
    columns: np.ndarray
    values: np.ndarray


class Singles(NamedTuple):
    variables: np.ndarray
    values: np.ndarray


class Objective:
    """Has `kind`, `pairs`, `singles` and `constants`."""


class Constraint:
    """Has `a`, `b` and `equality`."""


class Primal:
    """Has `problem` and `factor`."""


def add_modules(package: ModuleType) -> None:
    """Put the old modules in `sys.modules`, where an import looks once it has the package."""

    def as_solutions(rows: np.ndarray, truncated: bool) -> Any:
        points = rows.view(package.Solutions)
        points.truncated = truncated
        return points

    stand_ins: dict[str, dict[str, object]] = {
        "_constraints": {"Constraint": Constraint},
        "_kkt": {"Primal": Primal},
        "_objective": {"Objective": Objective, "Pairs": Pairs, "Singles": Singles},
        "_solve": {"_as_solutions": as_solutions},
    }
    for name in MOVED | stand_ins:
        module = ModuleType(f"{package.__name__}.{name}", __doc__)
        vars(module).update({moved: getattr(package, moved) for moved in MOVED.get(name, ())})
        vars(module).update(stand_ins.get(name, {}))
        sys.modules[module.__name__] = module
