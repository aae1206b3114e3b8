"""The machine's limits on the kernels, in table entries of one byte and in multiply-adds."""

import platform
import shutil
import subprocess
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from bqpgap import SolverUnavailableError
from suite.instances import Subject
from suite.trial import Answer, Clock, Contender

MACHINE = Subject("the machine", "machine")

STREAMED_ENTRIES = 1 << 27
"""Two tables of this size are beyond any cache that one core has."""


def _in_registers(column: int, subject: Subject, clock: Clock) -> Answer:
    compiler = shutil.which("c++")
    if compiler is None:
        raise SolverUnavailableError("there is no C++ compiler")
    native = "-march=native" if platform.machine() == "x86_64" else "-mcpu=native"
    with tempfile.TemporaryDirectory() as folder:
        source, program = Path(__file__).with_suffix(".cpp"), Path(folder, "peak")
        flags = "-std=c++17", "-O2", "-ffp-contract=fast", native
        subprocess.run([compiler, *flags, source, "-o", program], check=True)
        count = int(subprocess.check_output([program]).split()[column])
    clock.seconds = 1.0
    return Answer(count=count)


def _from_memory(subject: Subject, clock: Clock) -> Answer:
    first, second = np.ones((2, STREAMED_ENTRIES), np.int8)
    clock(lambda: np.minimum(first, second, out=first))
    return Answer(count=STREAMED_ENTRIES)


LIMITS = [
    Contender("arithmetic in registers", partial(_in_registers, 0)),
    Contender("a pass through memory", _from_memory),
]
MULTIPLY_ADDS = Contender("multiply-adds on floats in registers", partial(_in_registers, 1))
