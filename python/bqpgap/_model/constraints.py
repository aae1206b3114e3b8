"""Constraints as callers have them, turned into rows.

Their numbers keep the types that they came in, since a row's tolerance depends on those.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bqpgap._base import checks
from bqpgap._model import ambiguity, inputs, sides, terms
from bqpgap._model.inputs import Labels
from bqpgap._model.objective import Pairs, Singles
from bqpgap._model.quadratic_row import QuadraticRow, Sense
from bqpgap._model.rows import NO_ROWS, Rows, in_rows
from bqpgap._model.tolerance import keeping_types

SUFFIXES = {"==": "eq", "<=": "ub", ">=": "lb"}


def linear_rows(A: Any, sense: Sense, b: Any, labels: Labels) -> Rows:
    """The rows of Ax against b."""
    matrix_name, side_name = f"A_{SUFFIXES[sense]}", f"b_{SUFFIXES[sense]}"
    if A is None and b is None:
        return NO_ROWS
    if A is None or b is None:
        raise ValueError(f"{matrix_name} and {side_name} must be given together")
    count, names, entries = _matrix(matrix_name, A, labels)
    right, kept = sides.right_sides(side_name, b, sense, count, names)
    return Rows.of(*in_rows(entries, kept), sense, right[kept])


def quadratic_row(
    Q: Any, sense: Sense, rhs: Any, linear: Any, labels: Labels
) -> QuadraticRow | Rows:
    """x'Qx + linear·x against rhs. Without a quadratic term it is a linear row."""
    if not inputs.is_scalar(rhs):
        raise ValueError(f"rhs must be a number, not {rhs!r:.60}")
    pairs = _quadratic_terms("Q", Q, labels)
    count, _, single = _matrix("linear", {} if linear is None else linear, labels)
    if count != 1:
        raise ValueError(f"linear must be one row of {len(labels)} numbers, but has {count} rows")
    right, kept = sides.right_sides("rhs", rhs, sense, 1, None)
    if not kept[0]:
        return NO_ROWS
    if not (pairs.values != 0).any():
        return Rows.of(*single, sense, right)
    return QuadraticRow.of(pairs, Singles(single.columns, single.values), sense, right[0])


def _quadratic_terms(name: str, Q: Any, labels: Labels) -> Pairs:
    if inputs.is_labelled(Q):
        _, ends, values = terms.keyed_terms(name, Q)
        places = np.array(inputs.positions(name, ends, labels), np.int32)
        return Pairs(places[0::2], places[1::2], _typed(name, values, 1))
    if inputs.is_frame(Q):
        given = _typed(name, Q, 2)
        rows, columns = Q.index, Q.columns
        unnamed = list(range(len(rows)))
        if len(rows) == len(columns) and unnamed in (list(rows), list(columns)):
            rows = columns = inputs.frame_labels(name, Q)[0]
            given = given[:, inputs.frame_labels(name, Q)[1]]
        i, j, values = Pairs.of_matrix(given)
        return Pairs(_places(name, rows, labels)[i], _places(name, columns, labels)[j], values)
    ambiguity.check_matrix_of_terms(name, Q)
    count, _, entries = _matrix(name, Q, labels)
    if count != len(labels):
        raise ValueError(f"{name} must have {len(labels)} rows, but has {count}")
    return entries


def _matrix(name: str, A: Any, labels: Labels) -> tuple[int, Labels | None, Pairs]:
    """The number of rows, their names if they have any, and their entries."""
    if inputs.is_labelled(A):
        values = inputs.values_of(A)
        if len(values) and not any(map(_is_entry, values)):
            return len(values), tuple(A.keys()), _listed_rows(name, list(values), labels)
        return 1, None, _listed_rows(name, [A], labels)
    A = inputs.in_order(A)
    if isinstance(A, list) and any(inputs.is_labelled(row) or inputs.is_sparse(row) for row in A):
        return len(A), None, _listed_rows(name, A, labels)
    if inputs.is_sparse(A) and A.ndim == 2:
        listed, shape = A.tocoo(), A.shape
        entries = Pairs(listed.row, listed.col, _typed(name, listed.data, 1))
    else:
        given = _dense_rows(name, A, len(labels))
        entries, shape = Pairs.of_matrix(given), given.shape
    if inputs.is_frame(A) or _names_variables(A, labels):
        columns = _places(name, A.columns, labels)[entries.columns]
        names = tuple(A.index) if inputs.is_frame(A) else None
        return shape[0], names, entries._replace(columns=columns)
    if shape[1] != len(labels):
        raise ValueError(f"{name} must have {len(labels)} columns, but has {shape[1]}")
    return shape[0], None, entries


def _names_variables(table: Any, labels: Labels) -> bool:
    """Whether a frame with no index, as of Polars, has variables for the names of its columns."""
    columns = getattr(table, "columns", [None])
    return all(isinstance(name, str) for name in columns) and set(columns) <= set(labels)


def _is_entry(value: Any) -> bool:
    return value is None or isinstance(value, str) or inputs.is_scalar(value)


def _dense_rows(name: str, A: Any, n: int) -> NDArray[Any]:
    """A vector is one row, and an empty one is none."""
    A = checks.dense(A)
    if not (getattr(A, "ndim", None) == 1 or (isinstance(A, list) and all(map(_is_entry, A)))):
        return _typed(name, A, 2)
    row = _typed(name, A, 1)
    return row[np.newaxis] if len(row) else np.zeros((0, n))


def _listed_rows(name: str, listed: list[Any], labels: Labels) -> Pairs:
    """Rows that are each a dict, a series or a vector."""
    keys: list[Any] = []
    values: list[Any] = []
    ends = []
    for row in listed:
        if isinstance(row, Mapping) and not inputs.is_sparse(row):
            keys += row
            values += row.values()
        elif inputs.is_labelled(row):
            keys += inputs.distinct(name, row.keys())
            values += list(row.to_numpy())
        else:
            count, _, entries = _matrix(name, row, labels)
            if count != 1:
                raise ValueError(f"each row of {name} must be a dict or {len(labels)} numbers")
            keys += [labels[column] for column in entries.columns]
            values += list(entries.values)
        ends.append(len(keys))
    rows = np.repeat(np.arange(len(listed), dtype=np.int32), np.diff([0, *ends]))
    columns = inputs.positions(name, inputs.plain_labels(keys), labels)
    return Pairs(rows, np.array(columns, np.int32), _typed(name, values, 1))


def _places(name: str, axis: Any, labels: Labels) -> NDArray[np.int32]:
    """The variables along an axis of a frame: by label, unless the axis only counts them."""
    named = inputs.distinct(name, axis)
    if named == tuple(range(len(labels))) and set(named) != set(labels):
        return np.arange(len(labels), dtype=np.int32)
    return np.array(inputs.positions(name, named, labels), np.int32)


def _typed(name: str, value: Any, ndim: int) -> NDArray[Any]:
    given, copy = inputs.real_entries(name, keeping_types(value), ndim)
    inputs.coefficients(name, copy)
    return given
