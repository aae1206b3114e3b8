"""The picture that --plot writes."""

import io
import math
import warnings
from collections.abc import Iterable
from pathlib import Path

from bqpgap import plot
from bqpgap._base.errors import require
from bqpgap._cli.destination import Destination
from bqpgap._results.figures import plain
from bqpgap._results.result import BoundResult, Result

FORMATS = ("png", "svg", "pdf")
PANEL_INCHES = 5.5, 4.0


class Picture:
    """One panel a file: the run against time, and for `bound` the spectrum beside it."""

    def __init__(self, name: str, taken: Iterable[str]) -> None:
        self._destination = Destination("--plot", name, taken)
        self._format = Path(name).suffix.lower().removeprefix(".")
        if self._format not in FORMATS:
            raise ValueError(f"--plot {name} must end in .png, .svg or .pdf")
        self._new_figure = require("matplotlib.figure", "--plot").Figure

    def write(self, results: list[tuple[str, Result]]) -> None:
        plots_each = 2 if isinstance(results[0][1], BoundResult) else 1
        columns = math.isqrt(len(results))
        rows = math.ceil(len(results) / columns)
        width, height = PANEL_INCHES
        size = width * plots_each * columns, height * rows
        figure = self._new_figure(figsize=size, layout="constrained")
        panels = figure.subfigures(rows, columns, squeeze=False).flat
        for panel, (name, result) in zip(panels, results, strict=False):
            panel.suptitle(plain(Path(name).name), parse_math=False, usetex=False)
            axes = panel.subplots(1, plots_each, squeeze=False)[0]
            plot.history(result, axes[0])
            if isinstance(result, BoundResult):
                plot.spectrum(result, axes[1])
        content = io.BytesIO()
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            figure.savefig(content, format=self._format, dpi=100)
        self._destination.write(content.getvalue())
