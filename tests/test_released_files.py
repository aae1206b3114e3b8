"""What version 0.1.0 stored still opens, holds the same values and works."""

import dataclasses
import json
import pickle
import pickletools
import subprocess
import sys

import numpy as np
import pytest

import bqpgap
from bqpgap._cli import main
from released import store
from released.cases import CASES, FIXED, FOLDER, SEARCHED, hard_graph

pytestmark = pytest.mark.skipif(
    np.lib.NumpyVersion(np.__version__) < "1.26.1", reason="it cannot read the arrays of NumPy 2"
)

FIELDS = json.loads((FOLDER / "fields.json").read_text())


def load(name):
    return pickle.loads((FOLDER / "pickles" / f"{name}.pickle").read_bytes())


def best_first(case, *values):
    return sorted(values, reverse=case.maximize)


@pytest.mark.parametrize("name", CASES)
def test_a_problem_has_the_same_value_at_every_point_and_is_solved(name):
    case, problem = CASES[name], load(f"problem-{name}")
    assert type(problem) is bqpgap.Problem
    assert (problem.kind, problem.maximize) == (case.kind, case.maximize)
    assert tuple(problem.labels) == case.labels
    for x in case.points():
        assert problem.is_feasible(x) == case.feasible(x)
        assert problem.evaluate(x) == case.value(x)
    result = bqpgap.solve(problem, threads=1)
    assert (result.status, result.value) == ("optimal", pytest.approx(case.optimum(), rel=1e-14))


@pytest.mark.parametrize("name", FIELDS)
def test_a_result_has_the_fields_that_were_stored(name):
    def check(value, stored):
        for field, expected in stored.items():
            if dataclasses.is_dataclass(part := getattr(value, field)):
                check(part, expected)
            else:
                assert store.plain_fields(part) == expected, field

    check(load(name), FIELDS[name])
    check(pickle.loads(pickle.dumps(load(name))), FIELDS[name])


@pytest.mark.parametrize("name", SEARCHED)
def test_the_methods_of_a_result_work(name):
    case, solved, bounded = CASES[name], load(f"solve-{name}"), load(f"bound-{name}")
    assert (type(solved), type(bounded)) == (bqpgap.SolveResult, bqpgap.BoundResult)
    assert solved.status is bqpgap.Status.OPTIMAL
    assert (solved.value, solved.engines) == (case.optimum(), ())
    assert case.value([solved.assignment[label] for label in case.labels]) == solved.value
    assert "proven optimal" in str(solved)
    assert "nullity" in bounded._repr_html_()
    assert np.diag(bounded.primal()[0]) == pytest.approx(1)
    assert case.rows or max(bounded.kkt_residuals()) < 1e-2


def test_the_other_results_work():
    case, assessment = CASES["maxcut"], load("assessment")
    assert (assessment.gap, assessment.optimal) == (case.optimum(), False)
    assert "from the optimum" in str(assessment)
    assert load("certificate")
    assert load("spectral_bounds").malik >= case.optimum()
    assert load("kkt_residuals").matrix == pytest.approx(load("bound-maxcut").kkt_residuals()[0])
    assert load("statuses") == list(bqpgap.Status)[:5]
    near = {x for x in case.points() if case.value(x) >= assessment.result.value - 6}
    listed, cut_short = load("solutions"), load("solutions_truncated")
    assert isinstance(listed, bqpgap.Solutions)
    assert (set(map(tuple, listed.tolist())), listed.truncated) == (near, False)
    assert (len(cut_short), cut_short.truncated) == (3, True)


@pytest.mark.parametrize(
    ("name", "kinds", "text"),
    [
        ("interrupted", [bqpgap.Interrupted], ""),
        ("solver_unavailable", [bqpgap.SolverUnavailableError], "no licence"),
        ("truncated_warning", [bqpgap.TruncatedWarning], "too many"),
        ("missing_file", [ValueError, FileNotFoundError], "no such file"),
        ("unreadable_file", [ValueError, OSError], "directory"),
        ("too_many_cells", [ValueError, MemoryError], "iter_cells"),
    ],
)
def test_an_exception_is_caught_as_before(name, kinds, text):
    error = load(name)
    assert all(isinstance(error, kind) for kind in kinds)
    assert text in str(error)
    assert name != "interrupted" or error.result.value == CASES["maxcut"].optimum()


@pytest.mark.parametrize("name", SEARCHED)
def test_a_node_is_a_parent_for_an_old_bounder_and_for_a_new_one(name):
    case, old = CASES[name], load(f"bounder-{name}")
    assert (old.effort, old.problem.kind) == ("search", case.kind)
    parent = load(f"node-{name}")
    saved = type(parent._state)((FOLDER / "states" / f"{name}.bin").read_bytes())
    fixed = FIXED | {1: 1}
    optimum = case.optimum(fixed)
    for node in parent, load(f"solved_node-{name}"), dataclasses.replace(parent, _state=saved):
        assert old.bound(fixed, parent=node).value == pytest.approx(optimum, rel=1e-14)
        child = bqpgap.Bounder(case.make(), "inherit").bound(fixed, parent=node)
        assert best_first(case, node.bound, child.bound, optimum) == [
            node.bound,
            child.bound,
            optimum,
        ]


def test_an_open_node_hands_on_its_bound():
    parent = load("node-hard_graph")
    fixed = FIXED | {1: int(parent.x[1])}
    child = bqpgap.Bounder(hard_graph(), budget=0.001).bound(fixed, parent=parent)
    assert parent.bound >= child.bound >= parent.value


@pytest.mark.parametrize("name", store.COMMANDS)
def test_an_output_file_is_a_solution_and_its_fields_are_still_written(name, capsys, monkeypatch):
    monkeypatch.chdir(FOLDER / "cli")
    old = json.loads((FOLDER / "cli" / name).read_text())
    command = store.COMMANDS[name].split()[0]
    assert main([command, "graph.rudy", "--solution", name, "--json"]) == 0
    new = json.loads(capsys.readouterr().out)
    assert new["solution"]["value"] == old["value"] == CASES["from_file"].optimum()
    assert {key: type(new[key]) for key in old} == {key: type(old[key]) for key in old}
    assert new["solution"].keys() >= old.get("solution", {}).keys()
    for key in "format_version", "n", "status", "maximize", "value", "labels":
        assert new[key] == old[key]


@pytest.mark.parametrize("first", ["problem-qubo_rows", "bound-maxcut", "missing_file"])
def test_a_pickle_loads_where_bqpgap_has_not_been_imported(first):
    code = "import pickle, sys; print(type(pickle.load(sys.stdin.buffer)).__name__)"
    with (FOLDER / "pickles" / f"{first}.pickle").open("rb") as file:
        printed = subprocess.check_output([sys.executable, "-c", code], stdin=file, text=True)
    assert printed.strip() == type(load(first)).__name__


def modules_named(value):
    """Protocol 3 is the last that writes each class as one operation."""
    operations = pickletools.genops(pickle.dumps(value, protocol=3))
    return {text.split()[0] for operation, text, _ in operations if operation.name == "GLOBAL"}


def test_a_new_pickle_names_no_module_below_the_package():
    for name, value in store.objects().items():
        ours = {module for module in modules_named(value) if module.startswith("bqpgap")}
        assert ours == {"bqpgap"}, name
        assert type(pickle.loads(pickle.dumps(value))) is type(value)
