"""OPB, the format of the pseudo-Boolean competition.

term      = [number] literal [literal], where a literal is x or ~x, and ~x is 1 - x
statement = ("min:" terms | terms sense number) ";"
"""

import re
from dataclasses import replace

import numpy as np

from bqpgap._formats import _arithmetic, _fields
from bqpgap._formats._algebraic.lexer import Lexer
from bqpgap._formats._algebraic.tokens import (
    AT_LEAST,
    AT_MOST,
    END,
    EQUAL,
    KINDS,
    NAME,
    NOT,
    NUMBER,
    SEMICOLON,
    SENSES,
    START,
    TIMES,
    Kinds,
    Mask,
    Tokens,
    among,
    before,
)
from bqpgap._formats._limits import MAX_VARIABLES, check_limit
from bqpgap._formats._reading import Reading
from bqpgap._formats._source import Source
from bqpgap._formats._terms import ABSENT, OBJECTIVE, Terms, binary_program
from bqpgap._model import exact
from bqpgap._model.exact import Number

SIDE = KINDS
NAME_PATTERN = r"[A-Za-z_\x80-\U0010ffff][^\s;:+\-*~<>=]*"
COMMENT = re.compile(r"\n[ \t]*\*.*")
HEAD = re.compile(r"\s*(min|max|soft)[ \t]*:", re.IGNORECASE)

BEFORE_TERM = {START, SEMICOLON, NAME}
AFTER_TERM = {*BEFORE_TERM, NUMBER}
UNSIGNED = {
    NUMBER: BEFORE_TERM,
    NAME: {*BEFORE_TERM, NUMBER, TIMES, NOT},
    NOT: {*BEFORE_TERM, NUMBER, TIMES},
    TIMES: {NUMBER, NAME},
    SIDE: set(SENSES),
    SEMICOLON: {START, NAME, NUMBER, SIDE},
    END: {START, SEMICOLON},
} | dict.fromkeys(SENSES, AFTER_TERM)
SIGNED = dict.fromkeys((NUMBER, NAME, NOT), AFTER_TERM) | {SIDE: set(SENSES)}


def read_opb(source: Source) -> Reading:
    text = f"\n{source.text}".replace("−", "-")
    comments = "".join(COMMENT.findall(text))
    text, sense = COMMENT.sub("\n", text), None
    if head := HEAD.match(text):
        line, sense = head[0].count("\n"), head[1].lower()
        if sense == "soft":
            raise ValueError(f"line {line}: soft constraints are not supported")
        text = "\n" * line + text[head.end() :]
    lexer = Lexer(NAME_PATTERN, {"==": EQUAL})
    tokens = lexer.tokens(text, 0)
    roles = tokens.kinds.copy()
    roles[(roles == NUMBER) & among(before(roles), SENSES)] = SIDE
    tokens.check_order(roles, UNSIGNED, SIGNED)
    ends = np.flatnonzero(roles == SEMICOLON)
    if len(ends) == 0:
        raise ValueError("the file holds neither an objective nor a constraint")
    if sense and roles[ends[0] - 1] == SIDE:
        raise tokens.error(ends[0], "the objective has no `;` before the first constraint")
    sides = ends[bool(sense) :] - 1
    if len(faulty := sides[roles[sides] != SIDE]):
        raise tokens.error(faulty[0], "a constraint must end in `>=`, `<=` or `=`, and a number")
    _check_count(_stated(comments, "#constraint="), len(sides))
    lower = np.where(roles[sides - 1] == AT_MOST, -np.inf, tokens.values[sides])
    upper = np.where(roles[sides - 1] == AT_LEAST, np.inf, tokens.values[sides])

    labels, places = _variables(list(lexer.names), _stated(comments, "#variable="))
    terms = _terms(replace(tokens, variables=places[tokens.variables]), roles)
    terms = terms._replace(rows=terms.rows - bool(sense))
    maximize = None if sense is None else sense == "max"
    scale, offset = _stated(comments, r"Obj\. scale *:"), _stated(comments, r"Obj\. offset *:")
    if sense and (scale or offset):
        source.notes.append("the objective's scale and offset in the comments are applied")
        terms, maximize = _rescaled(terms, scale or 1, offset or 0), maximize != ((scale or 1) < 0)
    return binary_program(terms, lower, upper, labels, maximize)


