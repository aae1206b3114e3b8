"""Matrices, vectors and dicts as callers have them, turned into labelled terms.

pandas objects are known by their attributes, so that pandas is never imported.
"""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import scipy.sparse

from bqpgap._base import checks
from bqpgap._base.types import Floats
from bqpgap._model.objective import Pairs, Singles

Labels = tuple[Hashable, ...]

LARGEST_COEFFICIENT = 1e120
"""The core's limit on the sum of all coefficients. Below it no sum of ours overflows either."""


def coefficients(name: str, values: Floats) -> Floats:
    """`values`, which must be small enough to compute with."""
    if np.abs(values).max(initial=0.0) > LARGEST_COEFFICIENT:
        raise ValueError(f"{name} has a coefficient above {LARGEST_COEFFICIENT:g}; scale it down")
    return values


def constant(name: str, value: object) -> Floats:
    """One finite number, as an array of length 1."""
    if (
        isinstance(value, str | bytes | Sequence)
        or getattr(value, "shape", ()) != ()
        or value is None
    ):
        raise ValueError(f"{name} must be a number, not {value!r:.60}")
    return coefficients(name, checks.real_array(name, [value], 1))


def flag(name: str, value: object) -> bool:
    """`value`, which must be true or false: the string "min" would pass for true."""
    if not isinstance(value, int | np.bool_) or value not in (0, 1):
        raise ValueError(f"{name} must be True or False, not {value!r:.60}")
    return bool(value)


def is_sparse(value: object) -> bool:
    return bool(scipy.sparse.issparse(value))


def is_frame(value: object) -> bool:
    return hasattr(value, "iloc") and hasattr(value, "columns")


def is_labelled_vector(value: object) -> bool:
    """Whether `value` is a dict or a pandas series."""
    return isinstance(value, Mapping) or (hasattr(value, "iloc") and not is_frame(value))


def ordered_labels(name: str, mentions: Iterable[Hashable]) -> Labels:
    """Each label once: integers in rising order, any other mix in the order of first mention."""
    try:
        labels: list[Any] = list(dict.fromkeys(mentions))
    except TypeError as error:
        raise ValueError(f"{name} has a label that cannot be a dict key: {error}") from None
    if any(isinstance(label, float) and math.isnan(label) for label in labels):
        raise ValueError(f"{name} has a label that is NaN")
    if all(isinstance(label, int | np.integer) for label in labels):
        return tuple(sorted(map(int, labels)))
    return tuple(labels)


def positions(name: str, mentions: Iterable[Hashable], labels: Labels) -> list[int]:
    """Where each of `mentions` is in `labels`."""
    places = {label: place for place, label in enumerate(labels)}
    try:
        return [places[label] for label in mentions]
    except KeyError as error:
        raise ValueError(f"{name} names {error.args[0]!r}, which is not a variable") from None


def labelled_pairs(
    name: str, ends: Sequence[Hashable], values: Sequence[object], labels: Labels
) -> Pairs:
    """The terms whose two labels follow one another in `ends`."""
    places = positions(name, ends, labels)
    numbers = coefficients(name, checks.real_vector(name, values, len(ends) // 2))
    return Pairs.of(places[0::2], places[1::2], numbers)


def key_ends(name: str, terms: Mapping[Any, object]) -> list[Hashable]:
    """The labels in the keys of {(u, v): value}, two by two."""
    for key in terms:
        if not isinstance(key, tuple) or len(key) != 2:
            raise ValueError(f"the keys of {name} must be pairs (u, v), but one is {key!r:.60}")
    return [label for key in terms for label in key]


def square_matrix(name: str, matrix: Any) -> tuple[Labels, Pairs]:
    """The labels and the nonzero entries of a dense matrix, a sparse one or a frame."""
    if is_sparse(matrix):
        _check_square(name, matrix.shape)
        entries = matrix.tocoo()
        values = coefficients(name, checks.real_array(name, entries.data, 1))
        return tuple(range(matrix.shape[0])), Pairs.of(entries.row, entries.col, values)
    dense = coefficients(name, checks.real_array(name, matrix, 2))
    _check_square(name, dense.shape)
    labels: Labels = tuple(range(len(dense)))
    if is_frame(matrix):
        labels, dense = _align_frame(name, matrix, dense)
    nonzero = dense != 0
    columns = np.broadcast_to(np.arange(len(dense), dtype=np.int32), dense.shape)
    return labels, Pairs(columns.T[nonzero], columns[nonzero], dense[nonzero])


def _check_square(name: str, shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ValueError(f"{name} must be a square matrix, but its shape is {shape}")


def _align_frame(name: str, frame: Any, dense: Floats) -> tuple[Labels, Floats]:
    """The frame's labels, and its numbers with the columns in the order of the rows."""
    rows, columns = distinct(name, frame.index), distinct(name, frame.columns)
    if set(rows) == set(columns):
        return rows, dense[:, positions(name, rows, columns)]
    unnamed = tuple(range(len(rows)))
    if unnamed not in (rows, columns):
        raise ValueError(f"the rows and the columns of {name} have different labels")
    return (columns if rows == unnamed else rows), dense


def distinct(name: str, labels: Iterable[Hashable]) -> Labels:
    """`labels`, which must all differ."""
    listed = tuple(labels)
    if len(set(listed)) != len(listed):
        raise ValueError(f"{name} has a repeated label")
    return listed


def vector(name: str, value: Any, labels: Labels) -> Floats:
    """One number for each label, from an array, or from a dict or series that may omit zeros."""
    if not is_labelled_vector(value):
        return coefficients(name, checks.real_vector(name, value, len(labels)))
    keys = distinct(name, value.keys())
    given = list(value.values()) if isinstance(value, Mapping) else value
    numbers = np.zeros(len(labels))
    numbers[positions(name, keys, labels)] = checks.real_vector(name, given, len(keys))
    return coefficients(name, numbers)


def terms(name: str, matrix: Any, linear_name: str, linear: Any) -> tuple[Labels, Pairs, Singles]:
    """The labels, quadratic terms and linear coefficients. `linear` may be None."""
    if linear is None:
        linear = {}
    if isinstance(matrix, Mapping):
        if not is_labelled_vector(linear):
            linear = dict(enumerate(checks.real_array(linear_name, linear, 1)))
        ends = key_ends(name, matrix)
        labels = ordered_labels(name, [*linear.keys(), *ends])
        pairs = labelled_pairs(name, ends, list(matrix.values()), labels)
    else:
        labels, pairs = square_matrix(name, matrix)
        if is_labelled_vector(linear) and not is_frame(matrix):
            keys = tuple(linear.keys())
            if len(keys) == len(labels) and set(keys) != set(labels):
                labels = keys
    return labels, pairs, Singles.of_vector(vector(linear_name, linear, labels))
