"""Pictures of results, with matplotlib.

Each function draws on `ax`, or on a new figure, and returns the axes. None shows or saves anything.
"""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

import bqpgap
from bqpgap._base import checks
from bqpgap._base.errors import require
from bqpgap._model.problem import Problem, check_problem
from bqpgap._paper import polygons
from bqpgap._results.result import BoundResult, Result, Status

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["cells", "history", "levels", "spectrum"]

_BOUND, _VALUE, _GUIDE = "tab:blue", "tab:orange", "tab:gray"

_LEVELS_PAST_NULLITY = 6
"""Each level costs about three times the one before, so the default ladder stops here."""

_EIGENVALUES_PAST_LEVEL = 20
"""The jump after the nullity is what matters, and the large eigenvalues would flatten it."""


def history(result: Result, ax: "Axes | None" = None) -> "Axes":
    """The bound and the best value found, against time."""
    if not isinstance(result, Result):
        raise ValueError(f"result must come from bound or solve, not be a {type(result).__name__}")
    ax = _axes(ax)
    seconds, bounds, values = np.where(np.isfinite(result.history), result.history, np.nan).T
    ax.fill_between(seconds, bounds, values, step="post", color=_BOUND, alpha=0.1, linewidth=0)
    for line, colour, label in (bounds, _BOUND, "proven bound"), (values, _VALUE, "best found"):
        ax.step(seconds, line, where="post", color=colour, label=label, marker="o", markevery=[-1])
    if result.status != Status.INFEASIBLE:
        ax.axhline(result.sdp_bound, color=_GUIDE, linestyle=":", label="SDP bound")
        _zoom_on_gap(ax, result)
    ax.set(xlabel="seconds", ylabel="objective", xlim=(0, None))
    ax.legend()
    return ax


def spectrum(result: BoundResult, ax: "Axes | None" = None) -> "Axes":
    """The lowest eigenvalues of Q + diag(λ), with the nullity and the one in the bound marked."""
    if not isinstance(result, BoundResult):
        raise ValueError(f"result must come from bound, not be a {type(result).__name__}")
    ax = _axes(ax)
    nullity, level = result.nullity, result.level
    lowest = result.spectrum[: max(nullity, level) + _EIGENVALUES_PAST_LEVEL]
    ranks = np.arange(1, len(lowest) + 1)
    ax.axvspan(0.5, nullity + 0.5, color=_GUIDE, alpha=0.2, lw=0, label=f"nullity {nullity}")
    ax.axhline(0, color=_GUIDE, linewidth=0.8)
    ax.plot(ranks, lowest, "o", color=_BOUND, markersize=4)
    if level < len(lowest):
        label = f"eigenvalue {level + 1}, used in the bound: {lowest[level]:.4g}"
        ax.plot(level + 1, lowest[level], "o", color=_VALUE, markersize=8, label=label)
    ax.set(xlabel="position in the spectrum", ylabel="eigenvalue of Q + diag(λ)")
    ax.locator_params(axis="x", integer=True)
    ax.legend()
    return ax


def levels(
    problem: Problem, levels: Iterable[int] | None = None, ax: "Axes | None" = None
) -> "Axes":
    """The ladder of bounds: one call of `bound` for each level, by default from the nullity up."""
    check_problem(problem)
    if levels is None:
        results = [bqpgap.bound(problem)]
        first = results[0].level
        levels = range(first + 1, min(first + _LEVELS_PAST_NULLITY + 1, problem.n))
    elif isinstance(levels, Iterable):
        results = []
    else:
        raise ValueError(f"levels must be a list of integers, not {levels!r}")
    for level in levels:
        results.append(bqpgap.bound(problem, level=level))
    if not results:
        raise ValueError("levels must not be empty")
    results.sort(key=lambda result: result.level)

    ax = _axes(ax)
    ladder = np.array([(result.level, result.bound) for result in results])
    ax.plot(*ladder.T, "o-", color=_BOUND, label="proven bound")
    cut_short = ladder[[result.status == Status.TIME_LIMIT for result in results]]
    if len(cut_short):
        ax.plot(*cut_short.T, "o", color=_BOUND, markerfacecolor="white", label="at the time limit")
    best = (max if problem.maximize else min)(result.value for result in results)
    if np.isfinite(best):
        ax.axhline(best, color=_VALUE, label="best found")
        ax.axhline(results[0].sdp_bound, color=_GUIDE, linestyle=":", label="SDP bound")
    ax.set(xlabel="level", ylabel="objective")
    ax.locator_params(axis="x", integer=True)
    ax.legend()
    return ax


def cells(A: ArrayLike, b: ArrayLike | None = None, ax: "Axes | None" = None) -> "Axes":
    """The cells of the lines Az + b = 0 in the plane, shaded by their number of positive signs.

    Every cell is drawn. The view leaves out crossings that lie far from the others, and the title
    then says how many cells are in it.
    """
    normals = checks.real_array("A", A, 2)
    if normals.shape[1] != 2:
        raise ValueError(f"A must have 2 columns to be drawn, but has {normals.shape[1]}")
    offsets = np.zeros(len(normals)) if b is None else checks.real_vector("b", b, len(normals))
    signs = bqpgap.cells(normals, offsets)
    sides = [(normals * row[:, None], offsets * row) for row in signs]
    crossings = polygons.crossings(normals, offsets)
    whole, view = map(polygons.window, (crossings, polygons.without_outliers(crossings)))

    ax = _axes(ax)
    shapes = require("matplotlib.collections", "Plotting").PolyCollection(
        [polygons.clip(whole, *side) for side in sides],
        array=(signs > 0).sum(axis=1),
        cmap="YlGnBu",
        edgecolors="0.2",
        linewidths=0.6,
        alpha=0.7,
    )
    ax.add_collection(shapes)
    (left, bottom), (right, top) = view[0], view[2]
    ax.set(xlim=(left, right), ylim=(bottom, top), xlabel="z₁", ylabel="z₂")
    in_view = sum(len(polygons.clip(view, *side)) > 0 for side in sides)
    title = "1 cell" if len(signs) == 1 else f"{len(signs)} cells"
    ax.set_title(title if in_view == len(signs) else f"{title}, {in_view} in view")
    return ax


def _axes(ax: "Axes | None") -> "Axes":
    if ax is not None:
        return ax
    new: Axes = require("matplotlib.pyplot", "Plotting").subplots(layout="constrained")[1]
    return new


def _zoom_on_gap(ax: "Axes", result: Result) -> None:
    """The first reports of a run are far out, and would flatten the part that matters."""
    low, high = sorted((result.sdp_bound, result.value))
    margin = 0.01 * abs(high) if math.isclose(low, high, rel_tol=1e-9) else 0.25 * (high - low)
    if 0 < margin < math.inf:
        ax.set_ylim(low - margin, high + margin)
