"""One small file in each format, with its objective written out as a formula."""

import io
import json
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


def read_text(content, name="data", *args, **options):
    """Read text or bytes as if from a file of this name."""
    stream = io.BytesIO(content.encode() if isinstance(content, str) else content)
    stream.name = name
    return bqpgap.read(stream, *args, **options)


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
    "dense": Sample("q.csv", "3,10,0\n0,0,-4\n0,0,-0.25\n", FROM_0, BITS, False, polynomial),
    "dense_qubo": Sample("q.txt", "3 5 0\n5 0 -2\n0 -2 -0.25\n", FROM_0, BITS, False, polynomial),
    "dense_maxcut": Sample("g.csv", "0,5,0\n5,0,-0.25\n0,-0.25,0\n", FROM_0, SPINS, True, cut),
}
