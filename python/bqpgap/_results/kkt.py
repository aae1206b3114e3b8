"""The primal solution of the SDP, and how well it meets the optimality conditions of Lemma 1."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from bqpgap._base.types import Floats

if TYPE_CHECKING:
    from bqpgap._model.problem import Problem


class KktResiduals(NamedTuple):
    """The largest absolute entry of each condition, in the objective's units. S = Q + diag(λ)."""

    matrix: float
    """SY + cx', equation (2.5)."""
    stationarity: float
    """Sx + c, equation (2.6)."""
    row: float
    """c'Y + τx', equation (2.7)."""
    corner: float
    """c'x + τ, equation (2.8)."""


@dataclass(frozen=True, eq=False)
class Primal:
    """[Y x; x' 1] = VV' for the factor V. When c = 0 its last row is left out, and x = 0."""

    problem: "Problem"
    factor: Floats

    def solution(self) -> tuple[Floats, Floats]:
        n = self.problem.n
        if len(self.factor) < n:
            raise ValueError(
                "this result has no primal solution: the multipliers were given, "
                "or the SDP solver stopped before it had one"
            )
        V = self.factor[:n]
        return V @ V.T, V @ self.factor[n] if len(self.factor) > n else np.zeros(n)

    def residuals(self, multipliers: Floats, sdp_bound: float) -> KktResiduals:
        if self.problem._constrained:
            raise ValueError("the KKT conditions of Lemma 1 are for a problem without constraints")
        Y, x = self.solution()
        core = self.problem._core
        diagonal = core.diagonal() + multipliers
        S, c = core.couplings() + np.diag(diagonal), core.linear()
        tau = core.constant - self.problem._sign * sdp_bound - diagonal.sum()
        conditions = (S @ Y + np.outer(c, x), S @ x + c, c @ Y + tau * x, c @ x + tau)
        return KktResiduals(*(float(np.abs(entries).max(initial=0)) for entries in conditions))
