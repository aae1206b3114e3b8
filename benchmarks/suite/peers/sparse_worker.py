"""Runs one Python peer on model.npz.

The model is to minimise Σ J·s_i·s_j + h's over {-1, 1}^n, in integers. That is -Σ|J| - Σ|h|, plus
twice the weight of the terms that are positive, the frustrated ones.
"""

import heapq
import importlib
import math
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from suite.peers import worker
from suite.peers.worker import Declined

LARGEST_CORE_WEIGHT = 4

FIRST_SWEEPS, READS = 100, 16
"""The length of annealing's first read, and about how many share the time."""

HOPELESS_WIDTH = 40
"""dwave-samplers takes a width of 25. Its order beats least degree, but not by this much."""


class Model(NamedTuple):
    edges: Any
    J: Any
    h: Any

    def terms(self) -> list[tuple[int, int, int]]:
        return [(i, j, w) for (i, j), w in zip(self.edges.tolist(), self.J.tolist(), strict=True)]

    @property
    def least(self) -> int:
        return -int(np.abs(self.J).sum() + np.abs(self.h).sum())


class Found(NamedTuple):
    """`bits` has 1 for a spin of 1, and else 0."""

    bits: Any
    value: float
    bound: float
    finished: bool


def toulbar2(library: Any, model: Model, limit: float) -> Found:
    """A cost function network, with virtual arc consistency at the root."""
    network, spins = library.CFN(vac=1), np.array([-1.0, 1.0])
    network.AddVariables(len(model.h), "x", 0, 1)
    network.AddFunctions(np.arange(len(model.h)), np.multiply.outer(model.h, spins))
    network.AddFunctions(model.edges, np.multiply.outer(model.J, np.outer(spins, spins)))
    best = network.Solve(timeLimit=math.ceil(limit))
    bits, value = best[:2] if best else (None, math.nan)
    bound = network.GetDDualBound()
    return Found(bits, value, bound, bound >= value)


def scip(library: Any, model: Model, limit: float) -> Found:
    """One quadratic row, on which its own cuts do better than on a linear model of the edges."""
    solver = library.Model()
    solver.hideOutput()
    solver.setParams({"limits/time": limit, "lp/threads": 1})
    bits = [solver.addVar(vtype="B", obj=h) for h in model.h.tolist()]
    if not model.h.any():
        solver.chgVarUb(bits[0], 0)
    cut = library.quicksum(
        w * (bits[i] + bits[j] - 2 * bits[i] * bits[j]) for i, j, w in model.terms()
    )
    solver.addCons(solver.addVar(vtype="I", lb=None, obj=-1) <= cut)
    solver.optimize()
    base = int(model.J.sum() - model.h.sum())
    bound = base + 2 * solver.getDualbound()
    if not solver.getNSols():
        return Found(None, math.nan, bound, False)
    point = [round(solver.getVal(bit)) for bit in bits]
    return Found(point, base + 2 * solver.getObjVal(), bound, solver.getStatus() == "optimal")


def cpsat(library: Any, model: Model, limit: float) -> Found:
    """A literal for each frustrated edge, and the better of two searches for the weights.

    Small weights suit the search on cores. Others suit the LP, in which a parity equation for each
    edge lets it find the cycle inequalities.
    """
    clauses, solver = library.CpModel(), library.CpSolver()
    on_cores = bool(np.abs(model.J).max() <= LARGEST_CORE_WEIGHT)
    bits = [clauses.new_bool_var("") for _ in model.h]
    frustrated = [clauses.new_bool_var("") for _ in model.J]
    if not model.h.any():
        clauses.add_bool_or([bits[0]])
    for (i, j, w), edge in zip(model.terms(), frustrated, strict=True):
        one, other = bits[i], ~bits[j] if w > 0 else bits[j]
        clauses.add_bool_or([edge, ~one, other])
        clauses.add_bool_or([edge, one, ~other])
        if on_cores:
            clauses.add_bool_or([~edge, one, other])
            clauses.add_bool_or([~edge, ~one, ~other])
        else:
            clauses.add(one + other == edge + 2 * clauses.new_bool_var(""))
    weights = model.h.tolist() + np.abs(model.J).tolist()
    clauses.minimize(library.LinearExpr.weighted_sum(bits + frustrated, weights))
    solver.parameters.num_workers = 1
    solver.parameters.optimize_with_core = on_cores
    solver.parameters.linearization_level = 0 if on_cores else 2
    solver.parameters.max_time_in_seconds = limit
    status = solver.solve(clauses)
    if status not in (library.OPTIMAL, library.FEASIBLE):
        return Found(None, math.nan, math.nan, False)
    base = -int(np.abs(model.J).sum() + model.h.sum())
    value, bound = base + 2 * solver.objective_value, base + 2 * solver.best_objective_bound
    return Found([solver.value(bit) for bit in bits], value, bound, status == library.OPTIMAL)


