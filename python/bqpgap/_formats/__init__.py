"""Reading problems from files."""

import logging
import os
from weakref import WeakKeyDictionary

from bqpgap._base import checks
from bqpgap._base.warning import AmbiguousInputWarning, warn
from bqpgap._formats._reading import Reading, Substituted
from bqpgap._formats._registry import FORMATS as _TABLE
from bqpgap._formats._source import PathOrStream, Source, UnreadableFileError, load, name_of
from bqpgap._model import inputs
from bqpgap._model.problem import Problem

__all__ = ["FORMATS", "read", "substituted"]

FORMATS = tuple(_TABLE)

_TITLES = {"maxcut": "Max-Cut", "qubo": "QUBO", "ising": "Ising", "quadratic": "x'Qx over ±1"}

_SUBSTITUTED: WeakKeyDictionary[Problem, Substituted] = WeakKeyDictionary()


def read(
    path: PathOrStream, format: str | None = None, *, maximize: bool | None = None, index: int = 0
) -> Problem:
    """The problem in a file. How it was read is logged at level INFO.

    An assumption that changes the problem gives an AmbiguousInputWarning.

    Args:
        path: A path, an open file, or "-" for standard input. The content may be compressed.
        format: The name of the format. By default it is found from the file's name and content.
        maximize: The sense, in place of the one that the file or its format gives.
        index: Which problem to read from a file of several, counted from 0.

    Raises:
        ValueError: The file is missing, broken, ambiguous or too large, or holds a problem of
            another class. The message names the file, the line and the cause.
        SolverUnavailableError: The format needs a package that is not installed.
    """
    name = name_of(path)
    if format is not None:
        checks.choice("format", format, FORMATS)
    if maximize is not None:
        maximize = inputs.flag("maximize", maximize)
    index = checks.integer("index", index, 0)
    try:
        source = Source(os.path.basename(name).lower(), load(path), index, format is not None)
        problem = _read(source, format, maximize)
    except UnreadableFileError:
        raise
    except ValueError as error:
        joint = ", " if str(error).startswith("line ") else ": "
        raise ValueError(f"{name}{joint}{error}") from None
    except MemoryError:
        raise ValueError(f"{name}: reading it would pass the limit of the memory at hand") from None
    logging.getLogger("bqpgap").info("%s: %s", name, problem._origin)
    for doubt in dict.fromkeys(source.notes.doubts):
        warn(f"{name}: {doubt}", AmbiguousInputWarning)
    return problem


def substituted(problem: Problem) -> Substituted:
    """The columns that `read` left out of this problem, which a solution file may name."""
    return _SUBSTITUTED.get(problem, {})


def _read(source: Source, format: str | None, maximize: bool | None) -> Problem:
    # A program that reads no file need not wait for these.
    from bqpgap._formats._containers import unpack
    from bqpgap._formats._detect import detect
    from bqpgap._formats._stated import with_stated

    unpack(source)
    if not source.content:
        raise ValueError("the file is empty")
    format = format or detect(source)
    reading = _TABLE[format].read(source)
    source.check_index()
    if not reading.sense_is_stated:
        reading = with_stated(source, reading)
    origin = _describe(source, format, reading, maximize)
    sense = reading.maximize if maximize is None else maximize
    problem = Problem._of(
        reading.objective, reading.labels, sense, reading.rows, origin, reading.quadratic_rows
    )
    _SUBSTITUTED[problem] = reading.substituted
    return problem


def _describe(source: Source, format: str, reading: Reading, maximize: bool | None) -> str:
    """One line on how the file was read, with the flag that changes each assumption."""
    if maximize is not None:
        sense = f"{'maximised' if maximize else 'minimised'} as asked"
    elif reading.sense_is_stated:
        sense = f"{'maximised' if reading.maximize else 'minimised'} as the file says"
    elif reading.maximize:
        sense = "maximised by default (--minimize changes that)"
    else:
        sense = "minimised by default (--maximize changes that)"
    parts = [f"read as {format}: {_TITLES[reading.objective.kind]}, {sense}"]
    if source.problems > 1:
        parts.append(f"problem {source.index} of 0 to {source.problems - 1} (--index picks one)")
    return "; ".join(dict.fromkeys(parts + source.notes))
