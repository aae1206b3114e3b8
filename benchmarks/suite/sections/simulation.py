"""`solve` on one thread against a simulation of large Dask clusters."""

from collections.abc import Iterator, Sequence
from functools import partial

from suite import judges, ours
from suite.bench import Bench
from suite.figures import Figure, speedup_on_each
from suite.instances import Instance
from suite.rows import Row
from suite.section import Section
from suite.sections.cluster import chosen_instance, local_client
from suite.simulation import Simulation, measure_overhead
from suite.trial import Answer, Clock, Contender

ALONE = "solve, threads=1"
SIMULATED = {"simulation, workers=64": (64, "50"), "simulation, workers=1024": (1024, "400")}
"""The workers and the target of each."""

BYTES_PER_PAIR = 3
"""About what the message of a dense problem's task takes, after compression."""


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
    if instance := chosen_instance(bench):
        clusters = [Contender(name, partial(_simulated, w)) for name, (w, _) in SIMULATED.items()]
        bench.race(instance, [*clusters, ours.solve(ALONE)], judges.optimum, bench.options.jobs)


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    rows = [row for row in rows if row.status == "ok"]
    for name, (_, target) in SIMULATED.items():
        yield from speedup_on_each(rows, name, ALONE, target)


SECTION = Section(
    name="simulation",
    title="Large clusters, simulated",
    limits=(10, 1200),
    run=run,
    figures=figures,
)
