"""A solve that stops, however it does, goes on from its file and claims nothing false."""

import hashlib
import json
import logging
import math
import os
import signal
import subprocess
import sys
import time
from itertools import pairwise, product
from pathlib import Path

import numpy as np
import pytest

from bqpgap import Problem, solve
from bqpgap._base import files
from bqpgap._cli import main
from bqpgap._cluster import coordinator, dispatch, task
from bqpgap._core import solver
from bqpgap._solver import checkpoint
from released.checkpoints import FOLDER, PROBLEMS
from solve_cases import CONSTRAINTS, check_solved, check_valid, make_case, random_graph, spin_glass


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.checkpoint"


def read(path):
    return json.loads(path.read_bytes().split(b"\n", 2)[2])


def write(path, fields, version=1):
    """By the docs alone."""
    heading, body = f"bqpgap checkpoint {version}\n", json.dumps(fields)
    path.write_text(f"{heading}{hashlib.sha256((heading + body).encode()).hexdigest()}\n{body}")


@pytest.fixture
def cut_short(monkeypatch):
    """A solve that works on so many subproblems, and stops while one more is lent out."""
    monkeypatch.setattr(coordinator, "LOCAL_BUDGET", -1.0)
    monkeypatch.setattr(task, "SEARCH_LIMIT", 0.0)
    monkeypatch.setattr(coordinator, "check_client", lambda _: None)

    def coordinate(steps, engines, handover):
        dispatcher = dispatch.Dispatcher(handover, engines)
        for step in range(steps + 1):
            for ticket, work in dispatcher.tasks(1, 0, 0):
                if step < steps:
                    dispatcher.accept(ticket, task.run_task(work._replace(seconds=0)))

    monkeypatch.setattr(coordinator, "coordinate", coordinate)
    return lambda problem, steps, **settings: solve(problem, client=steps, **settings)


@pytest.mark.parametrize("constraints", CONSTRAINTS)
def test_slices_end_at_the_optimum_of_brute_force(path, cut_short, constraints):
    objectives = ["integer", "real", "decimal", "real penalty", "disconnected", "tiny"]
    stops = 0
    for objective, seed in product(objectives, [2, 3]):
        case = make_case(objective, constraints, 11, seed)
        slices = [cut_short(case.problem, k, gap=g, checkpoint=path) for k, g in SLICES]
        slices.append(solve(case.problem, threads=seed - 1, checkpoint=path))
        for before, after in pairwise(slices):
            check_valid(case, before)
            assert case.sign * before.bound <= case.sign * after.bound
            assert case.sign * before.value >= case.sign * after.value
        check_solved(case, slices[-1])
        stops += sum(result.status == "interrupted" for result in slices)
        path.unlink()
    assert stops > 5


SLICES = (0, 0), (1, 0), (2, 0.1), (1, 0), (1, 0.01)


def test_slices_repeat_no_subproblem(path, cut_short):
    problem = random_graph(45)
    whole = cut_short(problem, 10**4)
    slices = [cut_short(problem, 5, checkpoint=path)]
    while slices[-1].status != "optimal" and len(slices) < whole.subproblems:
        slices.append(cut_short(problem, 5, checkpoint=path))
    assert slices[-1].bound == whole.bound
    assert len(slices) > 3
    assert sum(result.subproblems for result in slices) <= 1.3 * whole.subproblems
    again = solve(problem, checkpoint=path)
    assert (again.status, again.value, again.subproblems) == ("optimal", whole.value, 0)


def test_workers_and_later_runs_search_as_the_root_did(path, cut_short, monkeypatch):
    """Left to itself, a node with no warm start may take triangles, for a far larger search."""
    monkeypatch.setattr(task, "SEARCH_LIMIT", 1.0)
    for problem in (random_graph(120, seed) for seed in (2, 0, 3, 4)):
        first = cut_short(problem, 2, checkpoint=path)
        if read(path)["searches"][0]["mode"] == 1:
            break
        path.unlink()
    assert path.exists()
    second, whole = cut_short(problem, 10**4, checkpoint=path), solve(problem, threads=1)
    assert second.bound == whole.bound
    assert first.nodes + second.nodes < 1.5 * whole.nodes


