"""The suite's section on the best points. Nothing is timed."""

import importlib.util
import os
import sys

import pytest

from test_benchmarks_sparse import run

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the suite needs POSIX processes")

# It answers as MQLib does, with the cut that holds only the first vertex.
MQLIB = f"""#!{sys.executable}
header, *edges = [list(map(int, line.split())) for line in open("graph.mc")]
cut = sum(weight for i, j, weight in edges if 1 in (i, j))
print(f'0.1,BURER2002,"graph.mc",{{cut}},0.1,[]\\n\\nSolution:\\n-1' + " 1" * (header[0] - 1))
"""


def test_each_contender_is_checked_and_ranked(tmp_path):
    (tmp_path / "pentagon").write_text("5 5\n1 2 3\n2 3 3\n3 4 3\n4 5 3\n1 5 6\n")
    (tmp_path / "index.csv").write_text("path,format,optimum\npentagon,rudy,15\n")
    (tmp_path / "mqlib").write_text(MQLIB)
    (tmp_path / "mqlib").chmod(0o755)
    done = run(
        *("--out", tmp_path, "--only", "points", "--instances", tmp_path, "--match", "pentagon"),
        *("--time-limit", "0.2", "--mqlib", tmp_path / "mqlib"),
    )
    assert (done.returncode, done.stderr) == (0, "")
    report = (tmp_path / "report.md").read_text()
    assert "| solve has the best known value | on 1 of 1 |" in report
    assert "| solve against MQLib Burer2002 | ahead on 1, level on 0, behind on 0 |" in report
    dwave = " 15 | 15 |" if importlib.util.find_spec("dwave") else ""
    assert f"| pentagon | 5 | 15 | 15 |{dwave} 6 | 0 % |" in report
