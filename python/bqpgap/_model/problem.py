"""A problem in the caller's terms, and the conversion to and from the core's.

A reader makes one with `Problem._of(objective, labels, maximize, rows, origin, quadratic_rows)`:

    Objective("qubo", Pairs.of(i, j, values), Singles.of(i, values), exact.of([constant]))
    Rows.of(row, column, values, senses, sides)    # all linear rows; Rows.joined adds blocks up
    QuadraticRow.of(Pairs.of(i, j, values), Singles.of(i, values), "<=", side)

Indices count from 0, terms come in any order, and repeats add up. Rows are in the objective's
domain. Values are lists or arrays of floats, integers, Fractions or Decimals, and none is rounded.
Halve them with `exact.halves`, since `/` would round a large integer. A row with a float that is
not whole has a tolerance, and any other is exact.
"""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, Self, SupportsFloat

import numpy as np

from bqpgap._base import checks
from bqpgap._base.types import Signs
from bqpgap._base.warning import RoundingWarning, warn
from bqpgap._core import model
from bqpgap._model import constraints, dimod_models, edge_tables, graphs, inputs, pickling, points
from bqpgap._model.inputs import Labels
from bqpgap._model.objective import Kind, Objective
from bqpgap._model.parts import ROUNDED_OBJECTIVE, ROUNDED_ROW, Parts
from bqpgap._model.quadratic_row import SENSES, QuadraticRow, Sense
from bqpgap._model.rows import NO_ROWS, Rows
from bqpgap._model.terms import terms


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Problem:
    """x'Qx + 2c'x + offset over x in {-1, 1}^n. A problem is immutable, and copies its input.

    Q is a dense or sparse matrix, a pandas frame, {(u, v): value} or {u: {v: value}}, and need not
    be symmetric. Integers of any size, Fractions and Decimals count as what they are.

    Attributes:
        labels: The variables' names, in the order of every x.
        maximize: Whether the objective is maximised.
    """

    labels: Labels
    maximize: bool
    _parts: Parts
    _core: model.Problem
    """The minimisation of `_sign` times the objective over {-1, 1}^n."""
    _rounded_rows: tuple[QuadraticRow, ...]
    """Those that the core holds only nearly."""

    def __init__(
        self, Q: Any, c: Any = None, offset: SupportsFloat = 0.0, *, maximize: bool = False
    ):
        labels, pairs, linear = terms("Q", Q, "c", c)
        singles = linear._replace(values=2 * linear.values)
        objective = Objective("quadratic", pairs, singles, inputs.constant("offset", offset))
        self._set(Parts(objective, labels, maximize))
        self._warn_of_rounding()

    @classmethod
    def from_qubo(cls, Q: Any, offset: SupportsFloat = 0.0, *, maximize: bool = False) -> Self:
        """x'Qx + offset over x in {0, 1}^n, from a matrix or {(u, v): bias}."""
        labels, pairs, linear = terms("Q", Q, "c", None)
        objective = Objective("qubo", pairs, linear, inputs.constant("offset", offset))
        return cls._of(objective, labels, maximize)

    @classmethod
    def from_ising(
        cls, h: Any, J: Any, offset: SupportsFloat = 0.0, *, maximize: bool = False
    ) -> Self:
        """h's + Σ J_uv·s_u·s_v + offset over s in {-1, 1}^n, from arrays or dicts.

        The sum is over every entry of J, so a symmetric matrix counts each pair twice.
        """
        labels, pairs, linear = terms("J", {} if J is None else J, "h", h)
        objective = Objective("ising", pairs, linear, inputs.constant("offset", offset))
        return cls._of(objective, labels, maximize)

    @classmethod
    def from_maxcut(cls, graph: Any, *, weight: Hashable | None = "weight") -> Self:
        """The heaviest cut, with the two sides as -1 and 1.

        Args:
            graph: A networkx or rustworkx graph, tuples (u, v) or (u, v, w), {(u, v): w},
                {u: {v: w}}, or a symmetric or triangular weight matrix. Repeated edges add up, and
                a loop is never cut. Pass a multigraph itself, not `list(multigraph.edges)`, whose
                third items are keys.
            weight: The edge attribute with the weights. An edge without it weighs 1.
        """
        labels, edges = graphs.edges(graph, weight)
        return cls._of(Objective("maxcut", edges), labels, True)

    @classmethod
    def from_edges(cls, edges: Any, *, weight: Hashable | None = "weight") -> Self:
        """Max-Cut from rows (u, v) or (u, v, w) in any container, which is never read as a matrix.

        `weight` names the column or attribute with the weights. With None each edge weighs 1.
        """
        labels, pairs = edge_tables.edges(edges, weight)
        return cls._of(Objective("maxcut", pairs), labels, True)

    @classmethod
    def from_bqm(cls, bqm: Any) -> Self:
        """The energy of a dimod BinaryQuadraticModel, in its own domain and labels."""
        return cls._of(*dimod_models.bqm_parts(bqm))

    @classmethod
    def from_cqm(cls, cqm: Any) -> Self:
        """A dimod ConstrainedQuadraticModel with hard constraints, all binary or all spin."""
        return cls._of(*dimod_models.cqm_parts(cqm))

    def subject_to(
        self,
        A_eq: Any = None,
        b_eq: Any = None,
        A_ub: Any = None,
        b_ub: Any = None,
        *,
        A_lb: Any = None,
        b_lb: Any = None,
    ) -> Self:
        """A new problem that also has A_eq·x = b_eq, A_ub·x ≤ b_ub and A_lb·x ≥ b_lb.

        x is in `domain`. Each A is a matrix, a frame, one row, or a list or dict of rows, and a row
        is a vector or {label: value}. Each b is one number for all rows, or one for each.
        """
        return self._with(
            constraints.linear_rows(A_eq, "==", b_eq, self.labels),
            constraints.linear_rows(A_ub, "<=", b_ub, self.labels),
            constraints.linear_rows(A_lb, ">=", b_lb, self.labels),
        )

    def subject_to_quadratic(
        self, Q: Any, sense: Sense, rhs: SupportsFloat, *, linear: Any = None
    ) -> Self:
        """A new problem that also has x'Qx + linear·x "<=", ">=" or "==" rhs, for x in `domain`."""
        checks.choice("sense", sense, SENSES)
        return self._with(constraints.quadratic_row(Q, sense, rhs, linear, self.labels))

    @property
    def n(self) -> int:
        """The number of variables."""
        return len(self.labels)

    @property
    def kind(self) -> Kind:
        """One of "quadratic", "qubo", "ising" and "maxcut"."""
        return self._objective.kind

    @property
    def domain(self) -> tuple[int, int]:
        """The two values of a variable."""
        return (0, 1) if self.kind == "qubo" else (-1, 1)

    def evaluate(self, x: Any) -> float:
        """The exact objective at x, rounded once. x is an array or {label: value}."""
        return self._value_at(self._to_spins(x))

    def is_feasible(self, x: Any) -> bool:
        """Whether x satisfies the constraints: exactly, but for the rounding of floats in them."""
        return self._is_feasible_at(self._to_spins(x))

    def __repr__(self) -> str:
        count = len(self._parts.rows) + len(self._parts.quadratic_rows)
        rows = f", constraints={count}" if count else ""
        sense = "maximize" if self.maximize else "minimize"
        return f"<Problem: {sense} {self.kind}, n={self.n}, domain={self.domain}{rows}>"

    def __getstate__(self) -> dict[str, Any]:
        return pickling.to_state(self._parts)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._set(pickling.from_state(state))

    @classmethod
    def _of(
        cls,
        objective: Objective,
        labels: Labels,
        maximize: bool,
        rows: Rows = NO_ROWS,
        origin: str | None = None,
        quadratic_rows: Sequence[QuadraticRow] = (),
    ) -> Self:
        problem = cls.__new__(cls)
        problem._set(Parts(objective, labels, maximize, rows, origin, tuple(quadratic_rows)))
        problem._warn_of_rounding()
        return problem

    def _with(self, *added: Rows | QuadraticRow) -> Self:
        problem = type(self).__new__(type(self))
        problem._set(self._parts.with_rows(added))
        if len(problem._rounded_rows) > len(self._rounded_rows):
            warn(ROUNDED_ROW, RoundingWarning)
        return problem

    def _set(self, parts: Parts) -> None:
        parts = parts._replace(maximize=inputs.flag("maximize", parts.maximize))
        core, rounded_rows = parts.build()
        vars(self).update(labels=parts.labels, maximize=parts.maximize, _parts=parts)
        vars(self).update(_core=core, _rounded_rows=rounded_rows)

    def _warn_of_rounding(self) -> None:
        if self._objective.is_rounded:
            warn(ROUNDED_OBJECTIVE, RoundingWarning)
        if self._rounded_rows:
            warn(ROUNDED_ROW, RoundingWarning)

    @property
    def _objective(self) -> Objective:
        return self._parts.objective

    @property
    def _origin(self) -> str | None:
        return self._parts.origin

    @property
    def _sign(self) -> float:
        """The objective is `_sign` times the core's."""
        return -1.0 if self.maximize else 1.0

    @property
    def _constrained(self) -> bool:
        return bool(len(self._parts.rows) or self._parts.quadratic_rows)

    def _value_at(self, spins: Signs) -> float:
        """The exact objective at a point of the core's, rounded once."""
        parts = None if self._objective.constant_error else self._core.exact_parts(spins)
        if parts is None:
            return self._objective.value_at(spins)
        return self._sign * math.fsum(parts) + 0.0

    def _is_feasible_at(self, spins: Signs) -> bool:
        exact = all(row.holds_at(spins, self.kind == "qubo") for row in self._rounded_rows)
        return exact and self._core.is_feasible(spins)

    def _to_spins(self, x: Any, name: str = "x") -> Signs:
        """The caller's point in {-1, 1}^n."""
        return points.spins(name, x, self.labels, self.domain)

    def _from_spins(self, spins: Any) -> Signs:
        """A point of {-1, 1}^n, or rows of them, in the caller's domain."""
        return np.maximum(np.asarray(spins, np.int8), self.domain[0])


def check_problem(value: object) -> Problem:
    """`value`, which must be a Problem."""
    if not isinstance(value, Problem):
        raise ValueError(
            f"problem must be a bqpgap.Problem, not {type(value).__name__}: "
            "make one with Problem, its from_ methods or read"
        )
    return value
