"""General solvers, on the Max-Cut form of a problem with its last vertex fixed."""

from typing import Any

from bqpgap import SolverUnavailableError
from suite.forms import Forms
from suite.instances import Instance
from suite.trial import Answer, Clock, Contender

DIMOD_LARGEST = 22
"""ExactSolver stores all 2^n states, which takes gigabytes past this."""


def _cut_weight(forms: Forms, sides: list[Any], total: Any) -> Any:
    return total(w * (sides[i] + sides[j] - 2 * sides[i] * sides[j]) for i, j, w in forms.edges)


def _answer(forms: Forms, sides: list[float] | None, bound: float, finished: bool) -> Answer:
    if sides is None:
        return Answer(finished=False)
    x = forms.point_of_cut(sides)
    value = forms.problem.evaluate(x)
    return Answer(value, forms.objective_of_cut(bound), x=x, finished=finished)


def _scip(instance: Instance, clock: Clock) -> Answer:
    import pyscipopt

    forms = Forms.of(instance.problem)

    def solve() -> Answer:
        model = pyscipopt.Model()
        model.hideOutput()
        model.setParams({"limits/time": clock.limit, "lp/threads": 1})
        sides = [model.addVar(vtype="B") for _ in forms.weights]
        model.chgVarUb(sides[-1], 0)
        cut = model.addVar(vtype="I" if forms.is_integer else "C", lb=None)
        model.addCons(cut <= _cut_weight(forms, sides, pyscipopt.quicksum))
        model.setObjective(cut, "maximize")
        model.optimize()
        point = [model.getVal(side) for side in sides] if model.getNSols() else None
        return _answer(forms, point, model.getDualbound(), model.getStatus() == "optimal")

    return clock(solve)


def _gurobi(instance: Instance, clock: Clock) -> Answer:
    import gurobipy

    forms = Forms.of(instance.problem)
    settings = {"OutputFlag": 0, "Threads": 1, "TimeLimit": clock.limit, "MIPGap": 0}

    def solve(environment: Any) -> Answer:
        model = gurobipy.Model(env=environment)
        sides = [model.addVar(vtype="B") for _ in forms.weights]
        sides[-1].UB = 0
        model.setObjective(_cut_weight(forms, sides, gurobipy.quicksum), gurobipy.GRB.MAXIMIZE)
        model.optimize()
        point = [side.X for side in sides] if model.SolCount else None
        return _answer(forms, point, model.ObjBound, model.Status == gurobipy.GRB.OPTIMAL)

    try:
        with gurobipy.Env(params=settings) as environment:
            return clock(lambda: solve(environment))
    except gurobipy.GurobiError as error:
        codes = gurobipy.GRB.Error
        if error.errno in (codes.NO_LICENSE, codes.SIZE_LIMIT_EXCEEDED):
            raise SolverUnavailableError(str(error)) from None
        raise


def _dimod(instance: Instance, clock: Clock) -> Answer:
    import dimod

    forms = Forms.of(instance.problem)
    model = dimod.BinaryQuadraticModel(2 * forms.c, forms.Q, 0.0, "SPIN")
    best = clock(lambda: dimod.ExactSolver().sample(model).first)
    x = instance.problem._from_spins([best.sample[i] for i in range(instance.n)])
    value = forms.objective(best.energy)
    return Answer(value, value, x=x)


SCIP = Contender("SCIP", _scip, peer="scip")
GUROBI = Contender("Gurobi", _gurobi, peer="gurobi")
DIMOD = Contender("dimod ExactSolver", _dimod, peer="dimod")
