"""The cells of lines in the plane as polygons. For drawing only: nothing here is exact."""

import numpy as np

from bqpgap._types import Floats

MARGIN = 0.12
"""The room around the crossings, as a share of their extent, in which the open cells show."""

PARALLEL = 1e-12
"""Lines at a smaller angle cross too far away to draw."""


def window(normals: Floats, offsets: Floats) -> Floats:
    """The corners of a rectangle that meets every cell, anticlockwise from the lower left."""
    lengths = np.hypot(*normals.T)
    lines = (np.column_stack([normals, offsets])[lengths > 0].T / lengths[lengths > 0]).T
    first, second = np.triu_indices(len(lines), 1)
    crossings = np.cross(lines[first], lines[second])
    crossings = crossings[abs(crossings[:, 2]) > PARALLEL]
    if len(crossings):
        points = crossings[:, :2] / crossings[:, 2:]
    else:
        points = np.vstack([-lines[:, :2] * lines[:, 2:], [0, 0]])
    low, high = points.min(axis=0), points.max(axis=0)
    extent = high - low
    fallback = extent.max() if extent.max() > PARALLEL * abs(points).max() else 0.0
    fallback = fallback or abs(points).max() or 1 / MARGIN
    room = MARGIN * np.where(extent > MARGIN**3 * fallback, extent, fallback)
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
