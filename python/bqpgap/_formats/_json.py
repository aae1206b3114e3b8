"""The JSON formats: dimod's serialised models, and bqpjson."""

import json
from collections.abc import Hashable
from fractions import Fraction
from typing import Any

import numpy as np

from bqpgap._base import checks
from bqpgap._base.types import Floats
from bqpgap._formats._limits import MAX_ENTRIES, MAX_VARIABLES, check_limit
from bqpgap._formats._reading import Reading
from bqpgap._formats._source import Source
from bqpgap._model import inputs
from bqpgap._model.inputs import Labels
from bqpgap._model.objective import Kind, Objective, Pairs, Singles

KINDS: dict[str, Kind] = {"binary": "qubo", "boolean": "qubo", "spin": "ising"}


def read_dimod(source: Source) -> Reading:
    """What BinaryQuadraticModel.to_serializable gives."""
    model = _document(source)
    if (name := _member(model, "type", str)) != "BinaryQuadraticModel":
        raise ValueError(f"a {name[:40]!r} is not supported, only a BinaryQuadraticModel")
    if model.get("use_bytes"):
        raise ValueError("a model saved with use_bytes=True is not supported")
    labels = _labels(model, "variable_labels")
    linear, biases = (
        _numbers(key, _member(model, key, list)) for key in ("linear_biases", "quadratic_biases")
    )
    heads, tails = (
        _places(model, key, len(labels)) for key in ("quadratic_head", "quadratic_tail")
    )
    if not len(linear) == len(labels) == model.get("num_variables", len(labels)):
        raise ValueError("variable_labels, linear_biases and num_variables differ in size")
    if not len(heads) == len(tails) == len(biases) == model.get("num_interactions", len(biases)):
        raise ValueError("the quadratic lists and num_interactions differ in size")
    objective = Objective(
        _kind(model, "variable_type"),
        Pairs.of(heads, tails, biases),
        Singles.of_vector(linear),
        _numbers("offset", [model.get("offset", 0)]),
    )
    return Reading(objective, labels, maximize=False)


def read_bqpjson(source: Source) -> Reading:
    """scale·(offset + linear_terms + quadratic_terms)."""
    model = _document(source)
    labels = _labels(model, "variable_ids")
    for key in model.keys() - {"linear_terms", "quadratic_terms"}:
        if key.endswith(("_terms", "constraints")) and model[key]:
            raise ValueError(f"{key[:40]!r} is not supported")
    scale = float(_numbers("scale", [model.get("scale", 1)])[0])

    def terms(key: str, *ids: str) -> list[Any]:
        listed = _member(model, key, list)
        values = _scaled(scale, _numbers(key, [_member(term, "coeff") for term in listed]))
        named = ([_label(_member(term, name)) for term in listed] for name in ids)
        places = (inputs.positions(key, mentions, labels) for mentions in named)
        return [*(np.resize(column, len(values)) for column in places), values]

    objective = Objective(
        _kind(model, "variable_domain"),
        Pairs.of(*terms("quadratic_terms", "id_tail", "id_head")),
        Singles.of(*terms("linear_terms", "id")),
        _scaled(scale, _numbers("offset", [model.get("offset", 0)])),
    )
    return Reading(objective, labels, maximize=False)


def _scaled(scale: float, values: Floats) -> Floats:
    """scale·values exactly: the rounded products, followed by what each rounding lost."""
    if scale == 1:
        return values
    exact = [Fraction(scale) * Fraction(value) for value in values.tolist()]
    rounded = [float(product) for product in exact]
    lost = [product - Fraction(near) for product, near in zip(exact, rounded, strict=True)]
    if any(float(rest) != rest for rest in lost):
        raise ValueError("scale times a coefficient is too small to represent")
    return inputs.coefficients("the scaled model", np.array(rounded + lost, float))


def _document(source: Source) -> dict[str, Any]:
    check_limit(sum(map(source.text.count, ",[{")), MAX_ENTRIES, "JSON values")
    try:
        document = json.loads(source.text, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        raise ValueError(f"line {error.lineno}: broken JSON: {error.msg}") from None
    except RecursionError:
        raise ValueError("the JSON is nested too deeply") from None
    if not isinstance(document, dict):
        raise ValueError("the JSON document must be an object")
    return document


def _object(members: list[tuple[str, Any]]) -> dict[str, Any]:
    """Python's reader would keep the last of two members with one key, and drop the first."""
    result = dict(members)
    if len(result) < len(members):
        raise ValueError("a JSON object has the same key twice")
    return result


def _member(owner: object, key: str, kind: type = object) -> Any:
    if not isinstance(owner, dict) or key not in owner:
        raise ValueError(f"the key {key!r} is missing")
    if not isinstance(owner[key], kind):
        raise ValueError(f"{key} must be a {kind.__name__}, not {owner[key]!r:.40}")
    return owner[key]


def _kind(model: dict[str, Any], key: str) -> Kind:
    return KINDS[checks.choice(key, _member(model, key, str).lower(), KINDS)]


def _numbers(key: str, values: list[Any]) -> Floats:
    for value in values:
        if type(value) not in (int, float):
            raise ValueError(f"{key} must hold numbers, not {value!r:.40}")
    return inputs.coefficients(key, checks.real_array(key, values, 1))


def _places(model: dict[str, Any], key: str, n: int) -> list[int]:
    places: list[Any] = _member(model, key, list)
    for place in places:
        if type(place) not in (int, float) or not 0 <= place < n or place % 1:
            raise ValueError(f"{key} holds {place!r:.40}, which is out of range for {n} variables")
    return places


def _labels(model: dict[str, Any], key: str) -> Labels:
    listed = _member(model, key, list)
    check_limit(len(listed), MAX_VARIABLES, "variables")
    return inputs.distinct(key, map(_label, listed))


def _label(value: Any, depth: int = 20) -> Hashable:
    """JSON writes a tuple as a list."""
    if isinstance(value, dict) or depth == 0:
        raise ValueError("a label must be a number, a string or a list of labels")
    return tuple(_label(part, depth - 1) for part in value) if isinstance(value, list) else value
