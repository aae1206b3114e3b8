"""QPLIB: sections in a fixed order, some of which the three-letter type leaves out."""

import re

import numpy as np

from bqpgap._base.types import Floats
from bqpgap._formats._lines import Lines
from bqpgap._formats._reading import Reading, check_constraint_count, ranged_constraints
from bqpgap._formats._source import Source
from bqpgap._formats._table import take_table
from bqpgap._model.constraints import Constraint
from bqpgap._model.inputs import LARGEST_COEFFICIENT, Labels, coefficients
from bqpgap._model.objective import Objective, Pairs, Singles

TYPE = re.compile(r"([LDCQ])([CBMIG])([NBLDCQ])\b", re.IGNORECASE)
"""The letters for the objective, the variables and the constraints."""
SENSE = re.compile(r"(min|max)imi[sz]e\b", re.IGNORECASE)
OTHER_VARIABLES = {"C": "continuous", "M": "continuous", "I": "integer", "G": "general"}


def read_qplib(source: Source) -> Reading:
    """Binary variables, with linear constraints at most."""
    lines = source.lines
    lines.drop_comments(re.compile("!"))
    lines.take("the problem's name")
    quadratic, constrained = _take_type(lines)
    sense = SENSE.match(lines.take("the sense")[0])
    if not sense:
        raise lines.refuse("expected minimize or maximize")
    n = lines.size(lines.take("the number of variables")[0])
    m = lines.take_count("the number of constraints") if constrained else 0
    with lines.blamed(lines.position - 1):
        check_constraint_count(m, n)

    count = lines.take_count("the number of quadratic terms") if quadratic else 0
    pairs = take_table(lines, count, 3).pairs(1, n)
    linear = coefficients("the objective", _take_vector(lines, n, "linear coefficient"))
    constant = np.array([_take_number(lines, "the objective's constant")])
    objective = Objective(
        "qubo",
        pairs._replace(values=pairs.values / 2),
        Singles.of_vector(linear),
        coefficients("the objective", constant),
    )
    if constrained:
        rows = _take_constraints(lines, m, n)
    else:
        rows = []
        _take_number(lines, "the value for infinity")
    labels = _take_start_and_names(lines, n, m if constrained else None)
    return Reading(objective, labels, sense[1].lower() == "max", True, rows)


def _take_type(lines: Lines) -> tuple[bool, bool]:
    """Whether there are sections for quadratic terms, and for constraints."""
    code = TYPE.match(lines.take("the problem's type")[0].upper())
    if not code:
        raise lines.refuse("expected a type of three letters, such as QBN")
    if code[2] != "B":
        kind = OTHER_VARIABLES[code[2]]
        raise lines.refuse(f"{kind} variables (type {code[0]}) are not supported, only binary ones")
    if code[3] not in "NBL":
        raise lines.refuse(f"quadratic constraints (type {code[0]}) are not supported")
    return code[1] != "L", code[3] == "L"


def _take_number(lines: Lines, what: str) -> float:
    return lines.number(lines.take(what)[0], what, finite=False)


def _take_vector(lines: Lines, size: int, what: str) -> Floats:
    """A default value, then the entries that differ from it."""
    vector = np.full(size, _take_number(lines, f"the default {what}"))
    table = take_table(lines, lines.take_count(f"the number of other values of the {what}"), 2)
    indices = table.indices(0, 1, size)
    table.refuse(np.bincount(indices)[indices] > 1, f"this {what} is given twice")
    vector[indices] = table.values[:, 1]
    return vector


def _take_constraints(lines: Lines, m: int, n: int) -> list[Constraint]:
    table = take_table(lines, lines.take_count("the number of terms in the constraints"), 3)
    rows, columns = table.indices(0, 1, m, "constraint"), table.indices(1, 1, n)
    infinity = abs(_take_number(lines, "the value for infinity"))
    lower = _take_vector(lines, m, "left-hand side")
    upper = _take_vector(lines, m, "right-hand side")
    lower[lower <= -infinity] = -np.inf
    upper[upper >= infinity] = np.inf
    if (np.abs(np.r_[lower[lower > -np.inf], upper[upper < np.inf]]) > LARGEST_COEFFICIENT).any():
        raise lines.refuse(f"a side of a constraint is finite but above {LARGEST_COEFFICIENT:g}")
    return ranged_constraints(n, Pairs(rows, columns, table.coefficients(2)), lower, upper)


def _take_start_and_names(lines: Lines, n: int, m: int | None) -> Labels:
    """The last sections do not change the problem, and a file may leave them out altogether."""
    names: dict[int, str] = {}
    if lines.remaining:
        _take_vector(lines, n, "starting value")
        if m is not None:
            _take_vector(lines, m, "starting dual value of a constraint")
        _take_vector(lines, n, "starting dual value of a bound")
        names = _take_names(lines, n, "variable")
        if len(set(names.values())) < len(names):
            raise lines.refuse("two variables have the same name")
        _take_names(lines, m or 0, "constraint")
        lines.finish("its last section")
    return tuple(names.get(index, index) for index in range(1, n + 1))


def _take_names(lines: Lines, size: int, what: str) -> dict[int, str]:
    names = {}
    for _ in range(lines.take_count(f"the number of {what} names")):
        fields = lines.take(f"the name of a {what}")
        index = lines.count(fields[0], "the index")
        if len(fields) < 2 or not 1 <= index <= size:
            raise lines.refuse(f"expected an index from 1 to {size} and a name")
        names[index] = fields[1]
    return names
