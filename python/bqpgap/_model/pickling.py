"""A problem's parts as plain data, which name no private class, and back."""

from typing import Any

import numpy as np

from bqpgap._model.inputs import Labels
from bqpgap._model.objective import Objective, Pairs, Singles
from bqpgap._model.parts import Parts
from bqpgap._model.quadratic_row import QuadraticRow
from bqpgap._model.rows import Rows

VERSION = 2


def to_state(parts: Parts) -> dict[str, Any]:
    objective, rows = parts.objective, parts.rows
    return {
        "version": VERSION,
        "labels": parts.labels,
        "maximize": parts.maximize,
        "origin": parts.origin,
        "kind": objective.kind,
        "pairs": tuple(objective.pairs),
        "singles": tuple(objective.singles),
        "constants": objective.constants,
        "entries": tuple(rows.entries),
        "rows": (rows.senses, rows.sides, rows.slack),
        "exact_twins": tuple(map(_row_to_state, rows.exact_twins)),
        "quadratic_rows": tuple(map(_row_to_state, parts.quadratic_rows)),
    }


def from_state(state: dict[str, Any]) -> Parts:
    if state.get("version") == 1:
        return _from_version_1(*state["parts"])
    if state.get("version") != VERSION:
        raise ValueError("this problem was pickled by a version of bqpgap with another layout")
    pairs, singles = Pairs(*state["pairs"]), Singles(*state["singles"])
    senses, sides, slack = state["rows"]
    twins = tuple(_row_from_state(*row) for row in state["exact_twins"])
    return Parts(
        Objective(state["kind"], pairs, singles, state["constants"]),
        state["labels"],
        state["maximize"],
        Rows(Pairs(*state["entries"]), senses, sides, slack, twins),
        state["origin"],
        tuple(_row_from_state(*row) for row in state["quadratic_rows"]),
    )


def _row_to_state(row: QuadraticRow) -> tuple[Any, ...]:
    return tuple(row.pairs), tuple(row.singles), row.sense, row.side, row.slack


def _row_from_state(pairs: Any, singles: Any, sense: Any, side: Any, slack: float) -> QuadraticRow:
    return QuadraticRow(Pairs(*pairs), Singles(*singles), sense, side, slack)


def _from_version_1(
    old: Any, labels: Labels, maximize: bool, constraints: Any, origin: str | None
) -> Parts:
    """Version 1 held objects of private classes, of which only the attributes are used here."""
    pairs = Pairs(old.pairs.rows, old.pairs.columns, old.pairs.values)
    singles = Singles(old.singles.variables, old.singles.values)
    objective = Objective(old.kind, pairs, singles, old.constants)
    A = np.reshape([row.a for row in constraints], (len(constraints), len(labels)))
    senses = ["==" if row.equality else "<=" for row in constraints]
    rows = Rows.of(*Pairs.of_matrix(A), senses, [row.b for row in constraints])
    return Parts(objective, labels, maximize, rows, origin)
