"""An offset or a sense in the comments of a format that has no place for them."""

import re
from dataclasses import replace

import numpy as np

from bqpgap._formats import _fields
from bqpgap._formats._reading import Reading
from bqpgap._formats._source import Source
from bqpgap._model import inputs
from bqpgap._model.exact import Number

MARK = re.compile(r"^(?:[#%/]+|c\b)")
ITEM = re.compile(
    r"[\s,;]*(?:(?:objective|obj\.?|energy)[ _]?)?"
    r"(?:(?P<key>offset|constant|scale|vartype)(?:\s*[:=]\s*|\s+)(?P<value>[^\s;]*[^\s;,])"
    r"|(?:sense\s*[:=]?\s*|[:=]\s*)(?P<sense>min|max)(?:imi[sz]e|imum)?\b"
    r"|(?P<verb>min|max)imi[sz]e\b)",
    re.IGNORECASE,
)
MENTION = re.compile(r"offset\s*[:=]?\s*[-+]?[0.]*[1-9]", re.IGNORECASE)


def with_stated(source: Source, reading: Reading) -> Reading:
    """The reading with what its comments state, as in `# offset=10` or `# sense: max`."""
    stated = _statements(source)
    if "sense" in stated:
        reading = replace(reading, maximize=stated["sense"] > 0, sense_is_stated=True)
    if stated.get("scale", 1) != 1:
        source.notes.doubt(
            "the scale and offset in the comments are not applied, as the format's own solver "
            "does not apply them; without the scale, the offset is added"
        )
    elif offset := stated.get("offset"):
        source.notes.append(f"the offset {offset} in the comments is added")
        constants = np.append(reading.objective.constants, inputs.constant("the offset", offset))
        reading = replace(reading, objective=replace(reading.objective, constants=constants))
    return reading


def _statements(source: Source) -> dict[str, Number]:
    stated: dict[str, Number] = {}
    for line, comment in source.comments.items():
        text = MARK.sub("", comment).rstrip(",; \t")
        items = _items(text)
        if items is None and MENTION.search(text):
            source.notes.doubt(f"the offset at line {line} is not added (`# offset=...` would be)")
        for key, value in items or []:
            if stated.setdefault(key, value) != value:
                raise ValueError(f"line {line}: a second {key}, which differs from the first")
    return stated


def _items(text: str) -> list[tuple[str, Number]] | None:
    """None unless the comment is nothing but statements."""
    items: list[tuple[str, Number]] = []
    position = 0
    while position < len(text):
        if not (item := ITEM.match(text, position)):
            return None
        position, key = item.end(), (item["key"] or "sense").lower().replace("constant", "offset")
        if key == "sense":
            items.append((key, 1 if (item["sense"] or item["verb"]).lower() == "max" else -1))
        elif key != "vartype":
            if not _fields.is_number(item["value"]) or _fields.THOUSANDS.fullmatch(item["value"]):
                return None
            items.append((key, _fields.to_number(item["value"])))
    return items
