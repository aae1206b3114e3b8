"""Time and memory as the size grows tenfold, and as a search visits many times more."""

import math
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

import bqpgap
from suite import generators, judges, ours
from suite.bench import Bench
from suite.figures import Figure, number, timed
from suite.instances import EdgeList, Subject
from suite.rows import Row, grouped
from suite.section import Section
from suite.sections.cells import NEAREST
from suite.trial import Answer, Clock, Contender, WrongAnswer

CELL_RANK = 3
HEAVY_MODULES = {"cvxpy", "matplotlib"}


def _read(edges: EdgeList, clock: Clock) -> Answer:
    """The file is in the rudy format. The weight of one cut checks what was read."""
    lines = "".join(f"{u + 1} {v + 1} {w}\n" for u, v, w in edges.rows.tolist())
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph")
        path.write_text(f"{edges.n} {len(edges.rows)}\n{lines}")
        problem = clock(lambda: bqpgap.read(path))
    x, (u, v, w) = np.resize([1, -1, -1], edges.n), edges.rows.T
    if problem.evaluate(x) != w[x[u] != x[v]].sum():
        raise WrongAnswer("a cut of the graph that it read has another weight")
    return Answer(count=len(edges.rows))


def _import(_: Subject, clock: Clock) -> Answer:
    command = [sys.executable, "-c", "import sys, bqpgap; print(*sys.modules)"]
    loaded = clock(lambda: subprocess.check_output(command, text=True)).split()
    return Answer(note=" and ".join(sorted(HEAVY_MODULES.intersection(loaded))) or "neither")


SDP = ours.bound("the SDP bound", method="sphere")
READ = Contender("read", _read)
IMPORT = Contender("import bqpgap", _import)


def run(bench: Bench) -> None:
    for n in bench.pick(quick=(30, 300), full=(100, 1000)):
        arrangement = generators.generic_arrangement(n, CELL_RANK)
        bench.race(arrangement, [ours.count_cells(), NEAREST], judges.cell_count)
        bench.race(generators.sparse_graph(n, 6), [SDP], judges.bounds)
        bench.race(
            generators.flat(n, 6), [ours.distance("exclude", method="exclude")], judges.distance
        )
    for rank in bench.pick(quick=(4, 8), full=(6, 12)):
        search = ours.distance("exclude, rank doubled", method="exclude")
        bench.race(generators.flat(101, rank), [search], judges.distance)
    for n in bench.pick(quick=(100, 1000), full=(1000, 10_000)):
        edges = generators.edge_list(n, bench.pick(quick=20, full=100) * n)
        bench.race(edges, [READ], judges.in_the_trial)
    bench.race(Subject("a new interpreter", "start"), [IMPORT], judges.in_the_trial)


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    for row in timed(rows, IMPORT.name):
        measured = f"{row.note}, in {number(row.seconds)} s"
        yield Figure(f"{row.solver}: which of cvxpy and matplotlib it loads", measured, "neither")
    for solver in dict.fromkeys(row.solver for row in rows):
        pair = [row for row in timed(rows, solver) if row.status == "ok"]
        if len(pair) != 2:
            continue
        small, large = pair
        what, growth = (
            f"{solver}, {small.instance} to {large.instance}",
            large.seconds / small.seconds,
        )
        memory = f"{small.megabytes:.1f} MB, then {large.megabytes:.1f} MB added"
        target = "" if solver in (SDP.name, READ.name) else "memory does not grow with the work"
        yield Figure(what, f"{number(growth)} times as long; {memory}", target)
        if solver == READ.name:
            target = "about 1 s" if large.count == 10**6 else ""
            yield Figure(f"{large.instance}: {solver}", f"{number(large.seconds)} s", target)
        if small.family == "generic":
            cells = [generators.generic_arrangement(row.n, CELL_RANK).cells for row in pair]
            target = f"{math.log(large.n, small.n):.2f} or less"
            yield Figure(
                f"{what}: time a cell", f"{growth * cells[0] / cells[1]:.2f} times", target
            )


def plot(figure: Any, rows: Sequence[Row]) -> None:
    times, memory = figure.subplots(1, 2)
    ticks: set[int] = set()
    finished = [row for row in rows if row.status == "ok"]
    for solver, own in grouped(finished, lambda row: row.solver).items():
        own.sort(key=lambda row: row.n)
        sizes = [row.n for row in own]
        if sizes[0] < sizes[-1]:
            ticks.update(sizes)
            times.loglog(sizes, [row.seconds for row in own], "o-", label=solver)
            memory.semilogx(sizes, [row.megabytes for row in own], "o-")
    times.set(xlabel="n", ylabel="seconds")
    memory.set(xlabel="n", ylabel="MB added", ylim=(0, None))
    for ax in times, memory:
        ax.set_xticks([], minor=True)
        ax.set_xticks(sorted(ticks), map(str, sorted(ticks)))
    figure.legend(loc="outside upper center", ncols=3)


SECTION = Section(
    name="scaling", title="Growth with size", limits=(3, 30), run=run, figures=figures, plot=plot
)
