"""A linear row in the caller's terms, as a result names it."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from bqpgap._results.figures import figure, plain

ROWS_SHOWN = 6
TERMS_SHOWN = 12
"""A few lines' worth. The result itself has all of them."""


@dataclass(frozen=True)
class Row:
    """Σ coefficient·x against `rhs`, with x in the problem's domain.

    Attributes:
        terms: {label: coefficient}.
        sense: One of "<=", ">=" and "==".
    """

    terms: dict[Hashable, float]
    sense: str
    rhs: float

    def __str__(self) -> str:
        terms = [_term(*term) for term in self.terms.items()]
        if len(terms) > TERMS_SHOWN:
            terms[TERMS_SHOWN - 1 :] = [f"+ {len(terms) - TERMS_SHOWN + 1} more terms"]
        return f"{' '.join(terms).removeprefix('+ ') or 0} {self.sense} {figure(self.rhs)}"


def listed(rows: Sequence[Row], most: int = ROWS_SHOWN) -> str:
    text = "; ".join(map(str, rows[:most]))
    return f"{text}; and {len(rows) - most} more" if len(rows) > most else text


def penalty_text(broken: Sequence[Row], optimal: bool) -> str:
    """Short of a proof, a better point may yet meet the rows."""
    verdict = "too small: the optimum" if optimal else "perhaps too small: the best point found"
    return f"{verdict} breaks {listed(broken, 2)}"


def _term(label: Hashable, coefficient: float) -> str:
    factor = "" if abs(coefficient) == 1 else f"{figure(abs(coefficient))} "
    return f"{'-' if coefficient < 0 else '+'} {factor}x[{plain(label)}]"
