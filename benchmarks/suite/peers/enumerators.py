"""Two usual ways to list the cells of an arrangement with general tools."""

import numpy as np
import scipy.spatial

from bqpgap._base.types import Floats
from suite.instances import Arrangement
from suite.trial import Answer, Clock, Contender


def _homogeneous(arrangement: Arrangement) -> Floats:
    """The unit normals of a central arrangement.

    Its cells on the positive side of the first hyperplane are the cells of an affine
    `arrangement`, or half of the cells of a central one.
    """
    normals = arrangement.A
    if arrangement.b.any():
        normals = np.column_stack([normals, arrangement.b])
        normals = np.vstack([np.eye(normals.shape[1])[-1], normals])
    unit: Floats = normals / np.linalg.norm(normals, axis=1, keepdims=True)
    return unit


def _total(arrangement: Arrangement, half: int) -> Answer:
    return Answer(count=half if arrangement.b.any() else 2 * half)


def _lp_per_cell(arrangement: Arrangement, clock: Clock) -> Answer:
    """Add the hyperplanes one by one, depth first, and keep a point inside each cell.

    The point shows one side of the next hyperplane, and a warm-started LP decides the other.
    """
    import highspy

    normals = _homogeneous(arrangement)
    n, r = normals.shape
    free, sides = (-np.inf, np.inf), {1: (1, np.inf), -1: (-np.inf, -1)}
    lp = highspy.Highs()
    for option, value in ("output_flag", False), ("threads", 1), ("presolve", "off"):
        lp.setOptionValue(option, value)
    lp.addVars(r, np.full(r, -np.inf), np.full(r, np.inf))
    for normal in normals:
        lp.addRow(*free, r, np.arange(r, dtype=np.int32), normal)
    lp.changeRowBounds(0, *sides[1])

    def cells_below(row: int, inside: Floats) -> int:
        if row == n:
            return 1
        count = 0
        for sign, interval in sides.items():
            lp.changeRowBounds(row, *interval)
            if sign * (normals[row] @ inside) > 1e-7:
                count += cells_below(row + 1, inside)
                continue
            lp.run()
            if lp.getModelStatus() == highspy.HighsModelStatus.kOptimal:
                count += cells_below(row + 1, np.array(lp.getSolution().col_value))
        lp.changeRowBounds(row, *free)
        return count

    return _total(arrangement, clock(lambda: cells_below(1, normals[0])))


def _qhull(arrangement: Arrangement, clock: Clock) -> Answer:
    """The cells are the vertices of the zonotope of the normals, built a segment at a time."""
    normals = _homogeneous(arrangement)

    def vertices() -> int:
        points = np.zeros((1, normals.shape[1]))
        for count, normal in enumerate(normals, start=1):
            points = np.vstack([points + normal, points - normal])
            # Qhull needs full dimension, so it works in the span of the normals so far.
            basis = np.linalg.svd(normals[:count])[2][: np.linalg.matrix_rank(normals[:count])]
            if count > len(basis):
                points = points[scipy.spatial.ConvexHull(points @ basis.T).vertices]
        return len(points)

    return _total(arrangement, clock(vertices) // 2)


LP = Contender("one HiGHS LP a cell", _lp_per_cell, peer="lp")
QHULL = Contender("Qhull on the zonotope", _qhull, peer="qhull")
