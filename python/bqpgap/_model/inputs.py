"""Matrices, vectors and dicts as callers have them, turned into labelled terms.

pandas objects are known by their attributes, so that pandas is never imported.
"""

import math
from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from bqpgap._base import checks
from bqpgap._model import exact
from bqpgap._model.exact import Numbers
from bqpgap._model.objective import Pairs

Labels = tuple[Hashable, ...]

LARGEST_COEFFICIENT = 1e120
"""The core's limit on the sum of all coefficients. Below it no sum of ours overflows either."""


def coefficients(name: str, values: Numbers) -> Numbers:
    """`values`, which must be finite and small enough to compute with."""
    doubles = exact.nearest(values)
    largest = max(doubles.max(initial=0.0), -doubles.min(initial=0.0))
    if not math.isfinite(largest):
        raise ValueError(f"{name} contains NaN or infinity")
    if largest > LARGEST_COEFFICIENT:
        raise ValueError(f"{name} has a coefficient above {LARGEST_COEFFICIENT:g}; scale it down")
    return values


def real_entries(name: str, value: Any, ndim: int) -> tuple[NDArray[Any], Numbers]:
    """The numbers of `value` in the type that they came in, and an exact copy to compute with."""
    try:
        given = exact.as_array(checks.dense(value))
        if given.dtype.kind not in "biufO":
            raise TypeError(f"its entries are of type {given.dtype}")
        copy = exact.of(given)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be an array of real numbers: {error}") from None
    copy = checks.with_dimensions(name, copy, ndim)
    return given.reshape(copy.shape), copy


def numbers(name: str, value: Any, ndim: int = 1) -> Numbers:
    """An exact copy of `value`, which must be coefficients in `ndim` dimensions."""
    return coefficients(name, real_entries(name, value, ndim)[1])


def check_length(name: str, values: NDArray[Any], length: int) -> None:
    if len(values) != length:
        raise ValueError(f"{name} must have {length} entries, but has {len(values)}")


def is_scalar(value: object) -> bool:
    if hasattr(value, "shape"):
        return bool(value.shape == ())
    return value is not None and not isinstance(value, Iterable)


def in_order(value: Any) -> Any:
    """A list for an iterable that has an order but is no array. Anything else stays as it is."""
    is_stream = isinstance(value, Iterable) and not hasattr(value, "shape")
    return list(value) if is_stream and not isinstance(value, str | bytes | Set) else value


def constant(name: str, value: object) -> Numbers:
    """One finite number, as an array of length 1."""
    if not is_scalar(value):
        raise ValueError(f"{name} must be a number, not {value!r:.60}")
    return numbers(name, [value])


def flag(name: str, value: object) -> bool:
    """`value`, which must be true or false: the string "min" would pass for true."""
    if not isinstance(value, int | np.bool_) or value not in (0, 1):
        raise ValueError(f"{name} must be True or False, not {value!r:.60}")
    return bool(value)


def is_sparse(value: object) -> bool:
    return bool(scipy.sparse.issparse(value))


def is_frame(value: object) -> bool:
    return hasattr(value, "iloc") and hasattr(value, "columns")


def is_labelled(value: object) -> bool:
    """Whether `value` is a dict or a pandas series. A DOK matrix only looks like a dict."""
    if isinstance(value, Mapping):
        return not is_sparse(value)
    return hasattr(value, "iloc") and not is_frame(value)


def values_of(labelled: Any) -> Any:
    """The values of a dict or series, in the order of its keys."""
    return list(labelled.values()) if isinstance(labelled, Mapping) else labelled.to_numpy()


def plain_labels(mentions: list[Any]) -> list[Any]:
    """The labels with each 0-d array or tensor replaced by the number in it."""
    boxes = {kind for kind in set(map(type, mentions)) if hasattr(kind, "item")}
    boxes = {kind for kind in boxes if not issubclass(kind, np.generic)}
    if not boxes:
        return mentions
    return [x.item() if type(x) in boxes and is_scalar(x) else x for x in mentions]


def ordered_labels(name: str, mentions: Iterable[Hashable]) -> Labels:
    """Each label once: integers in rising order, any other mix in the order of first mention."""
    try:
        labels: list[Any] = list(dict.fromkeys(mentions))
    except TypeError as error:
        raise ValueError(f"{name} has a label that cannot be a dict key: {error}") from None
    if all(issubclass(kind, int | np.integer) for kind in set(map(type, labels))):
        return tuple(sorted(map(int, labels)))
    if any(isinstance(label, float) and math.isnan(label) for label in labels):
        raise ValueError(f"{name} has a label that is NaN")
    return tuple(labels)


def positions(name: str, mentions: Iterable[Hashable], labels: Labels) -> list[int]:
    """Where each of `mentions` is in `labels`."""
    places = {label: place for place, label in enumerate(labels)}
    try:
        return [places[label] for label in mentions]
    except KeyError as error:
        raise ValueError(f"{name} names {error.args[0]!r}, which is not a variable") from None
    except TypeError as error:
        raise ValueError(f"{name} has a label that cannot be a dict key: {error}") from None


def square_matrix(name: str, matrix: Any) -> tuple[Labels, Pairs]:
    """The labels and the nonzero entries of a dense matrix, a sparse one or a frame."""
    if is_sparse(matrix):
        _check_square(name, matrix.shape)
        entries = matrix.tocoo()
        values = numbers(name, entries.data)
        return tuple(range(matrix.shape[0])), Pairs.of(entries.row, entries.col, values)
    dense = numbers(name, matrix, 2)
    _check_square(name, dense.shape)
    labels: Labels = tuple(range(len(dense)))
    if is_frame(matrix):
        labels, order = frame_labels(name, matrix)
        dense = dense[:, order]
    return labels, Pairs.of_matrix(dense)


def _check_square(name: str, shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ValueError(f"{name} must be a square matrix, but its shape is {shape}")


def frame_labels(name: str, frame: Any) -> tuple[Labels, list[int] | slice]:
    """A square frame's labels, and what puts its columns in the order of its rows."""
    rows, columns = distinct(name, frame.index), distinct(name, frame.columns)
    if set(rows) == set(columns):
        return rows, positions(name, rows, columns)
    unnamed = tuple(range(len(rows)))
    if unnamed not in (rows, columns):
        raise ValueError(f"the rows and the columns of {name} have different labels")
    return (columns if rows == unnamed else rows), slice(None)


def distinct(name: str, labels: Iterable[Hashable]) -> Labels:
    """`labels`, which must all differ."""
    listed = tuple(labels)
    if len(set(listed)) != len(listed):
        raise ValueError(f"{name} has a repeated label")
    return listed


def vector(name: str, value: Any, labels: Labels) -> Numbers:
    """One number for each label, from an array, or from a dict or series that may omit zeros."""
    if not is_labelled(value):
        check_length(name, given := numbers(name, value), len(labels))
        return given
    keys = distinct(name, plain_labels(list(value.keys())))
    given = numbers(name, values_of(value))
    spread = np.zeros(len(labels), given.dtype)
    spread[positions(name, keys, labels)] = given
    return spread
