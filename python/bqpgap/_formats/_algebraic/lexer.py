"""From text to tokens, many words at a time.

Most words are a symbol, a name that came before or a number, and are looked up or converted as they
are. Only the others, such as `3x+y` or a new name, go through a regular expression.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import compress, count, repeat

import numpy as np
from numpy.typing import NDArray

from bqpgap._formats import _fields
from bqpgap._formats._algebraic.tokens import (
    END,
    MINUS,
    NAME,
    NUMBER,
    OTHER,
    PLUS,
    START,
    SYMBOLS,
    Kinds,
    Tokens,
    among,
)
from bqpgap._formats._limits import MAX_VARIABLES, check_limit
from bqpgap._model.exact import Numbers

Piece = tuple[Kinds, NDArray[np.int32], Numbers]
"""The kinds, variables and values of some tokens."""

SIGNED_NUMBER, LINE_END, WORD_END, UNKNOWN = range(252, 256)
"""Kinds that no grammar sees."""

UNSIGNED_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
DIGITS, SIGNS = "0123456789.", "+-"

STRETCH = 2**18
"""Characters split at a time, whose words then stay in the cache. 2**16 to 2**21 will do."""


class Lexer:
    """Turns the sections of one file into tokens, and numbers the variables as they come."""

    def __init__(self, name: str, symbols: Mapping[str, int]) -> None:
        """`name` is the pattern of a name, and `symbols` are the format's own spellings."""
        self._pattern = re.compile(rf"\n|{name}|{UNSIGNED_NUMBER}|[<>=]+|.")
        strays = {c: OTHER for c in map(chr, range(128)) if not re.match(f"{name}|[0-9]", c)}
        self._symbols = strays | SYMBOLS | dict(symbols) | {"\0": LINE_END, "\n": WORD_END}
        self._codes = {word: ~kind for word, kind in self._symbols.items() if kind != NUMBER}
        """Of each known word: the number of its variable, or the complement of its kind."""
        self.names: dict[str, int] = defaultdict(count().__next__)

    def tokens(self, text: str, first_line: int) -> Tokens:
        pieces = [_mark(START), *map(self._scan, _stretches(text.rstrip())), _mark(END)]
        kinds, variables, values = _joined(*pieces)
        del pieces
        signs, line_ends = among(kinds, (PLUS, MINUS)), kinds == LINE_END
        kept = ~(signs | line_ends)
        lines = np.cumsum(line_ends, dtype=np.int32)[kept] + np.int32(first_line)
        signed = np.diff(np.cumsum(signs, dtype=np.int32)[kept], prepend=np.int32(0)) > 0
        odd = np.diff(np.logical_xor.accumulate(kinds == MINUS)[kept], prepend=False)
        kinds, values = kinds[kept], values[kept]
        np.negative(values, out=values, where=odd)
        signed |= kinds == SIGNED_NUMBER
        kinds[kinds == SIGNED_NUMBER] = NUMBER
        return Tokens(kinds, lines, variables[kept], values, signed, self.names)

    def _scan(self, text: str) -> Piece:
        words = text.replace("\n", " \0 ").replace("*", " * ").split()
        codes = np.fromiter(map(self._codes.get, words, repeat(~UNKNOWN)), np.int32, len(words))
        kinds, variables = np.where(codes < 0, ~codes, NAME).astype(np.uint8), codes.clip(min=-1)
        unknown = kinds == UNKNOWN
        words = list(compress(words, unknown.tobytes()))
        kinds[unknown], numbers = _plain_numbers(words)
        values = np.ones(len(kinds), numbers.dtype)
        values[among(kinds, (NUMBER, SIGNED_NUMBER))] = numbers
        words = list(compress(words, (kinds[unknown] == UNKNOWN).tobytes()))
        piece = kinds, variables, values
        return self._split_unknown(piece, words) if words else piece

    def _split_unknown(self, piece: Piece, words: list[str]) -> Piece:
        """Put the tokens of each of `words` in the place of one UNKNOWN."""
        distinct: dict[str, int] = defaultdict(count().__next__)
        order = np.fromiter(map(distinct.__getitem__, words), np.intp, len(words))
        found = self._classify(self._pattern.findall("\n".join([*distinct, ""])))
        ends, unknown = np.flatnonzero(found[0] == WORD_END), piece[0] == UNKNOWN
        # The tokens of a word are the `size` that come before `stop` in the two pieces joined.
        stops, sizes = np.arange(1, len(unknown) + 1), np.ones(len(unknown), np.intp)
        stops[unknown] = len(unknown) + ends[order]
        sizes[unknown] = np.diff(ends, prepend=-1)[order] - 1
        places = np.repeat(stops - sizes.cumsum(), sizes) + np.arange(sizes.sum())
        kinds, variables, values = _joined(piece, found)
        return kinds[places], variables[places], values[places]

    def _classify(self, spellings: list[str]) -> Piece:
        kinds = np.fromiter(map(self._symbols.get, spellings, repeat(NAME)), np.uint8)
        initials = _initials(spellings)
        kinds[(kinds == NAME) & among(initials, DIGITS.encode())] = NUMBER
        kinds[(kinds == NAME) & among(initials, b"<>=")] = OTHER
        numbers = _fields.exact_numbers(list(compress(spellings, (kinds == NUMBER).tobytes())))
        values = np.ones(len(kinds), numbers.dtype)
        values[kinds == NUMBER] = numbers
        names = list(compress(spellings, (kinds == NAME).tobytes()))
        places = list(map(self.names.__getitem__, names))
        check_limit(len(self.names), MAX_VARIABLES, "variables")
        self._codes.update(zip(names, places, strict=True))
        variables = np.full(len(kinds), -1, np.int32)
        variables[kinds == NAME] = places
        return kinds, variables, values


def _plain_numbers(words: list[str]) -> tuple[Kinds, Numbers]:
    """The kind of each word, and the numbers. Unless all that start like one are one, none is."""
    initials = _initials(words)
    signed, numeric = among(initials, SIGNS.encode()), among(initials, (SIGNS + DIGITS).encode())
    candidates = list(compress(words, numeric.tobytes()))
    if not "".join(candidates).encode().translate(None, f"{SIGNS}{DIGITS}eE".encode()):
        with suppress(ValueError):
            kinds = np.select([signed, numeric], [SIGNED_NUMBER, NUMBER], UNKNOWN)
            return kinds.astype(np.uint8), _fields.exact_numbers(candidates)
    return np.full(len(words), UNKNOWN, np.uint8), np.zeros(0)


def _initials(words: list[str]) -> Kinds:
    """The code of each first character, with 255 for all beyond."""
    return np.array(words, "U1").view(np.uint32).clip(max=255).astype(np.uint8)


def _mark(kind: int) -> Piece:
    return np.array([kind], np.uint8), np.array([-1], np.int32), np.ones(1)


def _joined(*pieces: Piece) -> Piece:
    kinds, variables, values = map(np.concatenate, zip(*pieces, strict=True))
    return kinds, variables, values


def _stretches(text: str) -> Iterator[str]:
    blank, start = re.compile(r"\s"), 0
    while start < len(text):
        found = blank.search(text, start + STRETCH)
        end = found.start() if found else len(text)
        yield text[start:end]
        start = end
