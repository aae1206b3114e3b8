"""`bqpgap info`."""

import platform

import numpy as np
import scipy

import bqpgap
from bqpgap._base import runtime
from bqpgap._cli.console import solvers_hushed
from bqpgap._paper.cvxpy_sdp import working_solvers
from bqpgap._results.report import text_table


def describe_installation() -> str:
    """The version, the instruction set in use, and the SDP solvers that work here."""
    isa = runtime.instruction_set().name
    with solvers_hushed():
        solvers = ["native", *working_solvers()]
    libraries = f"numpy {np.__version__}, scipy {scipy.__version__}"
    return text_table(
        [
            ("bqpgap", bqpgap.__version__),
            ("instruction set", isa),
            ("threads", str(runtime.thread_count(None))),
            ("SDP solvers", ", ".join(solvers)),
            ("Python", f"{platform.python_version()} on {platform.machine()}, {libraries}"),
        ]
    )
