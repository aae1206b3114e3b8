"""The right sides of rows: one for all, one for each, or by the rows' names."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bqpgap._base.warning import AmbiguousInputWarning, warn
from bqpgap._model import inputs
from bqpgap._model.inputs import Labels
from bqpgap._model.quadratic_row import Sense
from bqpgap._model.tolerance import keeping_types

NO_LIMIT = {"<=": np.inf, ">=": -np.inf, "==": np.nan}


def right_sides(
    name: str, b: Any, sense: Sense, count: int, names: Labels | None
) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """A side for each row, and which rows count: not those with an infinite or masked side."""
    if inputs.is_frame(b) and b.shape[1] == 1:
        b = b.iloc[:, 0]
    elif isinstance(b, np.ndarray) and b.shape[1:] == (1,):
        b = np.ma.asarray(np.asarray(b) if isinstance(b, np.matrix) else b)[:, 0]
    order: Any = slice(None)
    if inputs.is_labelled(b):
        order, b = _order(name, b, count, names), inputs.values_of(b)
    if inputs.is_scalar(b):
        order, b = np.zeros(count, int), np.reshape(b, 1)
    given, copy = inputs.real_entries(name, keeping_types(inputs.in_order(b)), 1)
    kept = (copy != NO_LIMIT[sense]) & ~np.ma.getmask(b)
    if (np.abs(copy[kept]) == np.inf).any():
        raise ValueError(f"{name} contains an infinity that no point can meet")
    inputs.coefficients(name, copy[kept])
    inputs.check_length(name, given[order], count)
    return given[order], kept[order]


def _order(name: str, b: Any, count: int, names: Labels | None) -> list[int] | slice:
    """Where the side of each row is in a dict or series."""
    keys, counting = tuple(b.keys()), tuple(range(count))
    rows = counting if names is None else names
    if keys == rows or len(keys) != count:
        return slice(None)
    is_dict, fits = isinstance(b, Mapping), len(set(keys)) == count and set(keys) == set(rows)
    if fits and (is_dict or names is not None):
        return inputs.positions(name, rows, keys)
    if is_dict:
        raise ValueError(f"the keys of {name} must be the names of the rows, {list(rows)!r:.100}")
    if fits or counting not in (keys, rows):
        warn(
            f"{name} is matched to the rows by position, though its index suggests otherwise: "
            f"give the rows the same index to match by label, or pass {name}.to_numpy()",
            AmbiguousInputWarning,
        )
    return slice(None)
