"""The calls of bqpgap as contenders. Each runs on one thread unless it is told otherwise."""

from dataclasses import replace
from functools import partial
from typing import Any

import bqpgap
from suite.instances import Arrangement, Flat, Instance
from suite.ising import Ising, Shuffle
from suite.polynomials import Polynomials
from suite.trial import Answer, Clock, Contender


def bound(name: str = "bound", **settings: Any) -> Contender:
    return Contender(name, partial(_bound, {"threads": 1} | settings))


def solve(name: str = "solve", limit: float | None = None, **settings: Any) -> Contender:
    return Contender(name, partial(_solve, {"threads": 1} | settings), limit=limit)


def solve_shuffled(name: str, seed: tuple[int, ...], limit: float | None = None) -> Contender:
    """`solve` on a copy whose variables are shuffled and flipped. Its note names the engines."""
    return Contender(name, partial(_solve_shuffled, seed), limit=limit)


def solve_with_rows(name: str, seed: tuple[int, ...], threads: int = 1) -> Contender:
    """`solve` on a copy whose variables and rows are shuffled. Its note names the engines."""
    return Contender(name, partial(_solve_with_rows, seed, threads))


def distance(name: str, **settings: Any) -> Contender:
    return Contender(name, partial(_distance, {"threads": 1} | settings))


def count_cells(name: str = "count_cells", threads: int = 1) -> Contender:
    return Contender(name, partial(_count_cells, threads))


def answer_from(result: bqpgap.Result, count: int | None = None, note: str = "") -> Answer:
    finished = result.status != "time_limit"
    return Answer(result.value, result.bound, result.sdp_bound, result.x, count, finished, note)


def _bound(settings: dict[str, Any], instance: Instance, clock: Clock) -> Answer:
    result = clock(lambda: bqpgap.bound(instance.problem, time_limit=clock.limit, **settings))
    return answer_from(result, note=f"nullity {result.nullity}, level {result.level}")


def _solve(settings: dict[str, Any], instance: Instance, clock: Clock) -> Answer:
    result = clock(lambda: bqpgap.solve(instance.problem, time_limit=clock.limit, **settings))
    return answer_from(result, count=result.nodes)


def _solve_shuffled(seed: tuple[int, ...], instance: Instance, clock: Clock) -> Answer:
    original, shuffle = instance.problem, Shuffle.of(instance.n, seed)
    problem = shuffle.apply(Ising.of(original)).problem()
    result = clock(lambda: bqpgap.solve(problem, time_limit=clock.limit, threads=1))
    return Answer(
        value=original._sign * result.value,
        bound=original._sign * result.bound,
        x=None if result.x is None else original._from_spins(shuffle.undo(result.x)),
        count=result.nodes,
        finished=result.status == "optimal",
        note=", ".join(result.engines),
    )


def _solve_with_rows(
    seed: tuple[int, ...], threads: int, instance: Instance, clock: Clock
) -> Answer:
    model = Polynomials.shuffled(instance.problem, seed)
    problem = model.problem()
    result = clock(lambda: bqpgap.solve(problem, time_limit=clock.limit, threads=threads))
    answer = answer_from(result, result.nodes, ", ".join(result.engines))
    return replace(answer, x=model.undo(result.x), finished=result.status == "optimal")


def _distance(settings: dict[str, Any], flat: Flat, clock: Clock) -> Answer:
    found = clock(lambda: bqpgap.distance(flat.V, flat.x0, time_limit=clock.limit, **settings))
    return Answer(value=found.value, bound=found.lower, x=found.x, finished=found.exact)


def _count_cells(threads: int, arrangement: Arrangement, clock: Clock) -> Answer:
    A, b = arrangement.A, arrangement.b
    return Answer(count=clock(lambda: bqpgap.count_cells(A, b, threads=threads)))
