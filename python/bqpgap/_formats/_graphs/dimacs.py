"""DIMACS graphs: `p edge n m`, then m lines `e u v`, each perhaps with a weight."""

import re

import numpy as np

from bqpgap._formats._reading import Reading, numbered
from bqpgap._formats._source import Source
from bqpgap._formats._table import take_table
from bqpgap._model.objective import Objective, Pairs

COMMENT = re.compile(r"c")
EDGE = re.compile(r"e[\s,;]+\w")
VERTEX = re.compile(r"n\s")


def read_dimacs(source: Source) -> Reading:
    lines = source.lines
    lines.drop_comments(COMMENT)
    if any(map(VERTEX.match, lines.data)):
        lines.drop_comments(VERTEX)
        source.notes.doubt("the weights of the vertices are not read, since a cut has none")
    lines.skip_headings(lines.count_titles("p$"))
    header = lines.take("the line `p edge n m`")
    if len(header) != 4 or header[0] != "p" or header[1] not in ("edge", "edges", "col"):
        raise lines.refuse("expected the line `p edge n m`")
    n, promised = lines.size(header[2]), lines.count(header[3], "the number of edges")
    start = lines.position
    for position in range(start, len(lines.data)):
        if not EDGE.match(lines.data[position]):
            raise lines.error(position, "expected an edge `e u v`")
    lines.data[start:] = [line[1:].lstrip(" \t,;") for line in lines.data[start:]]
    table = take_table(lines, lines.remaining, 3 if len(lines.fields(start)) > 2 else 2)
    edges = table.pairs(1, n)
    counts = [len(edges.values)]
    if is_symmetric(edges) and (edges.rows != edges.columns).any():
        edges = edges.where(edges.rows <= edges.columns)
        counts.append(len(edges.values))
        source.notes.doubt("each edge is listed in both directions, and counts once, not twice")
    if promised not in counts:
        raise lines.error(start - 1, f"{promised} edges are promised, but {counts[0]} follow")
    return Reading(Objective("maxcut", edges), numbered(1, n), maximize=True)


def is_symmetric(arcs: Pairs) -> bool:
    """Whether each arc has one the other way, of the same weight."""
    forward = arcs.where(np.lexsort((arcs.columns, arcs.rows)))
    backward = arcs.where(np.lexsort((arcs.rows, arcs.columns)))
    mirrored = backward.columns, backward.rows, backward.values
    return all(map(np.array_equal, forward, mirrored))
