"""The plots draw the numbers of the result."""

import io
import math

import numpy as np
import pytest

import bqpgap
from bqpgap import plot
from oracle import cycle, exact_minimum, petersen

Figure = pytest.importorskip("matplotlib.figure").Figure

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def ax():
    """Axes that are rendered after the test, so that whatever was put on them can be drawn."""
    figure = Figure(figsize=(3, 2))
    yield figure.subplots()
    figure.savefig(io.BytesIO(), format="raw")


def line(ax, label):
    return next(line for line in ax.lines if line.get_label().startswith(label))


def test_the_history_ends_at_the_result(ax):
    result = bqpgap.bound(bqpgap.Problem.from_maxcut(petersen()))
    assert plot.history(result, ax) is ax
    assert line(ax, "proven bound").get_ydata()[-1] == pytest.approx(12.2, abs=1e-4)
    assert line(ax, "best found").get_ydata()[-1] == 12


def test_the_spectrum_marks_the_nullity_and_the_next_eigenvalue(ax):
    plot.spectrum(bqpgap.bound(bqpgap.Problem.from_maxcut(petersen())), ax)
    assert ax.get_legend().get_texts()[0].get_text() == "nullity 4"
    assert line(ax, "eigenvalue 5").get_xydata()[0] == pytest.approx([5, 0.75], abs=1e-4)


def test_the_ladder_rises_to_the_optimum(ax):
    Q = np.random.default_rng(0).integers(-9, 10, (7, 7))
    plot.levels(bqpgap.Problem(Q), ax=ax)
    levels, bounds = line(ax, "proven bound").get_data()
    assert (np.diff(levels) == 1).all()
    assert (np.diff(bounds) > -1e-6).all()
    assert bounds[-1] == pytest.approx(float(exact_minimum(Q)), abs=1e-4)


@pytest.mark.parametrize(
    "problem",
    [bqpgap.Problem(np.zeros((0, 0))), bqpgap.Problem(np.eye(2)).subject_to([[1, 1]], [5])],
    ids=["empty", "infeasible"],
)
def test_a_result_with_nothing_to_show_can_be_drawn(ax, problem):
    result = bqpgap.bound(problem)
    assert plot.history(result, ax) is plot.spectrum(result, ax) is plot.levels(problem, ax=ax)


GENERIC = np.random.default_rng(0).standard_normal((8, 3))


@pytest.mark.parametrize(
    ("A", "b", "count"),
    [
        (GENERIC[:, :2], GENERIC[:, 2], 1 + 8 + math.comb(8, 2)),
        (GENERIC[:, :2], 1e-9 * GENERIC[:, 2], 1 + 8 + math.comb(8, 2)),
        (GENERIC[:, :2], None, 16),
        ([[1, 0], [2, 0], [0, 0]], [0, -100, 1], 3),
        ([[1, 0], [0, 1], [1, 0]], [-5, -5, -5], 4),
        (np.zeros((0, 2)), None, 1),
    ],
)
def test_every_cell_is_drawn_and_together_they_tile_a_rectangle(ax, A, b, count):
    assert plot.cells(A, b, ax).get_title().startswith(f"{count} cell")
    polygons = [path.vertices for path in ax.collections[0].get_paths()]
    size = np.ptp(np.vstack(polygons), axis=0)
    corners = [(polygon / size).T for polygon in polygons]
    areas = [(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2 for x, y in corners]
    assert len(areas) == count
    assert min(areas) > 0
    assert sum(areas) == pytest.approx(1)


def test_what_cannot_be_drawn_is_refused():
    problem = bqpgap.Problem.from_maxcut(cycle(5))
    with pytest.raises(ValueError, match="2 columns"):
        plot.cells(np.eye(3))
    with pytest.raises(ValueError, match="from bound"):
        plot.spectrum(problem)
    with pytest.raises(ValueError, match="result"):
        plot.history(problem)
    with pytest.raises(ValueError, match="levels"):
        plot.levels(problem, [])
