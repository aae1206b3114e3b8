"""MPS, free or fixed, with the sections for quadratic terms that the solvers have added."""

import functools
import math
import re
from collections.abc import Callable, Iterable
from contextlib import suppress

import numpy as np

from bqpgap._formats._algebraic import mps_records
from bqpgap._formats._algebraic.columns import Columns, Program, binary_reading
from bqpgap._formats._algebraic.mps_products import products
from bqpgap._formats._algebraic.mps_records import Section
from bqpgap._formats._arithmetic import add
from bqpgap._formats._limits import MAX_VARIABLES, check_limit
from bqpgap._formats._notes import Notes
from bqpgap._formats._reading import Reading
from bqpgap._formats._source import Source
from bqpgap._formats._terms import ABSENT, OBJECTIVE, Terms
from bqpgap._model import exact
from bqpgap._model.exact import Number
from bqpgap._model.inputs import LARGEST_COEFFICIENT

Records = Iterable[list[str]]

SENSE_COMMENT = re.compile(r"\n\*\s*SENSE:\s*(max|min)", re.IGNORECASE)
"""PuLP states the sense nowhere else."""
VALUED_BOUNDS = ("UP", "LO", "FX", "UI", "LI")
PLAIN_BOUNDS = {
    "BV": (0.0, 1.0),
    "FR": (-math.inf, math.inf),
    "MI": (-math.inf, None),
    "PL": (None, math.inf),
}


def read_mps(source: Source) -> Reading:
    program = _parse(source)
    if program.maximize is None and (stated := SENSE_COMMENT.search(f"\n{source.text}")):
        program.maximize = stated[1].lower() == "max"
    return binary_reading(program, source.notes)


def _parse(source: Source) -> Program:
    """The fixed form is tried second, since it differs only where a name holds a blank."""
    try:
        return _Parser(source.notes).parse(source.text, str.split)
    except ValueError:
        with suppress(ValueError):
            return _Parser(source.notes).parse(source.text, mps_records.split_fixed)
        raise


