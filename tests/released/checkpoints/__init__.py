"""The problems of the stored checkpoints, which are named PROBLEM-FORMAT.checkpoint.

Each file is from a solve that stopped with open subproblems. The numbers come from a formula, so
that no library's random stream can change them.
"""

from fractions import Fraction
from pathlib import Path

import numpy as np

from bqpgap import Problem

FOLDER = Path(__file__).parent


def weights(n):
    i, j = np.indices((n, n))
    return np.triu((i**3 + 7 * j**2 + 31 * i * j) % 101 % 19 - 9)


PROBLEMS = {
    "maxcut": lambda: Problem.from_maxcut(np.triu(weights(50) > 0, 1).astype(int)),
    "rows": lambda: (
        Problem.from_qubo(weights(30) / 10, maximize=True)
        .subject_to(A_ub=np.arange(30) % 7 / 10, b_ub=3.3)
        .subject_to_quadratic(np.eye(30, k=1), "<=", 6)
    ),
    "fractions": lambda: Problem(
        weights(36).astype(object) * Fraction(1, 3), offset=Fraction(1, 7)
    ),
}
