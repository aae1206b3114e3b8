"""The sections of an MPS file that list products, each with a convention of its own."""

from collections.abc import Iterable

import numpy as np

from bqpgap._formats._notes import Notes
from bqpgap._formats._terms import Terms
from bqpgap._model import exact
from bqpgap._model.exact import Number


def products(
    keyword: str, row: int, entries: Iterable[tuple[int, int, Number]], notes: Notes
) -> Terms:
    """QCMATRIX lists Q of x'Qx, QMATRIX that of x'Qx / 2, and QUADOBJ one triangle of this.

    QSECTION is QMATRIX to CPLEX, and QUADOBJ to MOSEK and HiGHS. The entries show which.
    """
    pairs, numbers, listed = [], [], set()
    for i, j, value in entries:
        if keyword == "QUADOBJ" and i != j and (j, i) in listed:
            raise ValueError("QUADOBJ lists one triangle; for both, name the section QMATRIX")
        listed.add((i, j))
        pairs.append((i, j))
        numbers.append(value)
    first, second = np.array(pairs, np.int32).reshape(-1, 2).T
    values, mirrored = exact.of(numbers), [(j, i) in listed for i, j in pairs if i != j]
    if keyword == "QUADOBJ" or (keyword == "QSECTION" and not any(mirrored)):
        values = np.where(first == second, exact.halves(values), values)
    elif keyword != "QCMATRIX":
        values = exact.halves(values)
        if not all(mirrored):
            notes.doubt(
                f"{keyword} is not symmetric, and each entry counts half; "
                "if it lists one triangle, name the section QUADOBJ"
            )
    return Terms.of(row, first, second, values)
