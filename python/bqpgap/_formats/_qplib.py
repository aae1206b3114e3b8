"""QPLIB: sections in a fixed order, some of which the three-letter type leaves out."""

import re

import numpy as np

from bqpgap._formats._limits import MAX_VARIABLES, check_limit
from bqpgap._formats._lines import Lines
from bqpgap._formats._reading import Reading
from bqpgap._formats._source import Source
from bqpgap._formats._table import Table, take_table
from bqpgap._formats._terms import ABSENT, OBJECTIVE, Terms, binary_program
from bqpgap._model import exact
from bqpgap._model.exact import Number, Numbers
from bqpgap._model.inputs import Labels

TYPE = re.compile(r"([LDCQ])([CBMIG])([NBLDCQ])\b", re.IGNORECASE)
"""The letters for the objective, the variables and the constraints."""
SENSE = re.compile(r"(min|max)imi[sz]e\b", re.IGNORECASE)
OTHER_VARIABLES = {"C": "continuous", "M": "continuous", "I": "integer", "G": "general"}
REMARK = re.compile(r"(?<![\d.])[A-Za-z]")


def read_qplib(source: Source) -> Reading:
    """Binary variables, with constraints of any type."""
    lines = source.lines
    lines.drop_comments(re.compile("!"))
    lines.separator = None  # A remark may hold commas.
    lines.take("the problem's name")
    quadratic, constraints = _take_type(lines)
    constrained = constraints not in "NB"
    sense = SENSE.match(lines.take("the sense")[0])
    if not sense:
        raise lines.refuse("expected minimize or maximize")
    n = lines.size(lines.take("the number of variables")[0])
    m = lines.take_count("the number of constraints") if constrained else 0
    with lines.blamed(lines.position - 1):
        check_limit(m, MAX_VARIABLES, "constraints")

    terms = []
    if quadratic:
        i, j, values = _take_entries(lines, "quadratic terms", 3).pairs(1, n)
        terms.append(Terms.of(OBJECTIVE, i, j, exact.halves(values)))
    linear = _take_vector(lines, n, "linear coefficient")
    constant = exact.of([_take_number(lines, "the objective's constant")])
    terms.append(Terms.of(OBJECTIVE, np.r_[:n, ABSENT], ABSENT, np.append(linear, constant)))
    if constrained:
        terms += _take_constraints(lines, m, n, quadratic=constraints != "L")
    infinity = abs(float(_take_number(lines, "the value for infinity")))
    lower = _take_vector(lines, m, "left-hand side") if constrained else np.zeros(0)
    upper = _take_vector(lines, m, "right-hand side") if constrained else np.zeros(0)
    lower[lower <= -infinity], upper[upper >= infinity] = -np.inf, np.inf
    labels = _take_start_and_names(lines, n, m if constrained else None)
    return binary_program(Terms.joined(*terms), lower, upper, labels, sense[1].lower() == "max")


def _take_type(lines: Lines) -> tuple[bool, str]:
    """Whether the objective is quadratic, and the letter for the constraints."""
    code = TYPE.match(lines.take("the problem's type")[0].upper())
    if not code:
        raise lines.refuse("expected a type of three letters, such as QBN")
    if code[2] != "B":
        kind = OTHER_VARIABLES[code[2]]
        raise lines.refuse(f"{kind} variables (type {code[0]}) are not supported, only binary ones")
    return code[1] != "L", code[3]


def _take_number(lines: Lines, what: str) -> Number:
    return lines.number(lines.take(what)[0], what, finite=False)


def _take_entries(lines: Lines, what: str, width: int) -> Table:
    """A count, then that many lines of numbers. Words may follow the numbers of a line."""
    count, start = lines.take_count(f"the number of {what}"), lines.position
    if REMARK.search("\n".join(lines.data[start : start + count])):
        for position in range(start, min(start + count, len(lines.data))):
            words = lines.data[position].split(None, width)
            if len(words) > width and REMARK.search(words[-1]):
                lines.data[position] = " ".join(words[:width])
    return take_table(lines, count, width)


def _take_vector(lines: Lines, size: int, what: str) -> Numbers:
    """A default value, then the entries that differ from it."""
    default = exact.of([_take_number(lines, f"the default {what}")])
    table = _take_entries(lines, f"other values of the {what}", 2)
    indices = table.indices(0, 1, size)
    table.refuse(np.bincount(indices)[indices] > 1, f"this {what} is given twice")
    vector = default.repeat(size).astype(np.result_type(default, table.values))
    vector[indices] = table.values[:, 1]
    return vector


def _take_constraints(lines: Lines, m: int, n: int, *, quadratic: bool) -> list[Terms]:
    terms = []
    if quadratic:
        table = _take_entries(lines, "quadratic terms in the constraints", 4)
        i, j = table.indices(1, 1, n), table.indices(2, 1, n)
        values = exact.halves(table.coefficients(3))
        terms.append(Terms.of(table.indices(0, 1, m, "constraint"), i, j, values))
    table = _take_entries(lines, "linear terms in the constraints", 3)
    rows, columns = table.indices(0, 1, m, "constraint"), table.indices(1, 1, n)
    return [*terms, Terms.of(rows, columns, ABSENT, table.coefficients(2))]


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
