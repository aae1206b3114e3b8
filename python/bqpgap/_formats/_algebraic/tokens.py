"""Text as arrays of tokens, so that a grammar is checked and read without a loop over terms."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bqpgap._model.exact import Numbers
from bqpgap._model.inputs import LARGEST_COEFFICIENT

Kinds = NDArray[np.uint8]
Mask = NDArray[np.bool_]
Followers = Mapping[int, Collection[int]]
"""For each kind of token, the kinds that may come just before it."""

NAME, NUMBER, PLUS, MINUS, TIMES, POWER, DIVIDE, OPEN, CLOSE, COLON, SEMICOLON, NOT = range(12)
AT_MOST, AT_LEAST, EQUAL, START, END, OTHER = range(12, 18)
KINDS = 18
"""A grammar numbers its own roles from here."""
SENSES = AT_MOST, AT_LEAST, EQUAL

SYMBOLS = {
    "+": PLUS, "-": MINUS, "*": TIMES, "^": POWER, "/": DIVIDE, "[": OPEN, "]": CLOSE,
    ":": COLON, ";": SEMICOLON, "~": NOT, "<=": AT_MOST, ">=": AT_LEAST, "=": EQUAL,
}  # fmt: skip


@dataclass(frozen=True)
class Tokens:
    """Tokens from START to END. A run of signs is no token, but marks the token after it."""

    kinds: Kinds
    lines: NDArray[np.int32]
    variables: NDArray[np.int32]
    """For a NAME, its place in `names`."""
    values: Numbers
    """For a NUMBER its value, and for any other token 1, with the sign."""
    signed: Mask
    names: Mapping[str, int]

    def where(self, keep: NDArray[Any]) -> "Tokens":
        fields = ("kinds", "lines", "variables", "values", "signed")
        return replace(self, **{field: getattr(self, field)[keep] for field in fields})

    def error(self, place: int, cause: str) -> ValueError:
        return ValueError(f"line {self.lines[place]}: {cause}")

    def refuse(self, faulty: Mask, cause: str) -> None:
        """Raise at the first token that `faulty` marks, if there is one."""
        if faulty.any():
            raise self.error(int(faulty.argmax()), cause)

    def check_order(self, roles: Kinds, unsigned: Followers, signed: Followers) -> None:
        """Raise at the first token whose role may not follow that of the token before it."""
        allowed = np.zeros((2, 256, 256), bool)
        for has_sign, followers in enumerate((unsigned, signed)):
            for role, predecessors in followers.items():
                allowed[has_sign, role, list(predecessors)] = True
        fits = allowed[self.signed[1:].view(np.uint8), roles[1:], roles[:-1]]
        if not fits.all():
            place = int(fits.argmin()) + 1
            sign = "a sign and " if self.signed[place] else ""
            cause = f"{sign}{self._spelling(place)} cannot follow {self._spelling(place - 1)}"
            raise self.error(place, cause)

    def check_coefficients(self, coefficient: Mask) -> None:
        cause = f"a coefficient is infinite or above {LARGEST_COEFFICIENT:g}"
        self.refuse(coefficient & (np.abs(self.values) > LARGEST_COEFFICIENT), cause)

    def _spelling(self, place: int) -> str:
        kind = int(self.kinds[place])
        if kind == NAME:
            return repr(list(self.names)[self.variables[place]][:40])
        if kind == NUMBER:
            return f"the number {float(abs(self.values[place])):g}"
        others = {START: "the start of the section", END: "the end of the section"}
        symbols = {kind: repr(symbol) for symbol, kind in SYMBOLS.items()}
        return (symbols | others).get(kind, "a stray character")


def among(kinds: Kinds, wanted: Collection[int]) -> Mask:
    table = np.zeros(256, bool)
    table[list(wanted)] = True
    return table[kinds]


def before(array: NDArray[Any]) -> NDArray[Any]:
    """For each token, the entry of the token before it."""
    return np.roll(array, 1)


def after(array: NDArray[Any]) -> NDArray[Any]:
    """For each token, the entry of the token after it."""
    return np.roll(array, -1)
