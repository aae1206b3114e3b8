"""Bounds for the nodes of the caller's own branch-and-bound."""

import math
import numbers
import operator
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from bqpgap._base import checks, runtime
from bqpgap._base.types import Signs
from bqpgap._core import bounder
from bqpgap._core.runtime import Control
from bqpgap._model.problem import Problem, check_problem

EFFORTS = ("inherit", "sdp", "theorem", "search")
"""The efforts of a Bounder, cheapest first."""

PICKLE_VERSION = 1


@dataclass(frozen=True, eq=False)
class Node:
    """What is known about the feasible completions of one partial assignment.

    Attributes:
        bound: None of them is better than this, whatever the cutoff. Infinite if there is none.
        pruned: Whether `bound` has reached the cutoff, so that none is better than the cutoff.
        solved: Whether `x` is the best of them, in the sense of `solve`.
        x: The best one found, or None.
        value: The objective at `x`. Without `x`, the worst infinity.
        branch: A free variable that is worth branching on, or None if none is free.
        implied: {index: value} for free variables, shared by all those better than the cutoff.
    """

    bound: float
    pruned: bool
    solved: bool
    x: Signs | None = field(repr=False)
    value: float
    branch: int | None
    implied: dict[int, int]
    _state: bounder.State = field(repr=False)

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_state": self._state.save(), "version": PICKLE_VERSION}

    def __setstate__(self, state: dict[str, Any]) -> None:
        fields = _without_version("node", state)
        vars(self).update(fields, _state=bounder.State(fields["_state"]))


class Bounder:
    """Set up once, then bounds any partial assignment. Threads may share one.

    Args:
        effort: How hard to work on a node, by name or as 0 to 3. "inherit" uses the parent's
            multipliers alone, "sdp" optimises them again, "theorem" adds Theorem 1, and "search"
            runs the triangular search.
        budget: For "search", what a node may spend to close itself, in seconds of a nominal
            machine. The default grows with the number of free variables.
    """

    def __init__(
        self, problem: Problem, effort: str | int = "search", *, budget: float | None = None
    ) -> None:
        self._problem = check_problem(problem)
        if isinstance(effort, numbers.Integral) and not isinstance(effort, bool):
            effort = EFFORTS[checks.integer("effort", effort, 0, len(EFFORTS) - 1)]
        self._effort = checks.choice("effort", effort, EFFORTS)
        self._budget = None if budget is None else checks.non_negative("budget", budget)
        if budget is not None and effort != "search":
            raise ValueError(f'budget is for the effort "search", not for "{effort}"')

        def set_up(control: Control) -> None:
            rank = EFFORTS.index(self._effort)
            self._core = bounder.Bounder(problem._core, rank, self._budget, control)

        runtime.run(set_up, threads=1)

    @property
    def problem(self) -> Problem:
        """The problem whose nodes are bounded."""
        return self._problem

    @property
    def effort(self) -> str:
        """The name of the effort."""
        return self._effort

    def bound(
        self, fixed: Mapping[int, int], *, cutoff: float | None = None, parent: Node | None = None
    ) -> Node:
        """Bound the feasible completions of `fixed`, on the calling thread.

        Args:
            fixed: {index: value}, with the values in the problem's own domain.
            cutoff: The value to beat. The work stops as soon as the bound reaches it.
            parent: A node of this problem whose fixed values `fixed` repeats. It is a warm start,
                and the new bound is never weaker than its bound.
        """
        problem = self._problem
        spins = _partial_spins(problem, fixed)
        core_cutoff = math.inf if cutoff is None else _core_cutoff(problem, cutoff)
        if parent is not None and not isinstance(parent, Node):
            raise ValueError(f"parent must be a Node or None, not {type(parent).__name__}")
        state = None if parent is None else parent._state

        def work(control: Control) -> Node:
            return _node(problem, *self._core.bound(spins, core_cutoff, state, control))

        return runtime.run(work, threads=1)

    def __repr__(self) -> str:
        return f"<Bounder: effort={self._effort!r}, n={self._problem.n}>"

    def __getstate__(self) -> dict[str, Any]:
        arguments = {"problem": self._problem, "effort": self._effort, "budget": self._budget}
        return {**arguments, "version": PICKLE_VERSION}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Bounder.__init__(self, **_without_version("bounder", state))


def _without_version(kind: str, state: dict[str, Any]) -> dict[str, Any]:
    fields = dict(state)
    if fields.pop("version", None) != PICKLE_VERSION:
        raise ValueError(f"this {kind} was pickled by a version of bqpgap with another layout")
    return fields


def _partial_spins(problem: Problem, fixed: Mapping[int, int]) -> Signs:
    """`fixed` as the core has it: 1 or -1, and 0 for a free variable."""
    if not isinstance(fixed, Mapping):
        raise ValueError(f"fixed must be a dict {{index: value}}, not {type(fixed).__name__}")
    n, (low, high) = problem.n, problem.domain
    spin_of = {low: -1, high: 1}
    spins = [0] * n
    for key, value in fixed.items():
        try:
            index = operator.index(key)
        except TypeError:
            index = -1
        if not 0 <= index < n:
            raise ValueError(f"fixed has the key {key!r}, which is not an index below {n}")
        try:
            spins[index] = spin_of[value]
        except (KeyError, TypeError):
            raise ValueError(f"fixed[{index}] must be {low} or {high}, not {value!r}") from None
    return np.array(spins, np.int8)


def _core_cutoff(problem: Problem, cutoff: Any) -> float:
    """`cutoff` for the minimisation. One that no double equals is rounded up, so it prunes less."""
    if not isinstance(cutoff, numbers.Real) or cutoff != cutoff:
        raise ValueError(f"cutoff must be a number or None, not {cutoff!r}")
    exact: Any = int(cutoff) if isinstance(cutoff, numbers.Integral) else cutoff
    exact = -exact if problem.maximize else exact
    try:
        rounded = float(exact)
    except OverflowError:
        rounded = math.inf if exact > 0 else -math.inf
    return math.nextafter(rounded, math.inf) if rounded < exact else rounded


def _node(
    problem: Problem,
    bound: float,
    pruned: bool,
    solved: bool,
    spins: Signs | None,
    value: float,
    branch: int,
    implied: Signs,
    state: bounder.State,
) -> Node:
    """The core's answer in the caller's terms. Adding 0.0 turns -0.0 into 0.0."""
    sign = problem._sign
    x = None if spins is None else problem._from_spins(spins)
    # The core's value is the caller's only if no term was rounded on the way in.
    rounded = problem._core.uncertainty > 0
    value = problem._value_at(spins) if spins is not None and rounded else sign * value
    indices = implied.nonzero()[0]
    values = problem._from_spins(implied[indices])
    return Node(
        bound=sign * bound + 0.0,
        pruned=pruned,
        solved=solved,
        x=x,
        value=value + 0.0,
        branch=None if branch < 0 else branch,
        implied=dict(zip(indices.tolist(), values.tolist(), strict=True)),
        _state=state,
    )