def test_lent_nodes_tell_the_time_left(cut_short):
    result = cut_short(random_graph(150), 4)
    assert result.status == "interrupted"
    assert result.time_left > 10 * result.seconds


def test_the_penalised_form_ends_a_search_whose_nodes_are_lent(monkeypatch):
    held = []

    def coordinate(_client, _engines, handover):
        """Claims a long stretch of work, and then keeps the root."""
        handover.take_back(*handover.lend(1), 0, 0, 1e12, [])
        held.append(handover.lend(1))
        while not handover.should_stop():
            time.sleep(0.001)

    monkeypatch.setattr(coordinator, "LOCAL_BUDGET", -1.0)
    monkeypatch.setattr(coordinator, "check_client", lambda _: None)
    monkeypatch.setattr(coordinator, "coordinate", coordinate)
    problem = random_graph(40).subject_to(np.ones(40), 10)
    result = solve(problem, client="none", time_limit=30)
    assert held
    assert (result.status, result.value) == ("optimal", solve(problem).value)


def open_nodes(search):
    """Each as {i: (j, s)}, for y_i = s * y_j."""
    lists = (search["shared"] + relations for _, _, relations in search["open"])
    return [{i: (j, s) for i, j, s in zip(*[iter(flat)] * 3, strict=True)} for flat in lists]


def lies_in(node, other):
    def literal(i, sign):
        return literal(node[i][0], sign * node[i][1]) if i in node else (i, sign)

    return all(literal(i, 1) == literal(j, s) for i, (j, s) in other.items())


@pytest.mark.parametrize("threads", [1, 3])
def test_no_save_misses_a_node_in_flight(path, monkeypatch, threads):
    """The children of a node that one save missed would come from nowhere in the next."""
    saves, replace = [], files.replace

    def keep(*arguments):
        replace(*arguments)
        saves.extend(map(open_nodes, read(path)["searches"]))
        if sum(len(nodes) > 1 for nodes in saves) == 8:
            raise KeyboardInterrupt

    monkeypatch.setattr(files, "replace", keep)
    monkeypatch.setattr(checkpoint, "SAVE_SECONDS", 0.0)
    monkeypatch.setattr(checkpoint, "SAVING_SHARE", math.inf)
    monkeypatch.setattr(sys.modules["bqpgap._solver.solve"], "ENGINES", ["cycles"])
    with pytest.raises(KeyboardInterrupt):
        solve(spin_glass(8, 3), threads=threads, time_limit=30, checkpoint=path)
    for before, after in pairwise(saves):
        assert all(any(lies_in(node, parent) for parent in before) for node in after)


def test_what_a_gap_closed_is_searched_again_for_a_smaller_one(path, cut_short):
    problem = random_graph(45)
    assert cut_short(problem, 10**4, gap=0.01, checkpoint=path).status == "bounded"
    assert cut_short(problem, 1, checkpoint=path).status == "interrupted"
    assert solve(problem, checkpoint=path).bound == solve(problem).value


def test_a_run_with_a_gap_does_not_cost_the_progress_of_one_without(path, cut_short):
    problem = random_graph(45)
    cut_short(problem, 3, checkpoint=path)
    (exact,) = read(path)["searches"]
    assert cut_short(problem, 10**4, gap=0.003, checkpoint=path).subproblems > 0
    assert exact in read(path)["searches"]


@pytest.mark.parametrize("gap", [0.0, 0.3])
def test_a_low_cutoff_hides_no_better_point(path, cut_short, gap):
    """The file is true: nothing is below the cutoff. But its point is poor, and nothing is open."""
    problem = random_graph(45)
    cut_short(problem, 1, checkpoint=path)
    fields = read(path)
    (search,) = fields["searches"]
    search.update(x="+" * search["variables"], open=[], gap=gap.hex(), cutoff=(-1e4).hex())
    write(path, {**fields, "x": None, "bound": "-inf"})
    result = solve(problem, checkpoint=path)
    assert (result.status, result.value) == ("optimal", solve(problem).value)


