"""The sections, in the order in which they run."""

from suite.sections import (
    biqbin,
    cells,
    cluster,
    constrained,
    constrained_peers,
    dense,
    distance,
    exact,
    gap,
    index,
    large,
    limits,
    nodes,
    points,
    reading,
    scaling,
    sdp,
    simulation,
    slices,
    sparse,
    sparse_peers,
    threads,
)

_MODULES = (
    *(sdp, cells, distance, gap, exact, nodes, threads, scaling, reading, large),
    *(dense, sparse, sparse_peers, points, constrained, constrained_peers),
    *(limits, slices, cluster, simulation, biqbin, index),
)
SECTIONS = [module.SECTION for module in _MODULES]
