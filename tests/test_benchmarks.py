"""The benchmark suite's checks and arithmetic, and a small run of it. Nothing here is timed."""

import dataclasses
import importlib
import math
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import bqpgap
from bqpgap._cluster import coordinator, dispatch, task
from oracle import cube, cycle

BENCHMARKS = Path(__file__).resolve().parents[1] / "benchmarks"

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the suite needs POSIX processes")


@pytest.fixture
def suite(monkeypatch):
    monkeypatch.syspath_prepend(BENCHMARKS)
    names = "compare figures forms generators instances judges rows simulation trial"
    return SimpleNamespace(**{n: importlib.import_module(f"suite.{n}") for n in names.split()})


def run(*arguments):
    command = [sys.executable, BENCHMARKS / "run.py", *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=300)


def row(suite, solver, status, seconds):
    return suite.rows.Row(1, "exact", "g", "g.0", 5, solver, status, seconds)


@pytest.mark.parametrize("family", ["pm1d", "be8"])
def test_every_form_for_a_peer_has_the_problems_own_values(suite, family):
    problem = suite.generators.standard(family, 6).problem
    forms = suite.forms.Forms.of(problem)
    for sides in cube(len(forms.weights), (0, 1)):
        cut = sum(w for i, j, w in forms.edges if sides[i] != sides[j])
        assert forms.objective_of_cut(cut) == problem.evaluate(forms.point_of_cut(sides))
    subproblem = forms.subproblem(dict(enumerate(problem.domain)))
    for rest in cube(4):
        assert subproblem.evaluate(rest) == problem.evaluate(problem._from_spins([-1, 1, *rest]))


def test_a_seed_names_one_instance(suite):
    first, again, other = (suite.generators.standard("w05", 12, seed).problem for seed in (0, 0, 1))
    values = [[p.evaluate(x) for x in cube(12)[::400]] for p in (first, again, other)]
    assert values[0] == values[1] != values[2]


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({}, None),
        ({"bound": math.nextafter(4, 0)}, "passes the known value"),
        ({"value": 2.0, "x": np.array([1, -1, 1, 1, 1])}, "calls 2.0 optimal"),
        ({"x": np.ones(5)}, "is worth 0"),
        ({"value": 5.0, "bound": 5.0, "x": None, "finished": False}, "passes the proven optimum"),
    ],
)
def test_the_judge_catches_each_kind_of_wrong_answer(suite, changes, fault):
    pentagon = suite.instances.Instance("c5", "c", bqpgap.Problem.from_maxcut(cycle(5)), 4.0, True)
    right = suite.trial.Answer(value=4.0, bound=4.0, x=np.array([1, -1, 1, -1, 1]))
    trial = suite.trial.Trial(pentagon, suite.trial.Contender("solve", None), None)
    outcome = suite.trial.Outcome(trial, "ok", dataclasses.replace(right, **changes))
    verdict = suite.judges.optimum(outcome, [outcome])
    assert verdict is None if fault is None else fault in verdict


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        ("ok", "ok", ["4 times"]),
        ("ok", "unfinished", ["more than 4 times"]),
        ("unfinished", "ok", ["less than 4 times"]),
        ("wrong", "ok", []),
    ],
)
def test_a_ratio_counts_only_checked_answers_and_admits_a_time_limit(suite, ours, theirs, expected):
    rows = [row(suite, "solve", ours, 2), row(suite, "peer", theirs, 8)]
    assert [f.measured for f in suite.figures.speedup("", rows, "solve", "peer")] == expected


@pytest.mark.parametrize(
    ("status", "seconds", "found"), [("ok", 1.1, 0), ("ok", 2, 1), ("unfinished", 1, 1)]
)
def test_a_regression_is_a_worse_status_or_a_clearly_longer_time(suite, status, seconds, found):
    old, new = [row(suite, "solve", "ok", 1)], [row(suite, "solve", status, seconds)]
    assert len(list(suite.compare.regressions(suite.compare.shared_trials(old, new)))) == found