def test_the_search_of_another_presolve_is_kept_but_not_applied(path, cut_short):
    problem = random_graph(45)
    first = cut_short(problem, 8, checkpoint=path)
    fields = read(path)
    fields["searches"][0].update(fingerprint="0" * 64, open=[])
    write(path, fields)
    second = cut_short(problem, 1, checkpoint=path)
    assert (second.status, second.bound, second.value) == ("interrupted", first.bound, first.value)
    assert fields["searches"][0] in read(path)["searches"]


def test_the_nodes_of_an_engine_that_is_gone_are_searched_by_another(path, cut_short):
    problem = random_graph(45)
    cut_short(problem, 8, checkpoint=path)
    fields = read(path)
    fields["searches"][0].update(leader="abacus", added_later=1)
    write(path, fields)
    assert solve(problem, checkpoint=path).bound == solve(problem).value


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_files_of_each_release_open(path, name):
    problem = PROBLEMS[name]()
    optimum = solve(problem).value
    stored_files = sorted(FOLDER.glob(f"{name}-*.checkpoint"))
    assert stored_files
    for stored in stored_files:
        path.write_bytes(stored.read_bytes())
        start = solve(problem, time_limit=0, checkpoint=path)
        assert problem._sign * start.bound >= float.fromhex(read(stored)["bound"]) > -math.inf
        assert start.x is not None
        result = solve(problem, checkpoint=path)
        assert (result.status, result.value) == ("optimal", optimum)


def test_the_fingerprint_is_the_one_of_the_docs():
    problem = Problem.from_ising({1: 2**60 + 1}, {(0, 1): -3}, 5).subject_to([[1, -1]], [0])
    terms = [0, 1, -3, 0, 1, 2, 2**60, 1, 0, 2, 2, 5, 0]
    numbers = np.array([2, 0, 0, *terms, 1, 0, 1, 2e-12, 0, 1, -1], "<f8")
    assert solver.fingerprint(problem._core) == hashlib.sha256(numbers).hexdigest()


def check_refused(path, problem, cause):
    before = path.read_bytes()
    with pytest.raises(ValueError, match=f"checkpoint .*run.checkpoint {cause}"):
        solve(problem, checkpoint=path)
    assert path.read_bytes() == before
    assert os.listdir(path.parent) == [path.name]


def test_a_file_of_another_problem_is_refused(path):
    Q = np.random.default_rng(0).integers(-9, 10, (8, 8))
    solve(Problem(Q), checkpoint=path)
    assert solve(Problem(Q.T), checkpoint=path).status == "optimal"
    check_refused(path, Problem(Q[1:, 1:]), "belongs to another problem, with 8 variables, not 7")
    for other in (
        Problem(Q, maximize=True),
        Problem(Q, offset=2.0**-80),
        Problem(Q[::-1, ::-1]),
        Problem.from_qubo(Q),
        Problem(Q).subject_to(np.ones(8), 0),
        Problem(Q).subject_to_quadratic(Q, "<=", 0),
    ):
        check_refused(path, other, "belongs to another problem")


def test_a_cut_or_a_changed_byte_is_refused(path, cut_short):
    problem = random_graph(30)
    cut_short(problem, 1, checkpoint=path)
    whole = path.read_bytes()
    for place in [*range(90), *range(90, len(whole), 20), len(whole) - 1]:
        path.write_bytes(whole[:place])
        check_refused(path, problem, "is damaged" if place else "is empty")
        path.write_bytes(whole[:place] + bytes([whole[place] ^ 1]) + whole[place + 1 :])
        check_refused(path, problem, "is damaged" if place >= 18 else "is not a checkpoint")


