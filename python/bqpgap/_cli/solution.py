"""The point in the file that --solution names."""

import json
import re

from bqpgap._base.types import Signs
from bqpgap._formats._source import Source, UnreadableFileError, load
from bqpgap._model.problem import Problem
from bqpgap._solver.assess import feasible_value

_SEPARATORS = re.compile(r"[\s,;]+")
_LABEL_AND_VALUE = re.compile(r"(.+?)[\s,;:=]+(\S+)")


def read_solution(name: str, problem: Problem) -> Signs:
    """A feasible point of `problem`. The sides of a cut may also be written 0 and 1."""
    try:
        values = _values(Source(name, load(name)), problem)
        if problem.kind == "maxcut" and set(values) <= {0, 1}:
            values = [2 * value - 1 for value in values]
        point = problem._from_spins(problem._to_spins(values, "the solution"))
        feasible_value(problem, point)
    except UnreadableFileError as error:
        raise ValueError(f"--solution {error}") from None
    except (ValueError, RecursionError) as error:
        raise ValueError(f"--solution {name}: {error}") from None
    return point


def _values(source: Source, problem: Problem) -> list[float]:
    if source.text.lstrip().startswith("{"):
        return _json_values(json.loads(source.text), problem)
    lines = [line.strip() for line in source.text.split("\n")]
    lines = [line for line in lines if line and not line.startswith("#")]
    pairs = [found for line in lines if (found := _LABEL_AND_VALUE.fullmatch(line))]
    if len(pairs) == len(lines) == problem.n:
        return _by_label({pair[1]: pair[2] for pair in pairs}, problem)
    words = [word for word in _SEPARATORS.split(" ".join(lines).strip("[]")) if word]
    if len(words) == 1 and re.fullmatch("[01]+", words[0]):
        words = list(words[0])
    return [_number(word) for word in words]


def _json_values(document: dict[str, object], problem: Problem) -> list[float]:
    """From {label: value}, or from the line that --output writes."""
    if "format_version" not in document:
        return _by_label(document, problem)
    assignment = document.get("assignment")
    if not isinstance(assignment, dict):
        raise ValueError("that result holds no point")
    return _by_label(assignment, problem)


def _by_label(values: dict[str, object], problem: Problem) -> list[float]:
    names = [str(label) for label in problem.labels]
    if len(set(names)) < len(names):
        raise ValueError("two labels are written alike, so give the values alone, in order")
    if strays := values.keys() - set(names):
        raise ValueError(f"the problem has no variable {min(strays)!r}")
    if missing := [name for name in names if name not in values]:
        raise ValueError(f"there is no value for the variable {missing[0]!r}")
    return [_number(values[name]) for name in names]


def _number(word: object) -> float:
    try:
        return float(word)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{word!r:.40} is not a number") from None
