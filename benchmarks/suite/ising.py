"""A problem as sparse arrays over {-1, 1}^n, and its shuffled copies."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from bqpgap import Problem, SolverUnavailableError
from bqpgap._base.types import Floats, Signs


@dataclass(frozen=True)
class Ising:
    """Minimise Σ J·s_i·s_j + h's + constant. `edges` has each pair i < j at most once.

    The terms are whole quarters, so doubles hold their sums exactly.
    """

    edges: NDArray[np.int64]
    J: Floats
    h: Floats
    constant: float

    @classmethod
    def of(cls, problem: Problem) -> "Ising":
        """The objective, or its negative if that is to be maximised."""
        if problem._constrained:
            raise SolverUnavailableError("the sparse sections take no constraints")
        objective, n = problem._objective, problem.n
        i, j, values = objective.pairs
        J = problem._sign * np.asarray(values, float)
        linear = problem._sign * np.asarray(objective.singles.values, float)
        weights = np.concatenate([J, linear])
        if (weights % 1).any() or 4 * np.abs(weights).sum() >= 2**53:
            raise SolverUnavailableError("the sparse sections take only integer weights")
        h = np.bincount(objective.singles.variables, linear, n).astype(float)
        if problem.kind == "qubo":
            J = J / 4
            h = h / 2 + np.bincount(i, J, n) + np.bincount(j, J, n)
        elif problem.kind == "maxcut":
            J = -J / 2
        return cls._merged(np.column_stack([i, j])[i != j], J[i != j], h, problem._core.constant)

    @classmethod
    def _merged(cls, edges: NDArray[Any], J: Floats, h: Floats, constant: float) -> "Ising":
        ends = edges.min(axis=1), edges.max(axis=1)
        matrix = scipy.sparse.coo_array((J, ends), shape=(len(h), len(h))).tocsr()
        matrix.eliminate_zeros()
        merged = matrix.tocoo()
        return cls(np.column_stack(merged.coords).astype(np.int64), merged.data, h, constant)

    @property
    def n(self) -> int:
        return len(self.h)

    def problem(self) -> Problem:
        J = scipy.sparse.coo_array((self.J, tuple(self.edges.T)), shape=(self.n, self.n))
        return Problem.from_ising(self.h, J, self.constant)

    def in_integers(self) -> tuple["Ising", float]:
        """The terms as coprime integers, with no constant, and the unit that they count."""
        quarters = 4 * np.concatenate([self.J, self.h])
        unit = int(np.gcd.reduce(quarters.astype(np.int64))) / 4 or 1.0
        return replace(self, J=self.J / unit, h=self.h / unit, constant=0.0), unit


@dataclass(frozen=True)
class Shuffle:
    """Variable i becomes variable `places[i]`, times `flips[i]`."""

    places: NDArray[np.int64]
    flips: NDArray[np.int64]

    @classmethod
    def of(cls, n: int, seed: tuple[int, ...] | None) -> "Shuffle":
        """With no seed it changes nothing."""
        if seed is None:
            return cls(np.arange(n), np.ones(n, np.int64))
        rng = np.random.default_rng(seed)
        return cls(rng.permutation(n), rng.choice([-1, 1], n))

    def apply(self, model: Ising) -> Ising:
        h = np.empty(model.n)
        h[self.places] = self.flips * model.h
        J = self.flips[model.edges].prod(axis=1) * model.J
        return Ising._merged(self.places[model.edges], J, h, model.constant)

    def undo(self, spins: Any) -> Signs:
        """A point of the shuffled model as one of the original."""
        original: Signs = (np.asarray(spins)[self.places] * self.flips).astype(np.int8)
        return original
