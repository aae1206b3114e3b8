"""The JSON formats: dimod's serialised models, bqpjson, and matrices."""

import json
from collections.abc import Hashable
from fractions import Fraction
from typing import Any

from bqpgap._base import checks
from bqpgap._formats._limits import MAX_ENTRIES, MAX_VARIABLES, check_limit
from bqpgap._formats._reading import Reading
from bqpgap._formats._source import Source
from bqpgap._model import exact, inputs
from bqpgap._model.exact import Number, Numbers
from bqpgap._model.inputs import Labels
from bqpgap._model.objective import Kind, Objective, Pairs, Singles

KINDS: dict[str, Kind] = {"binary": "qubo", "boolean": "qubo", "spin": "ising"}
DIMOD_TYPES = ("BinaryQuadraticModel", "Float32BQM", "Float64BQM", "DictBQM")


def read_dimod(source: Source) -> Reading:
    """What BinaryQuadraticModel.to_serializable gives."""
    model = document(source)
    if (name := member(model, "type", str)) not in DIMOD_TYPES:
        raise ValueError(f"a {name[:40]!r} is not supported, only a BinaryQuadraticModel")
    if model.get("use_bytes"):
        raise ValueError("a model saved with use_bytes=True is not supported")
    labels = _labels(model, "variable_labels")
    linear, biases = (
        _numbers(key, member(model, key, list)) for key in ("linear_biases", "quadratic_biases")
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
    model = document(source)
    labels = _labels(model, "variable_ids")
    for key in model.keys() - {"linear_terms", "quadratic_terms"}:
        if key.endswith(("_terms", "constraints")) and model[key]:
            raise ValueError(f"{key[:40]!r} is not supported")
    scale = _numbers("scale", [model.get("scale", 1)]).item()

    def terms(key: str, *ids: str) -> list[Any]:
        listed = member(model, key, list)
        values = _scaled(scale, _numbers(key, [member(term, "coeff") for term in listed]))
        named = ([label(member(term, name)) for term in listed] for name in ids)
        places = (inputs.positions(key, mentions, labels) for mentions in named)
        return [*places, values]

    objective = Objective(
        _kind(model, "variable_domain"),
        Pairs.of(*terms("quadratic_terms", "id_tail", "id_head")),
        Singles.of(*terms("linear_terms", "id")),
        _scaled(scale, _numbers("offset", [model.get("offset", 0)])),
    )
    return Reading(objective, labels, maximize=False)


def _scaled(scale: Number, values: Numbers) -> Numbers:
    """scale·values, exactly."""
    if scale == 1:
        return values
    products = [Fraction(scale) * Fraction(value) for value in values.tolist()]
    return inputs.coefficients("the scaled model", exact.of(products))


def matrix(source: Source) -> Numbers:
    """A list of rows of numbers."""
    rows = _parse(source)
    if not isinstance(rows, list) or not all(isinstance(row, list) for row in rows):
        raise ValueError("a JSON matrix must be a list of rows")
    if any(len(row) != len(rows) for row in rows):
        raise ValueError(f"a matrix must be square, but not all {len(rows)} rows are that long")
    entries = _numbers("the matrix", [entry for row in rows for entry in row])
    return entries.reshape(len(rows), len(rows))


def document(source: Source) -> dict[str, Any]:
    if not isinstance(parsed := _parse(source), dict):
        raise ValueError("the JSON document must be an object")
    return parsed


def _parse(source: Source) -> object:
    check_limit(sum(map(source.text.count, ",[{")), MAX_ENTRIES, "JSON values")
    try:
        return json.loads(source.text, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        raise ValueError(f"line {error.lineno}: broken JSON: {error.msg}") from None
    except RecursionError:
        raise ValueError("the JSON is nested too deeply") from None


def _object(members: list[tuple[str, Any]]) -> dict[str, Any]:
    """Python's reader would keep the last of two members with one key, and drop the first."""
    result = dict(members)
    if len(result) < len(members):
        raise ValueError("a JSON object has the same key twice")
    return result


def member(owner: object, key: str, kind: type = object) -> Any:
    if not isinstance(owner, dict) or key not in owner:
        raise ValueError(f"the key {key!r} is missing")
    if not isinstance(owner[key], kind):
        raise ValueError(f"{key} must be a {kind.__name__}, not {owner[key]!r:.40}")
    return owner[key]


def _kind(model: dict[str, Any], key: str) -> Kind:
    return KINDS[checks.choice(key, member(model, key, str).lower(), KINDS)]


def _numbers(key: str, values: list[Any]) -> Numbers:
    for value in values:
        if type(value) not in (int, float):
            raise ValueError(f"{key} must hold numbers, not {value!r:.40}")
    return inputs.numbers(key, values)


def _places(model: dict[str, Any], key: str, n: int) -> list[int]:
    places: list[Any] = member(model, key, list)
    for place in places:
        if type(place) not in (int, float) or not 0 <= place < n or place % 1:
            raise ValueError(f"{key} holds {place!r:.40}, which is out of range for {n} variables")
    return places


def _labels(model: dict[str, Any], key: str) -> Labels:
    listed = member(model, key, list)
    check_limit(len(listed), MAX_VARIABLES, "variables")
    return inputs.distinct(key, map(label, listed))


def label(value: Any, depth: int = 20) -> Hashable:
    """JSON writes a tuple as a list."""
    if isinstance(value, dict) or depth == 0:
        raise ValueError("a label must be a number, a string or a list of labels")
    return tuple(label(part, depth - 1) for part in value) if isinstance(value, list) else value
