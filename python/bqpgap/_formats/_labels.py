"""Labels as a text file writes them."""

import re
import unicodedata
from collections.abc import Hashable, Iterable

from bqpgap._formats import _fields

INTEGER = re.compile(r"0|-?[1-9]\d{0,99}", re.ASCII)
LARGEST_EXACT_INTEGER = 2**53


def parse_labels(names: list[str]) -> list[Hashable]:
    """Integers as ints, and the rest as text.

    Where every name is a whole number, any spelling will do: numpy.savetxt writes 1.0e+00 for 1.
    """
    if all(map(_is_whole, names)):
        return [int(_fields.to_float(name)) for name in names]
    return [int(name) if INTEGER.fullmatch(name) else name for name in names]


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