def test_the_simulated_clock_counts_every_task_and_its_overhead(suite, monkeypatch):
    monkeypatch.setattr(coordinator, "LOCAL_BUDGET", -1.0)
    monkeypatch.setattr(task, "SEARCH_LIMIT", 0.0)
    monkeypatch.setattr(dispatch, "LONG_TASK_SECONDS", 0.0)
    problem, hour = suite.generators.standard("g05", 45).problem, 3600

    def simulate(workers, serial, latency):
        simulation = suite.simulation.Simulation(
            workers, suite.simulation.Overhead(serial, latency)
        )
        assert simulation.solve(problem).bound == bqpgap.solve(problem).value
        return round(simulation.seconds / hour), len(simulation.tasks)

    hours, tasks = simulate(1, hour, hour)
    assert hours == 2 * tasks > 10
    hours, tasks = simulate(64, hour, 0)
    assert hours == tasks
    hours, tasks = simulate(64, 0, hour)
    assert math.log2(tasks) - 1 < hours < tasks / 2


def test_a_run_checks_an_index_and_a_second_run_adds_to_it(suite, tmp_path):
    (tmp_path / "tiny").mkdir()
    for name in "right", "wrong":
        (tmp_path / "tiny" / name).write_text("3 2\n1 2 5\n2 3 -2\n")
    (tmp_path / "index.csv").write_text(
        "path,format,sense,optimum,optimum_is_proven\n"
        "tiny/right,rudy,max,5,yes\ntiny/wrong,rudy,max,6,yes\ntiny/missing,rudy,max,,\n"
    )
    out = tmp_path / "out"
    common = "--out", out, "--instances", tmp_path, "--resume"
    first = run(*common, "--only", "index", "--jobs", "2")
    assert (first.returncode, first.stderr) == (1, "")
    second = run(*common, "--quick", "--only", "biqbin", "index", "--match", "*/right")
    assert (second.returncode, second.stderr) == (0, "")
    rows = suite.rows.read_rows(out)
    statuses = {row.instance: row.status for row in rows if row.run == 1}
    assert statuses == {"tiny/right": "ok", "tiny/wrong": "wrong", "tiny/missing": "failed"}
    assert {(row.solver, row.status) for row in rows if row.run == 2} == {
        ("solve", "ok"),
        ("BiqBin", "skipped"),
        ("MADAM", "skipped"),
    }
    assert {row.section for row in rows if row.run == 2} == {"biqbin"}
    assert "1 of 3" in (out / "report.md").read_text()


def test_a_section_takes_its_own_limit_before_the_common_one(suite, tmp_path):
    common = "--quick", "--out", tmp_path, "--peers", "none", "--time-limit", "7"
    assert run(*common, "--only", "sdp", "biqbin", "--limits", "biqbin=9").returncode == 0
    limits = {(row.section, row.limit) for row in suite.rows.read_rows(tmp_path)}
    assert limits == {("sdp", 7), ("biqbin", 9)}
    for wrong, cause in ("sdq=1", "no section named sdq"), ("sdp=0", "a positive number"):
        assert cause in run(*common, "--limits", wrong).stderr


def test_a_recorded_time_is_scaled_by_the_yardstick_and_labelled(suite):
    recorded = importlib.import_module("suite.peers.recorded")
    yardstick = row(suite, "searches.optimum", "ok", 2 * recorded.YARDSTICK_SECONDS)
    names = "be120.8/be120.8.1.sparse", "be120.8/be120.8.2.sparse"
    solves = [dataclasses.replace(row(suite, "solve", "ok", 1), instance=name) for name in names]
    (scaled,) = recorded.rescaled(solves, yardstick)
    assert (scaled.instance, scaled.seconds) == (names[0], 2 * recorded.SECONDS["be120.8.1"])
    assert "rescaled" in scaled.solver
