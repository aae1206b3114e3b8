"""Matrix Market files.

scipy.io.mmread is not used: it stops a number at the first character that it does not expect, so
that `0,5` is 0, and allocates what the header claims.
"""

import re

import numpy as np

from bqpgap._formats._limits import MAX_ENTRIES, check_limit
from bqpgap._formats._lines import Lines
from bqpgap._formats._reading import Reading, numbered
from bqpgap._formats._source import Source
from bqpgap._formats._table import take_table
from bqpgap._model import graphs
from bqpgap._model.objective import Objective, Pairs

BANNER = re.compile(r"%%?MatrixMarket\b", re.IGNORECASE)
SUPPORTED = (
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer", "pattern"),
    ("general", "symmetric"),
)


def has_banner(lines: Lines) -> bool:
    return any(map(BANNER.match, lines.comments.values()))


def read_matrix_market(source: Source) -> Reading:
    """The matrix as the weights of a graph."""
    n, entries = matrix(source.lines)
    loops = entries.values[(entries.rows == entries.columns) & (entries.values != 0)]
    if len(loops):
        if not source.format_is_given and _banner(source.lines)[2] != "pattern":
            raise ValueError(
                "a supposed graph has diagonal entries; say what the matrix is with --format: "
                "dense_qubo (a QUBO) or matrix_market (a graph)"
            )
        source.notes.append("diagonal entries are loops, which are never cut")
    return Reading(Objective("maxcut", graphs.matrix_edges(n, entries)), numbered(1, n), True)


def matrix(lines: Lines) -> tuple[int, Pairs]:
    """The order of the matrix, and its entries in both triangles."""
    _, layout, field, symmetry = _banner(lines)
    lines.skip_headings(lines.count_titles())
    sizes = lines.take("the line with the sizes")
    if len(sizes) != (3 if layout == "coordinate" else 2):
        raise lines.refuse("expected the numbers of rows, of columns and, if sparse, of entries")
    n = lines.size(sizes[0])
    if lines.size(sizes[1]) != n:
        raise lines.refuse(f"the matrix must be square, but is {sizes[0]} by {sizes[1]}")
    if layout == "array":
        entries = _take_array(lines, n, symmetry)
    else:
        count = lines.count(sizes[2], "the number of entries")
        table = take_table(lines, count, 2 if field == "pattern" else 3)
        entries = table.pairs(1, n)
        if symmetry == "symmetric":
            table.refuse_mirrored(entries)
    if symmetry == "symmetric":
        mirror = entries.where(entries.rows != entries.columns)
        entries = Pairs(
            np.append(entries.rows, mirror.columns),
            np.append(entries.columns, mirror.rows),
            np.append(entries.values, mirror.values),
        )
    lines.finish("the entries that its header promises")
    return n, entries


def _banner(lines: Lines) -> list[str]:
    for number, comment in lines.comments.items():
        if BANNER.match(comment):
            words = re.findall(r"[\w-]+", comment.lower())[1:]
            if len(words) != len(SUPPORTED):
                raise ValueError(f"line {number}: the banner needs four words after MatrixMarket")
            for word, options in zip(words, SUPPORTED, strict=True):
                if word not in options:
                    only = " or ".join(options)
                    raise ValueError(f"line {number}: {word[:40]!r} is not supported, only {only}")
            return words
    raise ValueError("line 1: expected the banner %%MatrixMarket")


def _take_array(lines: Lines, n: int, symmetry: str) -> Pairs:
    """The numbers come column by column, and of a symmetric matrix only the lower triangle."""
    with lines.blamed(lines.position - 1):
        check_limit(n * n, MAX_ENTRIES, "entries")
    count = n * (n + 1) // 2 if symmetry == "symmetric" else n * n
    values = take_table(lines, count, 1).coefficients(0)
    columns, rows = np.triu_indices(n, 0 if symmetry == "symmetric" else -n)
    return Pairs.of(rows, columns, values).where(values != 0)
