"""What `from_edges` takes: rows (u, v) or (u, v, w) in any container, and never a matrix."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from bqpgap._model import edge_lists, inputs
from bqpgap._model.inputs import Labels
from bqpgap._model.objective import Pairs

END_NAMES = [
    ("source", "target"),
    ("src", "dst"),
    ("from", "to"),
    ("head", "tail"),
    ("node1", "node2"),
    ("u", "v"),
    ("i", "j"),
]
"""What the columns of the two ends are commonly called, in any letter case."""

INDEX_NAMES = {"Index", "Unnamed: 0"}
"""What pandas calls a frame's index in its tuples, and in a file read back."""

COUNTER_NAMES = {"index", "id", "key"}
"""Columns that hold no weight. They may hold an end, unless others are there for that."""


def edges(table: Any, weight: Hashable | None) -> tuple[Labels, Pairs]:
    """The vertices and edges."""
    if edge_lists.is_graph_object(table):
        return edge_lists.object_edges("edges", table, weight)
    if inputs.is_sparse(table):
        raise ValueError("edges is a sparse matrix: Problem.from_maxcut reads a weight matrix")
    if columns := _columns(table):
        rows = _named_rows(columns, weight)
    elif isinstance(table, Mapping) or (inputs.is_labelled(table) and table.index.nlevels == 2):
        labels, pairs = edge_lists.keyed_edges("edges", table, weight)
        return labels, pairs._replace(values=np.ones(len(pairs.rows))) if weight is None else pairs
    else:
        rows = _rows(table, weight)
    plain = [(_vertex(u), _vertex(v), *map(_weight, rest)) for u, v, *rest in rows]
    if weight is None:
        plain = [row[:2] for row in plain]
    return edge_lists.edge_list("edges", plain, weight)


def _columns(table: Any) -> dict[Any, Any] | None:
    """The columns by name of a frame, a structured array, or a dict that names the two ends."""
    if isinstance(table, Mapping):
        if not _end_names(list(table)) or any(isinstance(x, Mapping) for x in table.values()):
            return None
        names = list(table)
    elif isinstance(table, np.ndarray):
        names = list(table.dtype.names or ())
    else:
        names = list(getattr(table, "column_names", getattr(table, "columns", ())))
    return {name: table[name] for name in inputs.distinct("the columns of edges", names)}


def _folded(name: object) -> str:
    return str(name).casefold()


def _end_names(names: list[Any]) -> list[Any]:
    folded = {_folded(name): name for name in names}
    return next(([folded[u], folded[v]] for u, v in END_NAMES if {u, v} <= folded.keys()), [])


def _named_rows(columns: dict[Any, Any], weight: Hashable | None) -> list[tuple[Any, ...]]:
    """Names pick the ends and the weight where they can, and the order (u, v, w) does otherwise."""
    names = [name for name in columns if name not in INDEX_NAMES]
    if len(names) > 3 or _end_names(names):
        names = [name for name in names if name == weight or _folded(name) not in COUNTER_NAMES]
    weights = [name for name in names if name == weight]
    if not weights and weight not in ("weight", None):
        raise ValueError(f"edges has no column {weight!r}; it has {names!r:.200}")
    weights += [name for name in names if _folded(name) == "weight"]
    others = [name for name in names if name not in weights]
    ends = _end_names(others)
    if (not ends and len(names) not in (2, 3)) or len(others) < 2:
        raise ValueError(
            f"edges has the columns {list(columns)!r:.200}: keep only the two ends and the "
            'weight, or call the ends "source" and "target"'
        )
    ends = ends or others[:2]
    others = [name for name in others if name not in ends]
    if not weights and weight is not None:
        if others == names[2:] and len(others) == 1:
            weights = others
        else:
            edge_lists.warn_of_missing_weight(weight, others)
    chosen = [_column(name, columns[name]) for name in ends + weights[:1]]
    if len(set(map(len, chosen))) > 1:
        raise ValueError("the columns of edges differ in length")
    return [row for row in zip(*chosen, strict=True) if not _is_masked(row)]


def _column(name: Hashable, column: Any) -> list[Any]:
    if hasattr(column, "isna") and column.isna().any():
        raise ValueError(f"the column {name!r} of edges has a missing value")
    if not isinstance(column, Iterable):
        raise ValueError(f"the column {name!r} of edges must be a list, not {column!r:.60}")
    if isinstance(column, Sequence | np.ma.MaskedArray):
        return list(column)
    return list(column.tolist() if hasattr(column, "tolist") else np.asarray(column).tolist())


def _rows(table: Any, weight: Hashable | None) -> list[tuple[Any, ...]]:
    if hasattr(table, "tolist") and not np.ma.is_masked(table):
        table = table.tolist()
    if isinstance(table, str | bytes) or not isinstance(table, Iterable):
        raise ValueError(f"edges must hold rows (u, v) or (u, v, w), not {table!r:.60}")
    items = [item._asdict() if hasattr(item, "_asdict") else item for item in table]
    if items and all(isinstance(item, Mapping) for item in items):
        names = dict.fromkeys(name for item in items for name in item)
        try:
            columns = {name: [item[name] for item in items] for name in names if name != weight}
        except KeyError as error:
            raise ValueError(f"only some of edges have the key {error.args[0]!r}") from None
        if weight in names:
            columns[weight] = [item.get(weight, 1) for item in items]
        return _named_rows(columns, weight)
    return [row for row in map(_row, items) if not _is_masked(row)]


def _row(item: Any) -> tuple[Any, ...]:
    is_row = isinstance(item, Iterable) and not isinstance(item, str | bytes | Mapping)
    row = tuple(item) if is_row else ()
    if len(row) != 2 and (len(row) != 3 or isinstance(item, set | frozenset)):
        raise ValueError(f"a row of edges must be (u, v) or (u, v, w), not {item!r:.60}")
    return row


def _is_masked(row: tuple[Any, ...]) -> bool:
    return any(item is np.ma.masked for item in row)


def _vertex(end: Any) -> Any:
    """A table with real weights holds its vertices' numbers as floats too."""
    if type(end) in (int, str):
        return end
    if hasattr(end, "item") and inputs.is_scalar(end):
        end = end.item()
    return int(end) if isinstance(end, float) and end.is_integer() else end


def _weight(value: Any) -> Any:
    """A table with named vertices may hold its weights as text too."""
    if not isinstance(value, str):
        return value
    try:
        return int(value) if value.strip().lstrip("+-").isdecimal() else float(value)
    except ValueError:
        raise ValueError(f"edges has the weight {value!r:.60}, which is not a number") from None
