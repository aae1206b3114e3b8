"""Seeded instances of the standard families. The same arguments give the same instance."""

import itertools
import math
import zlib

import numpy as np
import scipy.sparse

from bqpgap import Problem
from bqpgap._base.types import Floats
from suite.instances import Arrangement, EdgeList, Flat, Instance

GRAPH_FAMILIES = {
    "g05": (0.5, 1, 1),
    "pm1s": (0.1, -1, 1),
    "pm1d": (0.99, -1, 1),
    "w05": (0.5, -10, 10),
    "pw05": (0.5, 0, 10),
}
"""The Biq Mac graphs: density, and the least and greatest integer weight."""

QUBO_FAMILIES = {"bqp": (0.1, 100), "be3": (0.3, 50), "be8": (0.8, 50)}
"""Beasley's, and Billionnet and Elloumi's: density, and the greatest weight off the diagonal."""

THRESHOLD_CELLS = {2: 14, 3: 104, 4: 1882, 5: 94_572, 6: 15_028_134}
"""OEIS A000609."""


def standard(family: str, n: int, seed: int = 0) -> Instance:
    """A graph or a QUBO from the two tables above."""
    rng = _random(family, n, seed)
    if family in GRAPH_FAMILIES:
        density, low, high = GRAPH_FAMILIES[family]
        problem = Problem.from_maxcut(_symmetric(rng, n, density, low, high))
    else:
        density, high = QUBO_FAMILIES[family]
        diagonal = np.diag(rng.integers(-100, 101, n))
        problem = Problem.from_qubo(_symmetric(rng, n, density, -high, high) + diagonal)
    return _instance(family, n, seed, problem)


def sparse_graph(n: int, degree: int, seed: int = 0) -> Instance:
    """A random graph with unit weights and about this mean degree, as in the Gset."""
    family = f"degree{degree}"
    ends = _random(family, n, seed).integers(0, n, (n * degree // 2, 2))
    edges = np.unique(np.sort(ends[ends[:, 0] != ends[:, 1]]), axis=0)
    weights = scipy.sparse.coo_array((np.ones(len(edges)), tuple(edges.T)), shape=(n, n))
    return _instance(family, n, seed, Problem.from_maxcut(weights + weights.T))


def edge_list(n: int, edges: int) -> EdgeList:
    """Distinct edges between the two halves of the vertices, with weights from 1 to 99."""
    rng, half = _random("edges", n, edges), n // 2
    u, v = np.divmod(rng.choice(half**2, edges, replace=False), half)
    rows = np.column_stack([u, half + v, rng.integers(1, 100, edges)])
    return EdgeList(f"{edges:,} edges", "edges", n, rows)


def torus(side: int, seed: int = 0) -> Instance:
    """A spin glass on a square grid with wrapped edges and Gaussian couplings times 100,000."""
    sites = np.arange(side**2).reshape(side, side)
    neighbours = np.concatenate([np.roll(sites, 1, axis).ravel() for axis in (0, 1)])
    weights = np.rint(1e5 * _random("t2g", side, seed).standard_normal(len(neighbours)))
    edges = zip(2 * sites.ravel().tolist(), neighbours.tolist(), weights.tolist(), strict=True)
    return _instance("t2g", side**2, seed, Problem.from_maxcut(list(edges)))


def band(n: int, width: int, seed: int = 0) -> Instance:
    """Each vertex has ±1 edges to eight of the `width` before it: narrow, and very frustrated."""
    family = f"band{width}"
    rng = _random(family, n, seed)
    ends = [(i, i - 1 - int(k)) for i in range(n) for k in rng.choice(width, 8, replace=False)]
    edges = [(i, j, int(rng.choice([-1, 1]))) for i, j in ends if j >= 0]
    return _instance(family, n, seed, Problem.from_maxcut(edges))


def tree_assignment(m: int, seed: int = 0) -> Instance:
    """A quadratic assignment whose flows form a tree. Its relaxation is tight but slow."""
    family = "tree assignment"
    rng = _random(family, m * m, seed)
    flows, distances = np.zeros((m, m)), np.triu(rng.integers(1, 100, (m, m)), 1)
    flows[np.arange(1, m), rng.integers(0, np.arange(1, m))] = rng.integers(1, 100, m - 1)
    rows = np.vstack([np.kron(np.eye(m), np.ones(m)), np.tile(np.eye(m), m)])
    problem = Problem.from_qubo(np.kron(flows, distances + distances.T)).subject_to(rows, 1)
    return _instance(family, m * m, seed, problem)


def flat(n: int, rank: int, *, central: bool = False) -> Flat:
    """A random subspace of R^n, moved off the origin unless it is central."""
    family = "central" if central else "affine"
    rng = _random(family, n, rank)
    basis = np.linalg.qr(rng.standard_normal((n, rank + 1)))[0]
    origin = np.zeros(n) if central else basis[:, rank] * math.sqrt(n / (rank + 1))
    return Flat(f"{family} n={n} r={rank}", family, basis[:, :rank].copy(), origin)


def generic_arrangement(n: int, rank: int) -> Arrangement:
    """The hyperplanes of a random affine flat, which are in general position."""
    space = flat(n, rank)
    cells = sum(math.comb(n, i) for i in range(rank + 1))
    return Arrangement(f"generic n={n} r={rank}", "generic", space.V, space.x0, cells)


def threshold_arrangement(d: int) -> Arrangement:
    """x_0 + c·x = 0 for each c in {0, 1}^d: one cell for each threshold function."""
    A = np.array([(1.0, *c) for c in itertools.product((0, 1), repeat=d)])
    return Arrangement(f"threshold d={d}", "threshold", A, np.zeros(len(A)), THRESHOLD_CELLS[d])


def _random(family: str, *numbers: int) -> np.random.Generator:
    return np.random.default_rng([zlib.crc32(family.encode()), *numbers])


def _symmetric(rng: np.random.Generator, n: int, density: float, low: int, high: int) -> Floats:
    weights = rng.integers(low, high + 1, (n, n)) * (rng.random((n, n)) < density)
    upper: Floats = np.triu(weights, 1).astype(float)
    return upper + upper.T


def _instance(family: str, n: int, seed: int, problem: Problem) -> Instance:
    return Instance(f"generated {family}_{n}.{seed}", f"generated {family}_{n}", problem)
