"""The grammar of an LP file's objective and constraints.

term       = [number] [name ["*" name | "^" 2]]
expression = terms with signs between them, where "[" terms "]" ["/" 2] stands for a term
constraint = [label ":"] [number sense] expression sense number
"""

import numpy as np

from bqpgap._formats._algebraic.tokens import (
    AT_LEAST,
    AT_MOST,
    CLOSE,
    COLON,
    DIVIDE,
    END,
    EQUAL,
    KINDS,
    NAME,
    NUMBER,
    OPEN,
    POWER,
    SENSES,
    START,
    TIMES,
    Kinds,
    Tokens,
    after,
    among,
    before,
)
from bqpgap._formats._terms import ABSENT, OBJECTIVE, Terms
from bqpgap._model import exact
from bqpgap._model.exact import Numbers

# The role of a token is its kind, or one of these where its neighbours tell more.
FACTOR, EXPONENT, DIVISOR, SIDE, LEFT_SIDE, LEFT_SENSE = range(KINDS, KINDS + 6)

BEFORE_ROW = {START, COLON, SIDE}
BEFORE_TERMS = {*BEFORE_ROW, LEFT_SENSE, OPEN}
TERM_ENDS = {NUMBER, NAME, FACTOR, EXPONENT, CLOSE, DIVISOR}
UNSIGNED = {
    NUMBER: BEFORE_TERMS,
    NAME: {*BEFORE_TERMS, NUMBER},
    TIMES: {NAME},
    FACTOR: {TIMES},
    POWER: {NAME},
    EXPONENT: {POWER},
    OPEN: BEFORE_TERMS,
    CLOSE: {*TERM_ENDS, OPEN},
    DIVIDE: {CLOSE},
    DIVISOR: {DIVIDE},
    COLON: {START, SIDE},
}
SIGNED = dict.fromkeys((NUMBER, NAME, OPEN), BEFORE_TERMS | TERM_ENDS)
SIDES = {SIDE: set(SENSES), LEFT_SIDE: BEFORE_ROW}
COMPARISONS = {LEFT_SENSE: {LEFT_SIDE}} | dict.fromkeys(SENSES, TERM_ENDS | BEFORE_ROW)


def objective(tokens: Tokens) -> Terms:
    tokens, roles = _roles(tokens)
    tokens.refuse(among(tokens.kinds, SENSES), "a constraint comes before `Subject To`")
    tokens.check_order(roles, UNSIGNED | {END: {*TERM_ENDS, START, COLON}}, SIGNED)
    terms = _terms(tokens, roles)
    return terms._replace(rows=np.full_like(terms.rows, OBJECTIVE))


def constraints(tokens: Tokens) -> tuple[Terms, Numbers, Numbers]:
    """The terms of all rows, and the lower and upper side of each row."""
    tokens, roles = _roles(tokens)
    tokens.refuse(
        among(roles, SENSES) & (after(roles) != SIDE),
        "the right side of a constraint must be one number, which ends its line",
    )
    unsigned = UNSIGNED | SIDES | COMPARISONS | {END: {START, SIDE}}
    tokens.check_order(roles, unsigned, SIGNED | SIDES)
    places = np.flatnonzero(roles == SIDE)
    senses, sides = tokens.kinds[places - 1], tokens.values[places]
    lower = np.where(senses == AT_MOST, -np.inf, sides)
    upper = np.where(senses == AT_LEAST, np.inf, sides)
    lefts = np.flatnonzero(roles == LEFT_SIDE)
    for left, row in zip(lefts.tolist(), np.searchsorted(places, lefts).tolist(), strict=True):
        if tokens.kinds[left + 1] != senses[row] or senses[row] == EQUAL:
            raise tokens.error(left, "a range needs `<=` on both sides, or `>=` on both")
        (lower if senses[row] == AT_MOST else upper)[row] = tokens.values[left]
    return _terms(tokens, roles), lower, upper


def _roles(tokens: Tokens) -> tuple[Tokens, Kinds]:
    """The tokens without the optional star in `2 * x`, and their roles."""
    kinds, unsigned = tokens.kinds, ~tokens.signed
    scaling = (kinds == TIMES) & before(kinds == NUMBER) & after((kinds == NAME) & unsigned)
    if (scaling := scaling & unsigned).any():
        tokens = tokens.where(~scaling)
    kinds, roles = tokens.kinds, tokens.kinds.copy()
    previous, number = before(kinds), kinds == NUMBER
    roles[(kinds == NAME) & (previous == TIMES)] = FACTOR
    roles[number & (previous == POWER)] = EXPONENT
    roles[number & (previous == DIVIDE)] = DIVISOR
    ends_line = (after(tokens.lines) != tokens.lines) | after(kinds == END)
    roles[number & among(previous, SENSES) & ends_line] = SIDE
    compared = after(among(kinds, SENSES) & (after(roles) != SIDE))
    left = (roles == NUMBER) & among(before(roles), BEFORE_ROW) & compared
    roles[left], roles[before(left)] = LEFT_SIDE, LEFT_SENSE
    return tokens, roles


def _terms(tokens: Tokens, roles: Kinds) -> Terms:
    tokens.check_coefficients(roles == NUMBER)
    tokens.refuse((roles == EXPONENT) & (tokens.values != 2), "the only power is ^ 2")
    tokens.refuse((roles == DIVISOR) & (tokens.values != 2), "brackets are divided only by 2")
    scaled = (roles == NAME) & before(roles == NUMBER) & ~tokens.signed
    starts = np.flatnonzero(among(roles, (NUMBER, NAME)) & ~scaled)
    names = starts + scaled[starts + 1]
    first, operator = tokens.variables[names], roles[names + 1]
    factors = tokens.variables.take(names + 2, mode="clip")
    second = np.select([operator == TIMES, operator == POWER], [factors, first], ABSENT)
    values = _through_brackets(tokens, roles, starts)
    return Terms.of(np.searchsorted(np.flatnonzero(roles == SIDE), starts), first, second, values)


def _through_brackets(tokens: Tokens, roles: Kinds, starts: np.typing.NDArray[np.intp]) -> Numbers:
    """The coefficients of the terms at `starts`, with the sign and divisor of their brackets."""
    values = tokens.values[starts]
    depth = np.cumsum((roles == OPEN).view(np.int8) - (roles == CLOSE), dtype=np.int32)
    unclosed = (depth > 0) & among(roles, (*SENSES, END))
    tokens.refuse((depth < 0) | (depth > 1) | unclosed, "the brackets do not match")
    opens, closes = np.flatnonzero(roles == OPEN), np.flatnonzero(roles == CLOSE)
    inside = np.flatnonzero(depth[starts])
    brackets = np.searchsorted(closes, starts[inside])
    values[inside[(tokens.values[opens] < 0)[brackets]]] *= -1
    halved = inside[(roles[closes + 1] == DIVIDE)[brackets]]
    values[halved] = exact.halves(values[halved])
    return values
