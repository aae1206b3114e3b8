"""The two examples of Sun, Liu, Li and Gao, "On duality gap in binary quadratic programming".

python examples/paper.py [PICTURE.png]     # the picture, of Example 1's cells, needs matplotlib
"""

import sys

import numpy as np
from numpy.typing import NDArray

import bqpgap

EXAMPLE_1 = (
    np.array(
        [
            [0, 3, 6, -3, 6, 3, -5, -4, 8, -1],
            [3, 0, -6, -10, -3, 8, -6, 8, 5, 7],
            [6, -6, 0, -7, 7, 7, 4, 9, 2, -4],
            [-3, -10, -7, 0, 9, 8, 6, 9, -6, -5],
            [6, -3, 7, 9, 0, -4, -5, 4, -3, 1],
            [3, 8, 7, 8, -4, 0, -4, -10, -8, -5],
            [-5, -6, 4, 6, -5, -4, 0, 9, -10, 6],
            [-4, 8, 9, 9, 4, -10, 9, 0, -1, 4],
            [8, 5, 2, -6, -3, -8, -10, -1, 0, 6],
            [-1, 7, -4, -5, 1, -5, 6, 4, 6, 0],
        ]
    ),
    np.array([-5, -4, -5, 4, 2, 2, -4, -3, 3, 4]),
)
EXAMPLE_2 = (
    np.array([[0, -7, -10, 4], [-7, 0, -1, -2], [-10, -1, 0, -6], [4, -2, -6, 0]]),
    np.array([-1, 3, 1, -5]),
)

Floats = NDArray[np.float64]


def minimisers(Q: Floats, c: Floats, result: bqpgap.BoundResult) -> tuple[Floats, Floats]:
    """V and x0 of equation (4.1): the Lagrangian is least on C = x0 + span V."""
    eigenvalues, U = np.linalg.eigh(Q + np.diag(result.multipliers))
    r = result.nullity
    return U[:, :r], -U[:, r:] @ (c @ U[:, r:] / eigenvalues[r:])


def reproduce(name: str, Q: Floats, c: Floats) -> tuple[Floats, Floats]:
    """Print the paper's figures for one example, and return its C."""
    problem = bqpgap.Problem(Q, c)
    result = bqpgap.bound(problem, method="enumerate")
    ladder = [bqpgap.bound(problem, level=k).bound for k in range(result.nullity, problem.n)]
    optimum = ladder[-1]
    closed = (result.bound - result.sdp_bound) / (optimum - result.sdp_bound)
    V, x0 = minimisers(Q, c, result)

    print(name)
    print("  multipliers  ", *(f"{entry:.4f}" for entry in result.multipliers))
    print(f"  SDP bound     {result.sdp_bound:.4f}")
    print(f"  nullity       {result.nullity}, and the next eigenvalue is {result.eigenvalue:.4f}")
    print(f"  distance      {result.distance:.4f}, the least of {bqpgap.count_cells(V, x0)} cells")
    print(f"  Theorem 1     {result.bound:.4f}, which closes {closed:.1%} of the gap")
    print("  higher levels", *(f"{entry:.4f}" for entry in ladder[1:]))
    print(f"  optimum       {optimum:.4f}")
    return V, x0


def draw(V: Floats, x0: Floats, path: str) -> None:
    """Save a picture of the cells into which the planes x_i = 0 cut C."""
    from matplotlib.figure import Figure

    from bqpgap import plot

    figure = Figure(figsize=(7, 7), layout="constrained")
    plot.cells(V, x0, ax=figure.subplots())
    figure.savefig(path)
    print("The cells of Example 1 are in", path)


if __name__ == "__main__":
    plane = reproduce("Example 1", *EXAMPLE_1)
    reproduce("Example 2", *EXAMPLE_2)
    if len(sys.argv) > 1:
        draw(*plane, sys.argv[1])
