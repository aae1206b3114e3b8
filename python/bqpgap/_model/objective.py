"""A quadratic function as the caller gave it, its exact value, and its terms over {-1, 1}^n."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bqpgap._base.types import Floats, Signs
from bqpgap._core.model import ProblemBuilder
from bqpgap._model import exact
from bqpgap._model.exact import Numbers, Pieces

Kind = Literal["quadratic", "qubo", "ising", "maxcut"]
Indices = NDArray[np.int32]

SMALLEST_DOUBLE = math.ulp(0.0)
SMALLEST_DIVISIBLE = 2.0**-1020
"""From here up a quarter of a double is normal, so halving it twice loses no digit."""

LARGEST_MULTIPLE = 1e110
"""What a function may sum to once it is multiplied by its denominator: within the core's limit."""


class Pairs(NamedTuple):
    """Terms in two variables, unmerged: adding up repeats could round."""

    rows: Indices
    columns: Indices
    values: Numbers

    @classmethod
    def of(cls, rows: object, columns: object, values: object) -> "Pairs":
        """Copies of these arrays. The values may be of any type, and are not rounded."""
        return cls(np.array(rows, np.int32), np.array(columns, np.int32), exact.of(values))

    @classmethod
    def of_matrix(cls, matrix: NDArray[Any]) -> "Pairs":
        """The nonzero entries, row by row."""
        nonzero, (height, width) = matrix != 0, matrix.shape
        rows = np.arange(height, dtype=np.int32).repeat(nonzero.sum(axis=1))
        columns = np.broadcast_to(np.arange(width, dtype=np.int32), matrix.shape)
        return cls(rows, columns[nonzero], matrix[nonzero])

    def where(self, keep: NDArray[Any] | slice) -> "Pairs":
        """The terms that `keep` marks or lists."""
        return Pairs(self.rows[keep], self.columns[keep], self.values[keep])


class Singles(NamedTuple):
    """Terms in one variable, unmerged too."""

    variables: Indices
    values: Numbers

    @classmethod
    def of(cls, variables: object, values: object) -> "Singles":
        """Copies of these arrays. The values may be of any type, and are not rounded."""
        return cls(np.array(variables, np.int32), exact.of(values))

    @classmethod
    def of_vector(cls, vector: Numbers) -> "Singles":
        """The terms of vector'x."""
        return cls.of(np.flatnonzero(vector), vector[vector != 0])


