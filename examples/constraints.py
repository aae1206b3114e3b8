"""Two graph problems with a linear constraint: minimum bisection and the densest k-subgraph."""

import numpy as np
from numpy.typing import NDArray

import bqpgap


def two_communities(n: int, seed: int) -> NDArray[np.float64]:
    """The adjacency matrix of a random graph whose halves have more edges within than between."""
    half = np.arange(n) < n // 2
    chance = np.where(half[:, None] == half, 0.5, 0.2)
    upper = np.triu(np.random.default_rng(seed).random((n, n)) < chance, 1)
    return (upper | upper.T).astype(np.float64)


def bisection(adjacency: NDArray[np.float64]) -> bqpgap.Problem:
    """The fewest edges between two equal halves. With x in {-1, 1}^n, a cut has x'Lx / 4."""
    laplacian = np.diag(adjacency.sum(axis=1)) - adjacency
    return bqpgap.Problem(laplacian / 4).subject_to(A_eq=[np.ones(len(adjacency))], b_eq=[0])


def densest_subgraph(adjacency: NDArray[np.float64], k: int) -> bqpgap.Problem:
    """The most edges among k vertices. With x in {0, 1}^n, they have x'Ax / 2."""
    edges = bqpgap.Problem.from_qubo(adjacency / 2, maximize=True)
    return edges.subject_to(A_eq=[np.ones(len(adjacency))], b_eq=[k])


if __name__ == "__main__":
    graph = two_communities(40, seed=1)
    print("Minimum bisection", bqpgap.bound(bisection(graph)), sep="\n", end="\n\n")
    print("Densest 10-subgraph", bqpgap.bound(densest_subgraph(graph, 10)), sep="\n")
