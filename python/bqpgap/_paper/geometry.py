"""The distance from the cube to an affine set, and the maximum of a low-rank form on the cube."""

import math
from dataclasses import dataclass

import numpy as np

from bqpgap._base import checks, runtime
from bqpgap._base.types import Floats, Signs
from bqpgap._base.warning import RoundingWarning, warn
from bqpgap._core import geometry
from bqpgap._core.geometry import Method
from bqpgap._core.runtime import Control
from bqpgap._model import exact
from bqpgap._paper import operands

METHODS = {
    "auto": Method.automatic,
    "enumerate": Method.enumerate,
    "exclude": Method.exclude,
    "triangular": Method.triangular,
    "sphere": Method.sphere,
    "box": Method.box,
}


def parse_method(name: object) -> Method:
    """The core's name for the `method` argument."""
    return METHODS[checks.choice("method", name, METHODS)]


@dataclass(frozen=True, eq=False)
class LowRankMaximum:
    """What `maximize_low_rank` returns.

    Attributes:
        value: |W'x|² + 2a'x at `x`.
        upper: Never below the maximum, however early the search stopped.
        x: The best point found.
        exact: Whether `upper` is `value` but for rounding.
    """

    value: float
    upper: float
    x: Signs
    exact: bool


@dataclass(frozen=True, eq=False)
class Distance:
    """What `distance` returns.

    Attributes:
        value: The distance from `x` to the affine set.
        lower: Never above the distance from the cube, however early the search stopped.
        x: The nearest point found.
        exact: Whether the squares of `lower` and `value` agree but for rounding.
        rank: The dimension of the affine set.
    """

    value: float
    lower: float
    x: Signs
    exact: bool
    rank: int


def maximize_low_rank(
    W: object,
    a: object = None,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    threads: int | None = None,
) -> LowRankMaximum:
    """The maximum of |W'x|² + 2a'x over x in {-1, 1}^n.

    Args:
        W: A matrix with n rows. The time grows quickly with its rank.
        a: n numbers, or None for zeros.
        method: "auto", one of the searches "enumerate", "exclude" and "triangular", or one of
            the estimates "sphere" and "box".
        time_limit: Seconds. After them the result is valid, but may not be exact.
        threads: None uses every core that the process may use.
    """
    given = operands.matrix_and_vector("W", W, "a", a)
    how = parse_method(method)
    matrix, vector = map(exact.nearest, given)
    margin = 0.0
    if not operands.are_doubles(*given):
        warn("W or a was rounded to doubles; upper allows for that", RoundingWarning)
        margin = _rounding_margin(matrix, vector)

    def work(control: Control) -> LowRankMaximum:
        value, upper, x, is_exact = geometry.maximize_low_rank(matrix, vector, how, control)
        upper = math.nextafter(upper + margin, math.inf) if margin else upper
        return LowRankMaximum(value, upper, x, is_exact)

    return runtime.run(work, time_limit=time_limit, threads=threads)


def distance(
    V: object,
    x0: object = None,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    threads: int | None = None,
) -> Distance:
    """The distance from {-1, 1}^n to the affine set x0 + span(V).

    Args:
        V: A matrix with n rows, whose columns may have any lengths and angles. A column that is
            a combination of the others to within rounding counts as exactly that.
        x0: n numbers, or None for zeros.
        method: As for `maximize_low_rank`.
        time_limit: Seconds. After them the result is valid, but may not be exact.
        threads: None uses every core that the process may use.
    """
    columns, point = operands.matrix_and_vector("V", V, "x0", x0)
    how = parse_method(method)
    rounded = not operands.are_doubles(columns, point)
    matrix = columns if operands.are_doubles(columns) else operands.unit_rows(columns.T).T
    vector = exact.nearest(point)
    if rounded:
        warn("V or x0 was rounded to doubles; lower allows for that", RoundingWarning)
    return runtime.run(
        lambda control: Distance(*geometry.distance(matrix, vector, rounded, how, control)),
        time_limit=time_limit,
        threads=threads,
    )


def _rounding_margin(W: Floats, a: Floats) -> float:
    """At least what |W'x|² + 2a'x changes by when each entry moves to its neighbouring double."""
    with np.errstate(over="ignore", under="ignore"):
        # The constants cover underflow, and 2^-50 is twice what the entries' 2^-52 need.
        extents = np.abs(W).sum(axis=0) + 2.0**-450
        return float(2.0**-50 * (extents @ extents + np.abs(a).sum()) + 2.0**-900)