@dataclass(frozen=True, eq=False)
class Objective:
    """Σ value·x_row·x_column + Σ value·x_variable + Σ constants.

    x is in {0, 1}^n for "qubo" and in {-1, 1}^n otherwise. For "maxcut" a pair is an edge, and
    adds its value when its ends differ. The arrays of values may be of any real type.
    """

    kind: Kind
    pairs: Pairs
    singles: Singles = field(default_factory=lambda: Singles.of([], []))
    constants: Numbers = field(default_factory=lambda: np.zeros(0))

    def __post_init__(self) -> None:
        quadratic, linear, constants = (
            values if values.dtype == np.float64 else exact.of(values) for values in self._values
        )
        vars(self).update(
            pairs=self.pairs._replace(values=quadratic),
            singles=self.singles._replace(values=linear),
            constants=constants,
        )

    def value_at(self, spins: Signs) -> float:
        """The exact value, rounded once. A spin of -1 stands for 0 in a QUBO."""
        return exact.rounded_sum(np.concatenate(self._terms_at(spins)))

    def exact_value_at(self, spins: Signs) -> Fraction:
        return sum(map(exact.total, self._terms_at(spins)), Fraction())

    def _terms_at(self, spins: Signs) -> list[Numbers]:
        x = np.maximum(spins, 0) if self.kind == "qubo" else spins
        first, second = x.take(self.pairs.rows), x.take(self.pairs.columns)
        factors = first != second if self.kind == "maxcut" else first * second
        linear = self.singles.values * x.take(self.singles.variables)
        return [self.pairs.values * factors, linear, self.constants]

    @property
    def _values(self) -> tuple[Numbers, Numbers, Numbers]:
        return self.pairs.values, self.singles.values, self.constants

    @cached_property
    def _pieces(self) -> list[Pieces]:
        return [exact.split(values) for values in self._values]

    @property
    def error(self) -> float:
        """At least what the terms that the core gets leave out at any point, the constant apart."""
        error = self._pieces[0].error + self._pieces[1].error
        return error and math.nextafter(error, math.inf)

    @property
    def constant_error(self) -> float:
        """The core's constant is below the true one by up to twice this."""
        return self._pieces[2].error

    @cached_property
    def denominator(self) -> int | None:
        """One for all the terms over {-1, 1}^n, or None if no double holds it."""
        parts = {"qubo": 4, "maxcut": 2}.get(self.kind, 1)
        values = {*self.pairs.values.tolist(), *self.singles.values.tolist()}
        common = exact.common_denominator(values, exact.LARGEST_EXACT_INTEGER // parts)
        return common and common * parts

    @property
    def is_rounded(self) -> bool:
        """Whether the core cannot tell the terms from those of a function very near."""
        return self.error > 0 and self.denominator is None

    def without_fractions(self) -> tuple["Objective", int]:
        """A multiple that doubles hold in pieces, and its factor: 1 if that would be too large."""
        if not (self.error or self.constant_error):
            return self, 1
        values = [value for array in self._values for value in array.tolist()]
        fractions = (value for value in values if isinstance(value, Fraction))
        size = max(1.0, math.fsum(map(abs, values)))
        factor = exact.common_denominator(fractions, LARGEST_MULTIPLE / size)
        if factor is None:
            return self, 1
        quadratic, linear, constants = (
            np.array([Fraction(value) * factor for value in array.tolist()], object)
            for array in self._values
        )
        pairs, singles = self.pairs._replace(values=quadratic), self.singles._replace(values=linear)
        return Objective(self.kind, pairs, singles, constants), factor

    def add_to(self, builder: ProblemBuilder, sign: float) -> None:
        """Hand `sign` times the function to the core, in pieces that need no rounding."""
        quadratic, single, constant = self._pieces
        rows, columns = self.pairs.rows[quadratic.owners], self.pairs.columns[quadratic.owners]
        variables = self.singles.variables[single.owners]
        values, linear = sign * quadratic.values, sign * single.values
        if self.error:
            builder.add_uncertainty(self.error)
            if self.denominator:
                builder.declare_denominator(self.denominator)
        builder.add_constant(sign * constant.values)
        if constant.error:
            # A lower constant keeps every bound true and, unlike an uncertainty, every optimum.
            builder.add_constant([-constant.error])
        if self.kind == "qubo":
            # With y = (1 + x) / 2, q·y_i·y_j is q/4·(1 + x_i + x_j + x_i·x_j).
            quarters = _divide(values, 4, builder)
            builder.add_constant(quarters)
            builder.add_linear(rows, quarters)
            builder.add_linear(columns, quarters)
            builder.add_quadratic(rows, columns, quarters)
            halves = _divide(linear, 2, builder)
            builder.add_constant(halves)
            builder.add_linear(variables, halves)
        elif self.kind == "maxcut":
            # An edge adds w/2·(1 - x_i·x_j), and a loop adds nothing.
            halves = _divide(values * (rows != columns), 2, builder)
            builder.add_constant(halves)
            builder.add_quadratic(rows, columns, -halves)
        else:
            builder.add_quadratic(rows, columns, values)
            builder.add_linear(variables, linear)


def _divide(values: Floats, parts: Literal[2, 4], builder: ProblemBuilder) -> Floats:
    """`values / parts`, to be added `parts` times. What underflow loses is declared."""
    with np.errstate(under="ignore"):
        shares = values / parts
    if tiny := np.count_nonzero((np.abs(values) < SMALLEST_DIVISIBLE) & (values != 0)):
        builder.add_uncertainty(int(tiny) * parts * SMALLEST_DOUBLE)
    return shares
