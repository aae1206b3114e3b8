"""The reports and the progress bar."""

import math
from html.parser import HTMLParser

import numpy as np
import pytest

import bqpgap
from bqpgap._results import progress as _progress
from bqpgap._results.driver import common_fields, run_on
from bqpgap._results.report import html_report, text_report

HOSTILE = ["\x1b[2Jwipe", "<script>alert(1)</script>", "two\nlines", "\u202eback"]


def result(**changes):
    fields = {
        "status": bqpgap.Status.BOUNDED,
        "bound": 1462.441636,
        "sdp_bound": 1463.515665,
        "x": np.ones(4, np.int8),
        "value": 1430.0,
        "labels": HOSTILE,
        "maximize": True,
        "seconds": 0.25,
        "history": np.zeros((0, 3)),
    }
    return bqpgap.Result(**fields | changes)


def test_the_report_gives_both_bounds_the_value_and_the_gap():
    report = text_report(result())
    for expected in "maximise", "bounded", "1463.5157", "1462.4416", "1430", "32.4416 (2.27 %)":
        assert expected in report


def test_a_large_offset_does_not_hide_the_gap():
    report = text_report(result(bound=1e10 + 2.25, value=1e10 + 0.5))
    assert "10000000002.25" in report
    assert "10000000000.5" in report


def test_labels_cannot_drive_a_terminal():
    report = text_report(result())
    assert all(line.isprintable() for line in report.split("\n"))
    assert r"\x1b[2Jwipe" in report
    assert r"two\nlines" in report


def test_labels_cannot_add_html():
    tags, parser = set(), HTMLParser()
    parser.handle_starttag = lambda tag, _: tags.add(tag)
    parser.feed(html_report(result()))
    assert tags == {"table", "tr", "th", "td"}
    assert "&lt;script&gt;" in html_report(result())


@pytest.mark.parametrize("status", [bqpgap.Status.INFEASIBLE, bqpgap.Status.TIME_LIMIT])
def test_a_result_without_a_point_is_reported_without_nan(status):
    report = text_report(result(status=status, x=None, value=-math.inf))
    assert status in report
    assert "nan" not in report


def test_a_long_point_is_cut_short_and_says_so():
    report = text_report(result(x=np.ones(5000, np.int8), labels=range(5000)))
    assert "4900 more" in " ".join(report.split())
    assert len(report) < 2000


def test_core_values_come_back_in_the_callers_terms():
    problem = bqpgap.Problem.from_qubo([[1, 0], [0, -2]], maximize=True)

    def work(control):
        control.report(-3.0, 0.0)
        spins = np.array([1, -1], np.int8)
        status = bqpgap.Status.BOUNDED
        return common_fields(problem, control, status=status, bound=-1.5, sdp_bound=-2, spins=spins)

    fields = run_on(problem, work, time_limit=None, threads=1, progress=False)
    assert (fields["bound"], fields["sdp_bound"], fields["value"]) == (1.5, 2, 1)
    assert fields["x"].tolist() == [1, 0]
    assert fields["history"][:, 1:].tolist() == [[3, 0], [1.5, 1]]


@pytest.mark.parametrize("time_limit", [None, 0.2, math.inf])
@pytest.mark.parametrize(("progress", "delay"), [(True, 0), (True, 1e9), (False, 0)])
def test_the_bar_shows_only_when_asked_and_on_long_work(
    capsys, monkeypatch, progress, delay, time_limit
):
    monkeypatch.setattr(_progress, "DELAY", delay)
    problem = bqpgap.Problem.from_maxcut([(0, 1)])

    def work(control):
        control.report(-12.5, -10.0)
        while control.elapsed() < 0.06:
            pass
        control.should_stop()

    run_on(problem, work, time_limit=time_limit, threads=1, progress=progress)
    out, err = capsys.readouterr()
    assert out == ""
    if progress and delay == 0:
        assert "bound 12.5  best 10  gap 2.5 (25 %)" in err
    else:
        assert err == ""


def test_the_bar_shows_in_a_terminal_that_reports_no_size(monkeypatch):
    pty = pytest.importorskip("pty")
    screen, device = pty.openpty()
    with open(screen, "rb", buffering=0) as shown, open(device, "w") as terminal:
        monkeypatch.setattr("sys.stderr", terminal)
        bar = _progress.ProgressBar(1, None)
        bar.show(1.0, 3, 5)
        bar.close()
        print(file=terminal, flush=True)
        assert b"bound 3  best 5" in shown.readline()


def test_the_engines_are_shown_when_any_ran():
    fields = {**vars(result()), "nodes": 1, "subproblems": 1}
    assert "engines" not in str(bqpgap.SolveResult(**fields))
    assert "flow, triangular" in str(bqpgap.SolveResult(**fields, engines=("flow", "triangular")))
