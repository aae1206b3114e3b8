"""What a problem is made from, and the core's problem for it."""

from collections.abc import Sequence
from typing import NamedTuple

from bqpgap._core import model
from bqpgap._model.inputs import Labels
from bqpgap._model.objective import Objective
from bqpgap._model.quadratic_row import QuadraticRow
from bqpgap._model.rows import NO_ROWS, Rows, check_room

ROUNDED_OBJECTIVE = (
    "the objective's numbers have no common denominator below 2^53, so they are rounded for the "
    "search. Values and bounds hold for the numbers given, but an optimum may be left unproven; "
    "integers or floats alone avoid that"
)
ROUNDED_ROW = (
    "the fractions of a constraint have no common denominator in range, so they are rounded for "
    "the search. It loses no feasible point, but may take one that misses by 1e-38 of the row's "
    "size; is_feasible is exact"
)


class Parts(NamedTuple):
    objective: Objective
    labels: Labels
    maximize: bool = False
    rows: Rows = NO_ROWS
    origin: str | None = None
    """How `read` read the file."""
    quadratic_rows: tuple[QuadraticRow, ...] = ()

    def with_rows(self, added: Sequence[Rows | QuadraticRow]) -> "Parts":
        linear = [rows for rows in added if isinstance(rows, Rows)]
        quadratic = tuple(row for row in added if isinstance(row, QuadraticRow))
        rows = Rows.joined([self.rows, *linear])
        return self._replace(rows=rows, quadratic_rows=self.quadratic_rows + quadratic)

    def build(self) -> tuple[model.Problem, tuple[QuadraticRow, ...]]:
        """The minimisation over {-1, 1}^n, and the rows that it could only take rounded."""
        n, zero_one = len(self.labels), self.objective.kind == "qubo"
        exact_rows = self.rows.exact_twins + self.quadratic_rows
        # A function in the core has three numbers for each variable.
        check_room(len(self.rows) + 3 * len(exact_rows), n)
        builder = model.ProblemBuilder(n)
        self.objective.add_to(builder, -1.0 if self.maximize else 1.0)
        if len(self.rows):
            self.rows.add_to(builder, n, zero_one)
        rounded = [row for row in exact_rows if not row.add_to(builder, n, zero_one)]
        return builder.build(), tuple(rounded)
