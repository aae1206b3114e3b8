"""Which format a file is in: by a signature, else by its name, else by the shape of its lines."""

import os
import re

import numpy as np

from bqpgap._formats import _dense, _dwave, _edge_list, _fields, _matrix_market, _npy, _qplib, _sdpa
from bqpgap._formats._lines import SAMPLE_LINES, Lines
from bqpgap._formats._source import Source

BY_SUFFIX = {
    ".bc": "biqcrunch",
    ".coo": "dimod_coo",
    ".dat-s": "sdpa_sparse",
    ".edgelist": "edge_list",
    ".edges": "edge_list",
    ".mtx": "matrix_market",
    ".qplib": "qplib",
    ".sparse": "biqmac_sparse",
}
GRAPH_SUFFIXES = (".rudy", ".rud", ".mc")

FOREIGN = {
    "DIMACS": re.compile(r"p\s+(edges?|col|cnf|wcnf|sp|max|min)\s+\d+\s+\d+"),
    "GML": re.compile(r"graph\s*\[$"),
    "Graphviz": re.compile(r"(strict\s+)?(di)?graph\b.*\{$"),
    "LP": re.compile(r"subject to$", re.IGNORECASE),
    "MPS": re.compile(r"ROWS$"),
    "Pajek": re.compile(r"\*vertices\b", re.IGNORECASE),
    "XML": re.compile(r"<(\?xml|!doctype|html|graphml)", re.IGNORECASE),
}
"""Formats that we do not read, and whose lines could pass for labelled edges."""


def detect(source: Source) -> str:
    """The name of the format. A guess is noted, and conflicting evidence is refused."""
    if source.content.startswith(_npy.MAGIC):
        return "dense"
    if re.match(r'\s*\{\s*["}]', source.text) or source.file_name.endswith(".json"):
        return "bqpjson" if '"variable_ids"' in source.text else "dimod_json"
    suffix = os.path.splitext(source.file_name)[1]
    return _by_signature(source.lines) or BY_SUFFIX.get(suffix) or _by_shape(source)


def _by_signature(lines: Lines) -> str | None:
    if _matrix_market.has_banner(lines):
        return "matrix_market"
    if any(map(_dwave.VARTYPE.match, lines.comments.values())):
        return "dimod_coo"
    first = []
    for position, line in enumerate(lines.data):
        if not re.match(r"c\b|!", line):
            first.append(line)
        if _dwave.PROGRAM_LINE.match(line):
            return "qbsolv"
        for name, pattern in FOREIGN.items():
            if pattern.match(line):
                raise lines.error(position, f"the {name} format is not supported")
        if len(first) == SAMPLE_LINES:
            break
    if len(first) > 2 and _qplib.TYPE.match(first[1]) and _qplib.SENSE.match(first[2]):
        return "qplib"
    if not lines.data:
        raise ValueError("the file holds no data")
    return None


def _by_shape(source: Source) -> str:
    lines = source.lines
    start = lines.count_titles()
    opening = [_sdpa.header_fields(line) for line in lines.data[start : start + 4]]
    widths = list(map(len, opening))
    if len(widths) == 4 and widths[:2] == [1, 1] and len(lines.fields(len(lines.data) - 1)) == 5:
        return "biqcrunch" if opening[0][0] in ("1", "+1", "-1") else "sdpa_sparse"
    if widths[:2] == [1, 2] and len(lines.fields(start)) == 1:
        return "orlib_multi"
    if _has_size_line(lines, start, source.file_name.endswith(GRAPH_SUFFIXES)):
        return _look_alike(source)
    if _dense.has_row_labels(lines) or _is_matrix(lines, start):
        return "dense"
    if "qubo" in source.file_name:
        return "dimod_coo"
    source.notes.append("a graph is assumed (--format dimod_coo or dense reads a QUBO)")
    return "edge_list"


def _look_alike(source: Source) -> str:
    if source.file_name.endswith(GRAPH_SUFFIXES):
        return "rudy"
    if "qubo" in source.file_name:
        raise ValueError(
            "the name says QUBO, but not which kind; choose with --format: "
            "biqmac_sparse (to minimise), mqlib_qubo (to maximise) or rudy (a graph)"
        )
    source.notes.append("a graph is assumed (--format biqmac_sparse or mqlib_qubo reads a QUBO)")
    return "rudy"


def _has_size_line(lines: Lines, start: int, named_so: bool) -> bool:
    """Whether the line at `start` is `n m`, and not the first of some unweighted edges."""
    header = lines.fields(start)
    if len(header) != 2 or not all(map(_fields.is_count, header)):
        return False
    body = range(start + 1, len(lines.data))
    if named_so or any(len(lines.fields(k)) > 2 for k in body[:2]):
        return True
    if start > 0:
        return False
    n, m = map(_fields.to_float, header)
    ends = (field for k in body for field in lines.fields(k))
    return not body or (
        m == len(body) and all(_fields.is_count(end) and _fields.to_float(end) <= n for end in ends)
    )


def _is_matrix(lines: Lines, start: int) -> bool:
    """Whether the lines from `start` are a matrix. One of order 2 or 3 could also be edges."""
    if any(_edge_list.named_columns(lines.fields(k)) for k in range(start + 1)):
        return False
    rows = [lines.fields(k) for k in range(start, len(lines.data))[:4]]
    n = len(rows[0])
    if 3 < n == len(lines.data) - start and 2 * sum(map(_fields.is_number, rows[0])) > n:
        return True  # Even with a bad cell, which the reader will name.
    if not all(len(row) == n and all(map(_fields.is_number, row)) for row in rows[:2]):
        return False
    if n not in (2, 3):
        return True
    if len(rows) != n or not all(len(r) == n and all(map(_fields.is_number, r)) for r in rows):
        return False
    matrix = np.array([[_fields.to_float(field) for field in row] for row in rows])
    if not all(_fields.is_count(field) for row in rows for field in row[:2]):
        return True
    symmetric = np.array_equal(matrix, matrix.T) and (n == 3 or not matrix.diagonal().any())
    if symmetric or (n == 3 and not np.tril(matrix, -1).any()):
        lines.notes.append("a matrix is assumed (--format edge_list reads the rows as edges)")
        return True
    return False
