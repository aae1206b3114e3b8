"""Lemma 3: x is optimal, with no duality gap, exactly when Q + diag(λ) is semidefinite at its λ.

Flipping a set of variables of x raises the objective by twice the weight of a cut in a graph. That
graph's Laplacian is [Q + diag(λ), c; c', τ] but for signs, so it is what has to be semidefinite.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from bqpgap._base import runtime
from bqpgap._base.types import Floats, Signs
from bqpgap._core.model import ProblemBuilder
from bqpgap._core.runtime import Control
from bqpgap._model.objective import Pairs
from bqpgap._model.problem import Problem, check_problem
from bqpgap._paper.laplacian import has_no_negative_cut


@dataclass(frozen=True, kw_only=True, eq=False)
class Certificate:
    """What `certify` returns. It is true when `optimal` is.

    Attributes:
        optimal: True only with a proof. False proves nothing: most optima leave a duality gap.
        multipliers: The λ with (Q + diag(λ))x + c = 0, for the minimisation over {-1, 1}^n.
    """

    optimal: bool
    multipliers: Floats = field(repr=False)

    def __bool__(self) -> bool:
        return self.optimal


def certify(problem: Problem, x: object) -> Certificate:
    """Prove x optimal by Lemma 3, for the exact numbers given, without solving anything.

    With constraints, x has to satisfy them and be optimal without them.
    """
    problem = check_problem(problem)
    spins = problem._to_spins(x)
    graph = _FlipGraph(spins)
    multiple, factor = problem._objective.without_fractions()
    multiple.add_to(graph, problem._sign)
    edges = graph.edges()
    ends = np.concatenate([edges.rows, edges.columns])
    degrees = np.bincount(ends, np.tile(edges.values, 2), problem.n + 1)
    multipliers = degrees[: problem.n] / (2.0 * factor) - problem._core.diagonal()

    def work(control: Control) -> Certificate:
        eligible = graph.exact and problem._is_feasible_at(spins)
        optimal = eligible and has_no_negative_cut(edges, problem.n + 1, control)
        return Certificate(optimal=optimal, multipliers=multipliers)

    return runtime.run(work)


class _FlipGraph(ProblemBuilder):
    """Takes the terms of an objective as edges, unmerged. The last vertex is the constant 1."""

    def __init__(self, spins: Signs) -> None:
        super().__init__(0)
        self._spins = np.append(spins, 1)
        self._terms: list[Pairs] = []
        self.exact = True

    def add_quadratic(self, i: ArrayLike, j: ArrayLike, values: ArrayLike) -> None:
        self._terms.append(Pairs.of(i, j, values))

    def add_linear(self, i: ArrayLike, values: ArrayLike) -> None:
        self.add_quadratic(i, np.full_like(i, len(self._spins) - 1), values)

    def add_constant(self, values: ArrayLike) -> None:
        """No flip changes a constant."""

    def add_uncertainty(self, error: float) -> None:
        self.exact = False

    def edges(self) -> Pairs:
        i, j, values = map(np.concatenate, zip(*self._terms, strict=True))
        weights = -values * self._spins[i] * self._spins[j]
        return Pairs(i, j, weights).where((i != j) & (weights != 0))
