"""QAPLIB: m, then two m by m matrices A and B, with line ends anywhere."""

import itertools

import numpy as np

from bqpgap._formats import _arithmetic, _fields
from bqpgap._formats._limits import MAX_ENTRIES, MAX_VARIABLES, check_limit
from bqpgap._formats._lines import Lines
from bqpgap._formats._reading import Reading
from bqpgap._formats._source import Source
from bqpgap._formats._table import to_numbers
from bqpgap._model import inputs
from bqpgap._model.objective import Objective, Pairs
from bqpgap._model.rows import Rows


def fits(lines: Lines, start: int) -> bool:
    """Whether the line at `start` is m alone, and 2m² fields follow."""
    header = lines.fields(start)
    if len(header) != 1 or not _fields.is_count(header[0]) or len(lines.data) > MAX_VARIABLES:
        return False
    count = sum(len(lines.fields(k)) for k in range(start + 1, len(lines.data)))
    return 0 < count / 2 == min(_fields.to_float(header[0]), count) ** 2


def read_qaplib(source: Source) -> Reading:
    """The least Σ A_ij·B_p(i)p(j) over permutations p. The variable (i, k) says that p(i) = k."""
    lines = source.lines
    lines.skip_headings(lines.count_titles())
    header = lines.take("the size")
    m = lines.count(header[0], "the size")
    with lines.blamed(lines.position - 1):
        check_limit(m * m, MAX_VARIABLES, "variables")
    if len(header) > 2:
        raise lines.refuse("expected the size, and beside it at most the best known value")
    rows = [lines.fields(k) for k in range(lines.position, len(lines.data))]
    cells, ends = list(itertools.chain(*rows)), np.cumsum([len(row) for row in rows])
    if len(cells) != 2 * m * m:
        raise lines.refuse(f"two matrices need {2 * m * m} numbers, but {len(cells)} follow")
    numbers = to_numbers(lines, cells, lambda k: lines.position + int((ends <= k).sum()))
    A, B = inputs.coefficients("a matrix", numbers).reshape(2, m, m)

    (i, j), (k, p) = A.nonzero(), B.nonzero()
    check_limit(len(i) * len(k), MAX_ENTRIES, "products of an entry of each matrix")
    values = _arithmetic.products(np.repeat(A[i, j], len(k)), np.tile(B[k, p], len(i)))
    first, second = np.add.outer(m * i, k).ravel(), np.add.outer(m * j, p).ravel()
    terms = Pairs.of(first, second, inputs.coefficients("the objective", values))
    items, places = np.indices((m, m)).reshape(2, m * m)
    variables = np.tile(np.arange(m * m), 2)
    once = Rows.of(np.r_[items, m + places], variables, np.ones(2 * m * m), "==", np.ones(2 * m))
    labels = tuple(itertools.product(range(1, m + 1), repeat=2))
    return Reading(Objective("qubo", terms), labels, False, rows=once)
