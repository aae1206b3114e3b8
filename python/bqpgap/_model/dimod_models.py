"""dimod's models as the parts of a problem. dimod itself is never imported."""

import math
from collections.abc import Hashable
from typing import Any

import numpy as np

from bqpgap._model import exact, inputs, tolerance
from bqpgap._model.inputs import Labels
from bqpgap._model.objective import Kind, Objective, Pairs, Singles
from bqpgap._model.parts import Parts
from bqpgap._model.quadratic_row import QuadraticRow, Sense
from bqpgap._model.rows import NO_ROWS, Rows


def bqm_parts(bqm: Any) -> Parts:
    if not hasattr(bqm, "to_numpy_vectors"):
        hint = ": call Problem.from_cqm" if hasattr(bqm, "constraints") else ""
        raise ValueError(
            f"bqm must be a dimod BinaryQuadraticModel, not {type(bqm).__name__}{hint}"
        )
    labels = tuple(bqm.variables)
    linear, (rows, columns, biases), _ = bqm.to_numpy_vectors(variable_order=labels)
    if bqm.dtype == object:
        # dimod's vectors have one type for all, which would round a large integer.
        linear = [bqm.get_linear(label) for label in labels]
        ends = zip(rows, columns, strict=True)
        biases = [bqm.get_quadratic(labels[i], labels[j]) for i, j in ends]
    objective = Objective(
        "qubo" if bqm.vartype.name == "BINARY" else "ising",
        Pairs.of(rows, columns, inputs.numbers("bqm", biases)),
        Singles.of_vector(inputs.vector("bqm", linear, labels)),
        inputs.constant("bqm.offset", bqm.offset),
    )
    return Parts(objective, labels)


def cqm_parts(cqm: Any) -> Parts:
    """A discrete group needs no care, since dimod holds it as the row that its sum is 1."""
    if not hasattr(cqm, "constraints") or not hasattr(cqm, "vartype"):
        hint = ": call Problem.from_bqm" if hasattr(cqm, "to_numpy_vectors") else ""
        raise ValueError(
            f"cqm must be a dimod ConstrainedQuadraticModel, not {type(cqm).__name__}{hint}"
        )
    labels = tuple(cqm.variables)
    places = {label: place for place, label in enumerate(labels)}
    kind = _kind(cqm, labels)
    constant = inputs.constant("the objective of cqm", cqm.objective.offset)
    objective = Objective(kind, *_terms("the objective of cqm", cqm.objective, places), constant)
    linear, quadratic = _fixed_integers(cqm, labels), []
    for label, constraint in cqm.constraints.items():
        name, sense = f"the constraint {label!r} of cqm", constraint.sense.value
        if constraint.lhs.is_soft():
            raise ValueError(
                f"{name} is soft, which is not supported: make it hard with "
                "lhs.set_weight(None), or add its penalty to the objective"
            )
        if (sense, constraint.rhs) in [("<=", math.inf), (">=", -math.inf)]:
            continue
        pairs, singles = _terms(name, constraint.lhs, places)
        side, slack = _side(name, constraint)
        if len(pairs.values):
            quadratic.append(QuadraticRow.of(pairs, singles, sense, side, slack))
        else:
            linear.append((singles, sense, side, slack))
    return Parts(objective, labels, rows=_stacked(linear), quadratic_rows=tuple(quadratic))


LinearRow = tuple[Singles, Sense, exact.Number, float]
"""The terms, the sense, the side and the slack."""


def _kind(cqm: Any, labels: Labels) -> Kind:
    examples: dict[Kind, Hashable] = {}
    for label in labels:
        vartype, low, high = cqm.vartype(label).name, cqm.lower_bound(label), cqm.upper_bound(label)
        if vartype == "REAL" or (vartype == "INTEGER" and not -1 < low <= high < 2):
            raise ValueError(
                f"the variable {label!r} of cqm is {vartype.lower()}, from {low:g} to {high:g}: "
                "only binary and spin variables are supported"
            )
        examples.setdefault("ising" if vartype == "SPIN" else "qubo", label)
    if len(examples) > 1:
        raise ValueError(
            f"cqm mixes spin variables, such as {examples['ising']!r}, with binary ones, such as "
            f"{examples['qubo']!r}: pass cqm.spin_to_binary()"
        )
    return next(iter(examples), "qubo")


def _fixed_integers(cqm: Any, labels: Labels) -> list[LinearRow]:
    """Rows for the integer variables whose bounds rule out 0 or 1."""
    rows: list[LinearRow] = []
    for place, label in enumerate(labels):
        if cqm.lower_bound(label) > 0:
            rows.append((Singles.of([place], [1]), "==", 1, 0.0))
        if cqm.upper_bound(label) < 1:
            rows.append((Singles.of([place], [1]), "==", 0, 0.0))
    return rows


def _terms(name: str, model: Any, places: dict[Hashable, int]) -> tuple[Pairs, Singles]:
    quadratic = [(places[u], places[v], bias) for u, v, bias in model.iter_quadratic() if bias]
    linear = [(places[v], bias) for v, bias in model.iter_linear()]
    rows, columns, biases = inputs.numbers(name, np.reshape(quadratic, (-1, 3)).T, 2)
    variables, weights = inputs.numbers(name, np.reshape(linear, (-1, 2)).T, 2)
    return Pairs.of(rows, columns, biases), Singles.of(variables, weights)


def _side(name: str, constraint: Any) -> tuple[exact.Number, float]:
    """The right side less the constant on the left, and the slack for digits that cancel."""
    both = inputs.numbers(name, [constraint.rhs, constraint.lhs.offset])
    rhs, offset = both.tolist()
    slack = float(tolerance.roundoff(both).sum()) if offset else 0.0
    whole = float(rhs).is_integer() and float(offset).is_integer()
    return (int(rhs) - int(offset) if whole else rhs - offset), slack


def _stacked(rows: list[LinearRow]) -> Rows:
    if not rows:
        return NO_ROWS
    terms, senses, sides, slack = zip(*rows, strict=True)
    columns, values = map(np.concatenate, zip(*terms, strict=True))
    indices = np.repeat(np.arange(len(rows)), [len(singles.values) for singles in terms])
    return Rows.of(indices, columns, values, senses, sides, slack)
