"""An objective as the caller gave it, its exact value, and its terms over {-1, 1}^n."""

import math
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bqpgap._base.types import Floats, Signs
from bqpgap._core.model import ProblemBuilder

Kind = Literal["quadratic", "qubo", "ising", "maxcut"]
Indices = NDArray[np.int32]

SMALLEST_DOUBLE = math.ulp(0.0)
SMALLEST_DIVISIBLE = 2.0**-1020
"""From here up a quarter of a double is normal, so halving it twice loses no digit."""


class Pairs(NamedTuple):
    """Terms in two variables, unmerged: adding up repeats could round."""

    rows: Indices
    columns: Indices
    values: Floats

    @classmethod
    def of(cls, rows: object, columns: object, values: object) -> "Pairs":
        """Copies of these arrays, in the types that the core takes."""
        return cls(np.array(rows, np.int32), np.array(columns, np.int32), np.array(values, float))

    def where(self, keep: NDArray[np.bool_]) -> "Pairs":
        """The terms that `keep` marks."""
        return Pairs(self.rows[keep], self.columns[keep], self.values[keep])


class Singles(NamedTuple):
    """Terms in one variable, unmerged too."""

    variables: Indices
    values: Floats

    @classmethod
    def of(cls, variables: object, values: object) -> "Singles":
        """Copies of these arrays, in the types that the core takes."""
        return cls(np.array(variables, np.int32), np.array(values, float))

    @classmethod
    def of_vector(cls, vector: Floats) -> "Singles":
        """The terms of vector'x."""
        return cls.of(np.flatnonzero(vector), vector[vector != 0])


@dataclass(frozen=True, eq=False)
class Objective:
    """Σ value·x_row·x_column + Σ value·x_variable + Σ constants.

    x is in {0, 1}^n for "qubo" and in {-1, 1}^n otherwise. For "maxcut" a pair is an edge, and
    adds its value when its ends differ.
    """

    kind: Kind
    pairs: Pairs
    singles: Singles = field(default_factory=lambda: Singles.of([], []))
    constants: Floats = field(default_factory=lambda: np.zeros(0))

    def value_at(self, spins: Signs) -> float:
        """The exact value, rounded once. A spin of -1 stands for 0 in a QUBO."""
        x = np.maximum(spins, 0) if self.kind == "qubo" else spins
        first, second = x.take(self.pairs.rows), x.take(self.pairs.columns)
        factors = first != second if self.kind == "maxcut" else first * second
        linear = self.singles.values * x.take(self.singles.variables)
        return exact_sum(np.concatenate([self.pairs.values * factors, linear, self.constants]))

    def add_to(self, builder: ProblemBuilder, sign: float) -> None:
        """Hand `sign` times the objective to the core, in pieces that need no rounding."""
        rows, columns, values = self.pairs
        variables, linear = self.singles
        builder.add_constant(sign * self.constants)
        if self.kind == "qubo":
            # With y = (1 + x) / 2, q·y_i·y_j is q/4·(1 + x_i + x_j + x_i·x_j).
            quarters = _divide(sign * values, 4, builder)
            builder.add_constant(quarters)
            builder.add_linear(rows, quarters)
            builder.add_linear(columns, quarters)
            builder.add_quadratic(rows, columns, quarters)
            halves = _divide(sign * linear, 2, builder)
            builder.add_constant(halves)
            builder.add_linear(variables, halves)
        elif self.kind == "maxcut":
            # An edge adds w/2·(1 - x_i·x_j), and a loop adds nothing.
            halves = _divide(sign * values * (rows != columns), 2, builder)
            builder.add_constant(halves)
            builder.add_quadratic(rows, columns, -halves)
        else:
            builder.add_quadratic(rows, columns, sign * values)
            builder.add_linear(variables, sign * linear)


def _divide(values: Floats, parts: Literal[2, 4], builder: ProblemBuilder) -> Floats:
    """`values / parts`, to be added `parts` times. What underflow loses is declared."""
    with np.errstate(under="ignore"):
        shares = values / parts
    if tiny := np.count_nonzero((np.abs(values) < SMALLEST_DIVISIBLE) & (values != 0)):
        builder.add_uncertainty(int(tiny) * parts * SMALLEST_DOUBLE)
    return shares


def exact_sum(terms: Floats) -> float:
    """The sum, rounded once, as from math.fsum but a whole array at a time.

    Adding and subtracting a power of two above 2·len·max rounds each term to a grid on which all
    partial sums are exact, and leaves an exact remainder for the next, finer round.
    """
    headroom = len(terms).bit_length() + 1
    sums = []
    while largest := float(np.abs(terms).max(initial=0.0)):
        pivot = math.ldexp(1.0, math.frexp(largest)[1] + headroom)
        coarse = (terms + pivot) - pivot
        sums.append(float(coarse.sum()))
        terms = terms - coarse
    return math.fsum(sums)
