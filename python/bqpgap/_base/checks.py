"""Checks of the caller's arguments. Each error names the argument."""

import math
import numbers
from collections.abc import Collection
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from bqpgap._base.types import Floats


def dense(value: Any) -> Any:
    """`value` with zeros for the entries that a sparse or masked array leaves out."""
    if scipy.sparse.issparse(value):
        return value.toarray()  # type: ignore[attr-defined]
    if isinstance(value, list | tuple) and np.ma.MaskedArray in set(map(type, value)):
        return [dense(row) for row in value]
    return value.filled(0) if isinstance(value, np.ma.MaskedArray) else value


def with_dimensions(name: str, array: NDArray[Any], ndim: int) -> NDArray[Any]:
    """`array`, which must have `ndim` dimensions. An empty list has any number."""
    if array.size == 0 and array.ndim < ndim:
        return array.reshape((0,) * ndim)
    if array.ndim != ndim:
        kind = "a vector" if ndim == 1 else "a matrix"
        raise ValueError(f"{name} must be {kind}, but its shape is {array.shape}")
    return array


def real_array(name: str, value: object, ndim: int) -> Floats:
    """A dense copy of `value`, which must be finite real numbers in `ndim` dimensions."""
    try:
        array = np.asarray(dense(value))
        if array.dtype.kind not in "biufO":
            raise TypeError(f"its entries are of type {array.dtype}")
        floats = array.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be an array of real numbers: {error}") from None
    floats = with_dimensions(name, floats, ndim)
    if not np.isfinite(floats).all():
        raise ValueError(f"{name} contains NaN or infinity")
    return floats


def real_vector(name: str, value: object, length: int) -> Floats:
    """`value` as `length` finite numbers."""
    vector = real_array(name, value, 1)
    if len(vector) != length:
        raise ValueError(f"{name} must have {length} entries, but has {len(vector)}")
    return vector


def non_negative(name: str, value: object) -> float:
    """`value` as a number that is 0 or more. Infinity is allowed."""
    if not isinstance(value, numbers.Real) or math.isnan(value) or value < 0:
        raise ValueError(f"{name} must be a number that is 0 or more, not {value!r}")
    return float(value)


def integer(name: str, value: object, lowest: int, highest: float = math.inf) -> int:
    """`value` as an integer from `lowest` to `highest`."""
    if not isinstance(value, numbers.Integral) or not lowest <= int(value) <= highest:
        span = f"of {lowest} or more" if highest == math.inf else f"from {lowest} to {highest}"
        raise ValueError(f"{name} must be an integer {span}, not {value!r}")
    return int(value)


def choice(name: str, value: object, options: Collection[str]) -> str:
    """`value`, which must be one of `options`."""
    if not isinstance(value, str) or value not in options:
        raise ValueError(f"{name} must be one of {', '.join(options)}; not {value!r}")
    return value
