"""Imported by the server that trials are forked from, so that none pays for a first call."""

import bqpgap
import suite.sections  # noqa: F401
from suite import generators

_problem = generators.standard("g05", 10).problem
bqpgap.bound(_problem, threads=1)
bqpgap.solve(_problem, threads=1)
bqpgap.count_cells([[1.0]], threads=1)
