"""The bytes of a checkpoint, which every later release must read: see docs/checkpoints.md."""

import hashlib
import json
import math
import re
from typing import Any, BinaryIO, NamedTuple

VERSION = 1
"""Raise it only if a reader that skipped the new fields could then claim something false."""

MAGIC = b"bqpgap checkpoint "
REAL_FIELDS = "gap", "cutoff", "cost", "penalty_weight"
LARGEST_INT = 2**31 - 1


class Contents(NamedTuple):
    """In the core's terms. `problem` is a fingerprint, and each search is the core's dict."""

    problem: str
    variables: int
    bound: float
    x: list[int] | None
    searches: list[dict[str, Any]]


def encode(contents: Contents) -> bytes:
    fields = contents._replace(searches=[_encode_search(s) for s in contents.searches])._asdict()
    fields.update(bound=contents.bound.hex(), x=_encode_point(contents.x))
    heading = b"%s%d\n" % (MAGIC, VERSION)
    body = json.dumps(fields, separators=(",", ":")).encode() + b"\n"
    return heading + _checksum(heading, body) + body


def decode(file: BinaryIO) -> Contents:
    """Raises ValueError with a cause that can follow the file's name."""
    heading = file.readline(2 * len(MAGIC))
    if not heading:
        raise ValueError("is empty")
    if not (heading.startswith(MAGIC) or MAGIC.startswith(heading)):
        raise ValueError("is not a checkpoint of bqpgap")
    checksum, body = file.readline(), file.read()
    if checksum != _checksum(heading, body):
        raise ValueError("is damaged: it was cut short or changed, and fails its checksum")
    version = heading.removeprefix(MAGIC).strip().decode(errors="replace")
    if version != str(VERSION):
        raise ValueError(f"has the format {version}, which needs a later release of bqpgap")
    try:
        return _decode_fields(json.loads(body))
    except KeyError as error:
        raise ValueError(f"is damaged: it lacks the field {error}") from None
    except (ValueError, TypeError, OverflowError, RecursionError) as error:
        raise ValueError(f"is damaged: {error}") from None


def _checksum(heading: bytes, body: bytes) -> bytes:
    return hashlib.sha256(heading + body).hexdigest().encode() + b"\n"


def _encode_point(x: list[int] | None) -> str | None:
    return None if x is None else "".join("+" if sign > 0 else "-" for sign in x)


def _encode_search(search: dict[str, Any]) -> dict[str, Any]:
    return {
        **search,
        **{key: search[key].hex() for key in REAL_FIELDS},
        "x": _encode_point(search["x"]),
        "open": [(bound.hex(), depth, relations) for bound, depth, relations, _ in search["open"]],
    }


def _decode_fields(fields: dict[str, Any]) -> Contents:
    n, x = _count(fields["variables"]), _point(fields["x"])
    if x is not None and len(x) != n:
        raise ValueError("its point has the wrong length")
    searches = [_decode_search(search) for search in fields["searches"]]
    return Contents(_text(fields["problem"]), n, _number(fields["bound"]), x, searches)


def _decode_search(search: dict[str, Any]) -> dict[str, Any]:
    n, x = _count(search["variables"]), _point(search["x"])
    if x is not None and len(x) != n:
        raise ValueError("the point of a search has the wrong length")
    return {
        "variables": n,
        "x": x,
        **{key: _text(search[key]) for key in ("fingerprint", "leader")},
        **{key: _number(search[key]) for key in REAL_FIELDS},
        "mode": _count(search.get("mode", 0)),
        "shared": _relations(search["shared"], n),
        "open": [
            (_number(bound), _count(depth), _relations(relations, n), math.inf)
            for bound, depth, relations in search["open"]
        ],
    }


def _text(value: object) -> str:
    if not (isinstance(value, str) and value.isascii()):
        raise ValueError(f"{value!r:.40} is not a text")
    return value


def _count(value: object) -> int:
    if not (isinstance(value, int) and 0 <= value < LARGEST_INT):
        raise ValueError(f"{value!r:.40} is not a count")
    return value


def _number(value: object) -> float:
    number = float.fromhex(_text(value))
    if math.isnan(number):
        raise ValueError("it holds a NaN")
    return number


def _point(value: object) -> list[int] | None:
    if value is None:
        return None
    if not re.fullmatch("[+-]*", text := _text(value)):
        raise ValueError(f"{value!r:.40} is not a point")
    return [1 if sign == "+" else -1 for sign in text]


def _relations(numbers: list[int], n: int) -> list[int]:
    variables = numbers[0::3] + numbers[1::3]
    if (
        len(numbers) % 3
        or not {int}.issuperset(map(type, numbers))
        or not {1, -1}.issuperset(numbers[2::3])
        or not 0 <= min(variables, default=0) <= max(variables, default=0) <= n
    ):
        raise ValueError(f"{numbers!r:.40} is not a list of relations")
    return numbers
