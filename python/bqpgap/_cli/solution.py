"""Points in files: the one that --solution names, and the .sol file that --output writes."""

import json
import re

from bqpgap import _formats
from bqpgap._base.types import Signs
from bqpgap._cli.record import label_texts
from bqpgap._formats._containers import unpack
from bqpgap._formats._source import Source, UnreadableFileError, load
from bqpgap._model.problem import Problem
from bqpgap._results.result import Result
from bqpgap._solver.assess import feasible_value

INTEGRALITY = 1e-5
"""Gurobi's and CPLEX's default tolerance, within which they call a value whole."""

_SEPARATORS = re.compile(r"[\s,;]+")
_LABEL_AND_VALUE = re.compile(r"(.*?[^\s,;:=]|.)[\s,;:=]+(\S+)")
_NONZEROS_FOLLOW = re.compile(r"solution status:|objective value:|=obj=")
"""How the files of SCIP and MIPLIB start, which leave out the zeros."""


def is_sol(name: str) -> bool:
    return name.lower().endswith(".sol")


def sol_text(result: Result, problem: Problem) -> str:
    """Lines `name value`, which Gurobi, SCIP and others take as a start."""
    if result.x is None:
        return f"# There is no point: the status is {result.status}\n"
    values = dict(zip(map(_sol_name, label_texts(result.labels)), result.x.tolist(), strict=True))
    substituted = _formats.substituted(problem)
    values |= {_sol_name(name): value for name, value in substituted.items() if value is not None}
    lines = [f"{name} {value}".removesuffix(".0") + "\n" for name, value in values.items()]
    return "".join([f"# Objective value = {result.value!r}\n", *lines])


def _sol_name(text: str) -> str:
    """In JSON's quotes, if the name would not come back from a line as it is."""
    is_plain = text.isprintable() and re.fullmatch(r"[^#{\s](.*[^\s,;:=])?", text)
    return text if is_plain and not _NONZEROS_FOLLOW.match(text) else json.dumps(text)


def read_solution(name: str, problem: Problem) -> Signs:
    """A feasible point of `problem`. The sides of a cut may also be written 0 and 1."""
    try:
        unpack(source := Source(name, load(name)))
        values = _values(source.text, problem)
        if problem.kind == "maxcut" and set(values) <= {0, 1}:
            values = [2 * value - 1 for value in values]
        point = problem._from_spins(problem._to_spins(values, "the solution"))
        feasible_value(problem, point)
    except UnreadableFileError as error:
        raise ValueError(f"--solution {error}") from None
    except (ValueError, RecursionError) as error:
        raise ValueError(f"--solution {name}: {error}") from None
    return point


def _values(text: str, problem: Problem) -> list[float]:
    if text.lstrip().startswith("{"):
        return _by_label(_assignment(json.loads(text)), problem)
    lines, zeros_are_left_out = _data_lines(text)
    pairs = [found for line in lines if (found := _LABEL_AND_VALUE.fullmatch(line))]
    words = [word for word in _SEPARATORS.split(" ".join(lines).strip("[]")) if word]
    is_vector = len(lines) != problem.n and all(re.match(r"[-+.\d]+$|[-+]?\d\.", w) for w in words)
    if len(pairs) == len(lines) and (zeros_are_left_out or (pairs and not is_vector)):
        values: dict[str, object] = {}
        for pair in pairs:
            if _number(values.setdefault(pair[1], pair[2])) != _number(pair[2]):
                raise ValueError(f"the variable {pair[1]!r} has two values")
        return _by_label(values, problem, zeros_are_left_out)
    if len(words) == 1 and re.fullmatch("[01]+", words[0]):
        words = list(words[0])
    return [_number(word) for word in words]


def _data_lines(text: str) -> tuple[list[str], bool]:
    """The lines without what solvers write around them, and whether the zeros are left out."""
    if highs := re.search(r"^# Columns \d+\n((?s:.*?))^# Rows", text, re.MULTILINE):
        text = highs[1]
    lines = [line.partition("\t(obj:")[0].strip() for line in text.split("\n")]
    lines = [line for line in lines if line and not line.startswith("#")]
    data = [line for line in lines if not _NONZEROS_FOLLOW.match(line)]
    return data, len(data) < len(lines)


def _assignment(document: dict[str, object]) -> dict[str, object]:
    """From {label: value}, or from the line that --output writes."""
    if "format_version" not in document:
        return document
    assignment = document.get("assignment")
    if not isinstance(assignment, dict):
        raise ValueError("that result holds no point")
    return assignment


def _by_label(
    values: dict[str, object], problem: Problem, zeros_are_left_out: bool = False
) -> list[float]:
    names, substituted = label_texts(problem.labels), _formats.substituted(problem)
    spellings = {_sol_name(name): name for name in [*names, *substituted]}
    values = {spellings.get(name, name): value for name, value in values.items()}
    if strays := values.keys() - set(names) - substituted.keys():
        raise ValueError(f"the problem has no variable {min(strays)!r}")
    for name, fixed in substituted.items():
        if fixed is not None and abs(_number(values.get(name, fixed)) - fixed) > INTEGRALITY:
            raise ValueError(f"the variable {name!r} is fixed at {fixed:g}")
    if not zeros_are_left_out and (missing := [name for name in names if name not in values]):
        raise ValueError(f"there is no value for the variable {missing[0]!r}")
    return [_number(values.get(name, 0)) for name in names]


def _number(word: object) -> float:
    try:
        value = float(word)  # type: ignore[arg-type]
        return round(value) if abs(value - round(value)) <= INTEGRALITY else value
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{word!r:.40} is not a number") from None
