"""A problem with rows as polynomials in integers over {0, 1}^n, and its shuffled copies."""

from collections import Counter
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from bqpgap import Problem, SolverUnavailableError
from bqpgap._base.types import Signs
from bqpgap._model.objective import Objective, Pairs, Singles
from bqpgap._model.quadratic_row import QuadraticRow, Sense
from bqpgap._model.rows import Rows

Terms = list[tuple[int, int, int]]
"""Σ w·x_i·x_j over (i, j, w), in order and with each i ≤ j once. A linear term has i = j."""


class Condition(NamedTuple):
    terms: Terms
    sense: Sense
    side: int

    @property
    def is_linear(self) -> bool:
        return all(i == j for i, j, _ in self.terms)


@dataclass(frozen=True)
class Polynomials:
    """Minimise objective + constant. Variable i of the original is variable `places[i]`."""

    objective: Terms
    constant: int
    rows: list[Condition]
    places: list[int]

    @classmethod
    def shuffled(cls, problem: Problem, seed: tuple[int, ...]) -> "Polynomials":
        """With the variables and the rows in a random order."""
        if problem.kind != "qubo" or problem.maximize:
            raise SolverUnavailableError("the sections on rows take only a minimum over {0, 1}^n")
        rng, parts = np.random.default_rng(seed), problem._parts
        places = rng.permutation(problem.n).tolist()

        def terms(pairs: Pairs, singles: Singles) -> Terms:
            sums: Counter[tuple[int, ...]] = Counter()
            for arrays in pairs, (singles.variables, *singles):
                for i, j, w in zip(*(array.tolist() for array in arrays), strict=True):
                    sums[tuple(sorted((places[i], places[j])))] += _whole(w)
            return sorted((i, j, w) for (i, j), w in sums.items() if w)

        linear, rows = parts.rows, []
        starts = np.searchsorted(linear.entries.rows, np.arange(len(linear) + 1))
        for k, (sense, side) in enumerate(zip(linear.senses.tolist(), linear.sides, strict=True)):
            _, columns, values = linear.entries.where(slice(starts[k], starts[k + 1]))
            rows.append(Condition(terms(_NONE, Singles(columns, values)), sense, _whole(side)))
        for row in (*linear.exact_twins, *parts.quadratic_rows):
            rows.append(Condition(terms(row.pairs, row.singles), row.sense, _whole(row.side)))
        objective = parts.objective
        return cls(
            terms(objective.pairs, objective.singles),
            sum(map(_whole, objective.constants)),
            [rows[k] for k in rng.permutation(len(rows))],
            places,
        )

    @property
    def n(self) -> int:
        return len(self.places)

    @property
    def largest_sum(self) -> int:
        """Of the sizes of the coefficients, in the objective or in any row."""
        polynomials = self.objective, *(row.terms for row in self.rows)
        return max(sum(abs(w) for _, _, w in terms) for terms in polynomials)

    def problem(self) -> Problem:
        linear = [row for row in self.rows if row.is_linear]
        entries = [(k, i, w) for k, row in enumerate(linear) for i, _, w in row.terms]
        rows = Rows.of(*_pairs(entries), [r.sense for r in linear], [r.side for r in linear])
        quadratic = [
            QuadraticRow.of(_pairs(row.terms), Singles.of([], []), row.sense, row.side)
            for row in self.rows
            if not row.is_linear
        ]
        constants = np.array([self.constant], object)
        objective = Objective("qubo", _pairs(self.objective), constants=constants)
        return Problem._of(objective, tuple(range(self.n)), False, rows, None, quadratic)

    def undo(self, x: Any) -> Signs | None:
        """A point of this model as one of the original."""
        return None if x is None else np.asarray(x, np.int8)[self.places]


def _whole(number: Any) -> int:
    if number % 1:
        raise SolverUnavailableError("the sections on rows take only integers")
    return int(number)


def _pairs(terms: Terms) -> Pairs:
    return Pairs.of(*([term[k] for term in terms] for k in range(3)))


_NONE = _pairs([])
