"""`solve` on real worker processes on loopback."""

import importlib
import logging
import math
import os
import signal
import subprocess
import sys
import threading
import time
from itertools import product

import numpy as np
import pytest

import bqpgap
from bqpgap import Problem, solve
from bqpgap._cluster import coordinator, dispatch, task
from solve_cases import CONSTRAINTS, check_solved, make_case, random_graph, spin_glass

distributed = pytest.importorskip("distributed")

LOOPBACK = {
    "host": "127.0.0.1",
    "scheduler_port": 0,
    "dashboard_address": "127.0.0.1:0",
    "scheduler_kwargs": {"dashboard": False},
}


@pytest.fixture(scope="module")
def client():
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **LOOPBACK) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        client.run(solve, random_graph(5))
        yield client


@pytest.fixture
def tasks(monkeypatch, caplog):
    """Makes even small problems into many tasks. Returns (number, seconds) of each."""
    monkeypatch.setattr(coordinator, "LOCAL_BUDGET", -1.0)
    monkeypatch.setattr(dispatch, "SHORT_TASK_SECONDS", 0.0)
    monkeypatch.setattr(dispatch, "LONG_TASK_SECONDS", 0.05)
    monkeypatch.setattr(task, "SEARCH_LIMIT", 0.0)
    caplog.set_level(logging.DEBUG, "bqpgap")
    return lambda: [record.args for record in caplog.records if record.msg.startswith("task ")]


def busy_workers(client):
    counts = client.run(lambda dask_worker: dask_worker.state.executing_count)
    return [address for address, count in counts.items() if count]


def once_busy(client, action):
    """Calls `action` with a worker's address from another thread, when that runs a task."""

    def watch():
        for _ in range(1000):
            if busy := busy_workers(client):
                return action(busy[0])
            time.sleep(0.02)

    thread = threading.Thread(target=watch)
    thread.start()
    return thread


def check_nothing_stays(client):
    scheduler = client.cluster.scheduler
    for _ in range(1000):
        if not scheduler.tasks:
            break
        time.sleep(0.01)
    assert not scheduler.tasks
    assert not client.list_datasets()


def check_stopped(client, problem, result, status):
    assert result.status == status
    assert problem.evaluate(result.x) == result.value < result.bound <= result.sdp_bound
    # The tasks would run for minutes, so only stopping them lets these start.
    for address in client.nthreads():
        client.submit(int, workers=[address], pure=False).result(timeout=20)
    assert not busy_workers(client)
    check_nothing_stays(client)


@pytest.mark.parametrize("constraints", CONSTRAINTS)
def test_workers_find_the_optimum_of_brute_force(client, tasks, constraints):
    for objective, seed in product(["integer", "real", "decimal", "real penalty"], [2, 3]):
        case = make_case(objective, constraints, 11, seed)
        check_solved(case, solve(case.problem, client=client))
    assert tasks()


def test_a_tree_of_tasks_proves_the_optimum_with_a_valid_bound_throughout(client, tasks):
    problem = random_graph(40)
    optimum = solve(problem).value
    result = solve(problem, client=client)
    assert (result.status, result.value, result.bound) == ("optimal", optimum, optimum)
    assert (result.history[:, 1] >= optimum).all()
    assert result.subproblems >= len(tasks()) > 2
    assert all(seconds > 0 for _, seconds in tasks())


def test_each_component_is_searched_in_turn(client, tasks):
    Q = np.random.default_rng(0).integers(-9, 10, (2, 20, 20))
    problem = Problem(np.block([[Q[0], 0 * Q[0]], [0 * Q[1], Q[1]]]))
    result = solve(problem, client=client)
    assert result.bound == result.value == sum(solve(Problem(block)).value for block in Q)
    assert sum(number == 1 for number, _ in tasks()) == 2


def test_a_gap_ends_the_search_on_the_workers(client, tasks):
    problem = random_graph(50)
    result = solve(problem, gap=0.01, client=client)
    assert result.status == "bounded"
    assert result.value <= solve(problem).value <= result.bound <= 1.01 * result.value
    assert tasks()


