"""A caller's point, checked and turned into one of the core's."""

from typing import Any

import numpy as np

from bqpgap._base.types import Signs
from bqpgap._model import inputs
from bqpgap._model.inputs import Labels


def spins(name: str, x: Any, labels: Labels, domain: tuple[int, int]) -> Signs:
    """x in {-1, 1}^n, from an array, or from a dict or series that names every variable."""
    if inputs.is_labelled(x) and len(x) < len(labels):
        missing = next(label for label in labels if label not in x)
        raise ValueError(f"{name} has no value for the variable {missing!r}")
    if isinstance(x, np.ma.MaskedArray) and np.ma.getmaskarray(x).any():
        raise ValueError(f"{name} has a masked entry, but every variable needs a value")
    values = inputs.vector(name, x, labels)
    low, high = domain
    stray = values[(values != low) & (values != high)]
    if len(stray):
        raise ValueError(f"{name} must hold only {low} and {high}, but holds {float(stray[0]):g}")
    return np.where(values == high, 1, -1).astype(np.int8)
