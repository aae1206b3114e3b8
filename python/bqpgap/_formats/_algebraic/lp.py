"""The LP format of CPLEX and Gurobi, which most modelling tools write.

HiGHS has a reader for it, but that holds no quadratic constraint, rounds large integers, drops
small coefficients and does not say at which line a file is broken.
"""

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

import numpy as np

from bqpgap._formats._algebraic import lp_terms
from bqpgap._formats._algebraic.columns import Columns, Program, binary_reading
from bqpgap._formats._algebraic.lexer import Lexer
from bqpgap._formats._algebraic.tokens import (
    AT_LEAST,
    AT_MOST,
    EQUAL,
    KINDS,
    NAME,
    NUMBER,
    SENSES,
    Tokens,
    after,
    among,
    before,
)
from bqpgap._formats._reading import Reading
from bqpgap._formats._source import Source
from bqpgap._formats._terms import Terms

FREE = KINDS
NAME_REST = r"[^\s:+\-*^\[\]<>=]*"
NAME_PATTERN = rf"[^\s\x000-9.,;:+\-*/^\[\]<>=]{NAME_REST}(?:\[[^\s\[\]]*\]{NAME_REST})*"
"""A name may have an index in brackets, as in x[2,-1]."""
SPELLINGS = {"<": AT_MOST, "=<": AT_MOST, ">": AT_LEAST, "=>": AT_LEAST, "==": EQUAL} | {
    spelling: kind
    for word, kind in (("inf", NUMBER), ("infinity", NUMBER), ("free", FREE))
    for spelling in (word, word.title(), word.upper())
}

KEYWORDS = {
    "minimize": r"min(?:imi[sz]e|imum)?",
    "maximize": r"max(?:imi[sz]e|imum)?",
    "constraints": r"subject[ \t]+to:?|such[ \t]+that|s\.t\.?|st\.?|lazy[ \t]+constraints",
    "unsupported": r"semi-continuous|semis?|sos[12]?|pwl(?:obj)?|user[ \t]+cuts|gencons"
    r"|general[ \t]+constr\w*|scenario",
    "bounds": r"bounds?",
    "binary": r"bin(?:ary|aries)?",
    "integer": r"gen(?:erals?)?|int(?:egers?)?",
    "end": r"end",
}
KEYWORD = re.compile(
    r"\n[ \t]*+(?=[bgielmpsu])(?:{})(?=\s)(?![ \t]*[:<>=*^])".format(
        "|".join(f"(?P<{kind}>{pattern})" for kind, pattern in KEYWORDS.items())
    ),
    re.IGNORECASE,
)
COMMENT = re.compile(r"\\.*")
LABEL = re.compile(r"\n[ \t]*+[^\s:<>=]++[ \t]*+:")


class Section(NamedTuple):
    kind: str
    keyword: str
    line: int
    text: str


def read_lp(source: Source) -> Reading:
    text = COMMENT.sub("", f"\n{source.text}\n")
    lexer = Lexer(NAME_PATTERN, SPELLINGS)
    sections = _sections(text.replace("−", "-"), lexer.names)
    head = next(sections)
    if head.text.lstrip().lower().startswith("multi-objectives"):
        raise ValueError(f"line {head.line}: several objectives are not supported")
    tokens = [_labelled(lexer, head)]
    terms, lower, upper = [lp_terms.objective(tokens[0])], np.zeros(0), np.zeros(0)
    declarations = []
    for section in sections:
        if section.kind == "constraints":
            tokens.append(_labelled(lexer, section))
            rows, low, high = lp_terms.constraints(tokens[-1])
            terms.append(rows._replace(rows=rows.rows + len(lower)))
            lower, upper = np.append(lower, low), np.append(upper, high)
        elif section.kind in ("bounds", "binary", "integer"):
            tokens.append(lexer.tokens(section.text, section.line))
            declarations.append((section.kind, tokens[-1]))
        elif section.text.strip():
            raise ValueError(f"line {section.line}: a section {section.keyword!r} is not supported")

    def first_line(variable: int) -> int:
        return next(int(line) for part in tokens for line in part.lines[part.variables == variable])

    columns = Columns.continuous(list(lexer.names), first_line)
    _declare(columns, declarations)
    return binary_reading(
        Program(columns, Terms.joined(*terms), lower, upper, head.kind == "maximize"), source.notes
    )


