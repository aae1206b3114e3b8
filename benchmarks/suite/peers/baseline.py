"""Plain NumPy and untuned C++ versions of our own methods, from the folder of --baseline."""

import importlib
import math
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from bqpgap import SolverUnavailableError
from suite.forms import Forms
from suite.instances import Arrangement, Flat, Instance
from suite.options import Options
from suite.trial import Answer, Clock, Contender

DUAL = "reference.dual"
GENERIC_CELLS = "reference.generic_cells"
LOW_RANK_MAXIMUM = "searches.low_rank_maximum"
OPTIMUM = "searches.optimum"


def contender(options: Options, name: str) -> Contender:
    """`name` is one of the four functions above."""
    return Contender(name, partial(_run, options.baseline, name), peer="baseline")


def _run(folder: Path | None, name: str, subject: Any, clock: Clock) -> Answer:
    if folder is None:
        raise SolverUnavailableError("no folder was given with --baseline")
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(folder))
    module_name, _, function = name.partition(".")
    module = importlib.import_module(module_name)
    if module_name == "searches":
        module.low_rank_maximum(np.ones((1, 1)), np.ones(1))  # The first call compiles the module.
    return _CALLERS[name](getattr(module, function), subject, clock)


def _dual(dual: Any, instance: Instance, clock: Clock) -> Answer:
    forms = Forms.of(instance.problem)
    return Answer(sdp_bound=forms.objective(clock(lambda: dual(forms.Q, forms.c))[1]))


def _generic_cells(generic_cells: Any, arrangement: Arrangement, clock: Clock) -> Answer:
    return Answer(count=len(clock(lambda: generic_cells(arrangement.A, arrangement.b))))


def _low_rank_maximum(maximum: Any, flat: Flat, clock: Clock) -> Answer:
    """The squared distance of x is n + |x0|² - |V'x|² - 2x0'x."""
    value, boxes = clock(lambda: maximum(flat.V, flat.x0))
    return Answer(value=math.sqrt(flat.n + flat.x0 @ flat.x0 - value), count=boxes)


def _optimum(optimum: Any, instance: Instance, clock: Clock) -> Answer:
    forms = Forms.of(instance.problem)
    step = 1 - 1e-6 if forms.is_integer else 0.0
    value = forms.objective(clock(lambda: optimum(forms.Q, forms.c, step)))
    return Answer(value, value)


_CALLERS: dict[str, Callable[[Any, Any, Clock], Answer]] = {
    DUAL: _dual,
    GENERIC_CELLS: _generic_cells,
    LOW_RANK_MAXIMUM: _low_rank_maximum,
    OPTIMUM: _optimum,
}
