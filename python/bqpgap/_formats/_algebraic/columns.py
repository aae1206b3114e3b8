"""From a program with bounded columns, as LP and MPS files hold, to one in binary variables."""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from bqpgap._formats._arithmetic import add, as_read, as_written, products
from bqpgap._formats._notes import Notes
from bqpgap._formats._reading import Reading
from bqpgap._formats._terms import ABSENT, CUSTOMARY_INFINITY, OBJECTIVE, Terms, binary_program
from bqpgap._model import exact
from bqpgap._model.exact import Number, Numbers

RANGE_PREFIXES = ("Rg", "MPS_Rg")
"""Gurobi and CPLEX write a range as an equation with a continuous slack that is named so."""


@dataclass
class Columns:
    names: list[str]
    lower: NDArray[np.object_]
    upper: NDArray[np.object_]
    integer: NDArray[np.bool_]
    line_of: Callable[[int], int]

    @classmethod
    def continuous(cls, names: list[str], line_of: Callable[[int], int]) -> "Columns":
        """What both formats take a column to be until they say otherwise."""
        lower, upper = (np.full(len(names), bound, object) for bound in (0.0, math.inf))
        return cls(names, lower, upper, np.zeros(len(names), bool), line_of)

    def refusal(self, column: int) -> ValueError:
        low, high = float(self.lower[column]), float(self.upper[column])
        kind = "an integer" if self.integer[column] else "continuous"
        empty = low > high or (self.integer[column] and np.ceil(low) > high)
        cause = "that leaves it no value" if empty else "only binary variables are supported"
        return ValueError(
            f"line {self.line_of(column)}: the variable {self.names[column][:60]!r} is {kind}, "
            f"from {low:g} to {high:g}; {cause}"
        )


@dataclass
class Program:
    """Row k lies from lower[k] to upper[k]. `maximize` is None if the file gives no sense."""

    columns: Columns
    terms: Terms
    lower: Numbers
    upper: Numbers
    maximize: bool | None


def binary_reading(program: Program, notes: Notes) -> Reading:
    """Substitute the columns that are not binary, or refuse the first that cannot be."""
    columns = program.columns
    low, high = (exact.nearest(bounds) for bounds in (columns.lower, columns.upper))
    low = np.where(columns.integer, np.ceil(low), low)
    high = np.where(columns.integer, np.floor(high), high)
    binary = columns.integer & (low == 0) & (high == 1)
    fixed = (low == high) & np.isfinite(low) & (columns.lower <= columns.upper)
    fixed &= (columns.lower == columns.upper) | (np.abs(low) < exact.LARGEST_EXACT_INTEGER)
    values: dict[int, Number | None] = {
        j: columns.lower[j] if columns.lower[j] == columns.upper[j] else float(low[j])
        for j in np.flatnonzero(fixed).tolist()
    }
    if not (binary | fixed).all():
        values |= _Auxiliaries(program).eliminate(~(binary | fixed))
    terms = _substitute(program.terms, binary, values) if values else program.terms
    labels = tuple(itertools.compress(columns.names, binary.tolist()))
    reading = binary_program(terms, program.lower, program.upper, labels, program.maximize)
    substituted = {columns.names[j]: value for j, value in values.items()}
    if substituted:
        notes.append(f"columns substituted: {len(values)}, such as {min(substituted)[:30]!r}")
    return replace(reading, substituted=substituted)


def _substitute(terms: Terms, kept: NDArray[np.bool_], values: dict[int, Number | None]) -> Terms:
    """The terms in the kept columns. A column without a value is already accounted for."""
    factors = np.ones(len(kept) + 1, object)  # The last place answers for ABSENT.
    factors[list(values)] = [value or 0 for value in values.values()]
    factors, coefficients = exact.of(factors), terms.values
    for variables in terms.first, terms.second:
        scaled = (factors != 1)[variables]
        results = products(coefficients[scaled], factors[variables[scaled]])
        coefficients = coefficients.astype(np.result_type(coefficients, results))
        coefficients[scaled] = results
    places = np.append(np.where(kept, kept.cumsum() - 1, ABSENT), ABSENT)
    return Terms.of(terms.rows, places[terms.first], places[terms.second], coefficients)


