"""The examples that put a Bounder inside a search reach known optima."""

import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from bqpgap import Bounder, Problem
from oracle import complete, cube, petersen

EXAMPLES = Path(__file__).parents[1] / "examples"
SETTINGS = [("inherit", None), ("sdp", None), ("theorem", None), ("search", 0), ("search", None)]


def example(name):
    return runpy.run_path(str(EXAMPLES / f"{name}.py"))


def qubo_values(Q, offset):
    points = cube(len(Q), (0, 1))
    return points, ((points @ Q) * points).sum(axis=1) + offset


def known_optima():
    """Closed formulas, brute force with and without a constraint, and an infeasible problem."""
    Q = np.random.default_rng(0).normal(size=(14, 14))
    points, values = qubo_values(Q, 3)
    qubo, ones = Problem.from_qubo(Q, 3), [np.ones(14)]
    return [
        (Problem.from_maxcut(petersen()), 12),
        (Problem.from_maxcut(complete(9)), 4 * 5),
        (qubo, values.min()),
        (qubo.subject_to(A_eq=ones, b_eq=[4]), values[points.sum(axis=1) == 4].min()),
        (qubo.subject_to(A_eq=ones, b_eq=[4.5]), np.inf),
    ]


@pytest.mark.parametrize(("effort", "budget"), SETTINGS)
def test_the_plain_search_finds_the_optimum(effort, budget):
    search = example("plain_search")["plain_search"]
    for problem, optimum in known_optima():
        best, _ = search(Bounder(problem, effort, budget=budget))
        assert (np.inf if best is None else problem.evaluate(best.x)) == pytest.approx(optimum)


def test_the_plain_search_runs_as_a_program(tmp_path):
    file = tmp_path / "petersen.rudy"
    file.write_text("10 15\n" + "".join(f"{u + 1} {v + 1} 1\n" for u, v in petersen()))
    command = [sys.executable, EXAMPLES / "plain_search.py", file, "sdp"]
    assert subprocess.check_output(command, text=True).startswith("optimum 12 after")


@pytest.mark.parametrize(("effort", "budget"), SETTINGS)
def test_pybnb_finds_the_optimum(effort, budget):
    pybnb = pytest.importorskip("pybnb")
    adapter = example("pybnb_problem")["QuadraticProblem"]
    for problem, optimum in known_optima():
        bounder = Bounder(problem, effort, budget=budget)
        results = pybnb.solve(adapter(bounder), comm=None, log=None, absolute_gap=1e-6)
        assert results.solution_status == ("optimal" if optimum < np.inf else "infeasible")
        assert results.objective == pytest.approx(optimum)


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("offset", [-1000, 1000])
def test_scip_gets_the_bound_in_its_own_terms_and_finds_the_optimum(maximize, offset):
    """Without an LP, SCIP's bound at the root can only be the relaxator's."""
    pyscipopt = pytest.importorskip("pyscipopt")
    names = example("scip_relaxator")
    Q = 6 * np.random.default_rng(3).integers(-20, 21, (14, 14))
    points, values = qubo_values(Q, offset)
    best = np.max if maximize else np.min
    chosen = points[:, -1] == 1
    allowed = chosen & (points.sum(axis=1) % 2 == 1)
    allowed &= (points[:, 0:6:2] + points[:, 1:6:2] <= 1).all(axis=1)
    assert best(values[allowed]) != best(values[chosen])

    def solve(parameters):
        model, x = names["build_model"](Q, offset, maximize)
        model.addCons(x[-1] == 1)  # Presolving moves its term into a second offset.
        bounder = Bounder(Problem.from_qubo(Q, offset, maximize=maximize))
        names["Relaxator"](bounder, x).include_in(model)
        model.hideOutput()
        model.setHeuristics(pyscipopt.SCIP_PARAMSETTING.OFF)
        model.setSeparating(pyscipopt.SCIP_PARAMSETTING.OFF)
        model.setParams(parameters)
        model.optimize()
        return model

    root = solve({"lp/solvefreq": -1, "limits/nodes": 1})
    assert root.getObjoffset(original=False) != 0
    assert root.getDualbound() == pytest.approx(best(values[chosen]))
    model = solve({})
    assert model.getStatus() == "optimal"
    assert model.getObjVal() == pytest.approx(best(values[allowed]))
