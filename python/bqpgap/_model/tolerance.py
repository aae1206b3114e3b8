"""By how much a point may miss a row. Floats may stand for nearby numbers; nothing else does."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from bqpgap._base.types import Floats

RELATIVE = 1e-12
"""The share of its size by which a double may be off, far above what makes 0.1 + 0.2 miss 0.3."""

WHOLE = 0.25
"""The most for a row of whole coefficients, which is thereby exact at any size."""

NARROW_TYPES = {np.float16: 1, np.float32: 4}
"""The units in the last place by which each may be off. float32 has digits to spare for sums."""


def narrow_roundoff(values: NDArray[Any]) -> Floats:
    """How far each float32 or float16 may be from the number meant, and 0 for other types."""
    roundoff = np.zeros(len(values))
    if values.dtype == object:
        types = list(map(type, values))
        for narrow in set(types) & set(NARROW_TYPES):
            chosen = np.array([found is narrow for found in types])
            roundoff[chosen] = narrow_roundoff(values[chosen].astype(narrow))
    elif values.dtype.type in NARROW_TYPES:
        # Whole numbers, and those like 0.5 that are just what they print as, were not rounded.
        fractional = values != np.rint(values)
        sizes, places = np.unique(np.abs(values[fractional]), return_inverse=True)
        rounded = sizes.astype(str).astype(np.float64) != sizes
        roundoff[fractional] = (
            NARROW_TYPES[values.dtype.type] * (np.spacing(sizes) * rounded)[places]
        )
    return roundoff


def roundoff(values: NDArray[Any]) -> Floats:
    """How far each number of any type may be from the one meant."""
    if values.dtype == object:
        floats = [value if isinstance(value, float | np.floating) else 0.0 for value in values]
        sizes = np.abs(np.array(floats, np.longdouble))
    else:
        sizes = np.abs(values) if values.dtype.kind == "f" else np.zeros(len(values))
    relative = RELATIVE * np.where(sizes == np.rint(sizes), 0, sizes).astype(np.float64)
    return relative + narrow_roundoff(values)


def keeping_types(value: Any) -> Any:
    """A list or frame as objects, if NumPy would widen its narrow floats to match the rest."""
    if hasattr(value, "iloc") and hasattr(value, "columns"):
        if len(set(value.dtypes)) > 1 and any(kind.type in NARROW_TYPES for kind in value.dtypes):
            return np.array([list(column.to_numpy()) for _, column in value.items()], object).T
    elif isinstance(value, list | tuple):
        types = _types(value)
        if len(types) > 1 and types & set(NARROW_TYPES):
            listed = [list(item) if getattr(item, "ndim", 0) else item for item in value]
            return np.array(listed, object)
    return value


def _types(items: Any) -> set[type]:
    """Those of the numbers in an array, or in a list of numbers or of rows."""
    if isinstance(items, np.ndarray):
        return {items.dtype.type}
    types = set(map(type, items))
    if not types & {list, tuple, np.ndarray}:
        return types
    return set().union(*(_types(row) for row in items if type(row) in (list, tuple, np.ndarray)))
