"""The lines of a text file, read from first to last, with errors that name the line."""

import functools
import itertools
import math
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np
from numpy.typing import NDArray

from bqpgap._formats import _fields
from bqpgap._formats._limits import MAX_LINE_LENGTH, MAX_LINES, MAX_VARIABLES, check_limit
from bqpgap._formats._notes import Notes
from bqpgap._model.exact import Number

COMMENT_MARKS = ("#", "%", "//")
EMPTY_ROW = ',;" \t'
"""All that a spreadsheet writes for a row without content."""
MAX_TITLE_LINES = 5
MAX_TRAILER_LINES = 20
SAMPLE_LINES = 40
"""How many lines the separator and the shape of a file are judged by."""


class Lines:
    """The lines that hold data, stripped. A line's place in `data` is its position.

    Attributes:
        numbers: The number in the file of each of `data`.
        comments: The lines that start with a comment mark, by their number in the file.
        position: The next line to read.
    """

    def __init__(self, text: str, notes: Notes) -> None:
        check_limit(text.count("\n"), MAX_LINES, "lines")
        lines = text.split("\n")
        if '"' in text:
            _fields.join_quoted(lines)
        lines = list(map(str.strip, lines))
        check_limit(max(map(len, lines)), MAX_LINE_LENGTH, "characters in a line")
        self.notes = notes
        self.position = 0
        self.comments: dict[int, str] = {}
        self.data = lines
        self.numbers: NDArray[np.intp] = np.arange(1, len(lines) + 1)
        # Their first character, or "", lets nearly all lines through.
        initials = np.array(lines, "U1")
        marked = np.flatnonzero(np.isin(initials, [mark[0] for mark in COMMENT_MARKS])).tolist()
        hollow = np.flatnonzero(np.isin(initials, ["", *EMPTY_ROW])).tolist()
        self._drop(
            comments=[k for k in marked if lines[k].startswith(COMMENT_MARKS)],
            empty=[k for k in hollow if not lines[k].strip(EMPTY_ROW)],
        )

    def _drop(self, comments: list[int], empty: list[int]) -> None:
        self.comments |= {int(self.numbers[k]): self.data[k] for k in comments}
        keep = np.ones(len(self.data), bool)
        keep[comments + empty] = False
        self.data = list(itertools.compress(self.data, keep.tolist()))
        self.numbers = self.numbers[keep]
        vars(self).pop("separator", None)

    @property
    def remaining(self) -> int:
        return len(self.data) - self.position

    @functools.cached_property
    def separator(self) -> str | None:
        return _fields.find_separator(self.data[-SAMPLE_LINES:])

    def fields(self, position: int) -> list[str]:
        """The fields of a line. Outside the file there are none."""
        if not 0 <= position < len(self.data):
            return []
        return _fields.split(self.data[position], self.separator)

    def error(self, position: int, cause: str) -> ValueError:
        """An error at this line, or past the end at the last one."""
        number = self.numbers[min(position, len(self.data) - 1)] if self.data else 1
        return ValueError(f"line {number}: {cause}")

    @contextmanager
    def blamed(self, position: int) -> Iterator[None]:
        """Lay any ValueError at this line."""
        try:
            yield
        except ValueError as error:
            raise self.error(position, str(error)) from None

    def drop_comments(self, pattern: re.Pattern[str]) -> None:
        """Move the lines that a format of its own marks as comments."""
        self._drop([k for k, match in enumerate(map(pattern.match, self.data)) if match], [])

    def rewrite(self, change: Callable[[str], str]) -> None:
        """Put each line through `change`."""
        self.data = list(map(change, self.data))
        vars(self).pop("separator", None)

    def count_titles(self, due: str = r"[-+−.]?\d") -> int:
        """How many lines come before one that starts with what is `due`, by default a number."""
        for count in range(MAX_TITLE_LINES + 1):
            fields = self.fields(self.position + count)
            if fields and re.match(due, fields[0]):
                return count
        return 0

    def skip_headings(self, count: int) -> None:
        """Pass over titles or column names, and say so."""
        for position in range(self.position, self.position + count):
            title = f"line {self.numbers[position]} ({self.data[position][:30]!r})"
            self.notes.append(f"{title} is skipped as a heading")
        self.position += count

    def skip_column_names(self) -> None:
        """Pass over the next line if it is all words, where a table of numbers is due."""
        if self.count_titles() and not any(map(_fields.is_number, self.fields(self.position))):
            self.skip_headings(1)

    def drop_trailer(self, start: int | None = None) -> None:
        """Take as comments the last lines, from `start` on, if none could be an entry `i j value`.

        The first starts with a word, or is too long for a mistyped entry.
        """
        end = len(self.data)
        for position in reversed(range(max(self.position, end - MAX_TRAILER_LINES), end)):
            fields = self.fields(position)
            if len(fields) == 3 and sum(map(_fields.is_number, fields)) > 1:
                break
            if len(fields) > 4 or self.data[position][0].isalpha():
                end = position
        if end < len(self.data) and start in (None, end):
            first = f"line {self.numbers[end]} ({self.data[end][:30]!r})"
            self.notes.doubt(f"from {first} on, the lines are taken as metadata, not as entries")
            self._drop(list(range(end, len(self.data))), [])

    def take(self, what: str) -> list[str]:
        """The fields of the next line, which holds `what`."""
        if not self.remaining:
            raise self.error(self.position, f"the file ends before {what}")
        self.position += 1
        return self.fields(self.position - 1) or [""]

    def refuse(self, cause: str) -> ValueError:
        """An error at the line last taken."""
        return self.error(self.position - 1, cause)

    def number(self, field: str, what: str, *, finite: bool = True) -> Number:
        """A field of the line last taken, as a number."""
        value = _fields.to_number(field) if _fields.is_number(field) else math.nan
        if math.isnan(value) or (finite and math.isinf(value)):
            raise self.refuse(f"{what} must be a finite number, not {field[:40]!r}")
        if _fields.THOUSANDS.fullmatch(field):
            raise self.refuse(f"{field!r} is ambiguous: write it with a decimal point, or no comma")
        return value

    def count(self, field: str, what: str) -> int:
        """A field of the line last taken, as a whole number that is 0 or more."""
        if not _fields.is_count(field):
            raise self.refuse(f"{what} must be a whole number of 0 or more, not {field[:40]!r}")
        return int(self.number(field, what))

    def take_count(self, what: str) -> int:
        """The count that starts the next line. The rest of the line is a remark."""
        return self.count(self.take(what)[0], what)

    def size(self, field: str) -> int:
        """A field of the line last taken, as a number of variables within the limit."""
        n = self.count(field, "the number of variables")
        with self.blamed(self.position - 1):
            check_limit(n, MAX_VARIABLES, "variables")
        return n

    def finish(self, promise: str) -> None:
        """Refuse whatever is left."""
        if self.remaining:
            raise self.error(self.position, f"the file goes on after {promise}")
