"""Labels as a text file writes them."""

import ast
import re
import unicodedata
import warnings
from collections.abc import Hashable, Iterable

from bqpgap._formats import _fields
from bqpgap._model.exact import LARGEST_EXACT_INTEGER

INTEGER = re.compile(r"0|-?[1-9]\d{0,99}", re.ASCII)


def parse_labels(names: list[str]) -> list[Hashable]:
    """Integers as ints, and the rest as text.

    Where every name is a whole number, any spelling will do: numpy.savetxt writes 1.0e+00 for 1.
    """
    if all(map(_is_whole, names)):
        return [int(_fields.to_float(name)) for name in names]
    return [int(name) if INTEGER.fullmatch(name) else name for name in names]


def parse_tuple(name: Hashable) -> Hashable:
    """The tuple that Python prints so, or else the name as it is."""
    try:
        with warnings.catch_warnings(action="ignore"):
            value: Hashable = ast.literal_eval(re.sub(r"np\.\w+\(", "(", str(name)[:1000]))
        hash(value)
    except (ValueError, SyntaxError, TypeError):
        return name
    return value if isinstance(value, tuple) else name


def look_alikes(labels: Iterable[Hashable]) -> tuple[str, str] | None:
    """The first two labels that differ only in case, character width or a final point."""
    seen: dict[str, str] = {}
    for label in labels:
        if isinstance(label, str):
            bare = unicodedata.normalize("NFKC", label).casefold().rstrip(".")
            if seen.setdefault(bare, label) != label:
                return seen[bare], label
    return None


def _is_whole(name: str) -> bool:
    if not _fields.NUMBER.fullmatch(name) or "," in name:
        return False
    value = _fields.to_float(name)
    return value.is_integer() and abs(value) < LARGEST_EXACT_INTEGER
