"""A result as one line of strict JSON."""

import json
import math
import numbers
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

import bqpgap
from bqpgap._results.result import BoundResult, Result, SolveResult
from bqpgap._results.row import Row
from bqpgap._solver.assess import Assessment

FORMAT_VERSION = 1
"""Rises when a field changes its meaning or goes. A new field leaves it as it is."""

FIELDS = {
    Result: ("status", "maximize", "bound", "sdp_bound", "value", "gap", "seconds"),
    BoundResult: ("nullity", "level", "eigenvalue", "distance", "multipliers"),
    SolveResult: ("nodes", "subproblems", "engines", "broken_rows", "conflict", "time_left"),
}
ASSESSMENT_FIELDS = ("value", "gap", "relative_gap", "improvement", "optimal")


def json_line(result: Result, assessment: Assessment | None, **context: object) -> str:
    """The line is ASCII, and a number that is not finite is null."""
    record = {"format_version": FORMAT_VERSION, "bqpgap": bqpgap.__version__, **context}
    record["n"] = len(result.labels)
    for kind, names in FIELDS.items():
        if isinstance(result, kind):
            record |= {name: getattr(result, name) for name in names}
    if assessment is not None:
        record["solution"] = {name: getattr(assessment, name) for name in ASSESSMENT_FIELDS}
    assignment = None
    if result.x is not None:
        assignment = dict(zip(label_texts(result.labels), result.x.tolist(), strict=True))
    record |= {"x": result.x, "labels": list(result.labels), "assignment": assignment}
    return json.dumps(_strict(record), allow_nan=False)


def label_texts(labels: Sequence[Hashable]) -> list[str]:
    """Each label as text. If two are written alike, as 1 and "1" are, all strings get quotes."""
    texts = list(map(str, labels))
    if len(set(texts)) == len(texts):
        return texts
    return [json.dumps(label) if isinstance(label, str) else str(label) for label in labels]


def _strict(value: object) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Row):
        terms = {"labels": list(value.terms), "coefficients": list(value.terms.values())}
        value = {**terms, "sense": value.sense, "rhs": value.rhs}
    if isinstance(value, dict):
        return {str(key): _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, numbers.Integral) else str(value)
