"""D-Wave's text formats: lines `i j bias` from 0 up, where `i i` is a linear term."""

import re

import numpy as np

from bqpgap._formats._limits import MAX_VARIABLES, check_limit
from bqpgap._formats._lines import Lines
from bqpgap._formats._reading import Reading, numbered
from bqpgap._formats._source import Source
from bqpgap._formats._table import take_table
from bqpgap._model.inputs import Labels
from bqpgap._model.objective import Kind, Objective, Pairs, Singles

COMMENT = re.compile(r"[cC]")
PROGRAM_LINE = re.compile(r"p[\s,;]+qubo\b", re.IGNORECASE)
VARTYPE = re.compile(r"#.*?\bvartype\s*[:=]\s*([\w.]*)", re.IGNORECASE)
KINDS: dict[str, Kind] = {"BINARY": "qubo", "SPIN": "ising"}


def read_qbsolv(source: Source) -> Reading:
    """`p qubo topology size diagonals couplers`, then the terms."""
    lines = source.lines
    lines.drop_comments(COMMENT)
    lines.skip_headings(max(lines.count_titles() - 1, 0))
    labels, terms = _take_program(lines)
    return Reading(Objective("qubo", terms), labels, maximize=False)


def read_coo(source: Source) -> Reading:
    """dimod's COO: the variables are those that occur, unless qbsolv's `p` line gives a size."""
    lines = source.lines
    kind = _stated_kind(lines)
    if any(map(PROGRAM_LINE.match, lines.data)):
        lines.drop_comments(COMMENT)
        labels, terms = _take_program(lines)
    else:
        lines.skip_column_names()
        labels, terms = take_terms(lines)
    return Reading(with_fields(kind, terms), labels, maximize=False)


def take_terms(lines: Lines) -> tuple[Labels, Pairs]:
    """The remaining lines `i j value`. The variables are the indices that occur."""
    rows, columns, values = take_table(lines, lines.remaining, 3).pairs(0, np.iinfo(np.int32).max)
    names, places = np.unique([rows, columns], return_inverse=True)
    check_limit(len(names), MAX_VARIABLES, "variables")
    places = places.reshape(2, len(rows))
    return tuple(names.tolist()), Pairs.of(places[0], places[1], values)


def with_fields(kind: Kind, terms: Pairs) -> Objective:
    """The objective in which a term `i i` is linear."""
    diagonal = terms.rows == terms.columns
    linear = Singles(terms.rows[diagonal], terms.values[diagonal])
    return Objective(kind, terms.where(~diagonal), linear)


def _stated_kind(lines: Lines) -> Kind:
    kind = None
    for number, comment in lines.comments.items():
        if match := VARTYPE.match(comment):
            stated = KINDS.get(match[1].upper().rpartition(".")[2])
            if stated is None or kind not in (None, stated):
                raise ValueError(f"line {number}: the file needs one vartype, BINARY or SPIN")
            kind = stated
    if kind is None:
        lines.notes.doubt(
            "0/1 variables are assumed (--format ising reads spins, and a line "
            "`# vartype: BINARY` or `# vartype: SPIN` says which)"
        )
    return kind or "qubo"


def _take_program(lines: Lines) -> tuple[Labels, Pairs]:
    program = "the line `p qubo topology size diagonals couplers`"
    fields = lines.take(program)
    if len(fields) != 6 or not PROGRAM_LINE.match(" ".join(fields)):
        raise lines.refuse(f"expected {program}")
    n = lines.size(fields[3])
    diagonals = lines.count(fields[4], "the number of diagonals")
    table = take_table(lines, diagonals + lines.count(fields[5], "the number of couplers"), 3)
    lines.finish("the entries that its `p` line promises")
    terms = table.pairs(0, n)
    table.refuse_repeats(
        terms, "this entry is repeated; qbsolv keeps the last and others add them, so list it once"
    )
    if (found := np.count_nonzero(terms.rows == terms.columns)) != diagonals:
        raise lines.error(
            table.start - 1, f"{diagonals} diagonals are promised, but {found} follow"
        )
    return numbered(0, n), terms
