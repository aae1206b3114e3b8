"""What surrounds a call into the core."""

import subprocess
import sys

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
