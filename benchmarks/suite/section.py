"""What each module of `sections` provides."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from suite.bench import Bench
from suite.figures import Figure
from suite.markdown import trial_table
from suite.rows import Row


@dataclass(frozen=True, kw_only=True)
class Section:
    """One topic of the suite.

    Attributes:
        limits: The seconds for a trial in a quick run and in a full one.
        figures: The headline figures, from the section's rows of one run.
        pooled: The figures hold no ratio of times, so they take the newest rows of all runs.
        plot: Draws the section's newest rows on a matplotlib figure.
    """

    name: str
    title: str
    limits: tuple[float, float]
    run: Callable[[Bench], None]
    figures: Callable[[Sequence[Row]], Iterable[Figure]]
    pooled: bool = False
    table: Callable[[Sequence[Row]], str] = trial_table
    plot: Callable[[Any, Sequence[Row]], None] | None = None
