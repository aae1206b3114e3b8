"""The sections, in the order in which they run."""

from suite.sections import (
    biqbin,
    cells,
    cluster,
    distance,
    exact,
    gap,
    index,
    large,
    nodes,
    scaling,
    sdp,
    threads,
)

_MODULES = sdp, cells, distance, gap, exact, nodes, threads, scaling, large, cluster, biqbin, index
SECTIONS = [module.SECTION for module in _MODULES]
