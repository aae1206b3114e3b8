"""`Bounder`: the cost of one node, and what each effort buys in a plain search."""

import math
import time
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

import bqpgap
from bqpgap._solver.bounder import EFFORTS
from suite import generators, judges
from suite.bench import Bench
from suite.figures import Figure, number, speedup, speedup_on_each
from suite.forms import Forms
from suite.instances import Instance
from suite.rows import Row
from suite.section import Section
from suite.trial import Answer, Clock, Contender, WrongAnswer

DIVE_FAMILIES = "g05", "pm1d", "w05", "be8"
DIVE_SEEDS = 3
"""The cost of the effort "search" depends on whether it closes a node, so one dive says little."""

DIVE_DEPTH = 10

COLD = "cold bound"


def _dive(instance: Instance) -> tuple[list[dict[int, int]], bqpgap.BoundResult]:
    """Partial assignments, one variable longer each, that a good point completes."""
    root = bqpgap.bound(instance.problem, threads=1)
    assert root.x is not None
    values = root.x.tolist()
    return [dict(enumerate(values[: k + 1])) for k in range(DIVE_DEPTH)], root


def _checked(bounds: list[float], root: bqpgap.BoundResult) -> Answer:
    if min(bounds) < root.value if root.maximize else max(bounds) > root.value:
        raise WrongAnswer("the bound of a node passes the value of a point inside it")
    return Answer(count=len(bounds), note=f"the last node's bound is {bounds[-1]:.8g}")


def _warm_nodes(effort: str, instance: Instance, clock: Clock) -> Answer:
    path, root = _dive(instance)
    bounder = bqpgap.Bounder(instance.problem, effort=effort)
    top = bounder.bound({})

    def descend() -> list[float]:
        nodes = [top]
        for fixed in path:
            nodes.append(bounder.bound(fixed, parent=nodes[-1]))
        return [node.bound for node in nodes[1:]]

    return _checked(clock(descend), root)


def _cold_nodes(instance: Instance, clock: Clock) -> Answer:
    path, root = _dive(instance)
    forms = Forms.of(instance.problem)
    subproblems = [forms.subproblem(fixed) for fixed in path]
    return _checked(clock(lambda: [bqpgap.bound(p, threads=1).bound for p in subproblems]), root)


def _plain_search(effort: str, instance: Instance, clock: Clock) -> Answer:
    """Depth first, on a Max-Cut problem with integer weights and its first vertex fixed."""
    problem = instance.problem

    def search() -> Answer:
        deadline = time.perf_counter() + clock.limit
        bounder = bqpgap.Bounder(problem, effort=effort)
        best, x, nodes = -math.inf, None, 0
        stack: list[tuple[dict[int, int], Any]] = [({0: 1}, None)]
        while stack and time.perf_counter() < deadline:
            fixed, parent = stack.pop()
            node = bounder.bound(fixed, cutoff=None if x is None else best, parent=parent)
            nodes += 1
            if node.x is not None and node.value > best:
                best, x = node.value, np.array(node.x)
            if not (node.pruned or node.solved or node.branch is None or node.bound < best + 1):
                stack += [(fixed | node.implied | {node.branch: side}, node) for side in (-1, 1)]
        return Answer(value=best, x=x, count=nodes, finished=not stack)

    return clock(search)


def run(bench: Bench) -> None:
    dives = [Contender(COLD, _cold_nodes)]
    dives += [Contender(f"warm node, {e}", partial(_warm_nodes, e)) for e in EFFORTS]
    for family in bench.pick(quick=DIVE_FAMILIES[:1], full=DIVE_FAMILIES):
        for seed in range(bench.pick(quick=1, full=DIVE_SEEDS)):
            bench.race(generators.standard(family, 100, seed), dives, judges.bounds)

    searches = [Contender(f"plain search, {e}", partial(_plain_search, e)) for e in EFFORTS]
    generated = [generators.standard("g05", n) for n in bench.pick(quick=[25], full=[60, 80])]
    for instance in bench.published("g05_60/*.0", "g05_80/*.0") or generated:
        bench.race(instance, searches, judges.optimum)


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    for effort in EFFORTS:
        yield from speedup("all dives", rows, f"warm node, {effort}", COLD, "3")
        yield from speedup_on_each(rows, f"warm node, {effort}", COLD)
    for row in rows:
        if row.timed and row.solver.startswith("plain search"):
            state = "" if row.status == "ok" else "unfinished after "
            measured = f"{state}{number(row.count)} nodes, {number(row.seconds)} s"
            measured += f", {row.megabytes:.1f} MB added"
            yield Figure(f"{row.instance}: {row.solver}", measured, "memory does not grow")


SECTION = Section(name="nodes", title="Node bounds", limits=(0.5, 10), run=run, figures=figures)
