"""The terms of an objective, from a matrix or a dict, with the labels that they bring."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from bqpgap._model import ambiguity, inputs
from bqpgap._model.inputs import Labels
from bqpgap._model.objective import Pairs, Singles


def terms(name: str, matrix: Any, linear_name: str, linear: Any) -> tuple[Labels, Pairs, Singles]:
    """The labels, quadratic terms and linear coefficients. `linear` may be None."""
    if linear is None:
        linear = {}
    if inputs.is_labelled(matrix):
        if not inputs.is_labelled(linear):
            linear = dict(enumerate(inputs.numbers(linear_name, linear)))
        heads, ends, values = keyed_terms(name, matrix)
        mentions = [*inputs.plain_labels(list(linear.keys())), *heads, *ends]
        labels = inputs.ordered_labels(name, mentions)
        pairs = labelled_pairs(name, ends, values, labels)
    else:
        ambiguity.check_matrix_of_terms(name, matrix)
        labels, pairs = inputs.square_matrix(name, matrix)
        if inputs.is_labelled(linear) and not inputs.is_frame(matrix):
            keys = tuple(inputs.plain_labels(list(linear.keys())))
            if len(keys) == len(labels) and set(keys) != set(labels):
                labels = keys
    return labels, pairs, Singles.of_vector(inputs.vector(linear_name, linear, labels))


def keyed_terms(name: str, keyed: Any) -> tuple[list[Hashable], list[Hashable], Any]:
    """For {(u, v): value} or {u: {v: value}}: any outer keys, the ends two by two, the values."""
    keys, values = list(keyed.keys()), inputs.values_of(keyed)
    if not keys or not all(isinstance(row, Mapping) for row in values):
        return [], key_ends(name, keys), values
    ends = [end for u, row in zip(keys, values, strict=True) for v in row for end in (u, v)]
    inner = [value for row in values for value in row.values()]
    return inputs.plain_labels(keys), inputs.plain_labels(ends), inner


def key_ends(name: str, keys: Sequence[Any]) -> list[Hashable]:
    """The labels in the keys (u, v), two by two."""
    for key in keys:
        if not isinstance(key, tuple) or len(key) != 2:
            raise ValueError(f"the keys of {name} must be pairs (u, v), but one is {key!r:.60}")
    return inputs.plain_labels([label for key in keys for label in key])


def labelled_pairs(name: str, ends: Sequence[Hashable], values: Any, labels: Labels) -> Pairs:
    """The terms whose two labels follow one another in `ends`."""
    places = inputs.positions(name, ends, labels)
    rows, columns = np.array(places[0::2], np.int32), np.array(places[1::2], np.int32)
    return Pairs(rows, columns, inputs.numbers(name, values))
