"""What a solve finds wrong with a model, in the caller's terms."""

import numpy as np

from bqpgap._base.warning import PenaltyWarning, warn
from bqpgap._core.solver import Solution, WholeRow
from bqpgap._model.problem import Problem
from bqpgap._results.result import SolveResult, Status
from bqpgap._results.row import Row, penalty_text


def fields(problem: Problem, found: Solution) -> dict[str, tuple[Row, ...]]:
    """The keyword arguments of `SolveResult` that name rows."""
    return {
        "broken_rows": tuple(_hidden_row(problem, row) for row in found.broken),
        "conflict": tuple(_given_row(problem, place) for place in found.conflict),
    }


def warn_of_penalties(result: SolveResult) -> None:
    if result.broken_rows:
        text = penalty_text(result.broken_rows, result.status == Status.OPTIMAL)
        warn(f"the objective seems to hold rows as penalties, which are {text}", PenaltyWarning)


def _given_row(problem: Problem, place: int) -> Row:
    rows = problem._parts.rows
    _, columns, values = rows.entries
    span = slice(*np.searchsorted(rows.entries.rows, [place, place + 1]))
    entries = zip(columns[span].tolist(), values[span].tolist(), strict=True)
    terms = {problem.labels[column]: value for column, value in entries if value}
    return Row(terms, str(rows.senses[place]), float(rows.sides[place]))


def _hidden_row(problem: Problem, row: WholeRow) -> Row:
    """The core's row is over 0 and 1. It is an equality, or binds on one side."""
    terms = {problem.labels[variable]: float(weight) for variable, weight in row.entries.items()}
    sense = "==" if row.lower == row.upper else "<=" if row.lower == 0 else ">="
    side = float(row.upper if sense == "<=" else row.lower)
    return Row(terms, sense, side if problem.domain == (0, 1) else 2 * side - sum(terms.values()))
