"""The peers for sparse problems. Each is a program of its own, with a cap on time and on memory."""

import json
import math
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from bqpgap import SolverUnavailableError
from suite.instances import Instance
from suite.ising import Ising, Shuffle
from suite.options import Options
from suite.peers import process
from suite.trial import Answer, Clock, Contender

Peer = Callable[[Options, Ising, Clock, Path], Answer]
"""Solves a model in integers, working in a folder. It sets the clock's seconds itself."""


def contenders(options: Options, seed: tuple[int, ...]) -> list[Contender]:
    """PyMaxflow cannot undo flips, and likes the pixels in order, so it gets the original."""
    peers: list[tuple[str, str, Peer, tuple[int, ...] | None]] = [
        ("SMS", "sms", _sms, seed),
        ("toulbar2", "toulbar2", partial(_python, "toulbar2"), seed),
        ("SCIP", "scip", partial(_python, "scip"), seed),
        ("CP-SAT", "cpsat", partial(_python, "cpsat"), seed),
        ("dwave-samplers", "dwave", partial(_python, "dwave"), seed),
        ("PyMaxflow", "pymaxflow", partial(_python, "pymaxflow"), None),
    ]
    return [
        Contender(name, partial(_run, options, peer, shuffle), peer=flag)
        for name, flag, peer, shuffle in peers
    ]


def heuristics(options: Options, seed: tuple[int, ...]) -> list[Contender]:
    """Those that search for the whole time limit, and prove nothing."""
    peers: list[tuple[str, str, Peer]] = [
        ("dwave-samplers annealing", "dwave", partial(_python, "dwave_annealing")),
        ("dwave-samplers tabu", "dwave", partial(_python, "dwave_tabu")),
        ("MQLib Burer2002", "mqlib", _mqlib),
    ]
    return [
        Contender(name, partial(_run, options, peer, seed), peer=flag) for name, flag, peer in peers
    ]


def _run(
    options: Options, peer: Peer, seed: tuple[int, ...] | None, instance: Instance, clock: Clock
) -> Answer:
    problem, shuffle = instance.problem, Shuffle.of(instance.n, seed)
    model = shuffle.apply(Ising.of(problem))
    integers, unit = model.in_integers()
    with tempfile.TemporaryDirectory() as folder:
        try:
            answer = peer(options, integers, clock, Path(folder))
        except subprocess.TimeoutExpired:
            clock.seconds = clock.limit
            return Answer(finished=False, note="killed past the time limit")
    value, bound = (
        problem._sign * (unit * v + model.constant) for v in (answer.value, answer.bound)
    )
    x = None if answer.x is None else problem._from_spins(shuffle.undo(answer.x))
    return replace(answer, value=value, bound=bound, x=x)


def _python(name: str, options: Options, model: Ising, clock: Clock, folder: Path) -> Answer:
    np.savez(
        folder / "model", edges=model.edges, J=model.J.astype(np.int64), h=model.h.astype(np.int64)
    )
    found = process.ask_worker("sparse_worker", name, options, clock, folder)
    x = None if found["spins"] is None else np.array(found["spins"])
    return Answer(
        found["value"], found["bound"], x=x, finished=found["finished"], note=found["version"]
    )


def _write_graph(model: Ising, path: Path) -> float:
    """As Max-Cut, with one more vertex for any fields. The objective is Σw less twice the cut.

    Returns:
        Σw.
    """
    fields = np.flatnonzero(model.h)
    edges = np.vstack([model.edges, np.column_stack([fields, np.full(len(fields), model.n)])])
    weights = np.concatenate([model.J, model.h[fields]])
    header = f"{model.n + bool(len(fields))} {len(edges)}"
    lines = np.column_stack([edges + 1, weights])
    np.savetxt(path, lines, "%d", header=header, comments="")
    return float(weights.sum())


def _mqlib(options: Options, model: Ising, clock: Clock, folder: Path) -> Answer:
    if options.mqlib is None:
        raise SolverUnavailableError("no binary was given with --mqlib")
    total = _write_graph(model, folder / "graph.mc")
    command = [str(options.mqlib), "-h", "BURER2002", "-fM", "graph.mc", "-r", f"{clock.limit}"]
    command += ["-s", f"{options.seed % 2**16}", "-ps", "-nv"]
    output = process.execute(command, folder, process.hard_limit(clock), options.peer_memory)
    summary, found, solution = output.partition("Solution:")
    if not found:
        raise RuntimeError("its output has no solution")
    cut, clock.seconds = map(float, summary.split(",")[3:5])
    sides = np.append(np.array(solution.split(), np.int8), 1)
    return Answer(total - 2 * cut, x=sides[: model.n] * sides[model.n], finished=False)


def _sms(options: Options, model: Ising, clock: Clock, folder: Path) -> Answer:
    if options.sms is None:
        raise SolverUnavailableError("no binary was given with --sms")
    total = _write_graph(model, folder / "graph.mc")
    command = [str(options.sms), "graph.mc", f"--timelimit={math.ceil(clock.limit)}"]
    command += ["--statsfile=stats.json", "--solution=cut.json"]
    process.execute(command, folder, process.hard_limit(clock), options.peer_memory)

    stats = json.loads((folder / "stats.json").read_text())
    search = stats["solver stats"]
    # Its own times leave out the start and the reading, and are whole milliseconds.
    clock.seconds = max(stats["presolver stats"]["total runtime [s]"] + search["runtime [s]"], 1e-3)
    sides = np.ones(model.n + 1, np.int8)
    sides[np.array(json.loads((folder / "cut.json").read_text())["partition_0"], int) - 1] = -1
    value, proven = total - 2 * search["best solution value"], search["optimality proven"]
    return Answer(value, value if proven else math.nan, x=sides[:-1] * sides[-1], finished=proven)
