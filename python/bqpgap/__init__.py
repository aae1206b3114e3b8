"""Proven bounds and optima for QUBO, Ising and Max-Cut problems."""

from bqpgap._arrangement import cells, count_cells, iter_cells
from bqpgap._assess import Assessment, assess
from bqpgap._bound import bound
from bqpgap._bounder import Bounder, Node
from bqpgap._certify import Certificate, certify
from bqpgap._errors import Interrupted, SolverUnavailableError
from bqpgap._formats import read
from bqpgap._geometry import Distance, LowRankMaximum, distance, maximize_low_rank
from bqpgap._problem import Problem
from bqpgap._result import BoundResult, Result, SolveResult, Status
from bqpgap._solve import Solutions, TruncatedWarning, solutions, solve
from bqpgap._spectral import SpectralBounds, spectral_bounds

__version__ = "0.1.0"

__all__ = [
    "Assessment",
    "BoundResult",
    "Bounder",
    "Certificate",
    "Distance",
    "Interrupted",
    "LowRankMaximum",
    "Node",
    "Problem",
    "Result",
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
