"""A Bounder as a relaxator of SCIP, in a model with constraints that bqpgap knows nothing of.

A bound that ignores some constraints still holds, and so do the values that it implies.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from pyscipopt import SCIP_RESULT, Model, quicksum
from pyscipopt.scip import Relax

import bqpgap


class Relaxator(Relax):
    """For a model with the objective, sense and offset of the bounder, in the binary `x`."""

    def __init__(self, bounder: bqpgap.Bounder, x: list[Any]) -> None:
        self.bounder, self.x = bounder, x
        self.path: list[tuple[dict[int, int], bqpgap.Node]] = []

    def include_in(self, model: Any) -> None:
        # PySCIPOpt cannot read the factor that SCIP would scale the objective by, and SCIP keeps
        # no local bounds for a variable that it has replaced by a sum of others.
        model.setParam("misc/scaleobj", False)
        model.setParam("presolving/donotmultaggr", True)
        model.includeRelax(self, "bqpgap", "proven bounds on the quadratic objective")

    def transformed(self, value: float) -> float:
        """SCIP minimises inside, and takes two offsets off: see its SCIPprobInternObjval."""
        sense = -1 if self.bounder.problem.maximize else 1
        given: float = self.model.getObjoffset(original=True)
        from_presolving: float = self.model.getObjoffset(original=False)
        return sense * (value - given) - from_presolving

    def bound(self, fixed: dict[int, int]) -> bqpgap.Node:
        """Starts from the latest node that `fixed` descends from, wherever SCIP has jumped to."""
        while self.path and not self.path[-1][0].items() <= fixed.items():
            self.path.pop()
        parent = self.path[-1][1] if self.path else None
        node = self.bounder.bound(fixed, cutoff=self.model.getPrimalbound(), parent=parent)
        self.path.append((fixed, node))
        return node

    def relaxexec(self) -> dict[str, Any]:
        x = [self.model.getTransformedVar(variable) for variable in self.x]
        ranges = [(round(v.getLbLocal()), round(v.getUbLocal())) for v in x]
        node = self.bound({i: low for i, (low, high) in enumerate(ranges) if low == high})
        if node.pruned:
            return {"result": SCIP_RESULT.CUTOFF}

        result = SCIP_RESULT.SUCCESS
        for i, value in node.implied.items():
            tighten = self.model.tightenVarLb if value == 1 else self.model.tightenVarUb
            infeasible, tightened = tighten(x[i], value)
            if infeasible:
                return {"result": SCIP_RESULT.CUTOFF}
            if tightened:
                result = SCIP_RESULT.REDUCEDDOM
        return {"result": result, "lowerbound": self.transformed(node.bound)}


def build_model(Q: NDArray[np.int64], offset: float, maximize: bool) -> tuple[Any, list[Any]]:
    """x'Qx + offset, where an odd number of x are 1, and never both x[2k] and x[2k + 1] below 6."""
    model, n = Model(), len(Q)
    x = [model.addVar(f"x{i}", vtype="B") for i in range(n)]
    products = quicksum(int(Q[i, j]) * x[i] * x[j] for i in range(n) for j in range(n) if i != j)
    quadratic = model.addVar("quadratic", lb=None)
    model.addCons(quadratic == products)
    linear = quicksum(int(Q[i, i]) * x[i] for i in range(n))
    model.setObjective(quadratic + linear + offset, "maximize" if maximize else "minimize")

    model.addConsXor(x, True)
    for i in range(0, 6, 2):
        model.addCons(x[i] + x[i + 1] <= 1)
    return model, x


if __name__ == "__main__":
    Q = np.random.default_rng(1).integers(-50, 51, (30, 30))
    model, x = build_model(Q, 1000, maximize=True)
    problem = bqpgap.Problem.from_qubo(Q, 1000, maximize=True)
    Relaxator(bqpgap.Bounder(problem), x).include_in(model)
    model.optimize()
