"""The peers for problems with rows. Each gets the same shuffled copy as `solve`."""

import json
import math
import re
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from bqpgap import SolverUnavailableError
from suite.instances import Instance
from suite.options import Options
from suite.peers import process
from suite.polynomials import Condition, Polynomials
from suite.trial import Answer, Clock, Contender

Peer = Callable[[Options, Polynomials, Clock, Path], Answer]
"""Gives a point and a bound that leaves out the constant. It sets the clock's seconds itself."""

MOST_MULTIPLIED_EQUALITIES = 1
"""BiqCrunch has a multiplier for each row, so with more equalities their products slow it down."""


def contenders(options: Options, seed: tuple[int, ...]) -> list[Contender]:
    peers: list[tuple[str, str, Peer]] = [
        ("SCIP", "scip", partial(_python, "scip")),
        ("CP-SAT", "cpsat", partial(_python, "cpsat")),
        ("HiGHS", "highs", partial(_python, "highs")),
        ("Gurobi", "gurobi", partial(_python, "gurobi")),
        ("BiqCrunch", "biqcrunch", _biqcrunch),
    ]
    return [Contender(name, partial(_run, options, run, seed), flag) for name, flag, run in peers]


def _run(
    options: Options, peer: Peer, seed: tuple[int, ...], instance: Instance, clock: Clock
) -> Answer:
    model = Polynomials.shuffled(instance.problem, seed)
    if model.largest_sum >= 2**53:
        raise SolverUnavailableError("doubles do not hold its sums")
    with tempfile.TemporaryDirectory() as folder:
        try:
            answer = peer(options, model, clock, Path(folder))
        except subprocess.TimeoutExpired:
            clock.seconds = clock.limit
            return Answer(finished=False, note="killed past the time limit")
    x = model.undo(answer.x)
    value = math.nan if x is None else instance.problem.evaluate(x)
    return replace(answer, value=value, bound=answer.bound + model.constant, x=x)


def _python(name: str, options: Options, model: Polynomials, clock: Clock, folder: Path) -> Answer:
    content = {"n": model.n, "objective": model.objective, "rows": model.rows}
    (folder / "model.json").write_text(json.dumps(content))
    found = process.ask_worker("constrained_worker", name, options, clock, folder)
    return Answer(
        bound=found["bound"], x=found["x"], finished=found["finished"], note=found["version"]
    )


def _biqcrunch(options: Options, model: Polynomials, clock: Clock, folder: Path) -> Answer:
    """Its generic build, with its default parameters. It shows a point only with a proof."""
    if options.biqcrunch is None:
        raise SolverUnavailableError("no binary was given with --biqcrunch")
    if sum(abs(w) for _, _, w in model.objective) >= 2**31:
        raise SolverUnavailableError("its values are integers of 32 bits")
    (folder / "model.bc").write_text("\n".join(_bc_lines(model)) + "\n")
    (folder / "params").write_text(f"time_limit = {math.ceil(clock.limit)}\n")
    command = [str(options.biqcrunch), "model.bc", "params"]
    output = process.execute(command, folder, process.hard_limit(clock), options.peer_memory)

    report = dict(re.findall(r"^(\w[\w ]*) = (.*)$", output, re.MULTILINE))
    clock.seconds = max(float(report["CPU time"].removesuffix(" s")), 1e-4)
    if "Solution" not in report:
        return Answer(bound=-float(report.get("Current bound", "nan")), finished=False)
    x = np.zeros(model.n, np.int8)
    x[[int(word) - 1 for word in report["Solution"].strip("{} ").split()]] = 1
    return Answer(bound=-float(report["Maximum value"]), x=x)


def _bc_lines(model: Polynomials) -> Iterator[str]:
    """A maximum. Each polynomial is half of a symmetric matrix, and an inequality has a slack."""
    equalities = [row for row in model.rows if row.sense == "=="]
    inequalities = [row for row in model.rows if row.sense != "=="]
    if len(equalities) <= MOST_MULTIPLIED_EQUALITIES:
        linear = [row for row in equalities if row.is_linear]
        equalities += [_times_variable(row, k) for row in linear for k in range(model.n)]
    rows = inequalities + equalities
    yield from ("1", f"{len(rows)}", "2" if inequalities else "1")
    yield f"{model.n + 1}, -{len(inequalities)}" if inequalities else f"{model.n + 1}"
    if rows:
        yield " ".join(f"{row.side}" for row in rows)
    negated = [(i, j, -w) for i, j, w in model.objective]
    for k, terms in enumerate([negated, *(row.terms for row in rows)]):
        for i, j, w in terms:
            yield f"{k} 1 {i + 1} {(model.n if i == j else j) + 1} {w / 2}"
        if 0 < k <= len(inequalities):
            yield f"{k} 2 {k} {k} {1 if rows[k - 1].sense == '<=' else -1}"


def _times_variable(row: Condition, k: int) -> Condition:
    """(a'x - b)·x_k = 0. Without these the bound from a cardinality row is weak."""
    terms = [(min(i, k), max(i, k), w) for i, _, w in row.terms if i != k]
    own = sum(w for i, _, w in row.terms if i == k) - row.side
    return Condition([*terms, (k, k, own)], "==", 0)