def test_an_easy_problem_never_leaves_this_machine(client):
    before = client.cluster.scheduler.n_tasks
    assert solve(random_graph(30), client=client).status == "optimal"
    assert client.cluster.scheduler.n_tasks == before


@pytest.mark.parametrize("engine", ["elimination", "cycles", "lifted"])
def test_each_engine_searches_on_the_workers(client, tasks, monkeypatch, engine):
    problem = {
        "elimination": spin_glass(8, 2),
        "cycles": spin_glass(5, 3),
        "lifted": random_graph(40).subject_to(np.ones(40), 10),
    }[engine]
    optimum, coordinate = solve(problem).value, coordinator.coordinate

    def split_first(client, engines, handover):
        """Into eight, since each engine would close so small a root at once."""
        ticket, root = handover.lend(1)
        n, signs = root["variables"], product([1, -1], repeat=3)
        eighths = [(-math.inf, 3, [0, n, a, 1, 2, b, 3, n, c], math.inf) for a, b, c in signs]
        handover.take_back(ticket, root | {"open": eighths, "leader": engine}, 0, 0, 0, [])
        coordinate(client, engines, handover)

    monkeypatch.setattr(coordinator, "coordinate", split_first)
    monkeypatch.setattr(task, "SEARCH_LIMIT", 1.0)
    monkeypatch.setattr(importlib.import_module("bqpgap._solver.solve"), "ENGINES", [engine])
    result = solve(problem, client=client)
    assert (result.status, result.value, result.engines) == ("optimal", optimum, (engine,))
    assert len(tasks()) >= 2


def test_a_checkpoint_moves_between_threads_and_the_cluster(client, tasks, monkeypatch, tmp_path):
    def interrupt_after_three(*arguments):
        if len(tasks()) >= 3:
            raise coordinator._SchedulerLostError
        return dispatch_tasks(*arguments)

    problem, path, copy = random_graph(60), tmp_path / "run", tmp_path / "copy"
    dispatch_tasks = dispatch.Dispatcher.tasks
    with monkeypatch.context() as patch:
        patch.setattr(dispatch, "task_seconds", lambda *_: 0.0)
        patch.setattr(dispatch.Dispatcher, "tasks", interrupt_after_three)
        first = solve(problem, client=client, checkpoint=path)
    assert first.status == "interrupted"
    copy.write_bytes(path.read_bytes())
    assert solve(problem, threads=1, time_limit=0, checkpoint=copy).bound == first.bound
    on_threads = solve(problem, threads=2, checkpoint=path)
    on_workers = solve(problem, client=client, checkpoint=copy)
    assert first.bound > on_threads.bound == on_workers.bound == solve(problem).value


@pytest.mark.parametrize("seen_by_census", [True, False])
def test_a_worker_with_another_version_is_refused(client, tasks, monkeypatch, seen_by_census):
    def pretend(version):
        __import__("bqpgap").__version__ = version

    changed = sorted(client.nthreads())[: 1 if seen_by_census else 2]
    if not seen_by_census:
        monkeypatch.setattr(coordinator.Census, "_approve", lambda *_: None)
    client.run(pretend, "0.0.7", workers=changed)
    try:
        with pytest.raises(ValueError, match=r"has bqpgap 0\.0\.7, but") as caught:
            solve(random_graph(40), client=client)
    finally:
        client.run(pretend, bqpgap.__version__)
    assert any(worker in str(caught.value) for worker in changed)
    assert not tasks()
    check_nothing_stays(client)


def test_a_time_limit_leaves_no_task_running(client, tasks, monkeypatch):
    monkeypatch.setattr(dispatch, "LONG_TASK_SECONDS", 300.0)
    monkeypatch.setattr(dispatch, "ELAPSED_SHARE", 300.0)
    problem = random_graph(150)
    before = client.cluster.scheduler.n_tasks
    check_stopped(client, problem, solve(problem, client=client, time_limit=1.5), "time_limit")
    assert client.cluster.scheduler.n_tasks > before


