"""The lines of an MPS file, split into fields and grouped by section."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from bqpgap._formats import _fields
from bqpgap._formats._limits import MAX_LINES, check_limit
from bqpgap._model.exact import Number

BARE = {"ROWS", "LAZYCONS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "QUADOBJ", "QMATRIX", "ENDATA"}
WITH_ARGUMENT = {"OBJSENSE", "OBJSENS", "OBJNAME", "QSECTION", "QCMATRIX"}
UNSUPPORTED = {"SOS", "SETS", "INDICATORS", "CSECTION", "GENCONS", "PWLOBJ", "USERCUTS"}

FIXED_FIELDS = (1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)
"""Where the fixed form has its fields. Only there may a name hold a blank."""


@dataclass
class Section:
    keyword: str
    arguments: list[str]
    line: int
    """The line of the keyword, and while `records` runs, that of the current record."""
    texts: list[str] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)

    def records(self, split: Callable[[str], list[str]]) -> Iterator[list[str]]:
        for self.line, text in zip(self.numbers, self.texts, strict=True):  # noqa: B020
            yield split(text)

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Lay any ValueError at the current line."""
        try:
            yield
        except ValueError as error:
            raise ValueError(f"line {self.line}: {error}") from None


def sections(text: str) -> list[Section]:
    """The sections between NAME and ENDATA."""
    check_limit(text.count("\n"), MAX_LINES, "lines")
    found: list[Section] = []
    keywords, last = BARE | WITH_ARGUMENT | UNSUPPORTED, 1
    for number, line in enumerate(text.split("\n"), 1):
        fields = line.split(None, 2)
        if not fields or line[0] == "*" or fields[0] == "*":  # Indented, *RHS* is a name.
            continue
        word, last = fields[0].upper(), number
        if word in keywords and (len(fields) == 1 or _has_arguments(word, fields, line)):
            found.append(Section(word, line.split(None, 1)[1:], number))
        elif found:
            found[-1].texts.append(line)
            found[-1].numbers.append(number)
        elif word != "NAME":
            raise ValueError(f"line {number}: expected NAME or ROWS, not {word[:40]!r}")
    for section in found:
        if section.keyword in UNSUPPORTED and section.texts:
            raise ValueError(f"line {section.line}: a section {section.keyword} is not supported")
    ends = [section for section in found if section.keyword == "ENDATA"]
    if not ends:
        raise ValueError(f"line {last}: the file ends before ENDATA; is it cut short?")
    if ends[0] is not found[-1]:  # Remarks may follow, but no section.
        raise ValueError(f"line {ends[0].line}: the file goes on after ENDATA")
    return found[:-1]


def _has_arguments(word: str, fields: list[str], line: str) -> bool:
    """A record may start with a keyword too, as in `RHS cost 5`."""
    if word in UNSUPPORTED:
        return not line[0].isspace()
    return word in WITH_ARGUMENT and (len(fields) == 2 or not line[0].isspace())


def split_fixed(line: str) -> list[str]:
    fields = [line[start:end].strip() for start, end in FIXED_FIELDS]
    if "".join("".join(fields).split()) != "".join(line.split()):
        raise ValueError("the fields are not in their columns")
    return [text for text in fields if text]


def number(text: str) -> Number:
    """A field as a number, which may be infinite."""
    if not _fields.is_number(text) or "," in text or text.lower().endswith("nan"):
        raise ValueError(f"expected a number, not {text[:40]!r}")
    return _fields.to_number(text)
