"""What surrounds a call into the core."""

import importlib.util
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from bqpgap._base import blas, runtime

PROBLEMS = """
import os, signal, sys, threading
import numpy as np, bqpgap
small = bqpgap.Problem(np.random.default_rng(0).integers(-9, 9, (12, 12)))
hard = bqpgap.Problem(np.random.default_rng(0).normal(size=(200, 200)))
"""

BLAS_FROM_TWO_THREADS = """
from concurrent.futures import ThreadPoolExecutor
import scipy.linalg, threadpoolctl
from bqpgap._base import runtime

def sizes(control=None):
    return {p["num_threads"] for p in threadpoolctl.threadpool_info() if p["user_api"] == "blas"}

threadpoolctl.threadpool_limits(2)
before = sizes()
assert runtime.run(sizes) <= {1}
assert ThreadPoolExecutor().submit(runtime.run, sizes).result() <= {1}
assert sizes() == before
"""


def test_blas_is_serial_during_a_call_from_any_thread_and_restored_after_it():
    """In a process of its own, since the size of a pool holds for the whole process."""
    subprocess.run([sys.executable, "-c", BLAS_FROM_TWO_THREADS], check=True)


def run_script(script, *arguments):
    command = [sys.executable, "-c", PROBLEMS + script, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120)


def test_a_limit_that_another_thread_holds_does_not_keep_the_blas_threaded():
    first = "assert runtime.run(sizes) <= {1}\n"
    subprocess.run([sys.executable, "-c", BLAS_FROM_TWO_THREADS.replace(first, "")], check=True)


@pytest.mark.parametrize("kind", ["mkl", "openblas"])
def test_a_limit_for_one_thread_is_set_and_restored_on_each_that_calls(kind, monkeypatch):
    """With a mock of MKL, or of OpenBLAS on OpenMP. Both threads are in a call at once."""
    own = threading.local()

    def size():
        return getattr(own, "size", 8)

    def exchange(new):
        old, own.size = size(), new
        return old

    library = SimpleNamespace(MKL_Set_Num_Threads_Local=exchange)
    if kind == "openblas":
        library = SimpleNamespace(omp_get_max_threads=size, omp_set_num_threads=exchange)
    limit = blas._limit_of_one_thread(SimpleNamespace(internal_api=kind, dynlib=library))
    monkeypatch.setattr(blas, "_limits", lambda: ([], [limit]))

    def on_another_thread():
        return runtime.run(lambda _: size()), size()

    with ThreadPoolExecutor() as pool:
        seen = runtime.run(lambda _: (size(), pool.submit(on_another_thread).result()))
    assert (seen, size()) == ((1, (1, 8)), 8)


FORKS = """
import multiprocessing, threadpoolctl
threadpoolctl.threadpool_limits(2)

def child(_=None):
    sizes = {pool["num_threads"] for pool in threadpoolctl.threadpool_info()}
    return bqpgap.bound(small, threads=2).value, sizes, signal.getsignal(signal.SIGTERM)

expected, done = child(), threading.Event()

def keep_solving():
    while not done.is_set():
        bqpgap.bound(small, threads=1)

threading.Thread(target=keep_solving).start()
try:
    for _ in range(20):
        if (pid := os.fork()) == 0:
            signal.alarm(30)
            os._exit(child() != expected)
        assert os.waitpid(pid, 0)[1] == 0
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(child, range(4)) == [expected] * 4
    if sys.argv[1] == "True":
        from joblib import Parallel, delayed
        for backend in "loky", "multiprocessing", "threading":
            results = Parallel(2, backend=backend)(delayed(bqpgap.bound)(small) for _ in range(2))
            assert [result.value for result in results] == [expected[0]] * 2
finally:
    done.set()
"""


def test_fork_and_process_pools_work_while_another_thread_solves():
    done = run_script(FORKS, importlib.util.find_spec("joblib") is not None)
    assert done.returncode == 0, done.stderr


SHORT_OF_MEMORY = """
import resource
problem = bqpgap.Problem(np.random.default_rng(0).normal(size=(300, 300)))
for mebibytes in 1, 4, 12, 24, 36, 52, 64, 100, 600:
    if (pid := os.fork()) == 0:
        signal.alarm(60)
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + (mebibytes << 20), resource.RLIM_INFINITY))
        try:
            bqpgap.solve(problem, threads=3, time_limit=0.3)
            os._exit(10)
        except MemoryError:
            os._exit(11)
    print(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it needs Linux's limit on the address space")
def test_short_of_memory_a_solve_ends_or_raises_memory_error():
    done = run_script(SHORT_OF_MEMORY)
    endings = [{"10": "result", "11": "MemoryError"}.get(e, e) for e in done.stdout.split()]
    assert set(endings) == {"result", "MemoryError"}, (endings, done.stderr)
    assert (endings[0], endings[-1]) == ("MemoryError", "result")


TERMINATED = """
from bqpgap._base import runtime
from bqpgap._results.progress import ProgressBar

def terminate(*_):
    signal.raise_signal(signal.SIGTERM)

def search():
    ProgressBar.show = terminate
    bqpgap.solve(hard, progress=True)
"""


@pytest.mark.parametrize(
    ("call", "printed"),
    [
        ("search()", "interrupted"),
        ("runtime.run(lambda _: terminate() or 'too late to stop')", "too late to stop"),
        ("runtime.run(lambda _: terminate() or 1 / 0)", "None"),
    ],
)
def test_sigterm_in_a_call_raises_as_ctrl_c_does_and_kills_again_after_it(call, printed):
    done = run_script(f"""{TERMINATED}
try:
    {call}
except bqpgap.Interrupted as interrupt:
    print(getattr(interrupt.result, "status", interrupt.result), flush=True)
terminate()
""")
    assert (done.stdout, done.returncode) == (f"{printed}\n", -signal.SIGTERM)
    assert "SIGTERM" in done.stderr


def test_a_hosts_own_handling_of_sigterm_is_left_alone():
    done = run_script(f"""{TERMINATED}
import faulthandler
faulthandler.register(signal.SIGTERM)
runtime.run(terminate)
faulthandler.unregister(signal.SIGTERM)
for handler in signal.SIG_IGN, lambda *_: print("heard"):
    signal.signal(signal.SIGTERM, handler)
    runtime.run(terminate)
    terminate()
""")
    assert (done.returncode, done.stdout) == (0, "heard\nheard\n")
    assert "most recent call first" in done.stderr


@pytest.mark.parametrize(
    "script",
    [
        "thread = threading.Thread(target=search); thread.start(); thread.join()",
        "runtime.run(lambda _: [terminate(), __import__('time').sleep(1.1), terminate()])",
        "from bqpgap._paper.cvxpy_sdp import CvxpySolver\n"
        "CvxpySolver.solve = terminate; bqpgap.bound(small, sdp='scs')",
        "import multiprocessing\n"
        "worker = multiprocessing.get_context('fork').Process(target=search)\n"
        "worker.start(); worker.join(); signal.raise_signal(-worker.exitcode)",
    ],
    ids=["on another thread", "a second time", "in an outside solver", "in a pool's worker"],
)
def test_sigterm_kills_where_no_result_would_reach_anyone(script):
    done = run_script(TERMINATED + script)
    assert (done.returncode, done.stderr) == (-signal.SIGTERM, "")
