"""A result as a short table, in plain text or in HTML."""

import html
import textwrap
from collections.abc import Hashable, Sequence
from typing import Protocol

import numpy as np

from bqpgap._base.types import Signs
from bqpgap._results.figures import DIGITS, digits_to_tell, figure, gap_figure, plain
from bqpgap._results.status import Status

Rows = list[tuple[str, str]]

LINE_WIDTH = 100
LABELS_SHOWN = 100
"""A few lines' worth. The result itself has the whole point."""

MEANINGS = {
    Status.OPTIMAL: "the best point found is proven optimal",
    Status.BOUNDED: "the search finished, and a gap remains",
    Status.TIME_LIMIT: "the time ran out; the bound is valid, but weaker",
    Status.INTERRUPTED: "stopped early; the bound is valid, but weaker",
    Status.INFEASIBLE: "no point meets the constraints",
}


class Reported(Protocol):
    """What a report reads of a result."""

    @property
    def status(self) -> Status: ...
    @property
    def bound(self) -> float: ...
    @property
    def sdp_bound(self) -> float: ...
    @property
    def x(self) -> Signs | None: ...
    @property
    def value(self) -> float: ...
    @property
    def labels(self) -> Sequence[Hashable]: ...
    @property
    def maximize(self) -> bool: ...
    @property
    def seconds(self) -> float: ...
    def _search_rows(self) -> Rows: ...
    def _fault_rows(self) -> Rows: ...


def text_report(result: Reported) -> str:
    """The report for a terminal."""
    return text_table(result_rows(result))


def html_report(result: Reported) -> str:
    """The same report for a notebook."""
    return html_table(result_rows(result))


def text_table(rows: Rows) -> str:
    indent = max(len(name) for name, _ in rows) + 2
    return "\n".join(
        textwrap.fill(
            name.ljust(indent) + text,
            LINE_WIDTH,
            subsequent_indent=" " * indent,
            break_on_hyphens=False,
        )
        for name, text in rows
    )


def html_table(rows: Rows) -> str:
    left = 'style="text-align: left"'
    lines = "".join(
        f"<tr><th {left}>{html.escape(name)}</th><td {left}>{html.escape(text)}</td></tr>"
        for name, text in rows
    )
    # The two classes keep MathJax, versions 2 and 3, from reading a label as a formula.
    return f'<table class="tex2jax_ignore mathjax_ignore">{lines}</table>'


def result_rows(result: Reported) -> Rows:
    sense = "maximise" if result.maximize else "minimise"
    rows = [
        ("problem", f"{sense}, n = {len(result.labels)}"),
        ("status", f"{result.status}: {MEANINGS[result.status]}"),
    ]
    if result.status != Status.INFEASIBLE:
        rows += _value_rows(result) + result._search_rows()
    if result.x is not None:
        rows.append(("x = 1 at", _chosen_labels(result)))
    return [*rows, *result._fault_rows(), ("time", f"{figure(result.seconds, digits=3)} s")]


def _value_rows(result: Reported) -> Rows:
    optimal = result.status == Status.OPTIMAL
    digits = DIGITS if optimal else digits_to_tell(result.bound, result.value)
    rows = [
        ("SDP bound", figure(result.sdp_bound, digits)),
        ("bound", figure(result.bound, digits)),
    ]
    if result.x is None:
        return [*rows, ("best found", "no feasible point")]
    return [
        *rows,
        ("best found", figure(result.value, digits)),
        ("gap", gap_figure(result.bound, result.value)),
    ]


def _chosen_labels(result: Reported) -> str:
    chosen = np.flatnonzero(np.asarray(result.x) == 1)
    text = ", ".join(plain(result.labels[i]) for i in chosen[:LABELS_SHOWN])
    if len(chosen) > LABELS_SHOWN:
        text += f" and {len(chosen) - LABELS_SHOWN} more"
    return text if len(chosen) else "no variable"
