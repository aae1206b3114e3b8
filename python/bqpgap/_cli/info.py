"""`bqpgap info`."""

import platform

import numpy as np
import scipy

import bqpgap
from bqpgap import _runtime
from bqpgap._report import text_table


def describe_installation() -> str:
    """The version, the instruction set in use, and the SDP solvers that work here."""
    from bqpgap._cvxpy import working_solvers

    isa = _runtime.instruction_set().name
    solvers = dict.fromkeys(["native", *(name.lower() for name in working_solvers())])
    libraries = f"numpy {np.__version__}, scipy {scipy.__version__}"
    return text_table(
        [
            ("bqpgap", bqpgap.__version__),
            ("instruction set", isa),
            ("threads", str(_runtime.thread_count(None))),
            ("SDP solvers", ", ".join(solvers)),
            ("Python", f"{platform.python_version()} on {platform.machine()}, {libraries}"),
        ]
    )
