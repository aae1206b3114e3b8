"""How a line falls into fields, and how a field spells a number."""

import csv
import itertools
import re
from collections.abc import Sequence

import numpy as np

from bqpgap._model.exact import LARGEST_EXACT_INTEGER, Number, Numbers

NUMBER = re.compile(r"[-+−]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eEdD][-+−]?\d+)?", re.ASCII)
NOT_FINITE = re.compile(r"[-+]?(?:nan|inf|infinity)", re.IGNORECASE | re.ASCII)
WHOLE = re.compile(r"[-+−]?0*(\d{1,308})(?:[.,]0*)?", re.ASCII)
THOUSANDS = re.compile(r"[-+−]?[1-9]\d{0,2},\d{3}")
"""A number that is 1234 to some people and 1.234 to others."""

QUOTED = re.compile(r'"[^"]*"')
CSV_FIELD = r'(?:(?:"[^"]*")+|[^",;\t|\n]*)'
CSV_ROW = re.compile(rf"{CSV_FIELD}(?:[,;\t|]{CSV_FIELD})+")
MAX_QUOTED_LINES = 20
TRAILING_COMMENT = re.compile(r"\s(?:#|//).*")
_SPELLINGS = str.maketrans({",": ".", "−": "-", "d": "e", "D": "e"})


def is_number(field: str) -> bool:
    """NaN and infinity count, so that they are refused as such and never pass for a title."""
    return bool(NUMBER.fullmatch(field) or NOT_FINITE.fullmatch(field))


def to_float(field: str) -> float:
    """The double nearest to a field that `is_number`."""
    try:
        return float(field)
    except ValueError:
        return float(field.translate(_SPELLINGS))


def to_number(field: str) -> Number:
    """`to_float`, except that an integer written out in digits is never rounded."""
    value = to_float(field)
    if abs(value) >= LARGEST_EXACT_INTEGER and (whole := WHOLE.fullmatch(field)):
        return int(whole[1]) if value > 0 else -int(whole[1])
    return value


def exact_numbers(fields: list[str]) -> Numbers:
    """`to_number` of each field."""
    try:
        values = np.fromiter(map(float, fields), float, len(fields))
    except ValueError:
        values = np.fromiter(map(to_float, fields), float, len(fields))
    large = np.flatnonzero(np.abs(values) >= LARGEST_EXACT_INTEGER).tolist()
    numbers = [to_number(fields[k]) for k in large]
    if numbers != values[large].tolist():
        values = values.astype(object)
        values[large] = np.array(numbers, object)
    return values


def is_count(field: str) -> bool:
    """Whether `field` is a whole number that is 0 or more, in any spelling."""
    return is_number(field) and to_float(field) >= 0 and to_float(field).is_integer()


def split(line: str, separator: str | None) -> list[str]:
    """The fields of `line`, without quotes, padding, a comment or empty fields at the end."""
    if ("#" in line or "//" in line) and separator is None:
        line = TRAILING_COMMENT.sub("", line)
    if '"' in line:
        line = line if separator else " ".join(line.split())
        try:
            fields = next(csv.reader([line], delimiter=separator or " ", skipinitialspace=True))
        except csv.Error:  # A field of absurd length, which the caller refuses as it stands.
            return [line]
    elif separator is None:
        return line.split()
    else:
        fields = line.split(separator)
    fields = list(map(str.strip, fields))
    if "#" in line and fields and is_number(bare := TRAILING_COMMENT.sub("", fields[-1]).strip()):
        fields[-1] = bare
    while fields and not fields[-1]:
        fields.pop()
    return fields


def join_quoted(lines: list[str]) -> None:
    """Put a CSV row with line ends in a quoted field on its first line, and blank the rest."""
    odd = [k for k, line in enumerate(lines) if line.count('"') % 2]
    for first, last in itertools.pairwise(odd):
        if last - first < MAX_QUOTED_LINES and lines[first].count('"') % 2:
            row = "\n".join(lines[first : last + 1])
            if not row.startswith(("#", "%")) and CSV_ROW.fullmatch(row):
                lines[first : last + 1] = [row] + [""] * (last - first)


def find_separator(sample: Sequence[str]) -> str | None:
    """The separator that at least half of the lines have, or None for blanks."""
    lines = [re.sub(r"\s#\s.*", "", QUOTED.sub("q", line)) for line in sample]
    for separator in ";\t,|":
        having = [line for line in lines if separator in line]
        if not having or 2 * len(having) < len(lines):
            continue
        if separator == "\t" and all(",\t" in line for line in having):
            continue
        if separator == "\t" and _only_tabs_give_columns(having):
            return separator
        if separator in "\t," and 2 * sum(map(_is_split_by_blanks, having)) > len(having):
            return None
        return separator
    return None


def _only_tabs_give_columns(lines: Sequence[str]) -> bool:
    """Whether blanks would split the lines unevenly, as when some labels have one inside."""
    tabs = {line.count("\t") for line in lines}
    return len(tabs) == 1 and min(tabs) > 1 and len({len(line.split()) for line in lines}) > 1


def _is_split_by_blanks(line: str) -> bool:
    """Whether blanks alone make this a row of numbers, or two labels and a number."""
    words = line.split()
    if len(words) == 3 and is_number(words[2]) and "," not in words[0] + words[1]:
        return True
    return len(words) > 1 and all(is_number(word) and word.strip(",") == word for word in words)