def test_ctrl_c_leaves_no_task_running(client, tasks, monkeypatch):
    monkeypatch.setattr(dispatch, "task_seconds", lambda *_: 300.0)
    problem = random_graph(150)
    watcher = once_busy(client, lambda _: os.kill(os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt) as caught:
        solve(problem, client=client, time_limit=60)
    watcher.join()
    check_stopped(client, problem, caught.value.result, "interrupted")


def test_an_error_in_a_task_reaches_the_caller(client, tasks, monkeypatch):
    monkeypatch.setattr(coordinator, "run_message", lambda *_, **__: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        solve(random_graph(40), client=client)
    check_nothing_stays(client)


@pytest.mark.parametrize("loss", ["killed worker", "cancelled task"])
def test_a_lost_task_loses_nothing(client, tasks, monkeypatch, loss):
    """The first task to run on a worker holds its subtree until it is lost."""
    problem, held = random_graph(40), distributed.Queue(client=client)
    search, first = coordinator.run_message, distributed.Event(client=client)

    def hold_the_first(message, version):
        if not first.is_set():
            first.set()
            held.put(os.getpid())
            time.sleep(60 if loss == "killed worker" else 1)
        return search(message, version)

    def lose():
        pid = held.get(timeout=30)
        if loss == "killed worker":
            os.kill(pid, signal.SIGKILL)
        else:
            client.cancel([distributed.Future(key, client) for key in list(client.futures)])

    monkeypatch.setattr(coordinator, "run_message", hold_the_first)
    thread = threading.Thread(target=lose)
    thread.start()
    result = solve(problem, client=client, time_limit=50)
    thread.join()
    assert first.is_set()
    assert (result.status, result.bound) == ("optimal", solve(problem).value)
    client.wait_for_workers(2, timeout=60)


def test_a_cluster_without_workers_warns_and_keeps_the_time_limit(tasks, caplog):
    with (
        distributed.LocalCluster(n_workers=0, **LOOPBACK) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        result = solve(random_graph(40), client=client, time_limit=0.5)
        assert result.status == "time_limit"
        assert "no workers" in caplog.text
    with pytest.raises(ValueError, match="client must be connected"):
        solve(random_graph(5), client=client)


SCHEDULER = """
import sys, distributed
with distributed.LocalCluster(n_workers=1, processes=False, protocol="tcp", **{}) as cluster:
    print(cluster.scheduler_address, flush=True)
    sys.stdin.read()
"""


@pytest.mark.parametrize("loss", [signal.SIGKILL, signal.SIGSTOP], ids=["killed", "silent"])
def test_a_lost_scheduler_leaves_the_best_result_so_far(tasks, monkeypatch, caplog, loss, tmp_path):
    problem, path = random_graph(150), tmp_path / "run"
    command = [sys.executable, "-c", SCHEDULER.format(LOOPBACK)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    accept = dispatch.Dispatcher.accept

    def accept_and_lose(*arguments):
        accept(*arguments)
        scheduler.send_signal(loss)
        monkeypatch.setattr(coordinator, "SCHEDULER_SECONDS", 0.5)
        monkeypatch.setattr(coordinator, "RECONNECT_SECONDS", 0.5)

    monkeypatch.setattr(dispatch.Dispatcher, "accept", accept_and_lose)
    with subprocess.Popen(command, **pipes) as scheduler:
        try:
            client = distributed.Client(scheduler.stdout.readline().strip(), set_as_default=False)
            result = solve(problem, client=client, time_limit=60, checkpoint=path)
        finally:
            scheduler.kill()
    client.close()
    assert result.status == "interrupted"
    assert "scheduler is lost" in caplog.text
    assert problem.evaluate(result.x) == result.value < result.bound < result.sdp_bound
    assert solve(problem, time_limit=0, checkpoint=path).bound == result.bound
