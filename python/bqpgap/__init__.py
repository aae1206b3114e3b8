"""Proven bounds and optima for QUBO, Ising and Max-Cut problems."""

import importlib
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "_arrangement": ["cells", "count_cells", "iter_cells"],
    "_bound": ["bound"],
    "_bounder": ["Bounder", "Node"],
    "_certify": ["Certificate", "certify"],
    "_errors": ["Interrupted", "SolverUnavailableError"],
    "_formats": ["read"],
    "_geometry": ["Distance", "LowRankMaximum", "distance", "maximize_low_rank"],
    "_problem": ["Problem"],
    "_result": ["BoundResult", "Result", "SolveResult", "Status"],
    "_solve": ["solutions", "solve"],
    "_spectral": ["SpectralBounds", "spectral_bounds"],
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(importlib.import_module(f"bqpgap.{home}"), name)
    raise AttributeError(name)
