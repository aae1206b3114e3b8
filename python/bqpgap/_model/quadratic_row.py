"""A constraint that is evaluated exactly: a quadratic one, or a linear one too fine for doubles."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

import numpy as np

from bqpgap._base.types import Signs
from bqpgap._core.model import ProblemBuilder
from bqpgap._model import exact, tolerance
from bqpgap._model.exact import Numbers
from bqpgap._model.objective import Objective, Pairs, Singles

Sense = Literal["<=", ">=", "=="]
SENSES = ("<=", ">=", "==")

LARGEST_SCALED = 1e110
"""What a row may sum to once it is multiplied by its denominator: within the core's limit."""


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
    def of(cls, pairs: Pairs, singles: Singles, sense: Sense, side: Any) -> "QuadraticRow":
        """The row with the slack that the types of its numbers call for."""
        given = [pairs.values, singles.values, np.array([side], object)]
        *coefficients, of_side = (float(tolerance.roundoff(values).sum()) for values in given)
        slack = sum(coefficients) + of_side if any(coefficients) else min(of_side, tolerance.WHOLE)
        return cls(Pairs.of(*pairs), Singles.of(*singles), sense, exact.number(side), slack)

    def holds_at(self, spins: Signs, zero_one: bool) -> bool:
        excess = self._excess(zero_one).exact_value_at(spins)
        return {"<=": excess, ">=": -excess, "==": abs(excess)}[self.sense] <= self.slack

    @property
    def is_rounded(self) -> bool:
        """Whether the core has to accept points that miss by a little more than `slack`."""
        return self._excess(False, self._scale()).error > 0

    def add_to(self, builder: ProblemBuilder, n: int, zero_one: bool) -> None:
        scale, function = self._scale(), ProblemBuilder(n)
        excess = self._excess(zero_one, scale)
        excess.add_to(function, -1.0 if self.sense == ">=" else 1.0)
        slack = self.slack
        if scale > 1 or excess.error:
            widened = Fraction(slack) * scale + Fraction(excess.error)
            slack = math.nextafter(widened, math.inf) if widened else 0.0
        builder.add_quadratic_constraint(function.build(), self.sense == "==", slack)

    def _scale(self) -> int:
        """The factor that leaves only binary fractions, or 1 if it is too large."""
        arrays = [self.pairs.values, self.singles.values, np.array([self.side], object)]
        fractions = [v for values in arrays if values.dtype == object for v in values.tolist()]
        size = max(1.0, sum(np.abs(exact.nearest(values)).sum() for values in arrays))
        exactly = (value for value in fractions if isinstance(value, Fraction))
        return exact.common_denominator(exactly, LARGEST_SCALED / size) or 1

    def _excess(self, zero_one: bool, scale: int = 1) -> Objective:
        """`scale` times the left side less the right."""

        def scaled(values: Numbers) -> Numbers:
            return values if scale == 1 else np.array([Fraction(v) * scale for v in values], object)

        return Objective(
            "qubo" if zero_one else "ising",
            self.pairs._replace(values=scaled(self.pairs.values)),
            self.singles._replace(values=scaled(self.singles.values)),
            scaled(np.array([-self.side], object)),
        )
