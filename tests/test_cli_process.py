"""The command line as a process of its own: its signals and its two streams."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    """`easy` has the maximum cut 4, and `hard` takes far longer to solve than any test."""
    monkeypatch.chdir(tmp_path)
    Path("easy").write_text("5 5\n" + "".join(f"{i + 1} {(i + 1) % 5 + 1} 1\n" for i in range(5)))
    edges = np.argwhere(np.triu(np.random.default_rng(0).random((200, 200)) < 0.5, 1)) + 1
    Path("hard").write_text(f"200 {len(edges)}\n" + "".join(f"{i} {j} 1\n" for i, j in edges))


def run(line, prelude=""):
    script = f"import os, signal, sys, bqpgap._cli\n{prelude}\nsys.exit(bqpgap._cli.main())"
    buffered = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    command = [sys.executable, "-c", script, *line.split()]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, env=buffered)


def records(text):
    return [json.loads(line) for line in text.splitlines()]


TERMINATE = """
def terminate(*_, **__):
    signal.raise_signal(signal.SIGTERM)
"""
MOMENTS = {
    "search": """
sys.stderr.isatty = lambda: True
show = lambda bar, seconds, bound, value, left: value < -100 and terminate()
bqpgap._results.progress.ProgressBar.show = show
""",
    "reading": """
read = bqpgap.read
bqpgap.read = lambda name, *a, **k: terminate() if name == "hard" else read(name, *a, **k)
""",
    "saving": "os.fsync = terminate",
}


@pytest.mark.parametrize(
    ("moment", "names", "statuses"),
    [
        ("search", "easy hard easy", ["optimal", "interrupted"]),
        ("reading", "easy hard easy", ["optimal"]),
        ("saving", "easy", ["optimal"]),
    ],
)
def test_sigterm_keeps_the_results_so_far(moment, names, statuses):
    done = run(f"solve {names} --threads 1 --json --output out.json", TERMINATE + MOMENTS[moment])
    assert (done.returncode, done.stderr) == (143, "bqpgap: terminated\n")
    assert [record["status"] for record in records(done.stdout)] == statuses
    assert Path("out.json").read_text() == done.stdout
    assert sorted(os.listdir()) == ["easy", "hard", "out.json"]


NOISY_SOLVER = """
import ctypes, scs
solve, c = scs.solve, ctypes.CDLL(None)
def noisy(*arguments, **settings):
    print("from Python")
    os.write(1, b"from the descriptor\\n")
    c.printf(b"from the buffer of C\\n")
    return solve(*arguments, **settings)
scs.solve = noisy
import atexit
atexit.register(os.write, 1, b"from a buffer that is emptied at the exit\\n")
"""


@pytest.mark.parametrize("flag", ["", "-v"])
def test_json_is_alone_on_standard_output_however_a_solver_prints(flag):
    done = run(f"bound easy easy --sdp scs --json {flag}", NOISY_SOLVER)
    assert [record["value"] for record in records(done.stdout)] == [4, 4]
    for text in "from Python", "from the descriptor", "from the buffer of C", "SDP by scs":
        assert (text in done.stderr) == bool(flag)


def test_the_log_and_a_warning_are_lines_on_standard_error():
    prelude = """
import logging, warnings
read = bqpgap.read
def talk(*arguments, **settings):
    logging.getLogger("bqpgap").info("a step")
    warnings.warn("a doubt")
    return read(*arguments, **settings)
bqpgap.read = talk
"""
    done = run("solve easy -v --json", prelude)
    assert records(done.stdout)[0]["value"] == 4
    assert done.stderr.splitlines()[:2] == ["a step", "bqpgap: easy: warning: a doubt"]