class _Auxiliaries:
    """Removes the continuous columns that writers add to say what a format cannot."""

    def __init__(self, program: Program) -> None:
        program.terms = program.terms.where(program.terms.values != 0)
        program.lower, program.upper = program.lower.astype(object), program.upper.astype(object)
        self._program, self._columns = program, program.columns
        rows, count = program.terms.rows + 1, len(program.lower) + 1
        self._lengths = np.bincount(rows, minlength=count)[1:]
        self._products = np.bincount(rows[program.terms.second != ABSENT], minlength=count)[1:]

    def eliminate(self, wanted: NDArray[np.bool_]) -> dict[int, Number | None]:
        """The value of each wanted column, or None where that depends on the point."""
        program, marked = self._program, np.append(wanted, False)
        terms = program.terms.where(marked[program.terms.first] | marked[program.terms.second])
        uses: dict[int, list[tuple[int, Number]]] = defaultdict(list)
        multiplied = set()
        for row, first, second, value in zip(*(part.tolist() for part in terms), strict=True):
            if second == ABSENT:
                uses[first].append((row, value))
            else:
                multiplied |= {first, second}
        values = {}
        for column in np.flatnonzero(wanted).tolist():
            values[column] = self._fixed_by_row(column, uses[column])
            if values[column] is None and (
                column in multiplied
                or self._columns.integer[column]
                or self._columns.lower[column] > self._columns.upper[column]
                or not (self._range(column, uses[column]) or self._epigraph(column, uses[column]))
            ):
                raise self._columns.refusal(column)
        program.lower, program.upper = exact.of(program.lower), exact.of(program.upper)
        return values

    def _fixed_by_row(self, column: int, uses: list[tuple[int, Number]]) -> Number | None:
        """Pyomo carries a constant on a column that an equation of its own fixes."""
        columns, lower, upper = self._columns, self._program.lower, self._program.upper
        for row, a in uses:
            alone = row != OBJECTIVE and self._lengths[row] == 1
            if alone and lower[row] == upper[row] and math.isfinite(lower[row]):
                value = as_read(as_written(lower[row]) / as_written(a))
                fits = columns.lower[column] <= value <= columns.upper[column]
                if fits and not (columns.integer[column] and value % 1):
                    lower[row], upper[row] = -math.inf, math.inf
                    return value
        return None

    def _range(self, column: int, uses: list[tuple[int, Number]]) -> bool:
        """Widen the row by what its slack can take up."""
        if len(uses) != 1 or not self._columns.names[column].startswith(RANGE_PREFIXES):
            return False
        ((row, a),), program = uses, self._program
        if row == OBJECTIVE or abs(a) != 1:
            return False
        bounds = self._columns.lower[column], self._columns.upper[column]
        least, most = sorted(-bound if a > 0 else bound for bound in bounds)
        program.lower[row] = add(program.lower[row], least)
        program.upper[row] = add(program.upper[row], most)
        self._lengths[row] = self._products[row] = 0
        return True

    def _epigraph(self, column: int, uses: list[tuple[int, Number]]) -> bool:
        """SCIP writes a quadratic objective f as c·t, with t free and a row a·t + f against b.

        At an optimum the row is tight, so c·t is c/a·(b - f).
        """
        program, bounds = self._program, (-self._columns.lower[column], self._columns.upper[column])
        if len(uses) != 2 or min(bounds) < CUSTOMARY_INFINITY:
            return False
        (objective, c), (row, a) = sorted(uses)
        if objective != OBJECTIVE or row == OBJECTIVE or not self._products[row]:
            return False
        rises = (c > 0) == (a > 0) if program.maximize else (c > 0) != (a > 0)
        side = program.upper[row] if rises else program.lower[row]
        if abs(side) >= CUSTOMARY_INFINITY or program.lower[row] > program.upper[row]:
            return False
        own = program.terms.rows == row
        constant = Terms.of(row, ABSENT, ABSENT, exact.of([-side]))
        _, first, second, values = Terms.joined(program.terms.where(own), constant)
        ratio = np.full(len(values), -as_written(c) / as_written(a), object)
        moved = Terms.of(OBJECTIVE, first, second, products(values, exact.of(ratio)))
        program.terms = Terms.joined(program.terms.where(~own), moved)
        program.lower[row], program.upper[row] = -math.inf, math.inf
        self._lengths[row] = self._products[row] = 0
        return True