def _stated(comments: str, key: str) -> Number | None:
    found = re.search(rf"{key}\s*({_fields.NUMBER.pattern})(?!\S)", comments, re.ASCII)
    value = _fields.to_number(found[1]) if found else None
    if value is not None and abs(value) == np.inf:
        raise ValueError("a number in the opening comments is infinite")
    return value


def _check_count(promised: Number | None, found: int) -> None:
    """Nothing else shows that a file was cut short at the end of a line."""
    if promised is not None and found < promised:
        raise ValueError(f"line 1: {promised:g} constraints are promised, but {found} follow")


def _variables(
    names: list[str], promised: Number | None
) -> tuple[tuple[str, ...], np.typing.NDArray[np.int32]]:
    """The labels, and the place among them of each name, with ABSENT at the end.

    Names x1, x2, ... come in their order, with those that the header counts and no term uses.
    """
    labels = names
    if all(re.fullmatch(r"x(0|[1-9][0-9]{0,17})", name) for name in names):
        numbers = sorted(int(name[1:]) for name in names)
        if promised and 0 not in numbers[:1] and max(numbers, default=0) <= promised:
            check_limit(int(promised), MAX_VARIABLES, "variables")
            numbers = list(range(1, int(promised) + 1))
        labels = [f"x{number}" for number in numbers]
    places = {label: place for place, label in enumerate(labels)}
    return tuple(labels), np.array([*map(places.get, names), ABSENT], np.int32)


def _terms(tokens: Tokens, roles: Kinds) -> Terms:
    """The terms, each in the row that is the number of its statement."""
    tokens.check_coefficients(roles == NUMBER)
    opening = tokens.signed | among(before(roles), (START, SEMICOLON))
    starts = np.flatnonzero((roles == NUMBER) | (among(roles, (NAME, NOT)) & opening))
    literals = np.flatnonzero(roles == NAME)
    firsts = np.searchsorted(literals, starts)
    degrees = np.diff(firsts, append=len(literals))
    if (degrees > 2).any():
        cause = "a product of more than two variables is not supported"
        raise tokens.error(starts[degrees.argmax()], cause)
    # The place of START stands for a literal that is absent.
    literals = np.append(literals, [0, 0])
    first, second = (np.where(degrees > k, literals[firsts + k], 0) for k in (0, 1))
    x, y = tokens.variables[first], tokens.variables[second]
    not_x, not_y = roles[first - 1] == NOT, roles[second - 1] == NOT
    rows = np.searchsorted(np.flatnonzero(roles == SEMICOLON), starts)
    values = tokens.values[starts]

    def part(keep: Mask, u: object, v: object, negated: Mask | bool) -> Terms:
        return Terms.of(rows, u, v, np.where(negated, -values, values)).where(keep)

    product = Terms.of(rows, x, y, np.where(not_x != not_y, -values, values))
    if not (not_x | not_y).any():
        return product
    return Terms.joined(
        product,
        part(not_x, y, ABSENT, not_y),
        part(not_y, x, ABSENT, not_x),
        part(not_x & not_y, ABSENT, ABSENT, False),
    )


def _rescaled(terms: Terms, scale: Number, offset: Number) -> Terms:
    """SCIP minimises whole coefficients, and notes that the objective is scale·(terms + offset)."""
    own = terms.rows == OBJECTIVE
    constant = Terms.of(OBJECTIVE, ABSENT, ABSENT, exact.of([offset]))
    objective = Terms.joined(terms.where(own), constant)
    values = _arithmetic.products(objective.values, exact.of([scale]).repeat(len(objective.values)))
    return Terms.joined(objective._replace(values=values), terms.where(~own))
