"""By how much a point may miss a row. Floats may stand for nearby numbers; nothing else does."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from bqpgap._base.types import Floats

RELATIVE = 1e-12
"""The share of its size by which a double may be off, far above what makes 0.1 + 0.2 miss 0.3."""

WHOLE = 0.25
"""The most for a row of whole coefficients, which is thereby exact at any size."""

NARROW_TYPES = (np.float16, np.float32)


def narrow_roundoff(values: NDArray[Any]) -> Floats:
    """How far each float32 or float16 may be from the number meant, and 0 for other types."""
    roundoff = np.zeros(len(values))
    if values.dtype == object:
        types = list(map(type, values))
        for narrow in set(types) & set(NARROW_TYPES):
            chosen = np.array([found is narrow for found in types])
            roundoff[chosen] = narrow_roundoff(values[chosen].astype(narrow))
    elif values.dtype in NARROW_TYPES:
        # Whole numbers, and those like 0.5 that are just what they print as, were not rounded.
        fractional = values != np.rint(values)
        sizes, places = np.unique(np.abs(values[fractional]), return_inverse=True)
        rounded = sizes.astype(str).astype(np.float64) != sizes
        roundoff[fractional] = (np.spacing(sizes) * rounded)[places]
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
        if len(set(value.dtypes)) > 1 and any(kind in NARROW_TYPES for kind in value.dtypes):
            return np.array([list(column.to_numpy()) for _, column in value.items()], object).T
    elif isinstance(value, list | tuple):
        types = {kind for item in value for kind in _types(item)}
        if len(types) > 1 and types & set(NARROW_TYPES):
            listed = [list(item) if np.ndim(item) else item for item in value]
            return np.array(listed, object)
    return value


def _types(item: Any) -> set[type]:
    if isinstance(item, np.ndarray):
        return {item.dtype.type}
    return set(map(type, item)) if isinstance(item, list | tuple) else {type(item)}
