"""SDPA's sparse format, and BiqCrunch's, which is built on it.

After a header, each line `matrix block i j value` gives one triangle of a symmetric matrix.
Matrix 0 is the objective, and matrix k is the left-hand side of constraint k.
"""

import re
from dataclasses import dataclass

import numpy as np

from bqpgap._formats import _fields
from bqpgap._formats._limits import MAX_VARIABLES, check_limit
from bqpgap._formats._lines import Lines
from bqpgap._formats._reading import Reading, both_triangles, numbered
from bqpgap._formats._source import Source
from bqpgap._formats._table import Table, take_table
from bqpgap._formats._terms import ABSENT, Terms, binary_program
from bqpgap._model import exact
from bqpgap._model.exact import Number, Numbers
from bqpgap._model.inputs import coefficients
from bqpgap._model.objective import Indices, Objective, Pairs

COMMENT = re.compile(r'["*;]')


@dataclass(frozen=True)
class Program:
    """The lines of a file. `slack` marks those of the second, diagonal block."""

    order: int
    sides: Numbers
    table: Table
    matrices: Indices
    slack: np.typing.NDArray[np.bool_]
    entries: Pairs


def read_sdpa(source: Source) -> Reading:
    """max tr(F0·Y) with diag(Y) = 1, which is the relaxation of max x'F0x over {-1, 1}^n."""
    lines = source.lines
    lines.drop_comments(COMMENT)
    lines.skip_headings(lines.count_titles())
    program = _take_program(lines, max_blocks=1)
    n, (rows, columns, values) = program.order, program.entries
    fixing = program.matrices > 0
    cause = "constraints other than diag(Y) = 1 are not supported"
    sides = np.r_[0.0, program.sides][program.matrices]
    program.table.refuse(fixing & ((rows != columns) | (values != sides) | (values == 0)), cause)
    counts = len(program.sides), fixing.sum(), len(set(program.matrices[fixing]))
    if {*counts, len(set(rows[fixing]))} != {n}:
        raise lines.error(0, f"{cause}, and each Y_ii needs one of its own")
    terms = both_triangles(program.entries.where(~fixing))
    objective = _as_cut(n, terms) or Objective("quadratic", terms)
    return Reading(objective, numbered(1, n), maximize=True, sense_is_stated=True)


def _as_cut(n: int, terms: Pairs) -> Objective | None:
    """The graph, if the terms are exactly x'Lx/4. Small whole weights add up without rounding."""
    weights = -2 * terms.values
    if weights.dtype == object or (2 * weights % 1).any() or np.abs(weights).sum() >= 2**50:
        return None
    if (np.bincount(terms.rows, weights, n) + np.bincount(terms.columns, weights, n)).any():
        return None
    return Objective("maxcut", terms._replace(values=weights).where(terms.rows != terms.columns))


def read_biqcrunch(source: Source) -> Reading:
    """Each matrix M stands for (x, 1)'M(x, 1), with x in {0, 1}^n."""
    lines = source.lines
    lines.drop_comments(COMMENT)
    lines.skip_headings(lines.count_titles())
    sense = _take_header_line(lines, "the sense")
    if sense not in (["1"], ["+1"], ["-1"]):
        raise lines.refuse("expected 1 for a maximum or -1 for a minimum")
    program = _take_program(lines, max_blocks=2)
    n = program.order - 1
    rows, columns, values = both_triangles(program.entries)
    first, second = (np.where(indices == n, ABSENT, indices) for indices in (rows, columns))
    # Matrix 0 is the objective, whose row is -1.
    terms = Terms.of(program.matrices - 1, first, second, values).where(~program.slack)
    return binary_program(terms, *_sides(program), numbered(1, n), sense != ["-1"])


def _sides(program: Program) -> tuple[Numbers, Numbers]:
    """A slack with a positive coefficient makes a constraint ≤, and a negative one ≥."""
    table, terms, row = program.table, program.entries, program.matrices - 1
    slack = program.slack & (terms.values != 0)
    shared = np.zeros(len(slack), bool)
    _, places, counts = np.unique(terms.rows[slack], return_inverse=True, return_counts=True)
    shared[slack] = counts[places] > 1
    table.refuse(
        slack & (shared | (row < 0) | (terms.rows != terms.columns)),
        "a slack must be on the diagonal of block 2, in one constraint only",
    )
    lower, upper = program.sides.copy(), program.sides.copy()
    lower[row[slack & (terms.values > 0)]] = -np.inf
    upper[row[slack & (terms.values < 0)]] = np.inf
    return lower, upper


def header_fields(line: str) -> list[str]:
    """The numbers that start a header line. Brackets and commas only set them apart."""
    fields = re.sub(r"[,;{}()]", " ", re.split("[=#]", line)[0]).split()
    end = next((k for k, field in enumerate(fields) if not _fields.is_number(field)), None)
    return fields[:end]


def _take_header_line(lines: Lines, what: str, most: int = 1) -> list[str]:
    lines.take(what)
    fields = header_fields(lines.data[lines.position - 1])
    if not 1 <= len(fields) <= most:
        raise lines.refuse(f"expected {what}")
    return fields


def _take_program(lines: Lines, max_blocks: int) -> Program:
    m, blocks = (
        lines.count(_take_header_line(lines, what)[0], what)
        for what in ("the number of constraints", "the number of blocks")
    )
    if not 1 <= blocks <= max_blocks:
        raise lines.refuse(f"a program with {blocks} blocks is not supported")
    sizes = _take_header_line(lines, "the size of each block", blocks)
    order = lines.count(sizes[0], "the size of the first block")
    with lines.blamed(lines.position - 1):
        check_limit(order - (max_blocks - 1), MAX_VARIABLES, "variables")
        check_limit(m, MAX_VARIABLES, "constraints")
    if order == 0 or len(sizes) < blocks:
        raise lines.refuse("expected a size of 1 or more for each block")
    slacks = lines.count(sizes[-1].removeprefix("-"), "the size of a block") if blocks > 1 else 0
    sides: list[Number] = []
    while len(sides) < m:
        fields = _take_header_line(lines, f"{m} right-hand sides", m - len(sides))
        sides += [lines.number(field, "a right-hand side") for field in fields]

    table = take_table(lines, lines.remaining, 5)
    slack = table.indices(1, 1, blocks, "block") == 1
    outside = table.values[:, 2:4].max(axis=1) > np.where(slack, slacks, order)
    table.refuse(outside, "an index is out of the range of its block")
    rows, columns = (table.indices(column, 1, MAX_VARIABLES + 1) for column in (2, 3))
    matrices = table.indices(0, 0, m + 1, "matrix")
    entries = Pairs(rows, columns, table.coefficients(4))
    table.refuse_mirrored(entries, matrices)
    right = coefficients("the right-hand side", exact.of(sides))
    return Program(order, right, table, matrices, slack, entries)
