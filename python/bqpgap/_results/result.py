"""Results, in the terms of the caller's problem."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

from bqpgap._base.types import Floats, Signs
from bqpgap._results import report
from bqpgap._results.figures import duration, figure
from bqpgap._results.kkt import KktResiduals, Primal
from bqpgap._results.row import Row, listed, penalty_text
from bqpgap._results.status import Status

__all__ = ["BoundResult", "Result", "SolveResult", "Status"]


@dataclass(frozen=True, kw_only=True, eq=False)
class Result:
    """A proven bound and the best point found.

    Attributes:
        bound: Never above the minimum, and never below the maximum.
        sdp_bound: What the semidefinite relaxation proves. `bound` is never weaker.
        x: The best point in the order of `labels`, or None if no feasible one was found. It is
            int8, so `x @ x` overflows from 128 variables on: compute with `x.astype(int)`.
        value: The objective at `x`. Without a point it is the worst infinity.
        history: Rows of (seconds, bound, value), as the two improved.
    """

    status: Status
    bound: float
    sdp_bound: float
    x: Signs | None
    value: float
    labels: Sequence[Hashable] = field(repr=False)
    maximize: bool
    seconds: float
    history: Floats = field(repr=False)

    @property
    def gap(self) -> float:
        """The distance from `value` to `bound`: how far from optimal `x` can be at most."""
        return float("inf") if self.x is None else abs(self.value - self.bound)

    @property
    def assignment(self) -> dict[Hashable, int] | None:
        """`x` by label."""
        return None if self.x is None else dict(zip(self.labels, self.x.tolist(), strict=True))

    def __str__(self) -> str:
        return report.text_report(self)

    def _repr_html_(self) -> str:
        return report.html_report(self)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _search_rows(self) -> report.Rows:
        """What the report says of the way to this result."""
        return []

    def _fault_rows(self) -> report.Rows:
        """What it says is wrong with the model."""
        return []


@dataclass(frozen=True, kw_only=True, eq=False)
class BoundResult(Result):
    """What `bound` returns. The added fields describe the minimisation over {-1, 1}^n.

    Attributes:
        multipliers: λ.
        nullity: r, the number of zero eigenvalues of Q + diag(λ).
        level: k, the number of eigenvectors that the search used.
        eigenvalue: ξ_{k+1}, or 0 if the problem was too large to compute it.
        distance: δ at every level, or an under-estimate of it if its search did not finish.
        spectrum: The eigenvalues of Q + diag(λ), rising. A large problem has the lowest, or none.
    """

    multipliers: Floats = field(repr=False)
    nullity: int
    level: int
    eigenvalue: float
    distance: float
    spectrum: Floats = field(repr=False)
    _primal: Primal = field(repr=False)

    def primal(self) -> tuple[Floats, Floats]:
        """The primal solution (Y, x) of the SDP. There is none when `multipliers` were given."""
        return self._primal.solution()

    def kkt_residuals(self) -> KktResiduals:
        """How far `primal()` and `multipliers` are from the SDP's optimality conditions."""
        return self._primal.residuals(self.multipliers, self.sdp_bound)

    def _search_rows(self) -> report.Rows:
        text = (
            f"nullity {self.nullity}, level {self.level}, "
            f"eigenvalue {figure(self.eigenvalue, 6)}, distance {figure(self.distance, 5)}"
        )
        return [("search", text)]

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_primal": (self._primal.problem, self._primal.factor)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        primal = state["_primal"]
        if not isinstance(primal, tuple):  # Version 0.1.0 stored an object.
            primal = primal.problem, primal.factor
        vars(self).update(state, _primal=Primal(*primal))


@dataclass(frozen=True, kw_only=True, eq=False)
class SolveResult(Result):
    """What `solve` returns.

    Attributes:
        nodes: The nodes that the triangular searches visited.
        subproblems: The nodes of the branch-and-bound above them.
        engines: The names of the engines that ran.
        broken_rows: The rows that `x` breaks, of those that the objective seems to hold as
            penalties. Each has `terms` as {label: coefficient}, `sense` and `rhs`.
        conflict: Rows of an infeasible problem that no point meets together, if presolve can tell.
        time_left: After a limit or Ctrl-C, an estimate of the seconds that the proof would still
            take, if an engine can tell.
    """

    nodes: int
    subproblems: int
    engines: tuple[str, ...] = ()
    broken_rows: tuple[Row, ...] = field(default=(), repr=False)
    conflict: tuple[Row, ...] = field(default=(), repr=False)
    time_left: float | None = None

    def _fault_rows(self) -> report.Rows:
        if self.broken_rows:
            return [("penalty", penalty_text(self.broken_rows, self.status == Status.OPTIMAL))]
        return [("conflict", listed(self.conflict))] if self.conflict else []

    def _search_rows(self) -> report.Rows:
        rows = [("engines", ", ".join(self.engines))] if self.engines else []
        rows.append(("search", f"nodes {self.nodes:,}, subproblems {self.subproblems:,}"))
        if self.time_left is not None:
            rows.append(("time left", duration(self.time_left)))
        return rows
