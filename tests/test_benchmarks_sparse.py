"""The suite's sparse sections: the forms that they hand out, and small runs. Nothing is timed."""

import importlib
import importlib.util
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import bqpgap
from oracle import cube

BENCHMARKS = Path(__file__).resolve().parents[1] / "benchmarks"

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the suite needs POSIX processes")


@pytest.fixture
def suite(monkeypatch):
    monkeypatch.syspath_prepend(BENCHMARKS)
    names = "ising rows sections.sparse peers.sparse_worker"
    modules = {n.rpartition(".")[2]: importlib.import_module(f"suite.{n}") for n in names.split()}
    return SimpleNamespace(**modules)


def run(*arguments):
    command = [sys.executable, BENCHMARKS / "run.py", *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=120)


@pytest.fixture
def data(tmp_path):
    """A folder for --data, whose one graph is a pentagon."""
    for folder in "library", "instances/t3g":
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / "library/index.csv").write_text("path,value\n")
    (tmp_path / "instances/t3g/t3g7_0").write_text("5 5\n1 2 3\n2 3 3\n3 4 3\n4 5 3\n1 5 6\n")
    (tmp_path / "instances/index.csv").write_text("path,format,optimum\nt3g/t3g7_0,rudy,15\n")
    (tmp_path / "workloads.py").write_text(
        "from types import SimpleNamespace\n"
        "def torus(rng, *_): return SimpleNamespace(Q=rng.integers(-9, 9, (6, 6)), offset=2)\n"
    )
    return tmp_path


@pytest.mark.parametrize("kind", ["quadratic", "qubo", "ising", "maxcut"])
def test_a_shuffled_copy_has_the_values_of_the_original(suite, kind):
    rng = np.random.default_rng(0)
    Q, c = 3 * rng.integers(-4, 5, (5, 5)), 3 * rng.integers(-4, 5, 5)
    problem = {
        "quadratic": bqpgap.Problem(Q, c, 7),
        "qubo": bqpgap.Problem.from_qubo(Q, 7, maximize=True),
        "ising": bqpgap.Problem.from_ising(c, Q, 7),
        "maxcut": bqpgap.Problem.from_maxcut(np.triu(Q, 1) + np.triu(Q, 1).T),
    }[kind]
    shuffle = suite.ising.Shuffle.of(5, (1, 0))
    model = shuffle.apply(suite.ising.Ising.of(problem))
    integers, unit = model.in_integers()
    for spins in cube(5):
        value = problem._sign * problem.evaluate(problem._from_spins(shuffle.undo(spins)))
        assert model.problem().evaluate(spins) == value
        assert unit * integers.problem().evaluate(spins) + model.constant == value


def test_the_width_of_a_clique_is_one_less_than_its_size(suite):
    worker, edges = suite.sparse_worker, np.column_stack(np.triu_indices(6, 1))
    clique = worker.Model(edges, np.ones(15), np.zeros(6))
    assert [worker.is_wider_than(clique, width) for width in (4, 5)] == [True, False]


def test_the_kernels_rate_comes_only_from_a_solve_by_elimination_alone(suite):
    def row(family, solver, count, note=""):
        names = "sparse", family, family, 0, solver
        return suite.rows.Row(1, *names, "ok", 2, count=count, note=note)

    rows = [row("a", "solve", 10, "elimination"), row("b", "solve", 99, "cycles, elimination")]
    figures = suite.sparse.figures([*rows, row("machine", "registers", 40)])
    assert [f.measured for f in figures] == ["5 on a", "20; elimination has 25% of it"]


def test_a_run_checks_each_copy_against_the_record(suite, data):
    common = "--out", data / "out", "--quick", "--only", "sparse", "--data", data
    done = run(*common, "--shuffles", "2", "--cases", "t3g7_*", "torus-30")
    assert (done.returncode, done.stderr) == (1, "")
    rows = suite.rows.read_rows(data / "out")
    # This torus is not the one on record.
    expected = 2 * [("t3g7_0", "ok")] + 2 * [("torus-30.1", "wrong")]
    assert [(row.instance, row.status) for row in rows] == expected
    assert "no case is named torus-31" in run(*common, "--cases", "torus-31").stderr


def test_without_the_data_a_run_says_why_it_skips(tmp_path):
    done = run("--out", tmp_path, "--quick", "--only", "sparse_peers")
    assert done.returncode == 0
    assert "no folder was given with --data" in (tmp_path / "report.md").read_text()


def test_a_peer_that_is_installed_agrees_and_one_that_hangs_is_ended(suite, data):
    (data / "sms").write_text("#!/bin/sh\nexec sleep 60\n")
    (data / "sms").chmod(0o755)
    done = run(
        *("--out", data / "out", "--quick", "--only", "sparse_peers", "--data", data),
        *("--cases", "torus-30", "--seed", "2", "--sms", data / "sms", "--peers", "sms", "scip"),
    )
    assert (done.returncode, done.stderr) == (0, "")
    statuses = {row.solver: row.status for row in suite.rows.read_rows(data / "out")}
    scip = "ok" if importlib.util.find_spec("pyscipopt") else "skipped"
    assert statuses == {"solve": "ok", "SMS": "unfinished", "SCIP": scip}
