"""The checks that an answer passes before its time counts.

A judge takes one outcome and all the outcomes on its subject, and returns the fault or None.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from suite.instances import Arrangement, Flat, Instance
from suite.trial import Outcome

Judge = Callable[[Outcome, Sequence[Outcome]], str | None]

PEER_TOLERANCE = 1e-6
"""The peers' bounds are not rigorous, and this is their usual tolerance. Ours get none."""

SDP_TOLERANCE = 1e-3
"""The accuracy of the first-order SDP solvers at their default settings."""

DISTANCE_TOLERANCE = 1e-5
"""Room for the rounding margins of a search in single precision."""


def best_known(instance: Instance, outcomes: Sequence[Outcome]) -> float:
    """The best of the published value and of the points that the contenders showed."""
    problem = instance.problem
    points = [outcome.answer.x for outcome in outcomes if outcome.answer.x is not None]
    values = [problem.evaluate(x) for x in points if problem.is_feasible(x)]
    values += [] if math.isnan(instance.best_known) else [instance.best_known]
    return (max if problem.maximize else min)(values, default=math.nan)


def bounds(outcome: Outcome, rivals: Sequence[Outcome]) -> str | None:
    """The point has the value claimed, and no bound passes a value that is known."""
    instance, answer = outcome.trial.subject, outcome.answer
    assert isinstance(instance, Instance)
    problem, best = instance.problem, best_known(instance, rivals)
    sign = -1 if problem.maximize else 1
    slack = PEER_TOLERANCE * abs(best) if outcome.trial.contender.peer else 0.0
    if answer.x is not None:
        if not problem.is_feasible(answer.x):
            return "its point is infeasible"
        if not abs(problem.evaluate(answer.x) - answer.value) <= slack:
            return f"its point is worth {problem.evaluate(answer.x)}, not {answer.value}"
    for bound in answer.bound, answer.sdp_bound:
        if sign * (bound - best) > slack:
            return f"its bound {bound} passes the known value {best}"
    if instance.proven and sign * (instance.best_known - answer.value) > slack:
        return f"its value {answer.value} passes the proven optimum {instance.best_known}"
    return None


def optimum(outcome: Outcome, rivals: Sequence[Outcome]) -> str | None:
    """As `bounds`, and a finished search has the best value that is known."""
    instance, answer = outcome.trial.subject, outcome.answer
    assert isinstance(instance, Instance)
    best = best_known(instance, rivals)
    if answer.finished and not math.isclose(answer.value, best, rel_tol=1e-9, abs_tol=1e-9):
        return f"it calls {answer.value} optimal, but the best known value is {best}"
    return bounds(outcome, rivals)


def relaxation(outcome: Outcome, rivals: Sequence[Outcome]) -> str | None:
    """As `bounds`, and the SDP value is the published one, or else the contenders' median."""
    instance, answer = outcome.trial.subject, outcome.answer
    assert isinstance(instance, Instance)
    if not answer.finished:
        return bounds(outcome, rivals)
    agreed = instance.sdp_value
    if math.isnan(agreed):
        agreed = float(np.median([o.answer.sdp_bound for o in rivals if o.status == "ok"]))
    if not math.isclose(answer.sdp_bound, agreed, rel_tol=SDP_TOLERANCE):
        return f"its SDP value is {answer.sdp_bound}, not {agreed}"
    return bounds(outcome, rivals)


def distance(outcome: Outcome, rivals: Sequence[Outcome]) -> str | None:
    """The distance is that of the nearest point that any contender showed."""
    flat, answer = outcome.trial.subject, outcome.answer
    assert isinstance(flat, Flat)
    offsets = [rival.answer.x - flat.x0 for rival in rivals if rival.answer.x is not None]
    distances = [float(np.linalg.norm(d - flat.V @ (flat.V.T @ d))) for d in offsets]
    nearest = min(distances, default=math.inf)
    if answer.bound > nearest * (1 + 1e-12):
        return f"it proves {answer.bound}, but a point lies at {nearest}"
    if answer.finished and not math.isclose(answer.value, nearest, rel_tol=DISTANCE_TOLERANCE):
        return f"it found {answer.value}, but the nearest point shown lies at {nearest}"
    return None


def cell_count(outcome: Outcome, rivals: Sequence[Outcome]) -> str | None:
    """The number of distinct cells is the known one."""
    arrangement, answer = outcome.trial.subject, outcome.answer
    assert isinstance(arrangement, Arrangement)
    if answer.finished and answer.count not in (None, arrangement.cells):
        return f"it found {answer.count} of {arrangement.cells} cells"
    return None


def in_the_trial(outcome: Outcome, rivals: Sequence[Outcome]) -> str | None:
    """For a contender that checks its answer in its own process."""
    return None
