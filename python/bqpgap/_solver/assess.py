"""How far from optimal a point from elsewhere can be."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field

from numpy.typing import ArrayLike

from bqpgap._base.errors import Interrupted
from bqpgap._model.problem import Problem, check_problem
from bqpgap._results.figures import DIGITS, digits_to_tell, figure, gap_figure, relative_gap
from bqpgap._results.report import Rows, html_table, result_rows, text_table
from bqpgap._results.result import Result, Status
from bqpgap._solver.solve import solve

TIME_LIMIT = 10.0


@dataclass(frozen=True, eq=False)
class Assessment:
    """What is proven about a given point.

    Attributes:
        value: The objective at the given point.
        result: The search that proves the bound. Its `x` may be a better point.
    """

    value: float
    result: Result
    _beaten: bool = field(default=False, repr=False, kw_only=True)
    """Whether a better point was found, if only by less than `value` can show."""

    @property
    def bound(self) -> float:
        """Never above the minimum, and never below the maximum."""
        return self.result.bound

    @property
    def gap(self) -> float:
        """The most by which the given point can miss the optimum."""
        gap = abs(self.value - self.bound)
        if not math.isfinite(gap):
            return math.inf
        low, high = sorted((self.value, self.bound))
        rounded_down = math.fsum((high, -low, -gap)) > 0
        if gap == 0 and self._beaten:
            return math.ulp(self.value)
        return math.nextafter(gap, math.inf) if rounded_down else gap

    @property
    def relative_gap(self) -> float:
        """`gap` as a share of `value`."""
        return relative_gap(self.bound, self.value)

    @property
    def improvement(self) -> float:
        """How much better the best point found is: the least by which the given one misses."""
        ahead = self.result.value - self.value
        return max(0.0, ahead if self.result.maximize else -ahead)

    @property
    def optimal(self) -> bool:
        """True if the given point is proven optimal."""
        return self.result.status == Status.OPTIMAL and self.improvement == 0 and not self._beaten

    def __str__(self) -> str:
        return text_table(assessment_rows(self))

    def _repr_html_(self) -> str:
        return html_table(assessment_rows(self))


def assess(
    problem: Problem,
    x: ArrayLike | Mapping[Hashable, int],
    *,
    time_limit: float | None = TIME_LIMIT,
    threads: int | None = None,
) -> Assessment:
    """Prove how far from optimal `x` can be at most.

    Args:
        x: A feasible point in the problem's own domain, in the order of `labels` or by label.
        time_limit: Seconds for the proof. More time gives a smaller gap, down to the true one.
    """
    feasible_value(check_problem(problem), x)
    try:
        result = solve(problem, x0=x, time_limit=time_limit, threads=threads)
    except Interrupted as interrupt:
        raise Interrupted(assessment_by(interrupt.result, problem, x)) from None
    return assessment_by(result, problem, x)


def assessment_by(
    result: Result, problem: Problem, x: ArrayLike | Mapping[Hashable, int]
) -> Assessment:
    """What a result for `problem` says of x."""
    value_at = problem._objective.exact_value_at
    given = value_at(problem._to_spins(x))
    found = given if result.x is None else value_at(problem._to_spins(result.x))
    beaten = found > given if problem.maximize else found < given
    return Assessment(float(given), result, _beaten=beaten)


def feasible_value(problem: Problem, x: ArrayLike | Mapping[Hashable, int]) -> float:
    """The objective at `x`. A point outside the constraints has no distance from the optimum."""
    if not problem.is_feasible(x):
        raise ValueError("x does not meet the problem's constraints")
    return problem.evaluate(x)


def assessment_rows(assessment: Assessment) -> Rows:
    bound, value = assessment.bound, assessment.value
    if assessment.optimal:
        verdict = "proven optimal"
    elif assessment.result.status == Status.OPTIMAL:
        verdict = f"{gap_figure(assessment.result.value, value)} from the optimum"
    else:
        verdict = f"at most {gap_figure(bound, value)} from the optimum"
        if assessment.improvement > 0:
            verdict += f", and at least {figure(assessment.improvement, digits=6)}"
    digits = DIGITS if assessment.optimal else digits_to_tell(bound, value)
    return [*result_rows(assessment.result), ("your point", f"{figure(value, digits)}: {verdict}")]