class _Parser:
    """Takes in one section after another."""

    def __init__(self, notes: Notes) -> None:
        self._notes = notes
        self._number = functools.lru_cache(2**16)(mps_records.number)
        self._maximize: bool | None = None
        self._objective: str | None = None
        self._rows: dict[str, int] = {}
        self._senses: list[str] = []
        self._columns: dict[str, int] = {}
        self._lines: list[int] = []
        self._integer: set[int] = set()
        self._bounds: tuple[dict[int, Number], dict[int, Number]] = {}, {}
        self._vectors: dict[str, dict[int, Number]] = {"RHS": {}, "RANGES": {}}
        self._set_names: dict[str, str] = {}
        self._entries: dict[tuple[int, int], Number] = {}
        self._products: list[Terms] = []

    def parse(self, text: str, split: Callable[[str], list[str]]) -> Program:
        for section in mps_records.sections(text):
            with section.blamed():
                self._take(section, section.records(split))
        rows, columns = np.array(list(self._entries), np.int32).reshape(-1, 2).T
        linear = Terms.of(rows, columns, ABSENT, exact.of(list(self._entries.values())))
        offset = exact.of([-self._vectors["RHS"].get(OBJECTIVE, 0)])
        terms = Terms.joined(linear, Terms.of(OBJECTIVE, ABSENT, ABSENT, offset), *self._products)
        sides = exact.of([self._sides(row) for row in range(len(self._senses))]).reshape(-1, 2)
        return Program(self._declared(), terms, sides[:, 0], sides[:, 1], self._maximize)

    def _take(self, section: Section, records: Records) -> None:
        keyword, argument = section.keyword, "".join(section.arguments).strip()
        if keyword.startswith("OBJ"):
            argument += "".join(section.texts).strip()
        if keyword == "OBJNAME":
            self._objective = argument
        elif keyword.startswith("OBJSENS"):
            if not re.fullmatch("(MIN|MAX)(IMI[SZ]E)?", argument.upper()):
                raise ValueError(f"the sense must be MIN or MAX, not {argument[:40]!r}")
            self._maximize = argument.upper().startswith("MAX")
        elif keyword in ("ROWS", "LAZYCONS"):
            self._take_rows(records)
        elif keyword == "COLUMNS":
            self._take_columns(section, records)
        elif keyword in self._vectors:
            self._take_vector(keyword, records)
        elif keyword == "BOUNDS":
            self._take_bounds(records)
        elif keyword.startswith("Q"):
            row = OBJECTIVE if keyword in ("QUADOBJ", "QMATRIX") else self._row(argument)
            self._products.append(products(keyword, row, map(self._product, records), self._notes))

    def _take_rows(self, records: Records) -> None:
        for fields in records:
            if len(fields) != 2 or (sense := fields[0].upper()) not in ("N", "L", "G", "E"):
                raise ValueError("expected N, L, G or E, and the name of a row")
            if (name := fields[1]) in self._rows:
                raise ValueError(f"the row {name[:40]!r} is named twice")
            if sense == "N" and self._objective in (None, name):
                self._objective, self._rows[name] = name, OBJECTIVE
            else:
                self._rows[name] = len(self._senses)
                self._senses.append(sense)
        if self._objective is not None and self._rows.get(self._objective) != OBJECTIVE:
            raise ValueError(f"the objective {self._objective[:40]!r} is not a row of type N")
        if "N" in self._senses:
            self._notes.doubt(f"of the rows of type N, {self._objective!r:.30} is the objective")

    def _take_columns(self, section: Section, records: Records) -> None:
        integer = False
        for name, *fields in records:
            if len(fields) == 2 and fields[1].strip("'\"").upper() in ("INTORG", "INTEND"):
                integer = "INTORG" in fields[1].upper()
                continue
            if len(fields) not in (2, 4):
                raise ValueError("expected a column, and one or two pairs of a row and a number")
            if (column := self._columns.setdefault(name, len(self._lines))) == len(self._lines):
                self._lines.append(section.line)
                check_limit(len(self._lines), MAX_VARIABLES, "variables")
            if integer:
                self._integer.add(column)
            for k in range(0, len(fields), 2):
                if (place := (self._row(fields[k]), column)) in self._entries:
                    raise ValueError(f"{name[:40]!r} has two entries in the row {fields[k][:40]!r}")
                self._entries[place] = self._coefficient(fields[k + 1])

    def _take_vector(self, keyword: str, records: Records) -> None:
        for fields in records:
            if not 2 <= len(fields) <= 5:
                raise ValueError("expected a name, and one or two pairs of a row and a number")
            if len(fields) % 2:
                self._check_set(keyword, fields.pop(0))
            for name, text in zip(fields[::2], fields[1::2], strict=True):
                if (row := self._row(name)) in self._vectors[keyword]:
                    raise ValueError(f"the row {name[:40]!r} has two entries in {keyword}")
                self._vectors[keyword][row] = self._number(text)

    def _take_bounds(self, records: Records) -> None:
        for kind, *fields in records:
            sides: tuple[Number | None, Number | None]
            if (kind := kind.upper()) in VALUED_BOUNDS and len(fields) in (2, 3):
                value = self._number(fields.pop())
                sides = None if kind[0] == "U" else value, None if kind[0] == "L" else value
            elif kind in PLAIN_BOUNDS and 1 <= len(fields) <= 3:
                if len(fields) == 3 or (len(fields) == 2 and fields[1] not in self._columns):
                    self._column(fields[-2])
                    self._number(fields.pop())  # Some writers add a value that means nothing.
                sides = PLAIN_BOUNDS[kind]
            elif kind in ("SC", "SI") and fields:
                name = fields[len(fields) > 1 and fields[1] in self._columns]
                raise ValueError(f"the variable {name[:60]!r} is semi-continuous, not binary")
            else:
                raise ValueError("expected a type of bound, a name, a column and perhaps a number")
            column = self._column(fields[-1])
            if len(fields) == 2:
                self._check_set("BOUNDS", fields[0])
            for bounds, side in zip(self._bounds, sides, strict=True):
                if side is not None:
                    bounds[column] = side
            if kind in ("BV", "LI", "UI"):
                self._integer.add(column)

    def _product(self, fields: list[str]) -> tuple[int, int, Number]:
        if len(fields) != 3:
            raise ValueError("expected two columns and a number")
        return self._column(fields[0]), self._column(fields[1]), self._coefficient(fields[2])

    def _sides(self, row: int) -> tuple[Number, Number]:
        sense, side = self._senses[row], self._vectors["RHS"].get(row, 0.0)
        width = self._vectors["RANGES"].get(row, 0.0 if sense == "E" else math.inf)
        if sense == "N":
            return -math.inf, math.inf
        if sense == "L" or (sense == "E" and width < 0):
            return add(min(width, -width), side) if width else side, side
        return side, add(max(width, -width), side) if width else side

    def _declared(self) -> Columns:
        """An integer column that BOUNDS never names is binary, as in CPLEX, Gurobi and SCIP."""
        columns = Columns.continuous(list(self._columns), self._lines.__getitem__)
        lower, upper = self._bounds
        columns.integer[list(self._integer)] = True
        if unbounded := list(self._integer - lower.keys() - upper.keys()):
            columns.upper[unbounded] = 1.0
            self._notes.append("integer columns without bounds are binary")
        columns.lower[list(lower)] = np.array(list(lower.values()), object)
        columns.upper[list(upper)] = np.array(list(upper.values()), object)
        return columns

    def _row(self, name: str) -> int:
        if name not in self._rows:
            raise ValueError(f"ROWS has no row {name[:40]!r}")
        return self._rows[name]

    def _column(self, name: str) -> int:
        if name not in self._columns:
            raise ValueError(f"COLUMNS has no column {name[:40]!r}")
        return self._columns[name]

    def _coefficient(self, text: str) -> Number:
        if not -LARGEST_COEFFICIENT <= (value := self._number(text)) <= LARGEST_COEFFICIENT:
            raise ValueError(f"a coefficient is infinite or above {LARGEST_COEFFICIENT:g}")
        return value

    def _check_set(self, keyword: str, name: str) -> None:
        if self._set_names.setdefault(keyword, name) != name:
            raise ValueError(f"a second set of {keyword}, {name[:40]!r}, is not supported")
