"""METIS graphs: `n m [fmt [ncon]]`, then a line for each vertex with its neighbours.

The digits of fmt say whether a line starts with a size, whether ncon weights of the vertex come
next, and whether each neighbour is followed by the weight of its edge.
"""

import itertools
import re

import numpy as np

from bqpgap._formats import _fields
from bqpgap._formats._graphs.dimacs import is_symmetric
from bqpgap._formats._lines import Lines
from bqpgap._formats._reading import Reading, numbered
from bqpgap._formats._source import Source
from bqpgap._formats._table import to_numbers
from bqpgap._model import inputs
from bqpgap._model.objective import Indices, Objective, Pairs

FLAGS = re.compile(r"[01]{1,3}")


def fits(lines: Lines, start: int) -> bool:
    """Whether the lines from `start` are a METIS graph with edges. It takes no line."""
    header = lines.fields(start)
    if not 2 <= len(header) <= 4 or not all(field.isdecimal() for field in header):
        return False
    if not 0 < len(lines.data) - start - 1 <= _fields.to_float(header[0]):
        return False
    position, lines.position = lines.position, start
    try:
        return len(_take_graph(lines)[1].values) > 0
    except ValueError:
        return False
    finally:
        lines.position = position


def read_metis(source: Source) -> Reading:
    lines = source.lines
    lines.skip_headings(lines.count_titles())
    n, edges, vertex_fields = _take_graph(lines)
    if vertex_fields:
        source.notes.append("the weights of the vertices are not read, since a cut has none")
    return Reading(Objective("maxcut", edges), numbered(1, n), maximize=True)


def _take_graph(lines: Lines) -> tuple[int, Pairs, int]:
    """The number of vertices, the edges, and how many fields of a line describe its vertex."""
    n, m, skipped, step = _take_header(lines)
    start = lines.position
    rows = [lines.fields(k)[skipped:] for k in range(start, len(lines.data))]
    lengths = np.array([len(row) for row in rows], np.intp)
    if (odd := lengths % step > 0).any():
        raise lines.error(start + int(odd.argmax()), "a neighbour has no weight")
    if lengths.sum() != 2 * m * step:
        found = lengths.sum() // step
        raise lines.refuse(f"{m} edges make {2 * m} neighbours, but {found} follow")
    owners = start + np.repeat(np.arange(len(rows)), lengths // step)
    cells = list(itertools.chain.from_iterable(rows))
    numbers = to_numbers(lines, cells, lambda k: int(owners[k // step])).reshape(-1, step)
    ends = numbers[:, 0].astype(float)
    if (faulty := (ends < 1) | (ends > n) | (ends != np.floor(ends))).any():
        cause = f"the neighbour {ends[faulty][0]:.15g} is not a whole number from 1 to {n}"
        raise lines.error(int(owners[faulty.argmax()]), cause)
    weights = inputs.coefficients("the graph", numbers[:, 1]) if step == 2 else np.ones(len(ends))
    arcs = Pairs.of(_vertices(lines, n)[owners - start], ends - 1, weights)
    if not is_symmetric(arcs):
        listed = list(zip(*(part.tolist() for part in arcs), strict=True))
        known = set(listed)
        lone = next((k for k, (u, v, w) in enumerate(listed) if (v, u, w) not in known), 0)
        raise lines.error(int(owners[lone]), "an edge is not listed alike at its other end")
    return n, arcs.where(arcs.rows < arcs.columns), skipped


def _take_header(lines: Lines) -> tuple[int, int, int, int]:
    """n, m, the fields that come before a vertex's neighbours, and the fields for each of these."""
    header = lines.take("the header `n m`")
    if not 2 <= len(header) <= 4 or not all(map(FLAGS.fullmatch, header[2:3])):
        raise lines.refuse("expected the header `n m [fmt [ncon]]`, with fmt from 000 to 111")
    sized, weighted, edges_are_weighted = map(int, "".join(header[2:3]).zfill(3))
    weights = lines.count(header[3], "ncon") if len(header) == 4 else 0
    if weights and not weighted:
        raise lines.refuse("ncon counts weights of a vertex, but fmt says that there are none")
    n, m = lines.size(header[0]), lines.count(header[1], "the number of edges")
    return n, m, sized + max(weighted, weights), 1 + edges_are_weighted


def _vertices(lines: Lines, n: int) -> Indices:
    """The vertex of each line that is left. Where lines are too few, a blank one is a vertex."""
    if lines.remaining == n:
        return np.arange(n, dtype=np.int32)
    numbers = lines.numbers[lines.position - 1 :]
    places = numbers - np.searchsorted(sorted(lines.comments), numbers)
    vertices: Indices = (places[1:] - places[0] - 1).astype(np.int32)
    if (beyond := vertices >= n).any():
        cause = f"the file goes on after its {n} vertices"
        raise lines.error(lines.position + int(beyond.argmax()), cause)
    return vertices
