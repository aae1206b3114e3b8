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

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from bqpgap._base import checks
from bqpgap._base.types import Signs
from bqpgap._base.warning import RoundingWarning, warn
from bqpgap._core import model
from bqpgap._model import graphs, inputs, pickling
from bqpgap._model.constraints import Constraint, constraints
from bqpgap._model.inputs import Labels
from bqpgap._model.objective import Kind, Objective, Pairs, Singles
from bqpgap._model.pickling import Parts
from bqpgap._model.quadratic_row import QuadraticRow
from bqpgap._model.rows import NO_ROWS, Rows


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Problem:
    """x'Qx + 2c'x + offset over x in {-1, 1}^n. A problem is immutable, and copies its input.

    Q is a dense or sparse matrix, a pandas frame or {(u, v): value}, and need not be symmetric.

    Attributes:
        labels: The variables' names, in the order of every x.
        maximize: Whether the objective is maximised.
    """

    labels: Labels
    maximize: bool
    _objective: Objective
    _rows: Rows
    _quadratic_rows: tuple[QuadraticRow, ...]
    _origin: str | None
    """How `read` read the file."""
    _core: model.Problem
    """The minimisation of `_sign` times the objective over {-1, 1}^n."""

    def __init__(self, Q: Any, c: Any = None, offset: float = 0.0, *, maximize: bool = False):
        labels, pairs, linear = inputs.terms("Q", Q, "c", c)
        singles = linear._replace(values=2 * linear.values)
        objective = Objective("quadratic", pairs, singles, inputs.constant("offset", offset))
        self._set(Parts(objective, labels, maximize, NO_ROWS, None, ()))

    @classmethod
    def from_qubo(cls, Q: Any, offset: float = 0.0, *, maximize: bool = False) -> Self:
        """x'Qx + offset over x in {0, 1}^n, from a matrix or {(u, v): bias}."""
        labels, pairs, linear = inputs.terms("Q", Q, "c", None)
        objective = Objective("qubo", pairs, linear, inputs.constant("offset", offset))
        return cls._of(objective, labels, maximize)

    @classmethod
    def from_ising(cls, h: Any, J: Any, offset: float = 0.0, *, maximize: bool = False) -> Self:
        """h's + Σ J_uv·s_u·s_v + offset over s in {-1, 1}^n, from arrays or dicts.

        The sum is over every entry of J, so a symmetric matrix counts each pair twice.
        """
        labels, pairs, linear = inputs.terms("J", {} if J is None else J, "h", h)
        objective = Objective("ising", pairs, linear, inputs.constant("offset", offset))
        return cls._of(objective, labels, maximize)

    @classmethod
    def from_maxcut(cls, graph: Any, *, weight: Hashable | None = "weight") -> Self:
        """The heaviest cut, with the two sides as -1 and 1.

        Args:
            graph: A networkx graph, tuples (u, v) or (u, v, w), {(u, v): w}, or a symmetric or
                triangular weight matrix. Repeated edges add up, and a loop is never cut.
            weight: The networkx attribute with the weights. An edge without it weighs 1.
        """
        labels, edges = graphs.edges(graph, weight)
        return cls._of(Objective("maxcut", edges), labels, True)

    @classmethod
    def from_bqm(cls, bqm: Any) -> Self:
        """The energy of a dimod BinaryQuadraticModel, in its own domain and labels."""
        if not hasattr(bqm, "to_numpy_vectors"):
            raise ValueError(f"bqm must be a dimod BinaryQuadraticModel, not {type(bqm).__name__}")
        labels = tuple(bqm.variables)
        linear, (rows, columns, biases), offset = bqm.to_numpy_vectors(variable_order=labels)
        values = inputs.coefficients("bqm", checks.real_array("bqm", biases, 1))
        objective = Objective(
            "qubo" if bqm.vartype.name == "BINARY" else "ising",
            Pairs.of(rows, columns, values),
            Singles.of_vector(inputs.vector("bqm", linear, labels)),
            inputs.constant("bqm.offset", offset),
        )
        return cls._of(objective, labels, False)

    def subject_to(
        self, A_eq: Any = None, b_eq: Any = None, A_ub: Any = None, b_ub: Any = None
    ) -> Self:
        """A new problem that also has A_eq·x = b_eq and A_ub·x ≤ b_ub, with x in `domain`."""
        rows = [
            *constraints(A_eq, b_eq, self.labels, equality=True),
            *constraints(A_ub, b_ub, self.labels, equality=False),
        ]
        joined = Rows.joined([self._rows, pickling.from_dense(rows, self.n)])
        return self._of(
            self._objective, self.labels, self.maximize, joined, self._origin, self._quadratic_rows
        )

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
        """Whether x satisfies the constraints, each to a relative 1e-12."""
        return self._core.is_feasible(self._to_spins(x))

    def __repr__(self) -> str:
        count = len(self._rows) + len(self._quadratic_rows)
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
        rows: Rows | Sequence[Constraint] = NO_ROWS,
        origin: str | None = None,
        quadratic_rows: Sequence[QuadraticRow] = (),
    ) -> Self:
        if not isinstance(rows, Rows):
            rows = pickling.from_dense(rows, len(labels))
        problem = cls.__new__(cls)
        problem._set(Parts(objective, labels, maximize, rows, origin, tuple(quadratic_rows)))
        if objective.is_rounded:
            warn("the objective's fractions have no common denominator below 2^53", RoundingWarning)
        return problem

    @property
    def _parts(self) -> Parts:
        return Parts(
            self._objective,
            self.labels,
            self.maximize,
            self._rows,
            self._origin,
            self._quadratic_rows,
        )

    def _set(self, parts: Parts) -> None:
        fields = vars(self)
        fields.update(labels=parts.labels, maximize=inputs.flag("maximize", parts.maximize))
        fields.update(_objective=parts.objective, _origin=parts.origin)
        fields.update(_rows=parts.rows, _quadratic_rows=parts.quadratic_rows)
        builder, zero_one = model.ProblemBuilder(self.n), self.kind == "qubo"
        parts.objective.add_to(builder, self._sign)
        if len(parts.rows):
            parts.rows.add_to(builder, self.n, zero_one)
        for row in parts.rows.exact_twins + parts.quadratic_rows:
            row.add_to(builder, self.n, zero_one)
        fields.update(_core=builder.build())

    def _value_at(self, spins: Signs) -> float:
        """The exact objective at a point of the core's, rounded once."""
        return self._objective.value_at(spins)

    @property
    def _sign(self) -> float:
        """The objective is `_sign` times the core's."""
        return -1.0 if self.maximize else 1.0

    @property
    def _constrained(self) -> bool:
        return bool(len(self._rows) or self._quadratic_rows)

    def _to_spins(self, x: Any, name: str = "x") -> Signs:
        """The caller's point in {-1, 1}^n."""
        if inputs.is_labelled_vector(x) and len(x) < self.n:
            missing = next(label for label in self.labels if label not in x)
            raise ValueError(f"{name} has no value for the variable {missing!r}")
        values = inputs.vector(name, x, self.labels)
        low, high = self.domain
        stray = values[(values != low) & (values != high)]
        if len(stray):
            raise ValueError(f"{name} must hold only {low} and {high}, but holds {stray[0]:g}")
        return np.where(values == high, 1, -1).astype(np.int8)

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
