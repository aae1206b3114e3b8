"""`solve` on a local Dask cluster."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import bqpgap
from bqpgap._base.errors import require
from suite import generators, judges, ours
from suite.bench import Bench
from suite.figures import Figure, speedup_on_each
from suite.instances import Instance
from suite.rows import Row
from suite.section import Section
from suite.trial import Answer, Clock, Contender

LOCAL = {
    "host": "127.0.0.1",
    "scheduler_port": 0,
    "dashboard_address": None,
    "silence_logs": logging.CRITICAL,
}


@contextmanager
def local_client(workers: int) -> Iterator[Any]:
    distributed = require("distributed", "This section")
    with (
        distributed.LocalCluster(n_workers=workers, threads_per_worker=1, **LOCAL) as cluster,
        distributed.Client(cluster) as client,
    ):
        client.run(bqpgap.solve, generators.standard("g05", 10).problem)  # Loads the package.
        yield client


def _on_workers(workers: int, instance: Instance, clock: Clock) -> Answer:
    clock.repeat_for = 0
    solve = partial(bqpgap.solve, instance.problem, time_limit=clock.limit, threads=1)
    with local_client(workers) as client:
        before = client.cluster.scheduler.n_tasks
        result = clock(lambda: solve(client=client))
        tasks = client.cluster.scheduler.n_tasks - before
    return ours.answer_from(result, tasks, "" if tasks else "too easy to reach the workers")


def chosen_instances(bench: Bench) -> list[Instance]:
    """Starting a cluster takes longer than a quick run has, so that runs it only with --only."""
    if bench.options.quick and bench.options.only != [bench.section]:
        return []
    chosen = bench.published(*bench.options.match or [])
    return chosen[:1] or [generators.standard("g05", bench.pick(quick=120, full=140))]


def run(bench: Bench) -> None:
    for instance in chosen_instances(bench):
        clusters = [Contender(f"Dask, workers={w}", partial(_on_workers, w)) for w in (1, 2)]
        bench.race(instance, clusters, judges.optimum)


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    rows = [row for row in rows if row.count > 0]
    yield from speedup_on_each(rows, "Dask, workers=2", "Dask, workers=1", "1.6")


SECTION = Section(name="cluster", title="Dask", limits=(10, 480), run=run, figures=figures)
