"""The table of formats. A reader's module is imported when a file needs it."""

import importlib
from collections.abc import Mapping
from dataclasses import dataclass, field

from bqpgap._formats._reading import Reading
from bqpgap._formats._source import Source


@dataclass(frozen=True)
class Format:
    """How to read a format, and what proves that a file is in it. The first proof found decides."""

    reader: str
    """`module:function`. The function takes a Source and `options`, and returns a Reading."""
    options: Mapping[str, object] = field(default_factory=dict)
    magic: tuple[bytes, ...] = ()
    """The first bytes of a binary format."""
    signature: str | None = None
    """A pattern in the first pages of the text, in which ^ and $ match at every line."""
    suffixes: tuple[str, ...] = ()
    """They count only if no format's signature is found."""

    def read(self, source: Source) -> Reading:
        module, function = self.reader.split(":")
        reader = getattr(importlib.import_module(f"bqpgap._formats.{module}"), function)
        reading: Reading = reader(source, **self.options)
        return reading


FORMATS = {
    "rudy": Format("_counted:read_graph"),
    "mqlib_maxcut": Format("_counted:read_graph"),
    "biqmac_sparse": Format("_counted:read_qubo", {"maximize": False}, suffixes=(".sparse",)),
    "mqlib_qubo": Format("_counted:read_qubo", {"maximize": True}),
    "orlib_multi": Format("_counted:read_orlib"),
    "qs": Format(
        "_counted:read_qubo",
        {"maximize": False},
        signature=r"^#\s*(ObjectiveOffset|Vars Non-zeros).*\n(#.*\n|\s)*\d+[ \t]+\d+[ \t]*$",
        suffixes=(".qs",),
    ),
    "dimod_coo": Format(
        "_dwave:read_coo", signature=r'^[ \t"]*#.*?\b(?i:vartype)\s*[:=]', suffixes=(".coo",)
    ),
    "qbsolv": Format("_dwave:read_qbsolv", signature=r"^[ \t]*(?i:p[\s,;]+qubo)\b"),
    "ising": Format("_ising:read_ising", suffixes=(".ising",)),
    "dimod_json": Format("_json:read_dimod"),
    "dimod_binary": Format("_dimod_binary:read_model", magic=(b"DIMOD",)),
    "bqpjson": Format("_json:read_bqpjson"),
    "lp": Format(
        "_algebraic.lp:read_lp",
        signature=r"\A(\\.*\n|\s)*(?i:(min|max)(imi[sz]e|imum)?)"
        r"([ \t]*(\\.*)?$|\s+\w+:|\s(?s:.*)^\s*(?i:subject to|s\.?t\.?|end)\s*$)",
        suffixes=(".lp",),
    ),
    "mps": Format(
        "_algebraic.mps:read_mps",
        signature=r"^[ \t]*ROWS\s*\n(\*.*\n|\s)*[NLGE]\s",
        suffixes=(".mps", ".qps"),
    ),
    "opb": Format(
        "_algebraic.opb:read_opb",
        signature=r"^\*\s*#variable=|\A(\*.*\n|\s)*(min|max): *[-+]?\d+ +~?x\d",
        suffixes=(".opb",),
    ),
    "qplib": Format(
        "_qplib:read_qplib",
        signature=r"\A([!#%].*\n|\s)*\S.*\n([!#%].*\n|\s)*(?i:[LDCQ][CBMIG][NBLDCQ])\b.*\n"
        r"([!#%].*\n|\s)*(?i:(min|max)imi[sz]e)\b",
        suffixes=(".qplib",),
    ),
    "biqcrunch": Format("_sdpa:read_biqcrunch", suffixes=(".bc",)),
    "sdpa_sparse": Format("_sdpa:read_sdpa", suffixes=(".dat-s",)),
    "qaplib": Format("_qaplib:read_qaplib", suffixes=(".qap",)),
    "matrix_market": Format(
        "_matrix_market:read_matrix_market",
        signature=r"^[ \t]*%%?(?i:MatrixMarket)\b",
        suffixes=(".mtx",),
    ),
    "dimacs": Format(
        "_graphs.dimacs:read_dimacs", signature=r"^[ \t]*p[ \t]+(edges?|col)[ \t]+\d+[ \t]+\d"
    ),
    "metis": Format("_graphs.metis:read_metis", suffixes=(".metis", ".mgraph")),
    "gml": Format(
        "_graphs.markup:read_gml", signature=r"^[ \t]*graph\s*\[(\s|$)", suffixes=(".gml",)
    ),
    "graphml": Format(
        "_graphs.markup:read_graphml", signature=r"<graphml[\s>]", suffixes=(".graphml",)
    ),
    "node_link": Format("_graphs.attributes:read_node_link"),
    "edge_list": Format("_graphs.edge_list:read_edge_list", suffixes=(".edgelist", ".edges")),
    "edge_table": Format("_graphs.edge_list:read_edge_list", {"has_header": True}),
    "dense": Format("_dense:read_dense", magic=(b"\x93NUMPY", b"PK\x03\x04")),
    "dense_qubo": Format("_dense:read_dense", {"kind": "qubo"}),
    "dense_maxcut": Format("_dense:read_dense", {"kind": "maxcut"}),
}
