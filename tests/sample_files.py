"""One small file in each format, with its objective written out as a formula."""

import io
import json
import warnings
from collections.abc import Callable
from typing import NamedTuple

import bqpgap
import oracle


class Sample(NamedTuple):
    name: str
    text: str
    labels: tuple
    domain: tuple
    maximize: bool
    objective: Callable


def stream_of(content, name="data"):
    """Text or bytes as an open file of this name."""
    stream = io.BytesIO(content.encode() if isinstance(content, str) else content)
    stream.name = name
    return stream


def read_text(content, name="data", *args, **options):
    """The problem, without the warnings: `doubts` gives those."""
    with warnings.catch_warnings(action="ignore", category=bqpgap.AmbiguousInputWarning):
        return bqpgap.read(stream_of(content, name), *args, **options)


def doubts(content, name="data", *args, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        bqpgap.read(stream_of(content, name), *args, **options)
    return " | ".join(str(w.message) for w in caught if w.category is bqpgap.AmbiguousInputWarning)


def feasible(problem):
    return [x for x in oracle.cube(problem.n, problem.domain).tolist() if problem.is_feasible(x)]


def values(problem):
    return [problem.evaluate(x) for x in oracle.cube(problem.n, problem.domain)]


def cut(a, b, c):
    return 5 * (a != b) - 0.25 * (b != c)


def polynomial(a, b, c):
    return 3 * a - 0.25 * c + 10 * a * b - 4 * b * c


GRAPH = "3 2\n1 2 5\n2 3 -0.25\n"
TRIANGLE = "3 4\n1 1 3\n1 2 5\n2 3 -2\n3 3 -0.25\n"
TERMS = "0 0 3\n2 2 -0.25\n0 1 10\n1 2 -4\n"
DIMOD = {
    "type": "BinaryQuadraticModel",
    "variable_labels": ["a", [0, 1], 7],
    "variable_type": "SPIN",
    "offset": 0,
    "linear_biases": [3, 0, -0.25],
    "quadratic_biases": [10, -4],
    "quadratic_head": [0, 1],
    "quadratic_tail": [1, 2],
}
BQPJSON = {
    "variable_ids": [2, 9, 4],
    "variable_domain": "boolean",
    "scale": 1.0,
    "offset": 0,
    "linear_terms": [{"id": 2, "coeff": 3}, {"id": 4, "coeff": -0.25}],
    "quadratic_terms": [
        {"id_tail": 9, "id_head": 2, "coeff": 10},
        {"id_tail": 9, "id_head": 4, "coeff": -4},
    ],
}
QPLIB = """small
QBN
maximize
3 # variables
2 # quadratic terms
2 1 20
3 2 -8
3 # default linear coefficient
2 # others
2 0
3 -0.25
0 # constant
1.79769313486232E+308 # infinity
0
0
0
0
0 # variable names
0 # constraint names
"""
BIQCRUNCH = """-1 = min problem
0 = number of constraints
1 = number of blocks
{4}
0 1 1 4 1.5
0 1 1 2 5
0 1 2 3 -2
0 1 3 3 -0.25
"""
SDPA = """3
1
3
{+1.0,+1.0,+1.0}
0 1 1 1 -0.25
0 1 1 2 5
0 1 2 3 -2
1 1 1 1 1
2 1 2 2 1
3 1 3 3 1
"""
MATRIX_MARKET = "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 5\n3 2 -0.25\n"
LP = """\\ a model
Maximize
 obj: 3 a + 0 b + -0.25 c + [ 20 a * b - 8 b * c ] / 2
Subject To
 one: a + b + [ a * c ] <= 3
 two: -1 <= a - c <= 1
Bounds
 0 <= c <= 1
Binaries
 a
Generals
 c
Binaries
 b
End
"""
MPS = """NAME small
OBJSENSE
 MAX
ROWS
 N obj
 L one
COLUMNS
 m 'MARKER' 'INTORG'
 a obj 3 one 1
 b one 1
 c obj -0.25
 m 'MARKER' 'INTEND'
RHS
 rhs one 3
RANGES
 range one 4
BOUNDS
 BV bound a
 UP bound b 1
QUADOBJ
 a b 10
 b c -4
QCMATRIX one
 a c 0.5
 c a 0.5
ENDATA
"""
OPB = """* #variable= 3 #constraint= 1
min: +13 x1 -0.25 x3 -10 x1 ~x2 -4 x2 x3 ;
+1 x1 +1 x2 x3 >= 0 ;
"""
GML = """graph [
 node [ id 0 label "a" ] node [ id 1 label "b" ] node [ id 2 label "c" ]
 edge [ source 0 target 1 weight 5 ]
 edge [ source 1 target 2 weight -0.25 ]
]
"""
GRAPHML = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="w" for="edge" attr.name="weight" attr.type="double"><default>5</default></key>
<graph edgedefault="undirected"> <node id="1"/> <node id="2"/> <node id="3"/>
<edge source="1" target="2"/>
<edge source="2" target="3"><data key="w">-0.25</data></edge>
</graph> </graphml>
"""
NODE_LINK = {
    "nodes": [{"id": "a"}, {"id": [0, 1]}, {"id": 7}],
    "links": [
        {"source": "a", "target": [0, 1], "weight": 5},
        {"source": 7, "target": [0, 1], "weight": -0.25},
    ],
}


def placement(*x):
    """The variables say that 1 is at 1, 1 at 2, 2 at 1 and 2 at 2."""
    return 3 * (5 * x[0] * x[3] - 0.25 * x[1] * x[2])


ABC, PLACES = ("a", "b", "c"), ((1, 1), (1, 2), (2, 1), (2, 2))
SPINS, BITS, FROM_0, FROM_1 = (-1, 1), (0, 1), (0, 1, 2), (1, 2, 3)
SAMPLES = {
    "rudy": Sample("g.rudy", GRAPH, FROM_1, SPINS, True, cut),
    "mqlib_maxcut": Sample("g.txt", "# a graph\n" + GRAPH, FROM_1, SPINS, True, cut),
    "biqmac_sparse": Sample("q.sparse", TRIANGLE, FROM_1, BITS, False, polynomial),
    "mqlib_qubo": Sample("q.txt", TRIANGLE, FROM_1, BITS, True, polynomial),
    "orlib_multi": Sample("q.txt", f"2\n{TRIANGLE}1 1\n1 1 7\n", FROM_1, BITS, True, polynomial),
    "qbsolv": Sample("q.qubo", "c hi\np qubo 0 3 2 2\n" + TERMS, FROM_0, BITS, False, polynomial),
    "dimod_coo": Sample("q.txt", "# vartype=SPIN\n" + TERMS, FROM_0, SPINS, False, polynomial),
    "dimod_json": Sample("q.json", json.dumps(DIMOD), ("a", (0, 1), 7), SPINS, False, polynomial),
    "bqpjson": Sample("q.json", json.dumps(BQPJSON), (2, 9, 4), BITS, False, polynomial),
    "qplib": Sample("q.qplib", QPLIB, FROM_1, BITS, True, polynomial),
    "biqcrunch": Sample("q.bc", BIQCRUNCH, FROM_1, BITS, False, polynomial),
    "sdpa_sparse": Sample(
        "q.dat-s", SDPA, FROM_1, SPINS, True, lambda a, b, c: 10 * a * b - 4 * b * c - 0.25
    ),
    "matrix_market": Sample("g.mtx", MATRIX_MARKET, FROM_1, SPINS, True, cut),
    "edge_list": Sample("g.txt", "é b 5\nb c -0.25\n", ("é", "b", "c"), SPINS, True, cut),
    "edge_table": Sample("g.csv", "x,y,z\na,b,5\nb,c,-0.25\n", ABC, SPINS, True, cut),
    "qs": Sample("q.qs", "# ObjectiveOffset 0\n" + TRIANGLE, FROM_1, BITS, False, polynomial),
    "ising": Sample("ising.txt", TERMS, FROM_0, SPINS, False, polynomial),
    "lp": Sample("m.lp", LP, ABC, BITS, True, polynomial),
    "mps": Sample("m.mps", MPS, ABC, BITS, True, polynomial),
    "opb": Sample("m.opb", OPB, ("x1", "x2", "x3"), BITS, False, polynomial),
    "qaplib": Sample("q.dat", "2\n0 3\n0 0\n\n0 5\n-0.25 0\n", PLACES, BITS, False, placement),
    "dimacs": Sample("g.col", "c hi\np edge 3 2\ne 1 2 5\ne 2 3 -0.25\n", FROM_1, SPINS, True, cut),
    "metis": Sample("g.graph", "3 2 1\n2 5\n1 5 3 -0.25\n2 -0.25\n", FROM_1, SPINS, True, cut),
    "gml": Sample("g.gml", GML, ABC, SPINS, True, cut),
    "graphml": Sample("g.graphml", GRAPHML, FROM_1, SPINS, True, cut),
    "node_link": Sample("g.json", json.dumps(NODE_LINK), ("a", (0, 1), 7), SPINS, True, cut),
    "dense": Sample("q.csv", "3,10,0\n0,0,-4\n0,0,-0.25\n", FROM_0, BITS, False, polynomial),
    "dense_qubo": Sample("q.txt", "3 5 0\n5 0 -2\n0 -2 -0.25\n", FROM_0, BITS, False, polynomial),
    "dense_maxcut": Sample("g.csv", "0,5,0\n5,0,-0.25\n0,-0.25,0\n", FROM_0, SPINS, True, cut),
}
