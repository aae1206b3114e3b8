"""Which format a file is in: by a signature, else by its name, else by the shape of its lines."""

import os
import re

import numpy as np

from bqpgap._formats import _dense, _dwave, _fields, _qaplib, _sdpa
from bqpgap._formats._counted import GRAPH_SUFFIXES
from bqpgap._formats._graphs import edge_heading, metis
from bqpgap._formats._lines import Lines
from bqpgap._formats._registry import FORMATS
from bqpgap._formats._source import Source

HEAD = 2**16
"""The characters in which a signature is looked for."""

FOREIGN = {
    "DIMACS {}": r"^p\s+(cnf|wcnf|sp|max|min)\s+\d+\s+\d+",
    "Graphviz": r"^(?:strict\s+)?(?:di)?graph\b.*\{\s*$",
    "Pajek": r"^\*(?i:vertices)\b",
    "XML": r"\A\s*<(?i:\?xml|!doctype|html)",
}
"""Formats that we do not read, and whose lines could pass for labelled edges."""

SPIN_NAME = re.compile(r"(?<![a-z])ising|spin")
DIAGONAL_ENTRY = re.compile(r"^[ \t]*(\d+)[ \t,;]+\1[ \t,;]+[-+.\d]", re.MULTILINE)


def detect(source: Source) -> str:
    """The name of the format. A guess is noted, and conflicting evidence is refused."""
    for name, format in FORMATS.items():
        if source.content.startswith(format.magic):
            return name
    if _dense.JSON_MATRIX.match(source.text):
        return "dense"
    if re.match(r'\s*\{\s*["}]', source.text) or source.file_name.endswith(".json"):
        return _json_format(source.text)
    suffix = os.path.splitext(source.file_name)[1]
    by_suffix = next((name for name, format in FORMATS.items() if suffix in format.suffixes), None)
    if by_suffix == "lp":  # lp_solve's files look like OPB, but their variables are continuous.
        return by_suffix
    return _by_signature(source.text[:HEAD]) or by_suffix or _by_shape(source)


def _json_format(text: str) -> str:
    if '"variable_ids"' in text:
        return "bqpjson"
    return "node_link" if '"nodes"' in text and '"variable_labels"' not in text else "dimod_json"


def _by_signature(head: str) -> str | None:
    for name, format in FORMATS.items():
        if format.signature and re.search(format.signature, head, re.MULTILINE):
            return name
    for name, pattern in FOREIGN.items():
        if found := re.search(pattern, head, re.MULTILINE):
            line, title = head.count("\n", 0, found.start()) + 1, name.format(*found.groups())
            raise ValueError(f"line {line}: the {title} format is not supported")
    return None


def _by_shape(source: Source) -> str:
    lines = source.lines
    if not lines.data:
        raise ValueError("the file holds no data")
    if any(map(_dwave.VARTYPE.match, lines.comments.values())):  # It may come after the head.
        return "dimod_coo"
    start = lines.count_titles()
    opening = [_sdpa.header_fields(line) for line in lines.data[start : start + 4]]
    widths = list(map(len, opening))
    if (widths[1:2] != [2] or lines.fields(start) == ["2"]) and _qaplib.fits(lines, start):
        return "qaplib"
    if len(widths) == 4 and widths[:2] == [1, 1] and len(lines.fields(len(lines.data) - 1)) == 5:
        return "biqcrunch" if opening[0][0] in ("1", "+1", "-1") else "sdpa_sparse"
    if widths[:2] == [1, 2] and len(lines.fields(start)) == 1:
        return "orlib_multi"
    if not source.file_name.endswith(GRAPH_SUFFIXES) and metis.fits(lines, start):
        if not source.file_name.endswith(".graph") and max(widths) <= 3:
            source.notes.doubt(
                "each line is taken as the neighbours of a vertex "
                "(--format metis says so, and rudy or edge_list reads the lines as edges)"
            )
        return "metis"
    if source.file_name.endswith(".graph") and _is_ragged(lines, start):
        return "metis"
    if SPIN_NAME.search(source.file_name) and _has_fields(lines, start, source.text):
        source.notes.append("an Ising model is assumed from the name")
        return "ising"
    if _has_size_line(lines, start, source.file_name.endswith(GRAPH_SUFFIXES)):
        return _look_alike(source)
    if _dense.has_row_labels(lines) or _is_matrix(lines, start):
        return "dense"
    if "qubo" in source.file_name:
        return "dimod_coo"
    source.notes.append("a graph is assumed (--format dimod_coo or dense reads a QUBO)")
    return "edge_list"


def _is_ragged(lines: Lines, start: int) -> bool:
    """Whether the lines below a header differ in length, as lists of neighbours do."""
    return len({len(lines.fields(k)) for k in range(start + 1, len(lines.data))[:100]}) > 1


def _has_fields(lines: Lines, start: int, text: str) -> bool:
    """Biq Mac's graphs from Ising models have the word in their names too, but no diagonal."""
    is_list = len(lines.fields(start + 1)) == 3 and len(lines.data) - start != 3
    return is_list and bool(DIAGONAL_ENTRY.search(text))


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
    if any(edge_heading.named_columns(lines.fields(k)) for k in range(start + 1)):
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
        lines.notes.doubt("a matrix is assumed (--format edge_list reads the rows as edges)")
        return True
    lines.notes.doubt("edges are assumed (--format edge_list says so, and dense reads a matrix)")
    return False
