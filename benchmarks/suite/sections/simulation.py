"""`solve` on one thread against a simulation of large Dask clusters."""

from collections.abc import Iterator, Sequence
from functools import partial

from suite import judges, ours
from suite.bench import Bench
from suite.figures import Figure, speedup_on_each
from suite.instances import Instance
from suite.rows import Row
from suite.section import Section
from suite.sections.cluster import chosen_instances, local_client
from suite.sections.dense import public_graphs
from suite.simulation import Simulation, measure_overhead
from suite.trial import Answer, Clock, Contender

ALONE = "solve, threads=1"
TARGETS = {64: "50", 256: "", 1024: "400"}
"""By the number of workers."""

BYTES_PER_PAIR = 3
"""About what the message of a dense problem's task takes, after compression."""


def _name(workers: int) -> str:
    return f"simulation, workers={workers}"


def _simulated(workers: int, instance: Instance, clock: Clock) -> Answer:
    """Its time is that of the simulated clock."""
    clock.repeat_for = 0
    with local_client(1) as client:
        overhead = measure_overhead(client, BYTES_PER_PAIR * instance.n**2 // 2)
    simulation = Simulation(workers, overhead)
    result = clock(lambda: simulation.solve(instance.problem, clock.limit))
    if result.status == "optimal":
        clock.seconds = simulation.seconds
    note = (
        f"{len(simulation.tasks)} tasks of {sum(simulation.tasks):.3g} s in all; for each, "
        f"Dask takes {1e3 * overhead.serial:.2g} ms of one core "
        f"and waits {1e3 * overhead.latency:.2g} ms"
    )
    return ours.answer_from(result, len(simulation.tasks), note)


def run(bench: Bench) -> None:
    """With --data and no --match, on the longest proof of `dense150`."""
    options = bench.options
    public = options.data and not (options.quick or options.match)
    for instance in public_graphs(bench, "g05_150.0") if public else chosen_instances(bench):
        clusters = [Contender(_name(workers), partial(_simulated, workers)) for workers in TARGETS]
        bench.race(instance, [*clusters, ours.solve(ALONE)], judges.optimum, options.jobs)


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    rows = [row for row in rows if row.status == "ok"]
    for workers, target in TARGETS.items():
        yield from speedup_on_each(rows, _name(workers), ALONE, target)


SECTION = Section(
    name="simulation",
    title="Large clusters, simulated",
    limits=(10, 1200),
    run=run,
    figures=figures,
)
