"""The SDP by cvxpy's solvers."""

import math
import subprocess
import sys
from fractions import Fraction
from unittest import mock

import numpy as np
import pytest

import bqpgap
from bqpgap import Problem, SolverUnavailableError, bound
from bqpgap._cli import main
from bqpgap._paper.cvxpy_sdp import CvxpySolver, working_solvers
from oracle import cycle, exact_minimum, petersen

Q, C = np.random.default_rng(3).normal(size=(8, 8)), np.random.default_rng(4).normal(size=8)
PENTAGON = Problem.from_maxcut(cycle(5))


@pytest.fixture(scope="module")
def working():
    return working_solvers()


@pytest.mark.parametrize("scale", [1e-9, 1e9])
@pytest.mark.parametrize("name", ["clarabel", "SCS", "Sdpa", "mosek"])
def test_every_solver_agrees_with_the_native_method(name, scale, working, capfd):
    if name.lower() not in working:
        pytest.skip(f"{name} is not installed, or has no licence")
    for problem in [Problem(scale * Q, scale * C), Problem(scale * Q)]:
        native, outside = bound(problem), bound(problem, sdp=name)
        assert (outside.status, outside.nullity) == (native.status, native.nullity)
        assert outside.sdp_bound == pytest.approx(native.sdp_bound, rel=1e-5)
        assert outside.bound == pytest.approx(native.bound, rel=1e-4)
        assert max(outside.kkt_residuals()) < 1e-2 * scale
    assert capfd.readouterr() == ("", "")


def test_cvxpys_own_solvers_work(working):
    assert {"clarabel", "scs"} <= set(working)


@pytest.mark.parametrize("options", [{"eps": 1e-2}, {"max_iters": 3}])
def test_a_sloppy_solve_still_gives_valid_bounds(options):
    result = bound(PENTAGON, sdp="scs", sdp_options=options)
    assert result.sdp_bound >= 2.5 * (1 + math.cos(math.pi / 5))
    assert result.sdp_bound >= result.bound >= 4
    result = bound(Problem(Q, C), sdp="scs", sdp_options=options)
    assert Fraction(result.bound) <= exact_minimum(Q, C)


def test_constraints_reach_the_outside_solver():
    cut = Problem.from_maxcut([(u, v, -1) for u, v in petersen()])
    result = bound(cut.subject_to([[1] * 10], [0]), sdp="clarabel")
    assert -5 <= result.bound < -4.9


@pytest.mark.parametrize("matrix", [np.zeros((0, 0)), [[-1]], np.zeros((3, 3))])
def test_trivial_problems_are_solved(matrix):
    assert bound(Problem.from_qubo(matrix), sdp="scs").status == "optimal"


@pytest.mark.parametrize("name", ["scs", "clarabel"])
def test_a_solver_out_of_time_gives_a_valid_bound(name):
    result = bound(PENTAGON, sdp=name, time_limit=1e-3)
    assert result.status == "time_limit"
    assert result.sdp_bound >= result.bound >= 4


def test_ctrl_c_in_the_solver_raises_with_a_result(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(CvxpySolver, "solve", interrupt)
    with pytest.raises(bqpgap.Interrupted) as raised:
        bound(PENTAGON, sdp="scs")
    assert raised.value.result.status == "interrupted"
    assert raised.value.result.bound >= 4


@pytest.mark.parametrize("name", ["simplex", "osqp", ""])
def test_a_name_that_is_no_sdp_solver_is_refused(name):
    with pytest.raises(ValueError, match=r"sdp must be native or one of .*clarabel"):
        bound(PENTAGON, sdp=name)


@pytest.mark.parametrize("name", ["scs", "clarabel"])
def test_an_unknown_option_is_refused(name):
    with pytest.raises(ValueError, match="sdp_options"):
        bound(PENTAGON, sdp=name, sdp_options={"no_such_option": 1})


@pytest.mark.parametrize("name", ["mosek", "cvxopt"])
def test_an_unavailable_solver_says_what_to_do(name, working):
    if name in working:
        pytest.skip(f"{name} works here")
    with pytest.raises(SolverUnavailableError, match=rf"pip install {name}|mosek\.lic"):
        bound(PENTAGON, sdp=name)
    assert bound(PENTAGON).status == "bounded"


def test_the_native_route_does_not_load_cvxpy():
    code = "import sys, bqpgap as b; b.bound(b.Problem([[0, 1], [1, 0]])); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout
    assert b"bqpgap._paper.bound" in loaded
    assert b"cvxpy" not in loaded.split()


@pytest.mark.parametrize("name", ["scs", "clarabel"])
def test_a_solver_talks_when_it_is_asked_to(name, capfd):
    result = bound(PENTAGON, sdp=name, sdp_options={"verbose": True})
    assert result.sdp_bound == pytest.approx(4.52254, abs=1e-3)
    assert name in capfd.readouterr().out.lower()


def test_cvxpy_takes_our_options_for_mosek_and_keeps_its_unknown_status(monkeypatch):
    """cvxpy's own handling of the options, around a mock of the solver."""
    from cvxpy.reductions.solvers.conic_solvers.mosek_conif import MOSEK

    kinds = {kind: type(kind, (), {}) for kind in ("dparam", "sparam")}
    iparam = type("iparam", (), {"intpnt_basis": 0})
    monkeypatch.setitem(sys.modules, "mosek", mock.Mock(iparam=iparam, **kinds))
    monkeypatch.setattr(MOSEK, "is_installed", lambda _: True)
    given, task = {"eps": 1e-4, "mosek_params": {"MSK_IPAR_NUM_THREADS": 1}}, mock.Mock()
    options = MOSEK.handle_options(task, False, CvxpySolver("mosek", given)._options_for(2.5))
    assert options["accept_unknown"] is True
    task.putnadouparam.assert_any_call("MSK_DPAR_OPTIMIZER_MAX_TIME", 2.5)
    task.putnaintparam.assert_called_once_with("MSK_IPAR_NUM_THREADS", 1)
    assert given == {"eps": 1e-4, "mosek_params": {"MSK_IPAR_NUM_THREADS": 1}}


class Panic(BaseException):
    """As a solver in Rust raises."""


@pytest.mark.parametrize("outcome", [Panic("two\nlines"), ArithmeticError(), -4, 99, math.nan])
def test_a_failure_is_a_runtime_error_and_one_line_with_status_2(
    outcome, monkeypatch, capsys, tmp_path
):
    """The solver raises, ends with a bad status or an unknown one, or gives no numbers."""
    scs = pytest.importorskip("scs")
    solve = scs.solve

    def fail(*arguments, **settings):
        if isinstance(outcome, BaseException):
            raise outcome
        answer = solve(*arguments, **settings)
        if math.isnan(outcome):
            answer["x"] *= outcome
        else:
            answer["info"]["status_val"] = outcome
        return answer

    monkeypatch.setattr(scs, "solve", fail)
    with pytest.raises(RuntimeError, match="SCS did not solve"):
        bound(PENTAGON, sdp="scs")
    file = tmp_path / "triangle.rudy"
    file.write_text("3 3\n1 2 1\n2 3 1\n1 3 1\n")
    assert main(["bound", str(file), "--sdp", "scs", "--json"]) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert "triangle.rudy: SCS did not solve" in err
