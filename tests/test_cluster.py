"""`solve` on real worker processes on loopback."""

import logging
import math
import os
import signal
import threading
import time
from itertools import product

import numpy as np
import pytest

from bqpgap import Problem, solve
from bqpgap._cluster import coordinator, task
from bqpgap._cluster.frontier import Frontier, Job
from bqpgap._cluster.task import Subtree
from solve_cases import CONSTRAINTS, check_solved, make_case, random_graph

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
    """Makes even small problems into many tasks. Returns (number, parent, seconds) of each."""
    monkeypatch.setattr(coordinator, "LOCAL_BUDGET", -1.0)
    monkeypatch.setattr(coordinator, "SHORT_TASK_SECONDS", 0.0)
    monkeypatch.setattr(coordinator, "LONG_TASK_SECONDS", 0.05)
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


def check_stopped(client, problem, result, status):
    assert result.status == status
    assert problem.evaluate(result.x) == result.value < result.bound <= result.sdp_bound
    assert not client.list_datasets()
    # The tasks would run for minutes, so only stopping them lets these start.
    for address in client.nthreads():
        client.submit(int, workers=[address], pure=False).result(timeout=20)
    assert not busy_workers(client)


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
    assert all(parent < number and seconds > 0 for number, parent, seconds in tasks())


def test_each_component_is_searched_in_turn(client, tasks):
    Q = np.random.default_rng(0).integers(-9, 10, (2, 20, 20))
    problem = Problem(np.block([[Q[0], 0 * Q[0]], [0 * Q[1], Q[1]]]))
    result = solve(problem, client=client)
    assert result.bound == result.value == sum(solve(Problem(block)).value for block in Q)
    assert sum(parent == 0 for _, parent, _ in tasks()) == 2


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


def test_a_task_takes_the_incumbent_from_the_bulletin(client, tasks, monkeypatch):
    """The subtree excludes the incumbent, so the task can know it in no other way."""
    seen = []

    def coordinate(client, handover):
        best = handover.best()
        # A Restriction that fixes every variable to the other value.
        opposite = np.append(np.frombuffer(best, np.int8) > 0, 0).astype(np.intc).tobytes()
        client.publish_dataset((best, 1.0), name="board")
        part, subtree = task.pack(handover), Subtree(-math.inf, opposite)
        report = client.submit(task.search_subtree, "board", part, subtree).result()
        client.unpublish_dataset("board")
        seen.append((report.best, report.cutoff) == (best, handover.cutoff()))
        original(client, handover)

    original = coordinator.coordinate
    monkeypatch.setattr(coordinator, "coordinate", coordinate)
    solve(random_graph(40), client=client)
    assert seen == [True]


def test_a_time_limit_leaves_no_task_running(client, tasks, monkeypatch):
    monkeypatch.setattr(coordinator, "LONG_TASK_SECONDS", 300.0)
    problem = random_graph(150)
    before = client.cluster.scheduler.n_tasks
    check_stopped(client, problem, solve(problem, client=client, time_limit=1.5), "time_limit")
    assert client.cluster.scheduler.n_tasks > before + 2


def test_ctrl_c_leaves_no_task_running(client, tasks, monkeypatch):
    monkeypatch.setattr(coordinator, "SHORT_TASK_SECONDS", 300.0)
    problem = random_graph(150)
    watcher = once_busy(client, lambda _: os.kill(os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt) as caught:
        solve(problem, client=client, time_limit=60)
    watcher.join()
    check_stopped(client, problem, caught.value.result, "interrupted")


def test_an_error_in_a_task_reaches_the_caller(client, tasks, monkeypatch):
    monkeypatch.setattr(coordinator, "search_subtree", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        solve(random_graph(40), client=client)
    assert not client.list_datasets()


@pytest.mark.parametrize("loss", ["killed worker", "cancelled task"])
def test_a_lost_task_loses_nothing(client, tasks, monkeypatch, loss):
    """The first task to run on a worker holds its subtree until it is lost."""
    problem, held = random_graph(40), distributed.Queue(client=client)
    search, first = coordinator.search_subtree, distributed.Event(client=client)

    def hold_the_first(*arguments):
        if not first.is_set():
            first.set()
            held.put(os.getpid())
            time.sleep(60 if loss == "killed worker" else 1)
        return search(*arguments)

    def lose():
        pid = held.get(timeout=30)
        if loss == "killed worker":
            os.kill(pid, signal.SIGKILL)
        else:
            client.cancel([distributed.Future(key, client) for key in list(client.futures)])

    monkeypatch.setattr(coordinator, "search_subtree", hold_the_first)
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


def test_a_full_frontier_goes_depth_first_and_still_knows_its_bound():
    frontier, pending, largest = Frontier(8), {b""}, 0
    frontier.push(Job(Subtree(0, b""), 0))
    while frontier:
        assert frontier.bound() == min(map(len, pending))
        fixed = frontier.pop().subtree.fixed
        pending.remove(fixed)
        for child in [fixed + b"+", fixed + b"-"] * (len(fixed) < 10):
            pending.add(child)
            frontier.push(Job(Subtree(len(child), child), 0))
        largest = max(largest, len(frontier))
    assert not pending
    assert largest <= 8 + 10
