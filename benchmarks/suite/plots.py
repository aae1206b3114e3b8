"""The plots that several sections share. Each draws rows on a matplotlib figure."""

from collections.abc import Sequence
from typing import Any

from suite.rows import Row, grouped


def new_figure() -> Any:
    from matplotlib.figure import Figure

    return Figure(figsize=(7.5, 4.5), layout="constrained")


def performance_profile(figure: Any, rows: Sequence[Row]) -> None:
    """For each solver, the share of instances that it finishes within a factor of the fastest."""
    instances = grouped(rows, lambda row: row.instance)
    finished = [row for row in rows if row.status == "ok"]
    by_instance = grouped(finished, lambda row: row.instance)
    fastest = {name: min(row.seconds for row in group) for name, group in by_instance.items()}
    ratios = {
        solver: sorted(row.seconds / fastest[row.instance] for row in group if row.status == "ok")
        for solver, group in grouped(rows, lambda row: row.solver).items()
    }
    end = 2 * max((ratio for own in ratios.values() for ratio in own), default=1)
    ax = figure.subplots()
    for solver, own in ratios.items():
        shares = [count / len(instances) for count in range(len(own) + 1)]
        ax.step([1, *own, end], [*shares, shares[-1]], where="post", label=solver)
    ax.set(xscale="log", xlim=(0.9, end), ylim=(-0.02, 1.02), title="Performance profile")
    ax.set(xlabel="time, as a multiple of the fastest", ylabel="share of instances finished")
    figure.legend(loc="outside right upper")


def times_by_instance(figure: Any, rows: Sequence[Row]) -> None:
    """One line an instance, with a mark for each solver's time. A hollow mark is a time limit."""
    counted = [row for row in rows if row.timed]
    names = list(dict.fromkeys(row.instance for row in counted))
    ax = figure.subplots()
    for index, (solver, own) in enumerate(grouped(counted, lambda row: row.solver).items()):
        colour = f"C{index}"
        fills = [colour if row.status == "ok" else "none" for row in own]
        points = [row.seconds for row in own], [names.index(row.instance) for row in own]
        ax.scatter(*points, facecolors=fills, edgecolors=colour, label=solver)
    ax.set_yticks(range(len(names)), names, parse_math=False)
    ax.set(xscale="log", xlabel="seconds (hollow: unfinished)", ylim=(len(names) - 0.5, -0.5))
    ax.grid(alpha=0.3)
    figure.legend(loc="outside upper center", ncols=4)


def solved_against_time(figure: Any, rows: Sequence[Row]) -> None:
    """How many instances are finished within each time."""
    times = sorted(row.seconds for row in rows if row.status == "ok")
    ax = figure.subplots()
    ax.step(times, range(1, len(times) + 1), where="post", marker=".", label="proven optimal")
    ax.axhline(len(rows), color="tab:gray", linestyle=":", label="all instances")
    ax.set(xscale="log", xlabel="seconds for each instance", ylabel="instances", ylim=(0, None))
    ax.legend(loc="lower right")