def test_fields_that_make_no_sense_are_refused(path, cut_short):
    problem = random_graph(30)
    cut_short(problem, 1, checkpoint=path)
    fields = read(path)
    write(path, fields, version=2)
    check_refused(path, problem, "has the format 2, which needs a later release")
    changes = [{"x": "+"}, {"x": 3}, {"bound": "nan"}, {"searches": [{}]}, {"searches": None}]
    for search in {"shared": [0, 99, 1]}, {"shared": [0, 1]}, {"open": [["0x0", 0, [0, 1, 2]]]}:
        changes.append({"searches": [fields["searches"][0] | search]})
    for change in changes:
        write(path, fields | change)
        check_refused(path, problem, "is damaged")


def test_a_bad_path_is_refused_before_any_work(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    causes = {
        3: "must be a path, not int",
        "": "must be a path",
        tmp_path: "is a folder",
        tmp_path / "pipe": "is not a regular file",
        tmp_path / "no" / "file": "is not a folder that can be written to",
    }
    for name, cause in causes.items():
        with pytest.raises(ValueError, match=cause):
            solve(random_graph(200), checkpoint=name)


def test_a_full_disk_costs_neither_the_result_nor_the_file(path, monkeypatch, caplog):
    def full(_):
        raise OSError(28, "No space left on device")

    problem = spin_glass(4, 2)
    solve(problem, time_limit=0, checkpoint=path)
    before = path.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    with caplog.at_level(logging.WARNING):
        assert solve(problem, checkpoint=path).status == "optimal"
    assert "No space left" in caplog.text
    assert (path.read_bytes(), os.listdir(path.parent)) == (before, [path.name])


SAVING_OFTEN = """
import sys, bqpgap._cli
from bqpgap._solver import checkpoint
checkpoint.SAVE_SECONDS, checkpoint.SAVING_SHARE = 0, 1
sys.exit(bqpgap._cli.main())
"""


@pytest.mark.parametrize(
    ("number", "status"), [(signal.SIGKILL, -9), (signal.SIGTERM, 143), (signal.SIGINT, 130)]
)
def test_the_command_goes_on_after_a_signal(path, capsys, number, status):
    edges = np.argwhere(np.triu(np.random.default_rng(0).random((200, 200)) < 0.5, 1)) + 1
    graph = path.with_name("graph")
    graph.write_text(f"200 {len(edges)}\n" + "".join(f"{i} {j} 1\n" for i, j in edges))
    line = ["solve", str(graph), "--checkpoint", str(path), "--json", "--threads", "1"]
    command = [sys.executable, "-c", SAVING_OFTEN, *line]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None and not (path.exists() and read(path)["searches"]):
            time.sleep(0.01)
        bound = -float.fromhex(read(path)["bound"])
        process.send_signal(number)
        printed = process.stdout.read()
    assert process.returncode == status
    assert main([*line, "--time-limit", "0"]) == 0
    resumed = json.loads(capsys.readouterr().out)
    assert 0 < resumed["value"] < resumed["bound"] <= bound < math.inf
    if printed:
        assert all(resumed[key] == json.loads(printed)[key] for key in ("bound", "value"))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("graph graph --checkpoint run", "--checkpoint goes with one FILE"),
        ("graph --checkpoint graph", "would overwrite"),
        ("graph --checkpoint run --output run", "would overwrite"),
        ("graph --checkpoint notes", "checkpoint notes is not a checkpoint"),
    ],
)
def test_the_command_overwrites_no_other_file(tmp_path, monkeypatch, capsys, line, cause):
    monkeypatch.chdir(tmp_path)
    for name in "graph", "notes":
        Path(name).write_text("2 1\n1 2 1\n")
    assert main(["solve", *line.split()]) == 2
    assert cause in capsys.readouterr().err
    assert [file.read_text() for file in tmp_path.iterdir()] == ["2 1\n1 2 1\n"] * 2
