"""Proven bounds and optima for QUBO, Ising and Max-Cut problems."""

import sys as _sys

from bqpgap._base import exports as _exports
from bqpgap._base.float_mode import proof_mode as _proof_mode

# Modules compute their constants as they are imported.
with _proof_mode():
    from bqpgap import _released
    from bqpgap._base.errors import Interrupted, SolverFailedError, SolverUnavailableError
    from bqpgap._base.warning import AmbiguousInputWarning, PenaltyWarning, RoundingWarning
    from bqpgap._formats import read
    from bqpgap._formats._source import MissingFileError, UnreadableFileError
    from bqpgap._model.problem import Problem
    from bqpgap._paper.arrangement import _TooManyCellsError, cells, count_cells, iter_cells
    from bqpgap._paper.bound import bound
    from bqpgap._paper.certify import Certificate, certify
    from bqpgap._paper.geometry import Distance, LowRankMaximum, distance, maximize_low_rank
    from bqpgap._paper.spectral import SpectralBounds, spectral_bounds
    from bqpgap._results.kkt import KktResiduals
    from bqpgap._results.result import BoundResult, Result, SolveResult, Status
    from bqpgap._results.row import Row
    from bqpgap._solver.assess import Assessment, assess
    from bqpgap._solver.bounder import Bounder, Node
    from bqpgap._solver.solve import Solutions, TruncatedWarning, _as_solutions, solutions, solve

__version__ = "0.2.0"

__all__ = [
    "AmbiguousInputWarning",
    "Assessment",
    "BoundResult",
    "Bounder",
    "Certificate",
    "Distance",
    "Interrupted",
    "LowRankMaximum",
    "Node",
    "PenaltyWarning",
    "Problem",
    "Result",
    "RoundingWarning",
    "Solutions",
    "SolveResult",
    "SolverUnavailableError",
    "SpectralBounds",
    "Status",
    "TruncatedWarning",
    "assess",
    "bound",
    "cells",
    "certify",
    "count_cells",
    "distance",
    "iter_cells",
    "maximize_low_rank",
    "read",
    "solutions",
    "solve",
    "spectral_bounds",
]

# Calls return or raise these, so pickles name them and the names must stay. They are not exported.
_PICKLED = (
    KktResiduals,
    MissingFileError,
    Row,
    SolverFailedError,
    UnreadableFileError,
    _TooManyCellsError,
    _as_solutions,
)

_package = _sys.modules[__name__]
for _value in *(_exports.guarded(globals()[name]) for name in __all__), *_PICKLED:
    _exports.adopt(_package, _value)
_released.add_modules(_package)
