"""Proofs that a graph with signed weights has no negative cut, from its Laplacian L.

A cut weighs z'Lz, where z is 1 on one side and 0 on the other. One vertex of each component can be
kept on side 0, so its row and column go, and with them the null vector that every Laplacian has.
The weights are scaled to whole numbers, which Python holds exactly.
"""

import math

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from bqpgap._base.types import Floats
from bqpgap._core.bound import lowest_eigenvalue_bound
from bqpgap._core.runtime import Control
from bqpgap._model.objective import Pairs

Integers = NDArray[np.object_]

LARGEST_COMPONENT = 3000
"""The dense matrices of a larger component take too much memory, so it stays unproven."""

NEARLY_SINGULAR = 1e-9
"""An eigenvalue further below 0 than this share of the norm is truly negative."""

ELIMINATION_BUDGET = 3e8
"""Products of machine words in one exact elimination: a few seconds."""


def has_no_negative_cut(edges: Pairs, vertices: int, control: Control) -> bool:
    """True only with a proof, and only if the Laplacian is semidefinite but for rounding."""
    if (edges.values >= 0).all():
        return True
    from scipy.sparse.csgraph import connected_components

    rows, columns, weights = _merged(edges, vertices)
    graph = scipy.sparse.coo_array((np.ones(len(rows)), (rows, columns)), (vertices, vertices))
    _, component = connected_components(graph, directed=False)
    for doubtful in np.unique(component[rows[weights < 0]]):
        members = np.flatnonzero(component == doubtful)
        if len(members) > LARGEST_COMPONENT:
            return False
        inside = component[rows] == doubtful
        i, j = np.searchsorted(members, rows[inside]), np.searchsorted(members, columns[inside])
        L = np.zeros((len(members), len(members)), dtype=object)
        L[i, j] = L[j, i] = -weights[inside] // math.gcd(*weights[inside])
        np.fill_diagonal(L, -L.sum(axis=1))
        if not _is_never_negative(L[:-1, :-1], control):
            return False
    return True


def _merged(edges: Pairs, vertices: int) -> tuple[NDArray[np.int64], NDArray[np.int64], Integers]:
    """The edges with repeats added up exactly, and without those that cancel."""
    low, high = np.sort([edges.rows, edges.columns], axis=0).astype(np.int64)
    pairs, position = np.unique(low * vertices + high, return_inverse=True)
    weights = np.zeros(len(pairs), dtype=object)
    np.add.at(weights, position, _whole(edges.values))
    kept = weights != 0
    return pairs[kept] // vertices, pairs[kept] % vertices, weights[kept]


def _whole(values: Floats) -> Integers:
    """The values times one power of two."""
    fractions, exponents = np.frexp(values)
    digits = np.ldexp(fractions, 53).astype(np.int64).astype(object)
    whole: Integers = digits << (exponents - exponents.min()).astype(object)
    return whole


def _is_never_negative(L: Integers, control: Control) -> bool:
    """Whether z'Lz is proven to be 0 or more for every z of zeros and ones."""
    unit = 1 << int(np.abs(L).max()).bit_length()
    rounded = (L / unit).astype(np.float64)
    norm = np.abs(rounded).sum(axis=1).max()
    # Each entry is off by half an eps at most. The other half covers the rounding here.
    lowest = lowest_eigenvalue_bound(rounded, control) - np.finfo(float).eps * norm
    if lowest > 0:
        return True
    if lowest < -NEARLY_SINGULAR * norm or control.should_stop():
        return False
    # z'Lz is a whole number, so above -1 is enough. The factor 2 covers the rounding here.
    if -2 * lowest * len(L) < 1 / unit:
        return True
    return _eliminates_to_semidefinite(L)


def _eliminates_to_semidefinite(A: Integers) -> bool:
    """Bareiss's exact elimination. It ends after rank(A) steps, or with False over its budget."""
    previous, spent = 1, 0.0
    while A.any() and spent <= ELIMINATION_BUDGET:
        first = int(A.diagonal().argmax())
        pivot = A[first, first]
        if pivot <= 0 or A.diagonal().min() < 0:
            return False
        # Python's own overhead for an operation is worth about three more words.
        spent += A.size * (3 + pivot.bit_length() / 64) ** 2
        rest = np.arange(len(A)) != first
        column = A[rest, first]
        A = (A[np.ix_(rest, rest)] * pivot - np.outer(column, column)) // previous
        previous = pivot
    return not A.any()
