"""The cells of an arrangement of hyperplanes Az + b = 0."""

import functools
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from bqpgap._base import checks, runtime
from bqpgap._base.memory import usable_memory
from bqpgap._base.types import Signs
from bqpgap._core import arrangement as core
from bqpgap._paper import operands

RESULT_SHARE = 0.5
"""The share of the usable memory that one array of cells may take. The caller needs the rest."""


class _TooManyCellsError(ValueError, MemoryError):
    """The cells do not fit in memory, which is known before any is asked for."""


def cells(A: ArrayLike, b: ArrayLike | None = None, *, tol: float = 0.0) -> Signs:
    """Every cell once, as a row of the signs of Az + b.

    Any rows will do: repeated, parallel, dependent or zero. A sign is 0 only where A_i and b_i
    are. Signs are exact on the numbers given, which may be integers of any size, Fractions and
    Decimals. With `tol` above 0, whatever would coincide after moving the planes by that relative
    amount is taken to coincide.

    Raises ValueError if the result would not fit in memory; `iter_cells` has no such limit.
    """
    planes = _planes(A, b, tol)
    limit = _cells_that_fit(planes.count)
    count = runtime.run(functools.partial(core.count, planes, limit))
    if count is None:
        raise _TooManyCellsError(
            f"there are more than {limit:,} cells of {planes.count:,} signs, which would not fit "
            "in memory: use iter_cells to take them in batches, or count_cells to count them"
        )
    reader = runtime.run(functools.partial(core.CellReader, planes))
    return _read(reader, count, planes.count)


def iter_cells(
    A: ArrayLike, b: ArrayLike | None = None, *, tol: float = 0.0, batch: int = 65_536
) -> Iterator[Signs]:
    """The rows of `cells`, in arrays of at most `batch` rows that are computed on demand.

    Memory does not grow with the number of cells, and the iterator may be dropped at any time.
    """
    planes = _planes(A, b, tol)
    rows = min(checks.integer("batch", batch, 1), _cells_that_fit(planes.count))
    reader = runtime.run(functools.partial(core.CellReader, planes))

    def batches() -> Iterator[Signs]:
        while len(signs := _read(reader, rows, planes.count)):
            yield signs

    return batches()


def count_cells(
    A: ArrayLike, b: ArrayLike | None = None, *, tol: float = 0.0, threads: int | None = None
) -> int:
    """The number of rows of `cells`, found without writing any of them."""
    work = functools.partial(core.count, _planes(A, b, tol), None)
    count = runtime.run(work, threads=threads)
    assert count is not None, "only Ctrl-C stops a count, and that raises"
    return count


def _planes(A: ArrayLike, b: ArrayLike | None, tol: float) -> core.Planes:
    normals, offsets = operands.matrix_and_vector("A", A, "b", b)
    tol = checks.non_negative("tol", tol)
    if operands.are_doubles(normals, offsets):
        return core.Planes.of_doubles(normals, offsets, tol)
    rows = np.column_stack([offsets.astype(object), normals.astype(object)])
    if tol > 0:
        # The finest tolerance is far above this rounding.
        doubles = operands.unit_rows(rows)
        return core.Planes.of_doubles(doubles[:, 1:], doubles[:, 0], tol)
    digits = [hex(entry) for row in operands.integer_rows(rows) for entry in row]
    return core.Planes.of_integers(len(rows), normals.shape[1], digits)


def _cells_that_fit(planes: int) -> int:
    return max(int(RESULT_SHARE * usable_memory()) // max(planes, 1), 1)


def _read(reader: core.CellReader, rows: int, planes: int) -> Signs:
    signs = np.empty((rows, planes), dtype=np.int8)
    written = runtime.run(functools.partial(reader.read, signs))
    return signs if written == rows else signs[:written].copy()
