"""The suite's sections on rows: the copies that they hand out, and small runs. Nothing is timed."""

import importlib
import importlib.util
import os
from types import SimpleNamespace

import numpy as np
import pytest

import bqpgap
from oracle import cube
from test_benchmarks_sparse import BENCHMARKS, run

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the suite needs POSIX processes")

MODEL = """min: -3 x1 +2 x2 -4 x3 +5 x1 x3 -2 x2 x4 +1 x4 -1 x5;
+1 x1 +1 x2 +1 x3 +1 x4 +1 x5 = 3;
+2 x1 -1 x4 >= 0;
-1 x1 x5 -1 x2 x3 >= 0;
"""


@pytest.fixture
def suite(monkeypatch):
    monkeypatch.syspath_prepend(BENCHMARKS)
    names = "polynomials rows sections.constrained sections.constrained_peers"
    modules = {n.rpartition(".")[2]: importlib.import_module(f"suite.{n}") for n in names.split()}
    return SimpleNamespace(**modules)


@pytest.fixture
def data(tmp_path):
    """A folder for --data that has one model twice, and a false value on record for the second."""
    (tmp_path / "library/qplib_linear").mkdir(parents=True)
    for name in "true", "false":
        (tmp_path / f"library/qplib_linear/{name}.opb").write_text(MODEL)
    index = "path,value\nqplib_linear/true.opb,-2\nqplib_linear/false.opb,-3\n"
    (tmp_path / "library/index.csv").write_text(index)
    (tmp_path / "workloads.py").write_text("")
    return tmp_path


def test_a_shuffled_copy_has_the_values_and_the_feasible_points_of_the_original(suite, data):
    original = bqpgap.read(data / "library/qplib_linear/true.opb")
    model = suite.polynomials.Polynomials.shuffled(original, (1, 0))
    copy = model.problem()
    assert model.places != sorted(model.places)
    for x in np.maximum(cube(5), 0):
        assert copy.evaluate(x) == original.evaluate(model.undo(x))
        assert copy.is_feasible(x) == original.is_feasible(model.undo(x))


def test_a_run_checks_each_answer_against_the_record(data):
    common = "--out", data / "out", "--quick", "--only", "rows", "--data", data
    done = run(*common, "--jobs", "2", "--cases", "true", "false")
    assert (done.returncode, done.stderr) == (1, "")
    assert "best known value reached | 1 of 2 " in (data / "out/report.md").read_text()


def test_the_peers_that_are_installed_agree(suite, data):
    common = "--out", data / "out", "--quick", "--only", "rows_peers", "--data", data
    done = run(*common, "--cases", "true", "--peers", "scip", "highs", "biqcrunch")
    assert (done.returncode, done.stderr) == (0, "")
    statuses = {row.solver: row.status for row in suite.rows.read_rows(data / "out")}
    scip = "ok" if importlib.util.find_spec("pyscipopt") else "skipped"
    assert statuses == {"solve": "ok", "SCIP": scip, "HiGHS": "ok", "BiqCrunch": "skipped"}


def test_a_peer_is_compared_on_what_it_took_and_pays_the_limit_for_what_it_left_open(suite):
    def row(instance, solver, status, seconds):
        names = "rows_peers", instance, instance, 0, solver, status
        return suite.rows.Row(1, *names, seconds, limit=7, peer=solver.removeprefix("solve"))

    ours = [row("a", "solve", "ok", 3), row("b", "solve", "ok", 0), row("c", "solve", "ok", 5)]
    theirs = [row("a", "P", "ok", 1), row("b", "P", "unfinished", 6), row("c", "P", "skipped", 0)]
    measured = [figure.measured for figure in suite.constrained_peers.figures(ours + theirs)]
    assert measured == ["2 against 1, of 2", "1 s against 3 s", "a", "b, c"]
