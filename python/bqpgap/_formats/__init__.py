"""Reading problems from files."""

import logging
from collections.abc import Callable
from functools import partial

from bqpgap._base import checks
from bqpgap._formats import _counted, _dense, _dwave, _json, _qplib, _sdpa
from bqpgap._formats._detect import detect
from bqpgap._formats._edge_list import read_edge_list
from bqpgap._formats._matrix_market import read_matrix_market
from bqpgap._formats._reading import Reading
from bqpgap._formats._source import PathOrStream, Source, UnreadableFileError, load, name_of
from bqpgap._model import inputs
from bqpgap._model.problem import Problem

__all__ = ["FORMATS", "read"]

_READERS: dict[str, Callable[[Source], Reading]] = {
    "rudy": _counted.read_graph,
    "mqlib_maxcut": _counted.read_graph,
    "biqmac_sparse": partial(_counted.read_qubo, maximize=False),
    "mqlib_qubo": partial(_counted.read_qubo, maximize=True),
    "orlib_multi": _counted.read_orlib,
    "qbsolv": _dwave.read_qbsolv,
    "dimod_coo": _dwave.read_coo,
    "dimod_json": _json.read_dimod,
    "bqpjson": _json.read_bqpjson,
    "qplib": _qplib.read_qplib,
    "biqcrunch": _sdpa.read_biqcrunch,
    "sdpa_sparse": _sdpa.read_sdpa,
    "matrix_market": read_matrix_market,
    "edge_list": read_edge_list,
    "dense": _dense.read_dense,
    "dense_qubo": partial(_dense.read_dense, kind="qubo"),
    "dense_maxcut": partial(_dense.read_dense, kind="maxcut"),
}

FORMATS = tuple(_READERS)

_TITLES = {"maxcut": "Max-Cut", "qubo": "QUBO", "ising": "Ising", "quadratic": "x'Qx over ±1"}


def read(
    path: PathOrStream, format: str | None = None, *, maximize: bool | None = None, index: int = 0
) -> Problem:
    """The problem in a file. How it was read, and what was assumed, is logged at level INFO.

    Args:
        path: A path, an open file, or "-" for standard input. The content may be gzip-compressed.
        format: The name of the format. By default it is found from the file's name and content.
        maximize: The sense, in place of the one that the file or its format gives.
        index: Which problem to read from a file of several, counted from 0.

    Raises:
        ValueError: The file is missing, broken, ambiguous or too large, or holds a problem of
            another class. The message names the file, the line and the cause.
    """
    name = name_of(path)
    if format is not None:
        checks.choice("format", format, FORMATS)
    if maximize is not None:
        maximize = inputs.flag("maximize", maximize)
    index = checks.integer("index", index, 0)
    try:
        problem = _read(Source(name, load(path), index, format is not None), format, maximize)
    except UnreadableFileError:
        raise
    except ValueError as error:
        joint = ", " if str(error).startswith("line ") else ": "
        raise ValueError(f"{name}{joint}{error}") from None
    except MemoryError:
        raise ValueError(f"{name}: reading it would pass the limit of the memory at hand") from None
    logging.getLogger("bqpgap").info("%s: %s", name, problem._origin)
    return problem


def _read(source: Source, format: str | None, maximize: bool | None) -> Problem:
    if not source.content:
        raise ValueError("the file is empty")
    format = format or detect(source)
    reading = _READERS[format](source)
    if source.index >= reading.problems:
        raise ValueError(f"index must be below {reading.problems}, the number of problems it holds")
    origin = _describe(source, format, reading, maximize)
    sense = reading.maximize if maximize is None else maximize
    return Problem._of(reading.objective, reading.labels, sense, reading.constraints, origin)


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
    if reading.problems > 1:
        parts.append(f"problem {source.index} of 0 to {reading.problems - 1} (--index picks one)")
    return "; ".join(dict.fromkeys(parts + source.notes))
