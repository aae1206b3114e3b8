"""A problem in the forms that other programs take."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bqpgap import Problem, SolverUnavailableError
from bqpgap._base.types import Floats, Signs
from bqpgap._solver.bounder import _partial_spins


@dataclass(frozen=True)
class Forms:
    """The objective is sign·(x'Qx + 2c'x + constant) over {-1, 1}^n, and Q has a zero diagonal."""

    problem: Problem
    Q: Floats
    c: Floats

    @classmethod
    def of(cls, problem: Problem) -> "Forms":
        if problem._constrained:
            raise SolverUnavailableError("the suite hands no constraints to peers")
        return cls(problem, problem._core.couplings(), problem._core.linear())

    @property
    def homogeneous(self) -> Floats:
        """C with x'Cx = x'Qx + 2c'x. If c is not zero, it has one more variable, fixed to 1."""
        if not self.c.any():
            return self.Q
        return np.block([[self.Q, self.c[:, None]], [self.c[None, :], np.zeros((1, 1))]])

    @property
    def weights(self) -> Floats:
        """The graph whose heaviest cut minimises x'Cx, which is ΣC less the weight of the cut."""
        return 4 * self.homogeneous

    @property
    def edges(self) -> list[tuple[int, int, float]]:
        weights = self.weights
        return [(i, j, float(weights[i, j])) for i, j in np.argwhere(np.triu(weights)).tolist()]

    @property
    def is_integer(self) -> bool:
        """Whether any two values of the objective differ by a whole number."""
        return bool((self.weights % 1 == 0).all())

    def objective(self, quadratic: float) -> float:
        """The problem's objective where x'Cx has this value."""
        return self.problem._sign * (float(quadratic) + self.problem._core.constant)

    def objective_of_cut(self, weight: float) -> float:
        return self.objective(self.homogeneous.sum() - weight)

    def point_of_cut(self, sides: ArrayLike) -> Signs:
        """The problem's point, from a 0 or 1 for each vertex."""
        upper = np.asarray(sides) > 0.5
        return self.problem._from_spins(np.where(upper == upper[-1], 1, -1)[: self.problem.n])

    def subproblem(self, fixed: dict[int, int]) -> Problem:
        """The problem in the other variables, over {-1, 1}. `fixed` is as `Bounder` takes it."""
        spins = _partial_spins(self.problem, fixed)
        free, field, sign = spins == 0, self.Q @ spins + self.c, self.problem._sign
        offset = self.objective(float(spins @ (field + self.c)))
        Q, c = self.Q[np.ix_(free, free)], field[free]
        return Problem(sign * Q, sign * c, offset, maximize=self.problem.maximize)
