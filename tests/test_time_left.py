"""The estimate of the time to a proof."""

import json
import pickle

import numpy as np
import pytest

import bqpgap
from bqpgap._cli.record import json_line
from bqpgap._results.figures import duration
from bqpgap._results.progress import ProgressBar


def dense_graph(n):
    upper = np.triu(np.random.default_rng(n).random((n, n)) < 0.5, 1).astype(int)
    return bqpgap.Problem.from_maxcut(upper + upper.T)


def stopped_once_it_can_tell(problem, monkeypatch):
    """Interrupt at the first estimate that the progress bar gets, however long that takes."""

    def show(_bar, _seconds, _bound, _value, left):
        if left is not None:
            raise KeyboardInterrupt

    monkeypatch.setattr(ProgressBar, "show", show)
    with pytest.raises(bqpgap.Interrupted) as stopped:
        bqpgap.solve(problem, threads=1, progress=True)
    return stopped.value.result


def test_the_estimate_grows_with_the_problem_and_is_reported_and_stored(monkeypatch):
    """Dense proofs take about ten times as long for every ten more vertices.

    Over its seconds, an estimate is free of the clock. The larger root is ten times the work.
    """
    small, large = (stopped_once_it_can_tell(dense_graph(n), monkeypatch) for n in (140, 200))
    assert 0 < 30 * small.time_left / small.seconds < large.time_left / large.seconds
    assert duration(large.time_left) in str(large)
    assert json.loads(json_line(large, None))["time_left"] == large.time_left
    assert pickle.loads(pickle.dumps(large)).time_left == large.time_left


@pytest.mark.parametrize("settings", [{}, {"gap": 0.5}, {"time_limit": 0}])
def test_a_run_that_ended_or_never_began_has_no_estimate(settings):
    result = bqpgap.solve(dense_graph(60), **settings)
    assert result.time_left is None
    assert "time left" not in str(result)


@pytest.mark.parametrize(
    ("seconds", "text"),
    [
        (0.01, "about 1 s"),
        (74.6, "about 75 s"),
        (150, "about 2 min"),
        (6500, "about 110 min"),
        (30_000, "about 8 h"),
        (1e6, "about 12 days"),
        (1e9, "about 32 years"),
        (1e50, "over 1,000 years"),
    ],
)
def test_a_duration_is_given_roughly_in_the_unit_that_suits_it(seconds, text):
    assert duration(seconds) == text


def test_the_progress_bar_shows_it(capsys):
    bar = ProgressBar(1, None)
    bar.show(1, -10, -8, 30_000)
    bar.close()
    assert "left about 8 h" in capsys.readouterr().err
