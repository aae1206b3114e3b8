"""The problems behind the stored files, each with its objective written out independently."""

import itertools
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import numpy as np

import bqpgap
from bqpgap import Problem

FOLDER = Path(__file__).parent
N = 7
LABELS = ("a", "b", 3, (4, "d"), "é", -6, "g")
WHOLE = np.array([[(5 * i * i + 3 * j + 7 * i * j) % 13 - 6 for j in range(N)] for i in range(N)])
REAL = WHOLE / 7 + 0.1
LINEAR = np.array([2, -3, 0, 1, 5, -1, 4])
ROWS = {"A_eq": [[1] * N], "b_eq": [3], "A_ub": [[0.5, 0.25, 0, 0, -1, 0, 2]], "b_ub": [1.75]}

FIXED = {0: 1}
"""The partial assignment of every stored node."""


class Case(NamedTuple):
    make: Callable[[], Problem]
    kind: str
    Q: np.ndarray
    maximize: bool = False
    labels: tuple = tuple(range(N))
    rows: bool = False

    def points(self):
        return itertools.product((0, 1) if self.kind == "qubo" else (-1, 1), repeat=N)

    def value(self, x):
        """The objective in rationals, rounded once."""
        terms = [(Fraction(float(q)), x[i], x[j]) for (i, j), q in np.ndenumerate(self.Q)]
        if self.kind == "maxcut":
            return float(sum(q for q, u, v in terms if u != v))
        linear = {"quadratic": 2, "ising": 1, "qubo": 0}[self.kind] * int(LINEAR @ x)
        return float(sum(q * u * v for q, u, v in terms) + linear + Fraction(5, 2))

    def feasible(self, x):
        return not self.rows or bool(sum(x) == 3 and np.dot(ROWS["A_ub"][0], x) <= 1.75)

    def optimum(self, fixed=()):
        allowed = (x for x in self.points() if all(x[i] == fixed[i] for i in fixed))
        return (max if self.maximize else min)(self.value(x) for x in allowed if self.feasible(x))


def _case(kind, Q, *, maximize=False, labelled=False, rows=False):
    labels = LABELS if labelled else tuple(range(N))

    def make():
        pairs = {(labels[i], labels[j]): float(q) for (i, j), q in np.ndenumerate(Q)}
        matrix, vector = Q, LINEAR
        if labelled:
            matrix, vector = pairs, dict(zip(labels, LINEAR.tolist(), strict=True))
        problem = {
            "quadratic": lambda: Problem(matrix, vector, 2.5, maximize=maximize),
            "qubo": lambda: Problem.from_qubo(matrix, 2.5, maximize=maximize),
            "ising": lambda: Problem.from_ising(vector, matrix, 2.5, maximize=maximize),
            "maxcut": lambda: Problem.from_maxcut(pairs),
        }[kind]()
        return problem.subject_to(**ROWS) if rows else problem

    return Case(make, kind, Q, maximize or kind == "maxcut", labels, rows)


CASES = {
    "from_file": Case(
        lambda: bqpgap.read(FOLDER / "cli" / "graph.rudy"),
        "maxcut",
        np.triu(WHOLE, 1),
        maximize=True,
        labels=tuple(range(1, N + 1)),
    )
}
for _kind in "quadratic", "qubo", "ising", "maxcut":
    CASES[_kind] = _case(_kind, WHOLE)
    CASES[f"{_kind}_labels"] = _case(_kind, WHOLE, labelled=True, maximize=True)
    CASES[f"{_kind}_rows"] = _case(_kind, WHOLE, rows=True)
    CASES[f"{_kind}_real"] = _case(_kind, REAL)
    CASES[f"{_kind}_real_rows_labels"] = _case(_kind, REAL, rows=True, labelled=True)

SEARCHED = ("maxcut", "qubo_rows", "ising_real", "qubo_real_rows_labels")
"""The cases whose results, bounders and nodes are stored."""


def hard_graph():
    """Large enough that a node stays open, with its relaxation in its state."""
    pairs = itertools.combinations(range(90), 2)
    return Problem.from_maxcut([(i, j) for i, j in pairs if pow(i * 90 + j, 3, 8191) % 2])
