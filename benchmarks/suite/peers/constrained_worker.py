"""Runs one Python peer on model.json, which has the `n`, `objective` and `rows` of Polynomials."""

import importlib
import json
import math
import operator
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from suite.peers import worker

Terms = list[tuple[int, int, int]]

COMPARISONS = {"<=": operator.le, ">=": operator.ge, "==": operator.eq}


class Model(NamedTuple):
    n: int
    objective: Terms
    rows: list[tuple[Terms, str, int]]

    def products(self) -> Iterator[tuple[int, int, bool, bool]]:
        """Each pair, and whether its column needs holding up from below and down from above."""
        signs: dict[tuple[int, int], set[bool]] = {}
        for terms, sense, _ in ((self.objective, "<=", 0), *self.rows):
            for i, j, w in terms:
                if i != j:
                    pressed = {True, False} if sense == "==" else {(w > 0) == (sense == "<=")}
                    signs.setdefault((i, j), set()).update(pressed)
        return ((i, j, True in seen, False in seen) for (i, j), seen in signs.items())


class Found(NamedTuple):
    x: Sequence[float] | None
    bound: float
    finished: bool


def _polynomial(library: Any, x: Sequence[Any], terms: Terms) -> Any:
    return library.quicksum(w * x[i] if i == j else w * x[i] * x[j] for i, j, w in terms)


def scip(library: Any, model: Model, limit: float) -> Found:
    solver = library.Model()
    solver.hideOutput()
    solver.setParams({"limits/time": limit, "lp/threads": 1})
    x = [solver.addVar(vtype="B") for _ in range(model.n)]
    for terms, sense, side in model.rows:
        solver.addCons(COMPARISONS[sense](_polynomial(library, x, terms), side))
    objective = _polynomial(library, x, [term for term in model.objective if term[0] == term[1]])
    if products := [term for term in model.objective if term[0] != term[1]]:
        ceiling = solver.addVar(vtype="I", lb=None)
        solver.addCons(_polynomial(library, x, products) <= ceiling)
        objective += ceiling
    solver.setObjective(objective)
    solver.optimize()
    point = [solver.getVal(bit) for bit in x] if solver.getNSols() else None
    return Found(point, solver.getDualbound(), solver.getStatus() == "optimal")


def gurobi(library: Any, model: Model, limit: float) -> Found:
    settings = {"OutputFlag": 0, "Threads": 1, "TimeLimit": limit, "MIPGap": 0}
    try:
        with library.Env(params=settings) as environment, library.Model(env=environment) as solver:
            x = [solver.addVar(vtype="B") for _ in range(model.n)]
            for terms, sense, side in model.rows:
                solver.addConstr(COMPARISONS[sense](_polynomial(library, x, terms), side))
            solver.setObjective(_polynomial(library, x, model.objective))
            solver.optimize()
            point = [bit.X for bit in x] if solver.SolCount else None
            return Found(point, solver.ObjBound, solver.Status == library.GRB.OPTIMAL)
    except library.GurobiError as error:
        if error.errno in (library.GRB.Error.SIZE_LIMIT_EXCEEDED, library.GRB.Error.NO_LICENSE):
            raise worker.Declined("its licence does not allow this model") from None
        raise


def cpsat(library: Any, model: Model, limit: float) -> Found:
    clauses, solver = library.CpModel(), library.CpSolver()
    x = [clauses.new_bool_var("") for _ in range(model.n)]
    literals = {(i, i): bit for i, bit in enumerate(x)}
    for i, j, from_below, from_above in model.products():
        product = literals[i, j] = clauses.new_bool_var("")
        if from_below:
            clauses.add_bool_or([~x[i], ~x[j], product])
        if from_above:
            clauses.add_bool_and([x[i], x[j]]).only_enforce_if(product)

    def linear(terms: Terms) -> Any:
        weights = [w for _, _, w in terms]
        return library.LinearExpr.weighted_sum([literals[i, j] for i, j, _ in terms], weights)

    for terms, sense, side in model.rows:
        clauses.add(COMPARISONS[sense](linear(terms), side))
    clauses.minimize(linear(model.objective))
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.max_time_in_seconds = limit
    status = solver.solve(clauses)
    if status not in (library.OPTIMAL, library.FEASIBLE):
        return Found(None, math.nan, False)
    point = [solver.value(bit) for bit in x]
    return Found(point, solver.best_objective_bound, status == library.OPTIMAL)


def highs(library: Any, model: Model, limit: float) -> Found:
    """A continuous column for each product, with those of McCormick's inequalities that bind."""
    columns, rows = {(i, i): i for i in range(model.n)}, list(model.rows)
    for i, j, from_below, from_above in model.products():
        columns[i, j] = len(columns)
        if from_below:
            rows.append(([(i, i, 1), (j, j, 1), (i, j, -1)], "<=", 1))
        if from_above:
            rows += [([(i, j, 1), (k, k, -1)], "<=", 0) for k in (i, j)]
    costs = np.zeros(len(columns))
    costs[[columns[i, j] for i, j, _ in model.objective]] = [w for _, _, w in model.objective]

    solver = library.Highs()
    settings = {"output_flag": False, "threads": 1, "time_limit": limit, "mip_rel_gap": 0.0}
    for name, value in settings.items():
        solver.setOptionValue(name, value)
    solver.addVars(len(costs), np.zeros(len(costs)), np.ones(len(costs)))
    solver.changeColsCost(len(costs), np.arange(len(costs)), costs)
    solver.changeColsIntegrality(model.n, np.arange(model.n), np.ones(model.n, np.uint8))
    starts = np.cumsum([0, *(len(terms) for terms, _, _ in rows)])
    solver.addRows(
        len(rows),
        [-math.inf if sense == "<=" else side for _, sense, side in rows],
        [math.inf if sense == ">=" else side for _, sense, side in rows],
        starts[-1],
        starts[:-1],
        [columns[i, j] for terms, _, _ in rows for i, j, _ in terms],
        [w for terms, _, _ in rows for _, _, w in terms],
    )
    solver.run()
    solution, status = solver.getSolution(), solver.getModelStatus()
    point = solution.col_value[: model.n] if solution.value_valid else None
    finished = status == library.HighsModelStatus.kOptimal
    return Found(point, solver.getInfo().mip_dual_bound, finished)


PEERS: dict[str, tuple[str, str, Callable[[Any, Model, float], Found]]] = {
    "scip": ("pyscipopt", "pyscipopt", scip),
    "gurobi": ("gurobipy", "gurobipy", gurobi),
    "cpsat": ("ortools", "ortools.sat.python.cp_model", cpsat),
    "highs": ("highspy", "highspy", highs),
}
"""The package, the module and the call."""


def answer(request: worker.Request) -> dict[str, Any]:
    package, module, solve = PEERS[request.peer]
    model = Model(**json.loads(Path("model.json").read_text()))
    library = importlib.import_module(module)
    found, seconds = request.timed(lambda: solve(library, model, request.limit))
    return {
        "x": None if found.x is None else [round(bit) for bit in found.x],
        "bound": float(found.bound),
        "finished": bool(found.finished),
        "seconds": seconds,
        "version": worker.version(package),
    }


if __name__ == "__main__":
    worker.main(answer)
