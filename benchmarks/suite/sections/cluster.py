"""`solve` on a local Dask cluster, and a simulation of larger ones from its task times."""

import logging
from collections.abc import Iterator, Sequence
from functools import partial

import bqpgap
from bqpgap._base.errors import require
from bqpgap._cluster import coordinator
from suite import generators, judges, ours
from suite.bench import Bench
from suite.figures import Figure, speedup_on_each
from suite.instances import Instance
from suite.rows import Row
from suite.section import Section
from suite.simulation import makespan, recorded_tasks
from suite.trial import Answer, Clock, Contender

SIMULATED_WORKERS = 64, 1024
RECORDED = "Dask, short tasks"
LOCAL = {
    "host": "127.0.0.1",
    "scheduler_port": 0,
    "dashboard_address": None,
    "silence_logs": logging.CRITICAL,
}


def _on_workers(workers: int, instance: Instance, clock: Clock, short: bool = False) -> Answer:
    """With `short`, tasks split as early as they do on a cluster that has idle workers."""
    if short:
        coordinator.LONG_TASK_SECONDS = coordinator.SHORT_TASK_SECONDS
    distributed = require("distributed", "This section")
    clock.repeat_for = 0
    with (
        distributed.LocalCluster(n_workers=workers, threads_per_worker=1, **LOCAL) as cluster,
        distributed.Client(cluster) as client,
    ):
        client.run(bqpgap.solve, generators.standard("g05", 10).problem)  # Loads the package.
        solve = partial(bqpgap.solve, instance.problem, time_limit=clock.limit, threads=1)
        with recorded_tasks() as tasks:
            result = clock(lambda: solve(client=client))
    gains = [
        f"{count:,} workers would take {makespan(tasks, count):.2f} s"
        for count in SIMULATED_WORKERS
        if short and tasks
    ]
    note = "; ".join([f"{len(tasks)} tasks", *gains]) if tasks else "too easy to reach the workers"
    return ours.answer_from(result, len(tasks), note)


def run(bench: Bench) -> None:
    """Starting a cluster takes longer than a quick run has, so that runs it only with --only."""
    if bench.options.quick and bench.options.only != [bench.section]:
        return
    chosen = bench.published(*bench.options.match or [])
    instance = chosen[0] if chosen else generators.standard("g05", bench.pick(quick=100, full=140))
    clusters = [Contender(f"Dask, workers={w}", partial(_on_workers, w)) for w in (1, 2)]
    clusters.append(Contender(RECORDED, partial(_on_workers, 2, short=True)))
    bench.race(instance, clusters, judges.optimum)


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    rows = [row for row in rows if row.count > 0]
    yield from speedup_on_each(rows, "Dask, workers=2", "Dask, workers=1", "1.6")
    for row in rows:
        if row.status == "ok" and row.solver == RECORDED:
            yield Figure(f"{row.instance}: a simulation from the recorded task times", row.note)


SECTION = Section(name="cluster", title="Dask", limits=(10, 480), run=run, figures=figures)
