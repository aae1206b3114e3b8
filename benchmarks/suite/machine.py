"""The machine and the versions, which go with every run."""

import importlib.metadata
import platform
import re
import shlex
import sys
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

import bqpgap
from bqpgap._base import runtime

PACKAGES = (
    *("numpy", "scipy", "cvxpy", "sdpa-python", "scs", "clarabel", "mosek"),
    *("pyscipopt", "gurobipy", "dimod", "highspy", "distributed"),
)


def describe() -> dict[str, str]:
    versions = [f"bqpgap {bqpgap.__version__}", f"Python {platform.python_version()}"]
    for package in PACKAGES:
        with suppress(importlib.metadata.PackageNotFoundError):
            versions.append(f"{package} {importlib.metadata.version(package)}")
    cores, isa = runtime.thread_count(None), runtime.instruction_set().name
    return {
        "started": datetime.now(UTC).strftime("%Y-%m-%d %H:%M UTC"),
        "command": shlex.join(sys.argv),
        "machine": f"{_processor()}, {cores} cores, {isa}, {platform.system()}",
        "versions": ", ".join(versions),
    }


def _processor() -> str:
    with suppress(OSError):
        if found := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            return found[1]
    return platform.processor() or platform.machine()