def _sections(text: str, variables: Container[str]) -> Iterator[Section]:
    """The objective's section, then the others. `variables` may grow as they are read."""
    found, start = list(KEYWORD.finditer(text)), len(text) - len(text.lstrip())
    if not found or found[0].lastgroup not in ("minimize", "maximize") or found[0].start() > start:
        line = text.count("\n", 0, start)
        raise ValueError(f"line {line}: expected Minimize or Maximize, as in CPLEX's LP format")
    if (last := found[-1]).lastgroup != "end" or text[last.end() :].strip():
        line = text.rstrip().count("\n")
        raise ValueError(f"line {line}: the last word must be End; is the file cut short?")
    current, line = found[0], text.count("\n", 0, found[0].end())
    for keyword in found[1:]:
        word, kind = keyword[0].strip(), current.lastgroup or ""
        # A long line may be broken just before a variable that is named like a keyword.
        if keyword is not last and (word in variables or not _starts_section(keyword)):
            continue
        if keyword is not last and keyword.lastgroup == "end":
            end = line + text.count("\n", current.end(), keyword.end())
            raise ValueError(f"line {end}: the file goes on after End")
        yield Section(kind, current[0].strip(), line, text[current.end() : keyword.start()])
        current, line = keyword, line + text.count("\n", current.end(), keyword.end())


def _starts_section(keyword: re.Match[str]) -> bool:
    """Among terms, a word beside a sign is a variable."""
    if keyword.lastgroup in ("minimize", "maximize"):
        return False
    if len(keyword[0].split()) > 1:
        return True
    text, start = keyword.string, keyword.start()
    if text[max(start - 80, 0) : start].rstrip().endswith(("+", "-", "*", "[")):
        return False
    follows = text[keyword.end() : keyword.end() + 80].lstrip(" \t")[:1]
    return follows not in "+-" or keyword.lastgroup in ("constraints", "bounds")


def _labelled(lexer: Lexer, section: Section) -> Tokens:
    """The tokens of a section of rows. Of each row's name only the colon is left."""
    if (arrow := section.text.find("->")) >= 0:
        line = section.line + section.text.count("\n", 0, arrow)
        raise ValueError(f"line {line}: indicator constraints are not supported")
    end = section.text.rfind(":") + 1
    text = LABEL.sub("\n:", f"\n{section.text[:end]}") + section.text[end:]
    return lexer.tokens(text, section.line - 1)


def _declare(columns: Columns, declarations: list[tuple[str, Tokens]]) -> None:
    binary = np.zeros(len(columns.names), bool)
    for kind, tokens in declarations:
        if kind == "bounds":
            _set_bounds(columns, tokens)
            continue
        listed = tokens.where(np.arange(1, len(tokens.kinds) - 1))
        listed.refuse((listed.kinds != NAME) | listed.signed, "expected only names of variables")
        columns.integer[listed.variables] = True
        binary[listed.variables] |= kind == "binary"
    columns.lower[binary & (columns.lower < 0)] = 0
    columns.upper[binary & (columns.upper > 1)] = 1


def _set_bounds(columns: Columns, tokens: Tokens) -> None:
    """Each bound is `[number sense] name [sense number]` or `name free`, within one line."""
    kinds, name = tokens.kinds, (tokens.kinds == NAME) & ~tokens.signed
    joined = (before(tokens.lines) == tokens.lines) & ~tokens.signed
    sense = among(kinds, SENSES) & joined & (after(tokens.lines) == tokens.lines)
    left = np.flatnonzero(name & before(sense & before(kinds == NUMBER)))
    right = np.flatnonzero(name & after(sense & after(kinds == NUMBER)))
    free = np.flatnonzero(name & after((kinds == FREE) & joined))
    unread = np.ones(len(kinds), bool)
    unread[np.r_[0, -1, left - 2, left - 1, left, right, right + 1, right + 2, free, free + 1]] = 0
    tokens.refuse(unread, "expected a bound, such as `0 <= x <= 1`, `x = 1` or `x free`")
    places = np.r_[left, right, free, free]
    values = np.r_[tokens.values[left - 2], tokens.values[right + 2]]
    values = np.r_[values, np.full(len(free), -np.inf), np.full(len(free), np.inf)]
    mirrored = np.choose(kinds[left - 1] - AT_MOST, (AT_LEAST, AT_MOST, EQUAL))
    senses = np.r_[mirrored, kinds[right + 1], np.repeat([AT_LEAST, AT_MOST], len(free))]
    order = np.argsort(places, kind="stable")
    lower, upper = order[senses[order] != AT_MOST], order[senses[order] != AT_LEAST]
    columns.lower[tokens.variables[places[lower]]] = values[lower]
    columns.upper[tokens.variables[places[upper]]] = values[upper]
