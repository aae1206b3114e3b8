"""The cells of lines in the plane as polygons. For drawing only: nothing here is exact."""

import numpy as np

from bqpgap._base.types import Floats

MARGIN = 0.12
"""The room around the crossings, as a share of their extent, in which the open cells show."""

PARALLEL = 1e-12
"""Lines at a smaller angle cross too far away to draw."""

FAR_OUT = 2.0
"""A crossing this many interquartile ranges beyond the quartiles would shrink the rest to a dot."""


def crossings(normals: Floats, offsets: Floats) -> Floats:
    """The points where two lines cross. If there are none, the origin and a point on each line."""
    lengths = np.hypot(*normals.T)
    lines = np.column_stack([normals, offsets])[lengths > 0] / lengths[lengths > 0, None]
    first, second = np.triu_indices(len(lines), 1)
    projective = np.cross(lines[first], lines[second])
    finite = projective[abs(projective[:, 2]) > PARALLEL]
    if len(finite):
        return finite[:, :2] / finite[:, 2:]
    return np.vstack([-lines[:, :2] * lines[:, 2:], [0, 0]])


def without_outliers(points: Floats) -> Floats:
    low, high = np.quantile(points, [0.25, 0.75], axis=0)
    reach = FAR_OUT * (high - low)
    near = points[((low - reach <= points) & (points <= high + reach)).all(axis=1)]
    return near if len(near) and (reach > 0).all() else points


def window(points: Floats) -> Floats:
    """The corners of a rectangle around the points, anticlockwise from the lower left."""
    low, high = points.min(axis=0), points.max(axis=0)
    extent, size = high - low, abs(points).max()
    spread = extent > PARALLEL * size
    room = np.where(spread, MARGIN * extent, MARGIN * extent.max() if spread.any() else size or 1)
    (left, bottom), (right, top) = low - room, high + room
    return np.array([(left, bottom), (right, bottom), (right, top), (left, top)])


def clip(polygon: Floats, normals: Floats, offsets: Floats) -> Floats:
    """The part of a convex polygon in which normals @ z + offsets >= 0."""
    unused = np.ones(len(normals), dtype=bool)
    while len(polygon) and unused.any():
        # The deepest cut first: then few more cuts are made than the cell has sides.
        heights = normals @ polygon.T + offsets[:, None]
        depths = np.where(unused, heights.min(axis=1), 0)
        deepest = depths.argmin()
        if depths[deepest] >= 0:
            break
        unused[deepest] = False
        polygon = _cut(polygon, heights[deepest])
    return polygon


def _cut(polygon: Floats, heights: Floats) -> Floats:
    corners = []
    for i in range(len(polygon)):
        before, here = heights[i - 1], heights[i]
        if (before < 0) != (here < 0):
            share = before / (before - here)
            corners.append(polygon[i - 1] + share * (polygon[i] - polygon[i - 1]))
        if here >= 0:
            corners.append(polygon[i])
    return np.array(corners).reshape(-1, 2)
