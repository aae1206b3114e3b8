"""report.md, from all the rows in a folder."""

import importlib.util
from collections.abc import Sequence
from pathlib import Path

from suite import plots
from suite.figures import Figure
from suite.markdown import escape, table
from suite.rows import Row, grouped, latest
from suite.section import Section


def write_report(
    folder: Path, sections: Sequence[Section], rows: Sequence[Row], runs: Sequence[dict[str, str]]
) -> Path:
    current = latest(rows)
    by_section = grouped((row for row in current if row.status != "skipped"), lambda r: r.section)
    figures = [(s.name, *figure) for s in sections for figure in _figures(s, rows)]
    faults = [row for row in current if row.status in ("wrong", "failed")]
    skipped = {(row.solver, row.note): None for row in current if row.status == "skipped"}
    parts = [
        "# Benchmarks",
        "Times are wall-clock seconds on one thread, unless a row says otherwise.",
        "## Figures",
        table(("section", "figure", "measured", "target"), figures) or "None.",
        "## Wrong or failed",
        table(("section", "instance", "solver", "why"), [(*r.key, r.note) for r in faults])
        or "None.",
        "## Skipped",
        table(("solver", "why"), skipped) or "None.",
    ]
    for section in sections:
        if shown := by_section.get(section.name):
            parts += [f"## {section.title}", section.table(shown), _picture(folder, section, shown)]
    for number, run in enumerate(runs, start=1):
        parts += [f"## Run {number}", "\n".join(f"- {k}: {escape(v)}" for k, v in run.items())]
    path = folder / "report.md"
    path.write_text("\n\n".join(filter(None, parts)) + "\n", encoding="utf-8")
    return path


def _figures(section: Section, rows: Sequence[Row]) -> list[Figure]:
    """Each figure from the last run that gives it, so that no ratio spans two runs."""
    own = [row for row in rows if row.section == section.name]
    if section.pooled:
        return list(section.figures(latest(own)))
    runs = grouped(own, lambda row: row.run)
    newest = {figure.what: figure for run in runs.values() for figure in section.figures(run)}
    return list(newest.values())


def _picture(folder: Path, section: Section, rows: Sequence[Row]) -> str:
    counted = [row for row in rows if row.timed]
    if section.plot is None or not counted:
        return ""
    if importlib.util.find_spec("matplotlib") is None:
        return "The plot is skipped: matplotlib is not installed."
    figure = plots.new_figure()
    section.plot(figure, [row for row in rows if row.status != "skipped"])
    figure.savefig(folder / f"{section.name}.png", dpi=110)
    return f"![{section.title}]({section.name}.png)"