def dwave(library: Any, model: Model, limit: float) -> Found:
    couplings = {(i, j): w for i, j, w in model.terms()}
    try:
        best = library.TreeDecompositionSolver().sample_ising(model.h.tolist(), couplings).first
    except ValueError as error:
        if "treewidth" not in str(error):
            raise
        raise Declined("the graph is too wide") from None
    return Found([best.sample[i] > 0 for i in range(len(model.h))], best.energy, best.energy, True)


def dwave_annealing(library: Any, model: Model, limit: float) -> Found:
    """A short read shows the speed. The rest of the time goes to a few long ones."""
    end, sampler = time.perf_counter() + limit, library.SimulatedAnnealingSampler()
    quadratic = _quadratic_model(model)
    reads: list[Any] = []
    sweeps = FIRST_SWEEPS
    while sweeps >= FIRST_SWEEPS:
        start = time.perf_counter()
        reads.append(sampler.sample(quadratic, num_sweeps=sweeps, seed=len(reads)).first)
        now = time.perf_counter()
        sweeps = int(sweeps * min(limit / READS, end - now) / (now - start))
    return _unproven(min(reads, key=lambda read: read.energy))


def dwave_tabu(library: Any, model: Model, limit: float) -> Found:
    """One read, which restarts by itself."""
    timeout = math.ceil(1000 * limit)
    return _unproven(
        library.TabuSampler().sample(_quadratic_model(model), timeout=timeout, seed=0).first
    )


def _quadratic_model(model: Model) -> Any:
    couplings = {(i, j): w for i, j, w in model.terms()}
    return importlib.import_module("dimod").BQM.from_ising(model.h.tolist(), couplings)


def _unproven(read: Any) -> Found:
    bits = [read.sample[i] > 0 for i in range(len(read.sample))]
    return Found(bits, read.energy, math.nan, False)


def pymaxflow(library: Any, model: Model, limit: float) -> Found:
    if (model.J > 0).any():
        raise Declined("the problem is not submodular")
    graph = library.Graph[int](len(model.h), len(model.J))
    nodes = graph.add_nodes(len(model.h))
    graph.add_edges(*model.edges.T, -model.J, -model.J)
    graph.add_grid_tedges(nodes, np.maximum(model.h, 0), np.maximum(-model.h, 0))
    value = model.least + 2 * graph.maxflow()
    return Found(graph.get_grid_segments(nodes), value, value, True)


PEERS: dict[str, tuple[str, str, Callable[[Any, Model, float], Found]]] = {
    "toulbar2": ("pytoulbar2", "pytoulbar2", toulbar2),
    "scip": ("pyscipopt", "pyscipopt", scip),
    "cpsat": ("ortools", "ortools.sat.python.cp_model", cpsat),
    "dwave": ("dwave-samplers", "dwave.samplers", dwave),
    "dwave_annealing": ("dwave-samplers", "dwave.samplers", dwave_annealing),
    "dwave_tabu": ("dwave-samplers", "dwave.samplers", dwave_tabu),
    "pymaxflow": ("PyMaxflow", "maxflow", pymaxflow),
}
"""The package, the module and the call."""


def is_wider_than(model: Model, width: int) -> bool:
    """By elimination in the order of least degree, which stops as soon as it is too wide."""
    graph: dict[int, set[int]] = {i: set() for i in range(len(model.h))}
    for i, j, _ in model.terms():
        graph[i].add(j)
        graph[j].add(i)
    heap = sorted((len(neighbours), i) for i, neighbours in graph.items())
    while heap:
        degree, i = heapq.heappop(heap)
        if i in graph and degree == len(graph[i]):
            if degree > width:
                return True
            for j in (neighbours := graph.pop(i)):
                graph[j] = (graph[j] | neighbours) - {i, j}
                heapq.heappush(heap, (len(graph[j]), j))
    return False


def answer(request: worker.Request) -> dict[str, Any]:
    package, module, solve = PEERS[request.peer]
    model = Model(**np.load("model.npz"))
    library = importlib.import_module(module)
    if solve is dwave and is_wider_than(model, HOPELESS_WIDTH):
        raise Declined("the graph is too wide")
    found, seconds = request.timed(lambda: solve(library, model, request.limit))
    value, spins = found.value, None
    if found.bits is not None:
        spins = np.where(found.bits, 1, -1)
        if not found.finished:  # Its objective may have slack at that point.
            value = model.J @ spins[model.edges].prod(axis=1) + model.h @ spins
    return {
        "spins": None if spins is None else spins.tolist(),
        "value": float(value),
        "bound": float(found.bound),
        "finished": bool(found.finished),
        "seconds": seconds,
        "version": worker.version(package),
    }


if __name__ == "__main__":
    worker.main(answer)
