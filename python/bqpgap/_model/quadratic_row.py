"""A constraint that is evaluated exactly: a quadratic one, or a linear one too fine for doubles."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

import numpy as np

from bqpgap._base.types import Signs
from bqpgap._core.model import ProblemBuilder
from bqpgap._model import exact, tolerance
from bqpgap._model.objective import Kind, Objective, Pairs, Singles

Sense = Literal["<=", ">=", "=="]
SENSES = ("<=", ">=", "==")


@dataclass(frozen=True, eq=False)
class QuadraticRow:
    """Σ value·x_row·x_column + Σ value·x_variable against `side`, in the problem's own domain."""

    pairs: Pairs
    singles: Singles
    sense: Sense
    side: exact.Number
    slack: float
    """By how much a point may miss."""

    @classmethod
    def of(
        cls, pairs: Pairs, singles: Singles, sense: Sense, side: Any, slack: float = 0.0
    ) -> "QuadraticRow":
        """The row with `slack`, and with what the types of its numbers call for."""
        given = [pairs.values, singles.values, np.array([side], object)]
        *coefficients, of_side = (float(tolerance.roundoff(values).sum()) for values in given)
        slack += sum(coefficients) + of_side
        if not any(coefficients):
            slack = min(slack, tolerance.WHOLE / 2)
        return cls(Pairs.of(*pairs), Singles.of(*singles), sense, exact.number(side), slack)

    def holds_at(self, spins: Signs, zero_one: bool) -> bool:
        excess = self._excess(zero_one).exact_value_at(spins)
        return {"<=": excess, ">=": -excess, "==": abs(excess)}[self.sense] <= self.slack

    def add_to(self, builder: ProblemBuilder, n: int, zero_one: bool) -> bool:
        """Hand the row to the core. False if the core has to accept a little more than it does."""
        excess, factor = self._excess(zero_one).without_fractions()
        function = ProblemBuilder(n)
        excess.add_to(function, -1.0 if self.sense == ">=" else 1.0)
        error = excess.error + 2 * excess.constant_error
        allowed = Fraction(self.slack) * factor + 2 * Fraction(error)
        limit = float(allowed) if float(allowed) >= allowed else math.nextafter(allowed, math.inf)
        builder.add_quadratic_constraint(function.build(), self.sense == "==", limit)
        return error == 0

    def _excess(self, zero_one: bool) -> Objective:
        """The left side less the right."""
        kind: Kind = "qubo" if zero_one else "ising"
        return Objective(kind, self.pairs, self.singles, exact.of([-self.side]))
