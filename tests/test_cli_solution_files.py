"""Points go to other solvers, and come from them, as lines `name value`."""

import json
from pathlib import Path

import pytest

from bqpgap._cli import main
from sample_files import DIMOD

MODEL = """Maximize
 obj: 3 a + 2 b + 2 c + 5 one - 4 fixed
Subject To
 r: a + b + fixed <= 2
Bounds
 one = 1
 fixed = 1
Binaries
 a b c fixed
End
"""


@pytest.fixture
def run(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    Path("m.lp").write_text(MODEL)

    def run(arguments):
        status = main([*arguments.split(), "--json", "--threads", "1"])
        out, err = capfd.readouterr()
        return json.loads(out) if status == 0 else err

    return run


def test_a_sol_file_holds_every_column_and_comes_back(run):
    assert isinstance(run("solve m.lp --output best.sol")["engines"], list)
    lines = ["# Objective value = 6.0", "a 1", "b 0", "c 1", "one 1", "fixed 1"]
    assert Path("best.sol").read_text().splitlines() == lines
    assert run("solve m.lp --solution best.sol")["solution"]["optimal"]


def test_scip_takes_our_point_and_we_take_its(run):
    scip = pytest.importorskip("pyscipopt").Model()
    scip.hideOutput()
    scip.readProblem("m.lp")
    run("solve m.lp --output ours.sol")
    ours = scip.readSolFile("ours.sol")
    assert (scip.checkSol(ours, original=True), scip.getSolObjVal(ours)) == (True, 6)
    scip.optimize()
    scip.writeBestSol("theirs.sol")
    assert run("solve m.lp --solution theirs.sol")["solution"]["value"] == 6


def test_the_solution_file_of_highs_is_read(run):
    highs = pytest.importorskip("highspy").Highs()
    highs.silent()
    highs.readModel("m.lp")
    highs.run()
    highs.writeSolution("theirs.sol", 0)
    assert run("solve m.lp --solution theirs.sol")["solution"]["value"] == 6


def test_values_are_whole_within_the_usual_tolerance(run):
    Path("x.sol").write_text("# Solution for model\nc -0\nb 9.9999999e-01\na 1e-9\n")
    assert run("solve m.lp --solution x.sol")["solution"]["value"] == 3


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a 1\nb 0", "no value for the variable 'c'"),
        ("a 1\nb 0\nc 0\nd 1", "no variable 'd'"),
        ("a 1\nb 0\nc 0\na 0", "'a' has two values"),
        ("a 1\nb 0\nc 0\nfixed 0", "'fixed' is fixed at 1"),
        ("a 1\nb 0\nc 0.5", "only 0 and 1"),
    ],
)
def test_a_sol_file_of_another_problem_is_refused(run, text, cause):
    Path("x.sol").write_text(text)
    assert cause in run("solve m.lp --solution x.sol")


def test_a_sol_file_holds_one_problem(run):
    assert "one FILE" in run("solve m.lp m.lp --output x.sol")


@pytest.mark.parametrize("labels", [[1, "1", '"1"'], ["#a", "b\nc", [0, 1]], ["", " a", "b:"]])
@pytest.mark.parametrize("output", ["x.sol", "x.json"])
def test_every_label_keeps_its_own_value(run, labels, output):
    Path("q.json").write_text(json.dumps(DIMOD | {"variable_labels": labels}))
    record = run(f"solve q.json --output {output}")
    assert (record["labels"], list(record["assignment"].values())) == (labels, record["x"])
    assert run(f"solve q.json --solution {output}")["solution"]["value"] == record["value"]
