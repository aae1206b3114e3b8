"""`bound` on problems with known answers."""

import pickle
import runpy
from pathlib import Path

import numpy as np
import pytest

import bqpgap
from bqpgap import Problem, bound
from oracle import complete, cycle, petersen

EXAMPLES = Path(__file__).parents[1] / "examples"
PAPER = runpy.run_path(str(EXAMPLES / "paper.py"))
EXAMPLE_1, EXAMPLE_2 = Problem(*PAPER["EXAMPLE_1"]), Problem(*PAPER["EXAMPLE_2"])
DEFINITE = Problem(np.ones((3, 3)) - np.eye(3), [9, 9, 9])
TWO_TRIANGLES = [*cycle(3), (3, 4), (4, 5), (5, 3), (6, 6)]

# The problem, its SDP bound, nullity, distance, Theorem 1 and optimum.
SMALL = {
    "example 1": (EXAMPLE_1, -298.64222, 2, 0.66182, -295.99103, -290),
    "example 2": (EXAMPLE_2, -50.12417, 1, 0.60418, -48.30947, -48),
    "definite": (DEFINITE, -48, 0, 0, -48, -48),
    "edge": (Problem.from_maxcut([(0, 1)]), 1, 1, 0, 1, 1),
    "triangle": (Problem.from_maxcut(cycle(3)), 2.25, 2, 0.57735, 2, 2),
    "5-cycle": (Problem.from_maxcut(cycle(5)), 4.52254, 2, 0.90064, 4.06910, 4),
    "150-cycle": (Problem.from_maxcut(cycle(150)), 150, 1, 0, 150, 150),
    "K7": (Problem.from_maxcut(complete(7)), 12.25, 6, 0.37796, 12, 12),
    "K8": (Problem.from_maxcut(complete(8)), 16, 7, 0, 16, 16),
    "Petersen": (Problem.from_maxcut(petersen()), 12.5, 4, 0.63246, 12.2, 12),
    "two triangles and a vertex": (Problem.from_maxcut(TWO_TRIANGLES), 4.5, 5, 0.81650, 4, 4),
}


@pytest.mark.parametrize("method", ["auto", "enumerate", "exclude", "triangular"])
@pytest.mark.parametrize("name", SMALL)
def test_small_problems_have_their_known_bounds(name, method):
    problem, sdp_bound, nullity, distance, theorem, optimum = SMALL[name]
    result = bound(problem, method=method)
    assert result.nullity == result.level == nullity
    found = (result.sdp_bound, result.distance, result.bound)
    assert found == pytest.approx((sdp_bound, distance, theorem), abs=1e-4)
    assert result.value == problem.evaluate(result.x) == optimum
    assert result.status == ("optimal" if theorem == optimum else "bounded")


@pytest.mark.parametrize(
    ("path", "sdp_bound", "nullity", "theorem", "optimum"),
    [
        ("g05_60/g05_60.0", 550.0454, 5, 548.8840, 536),
        ("g05_80/g05_80.0", 950.9209, 5, 950.3185, 929),
        ("g05_100/g05_100.0", 1463.5157, 6, 1462.4416, 1430),
        ("be100/be100.1.sparse", -20441.924, 3, -20421.960, -19412),
        ("bqp250/bqp250-1.sparse", -48732.369, 5, -48662.437, -45607),
    ],
)
def test_public_instances_have_their_known_bounds(
    instances, path, sdp_bound, nullity, theorem, optimum
):
    result = bound(bqpgap.read(instances / path))
    assert (result.status, result.nullity) == ("bounded", nullity)
    assert (result.sdp_bound, result.bound) == pytest.approx((sdp_bound, theorem), rel=3e-7)
    assert result.value == pytest.approx(optimum, rel=2e-3)


def test_the_levels_of_example_1_climb_to_the_optimum(isa):
    results = [bound(EXAMPLE_1, level=k) for k in range(10)]
    ladder = [-295.9910, -294.2345, -292.9719, -291.3656, -291.2865, -290.6140, -290.2065, -290]
    assert [r.bound for r in results] == pytest.approx([-298.6422] * 2 + ladder, abs=2e-4)
    assert [r.status for r in results] == ["bounded"] * 9 + ["optimal"]
    assert [r.distance for r in results] == pytest.approx([0.66182] * 10, abs=1e-4)
    assert [r.eigenvalue for r in results] == list(results[0].spectrum)


def test_the_examples_have_the_papers_eigenvalues_and_twice_its_multipliers():
    first, second = bound(EXAMPLE_1), bound(EXAMPLE_2)
    assert (first.eigenvalue, second.eigenvalue) == pytest.approx((6.05288, 4.97130), abs=1e-4)
    assert second.multipliers == pytest.approx([14.8440, 9.4378, 14.0131, 7.0388], abs=2e-4)


def test_multipliers_rounded_to_four_decimals_still_give_theorem_1():
    rounded = bound(EXAMPLE_1).multipliers.round(4)
    result = bound(EXAMPLE_1, multipliers=rounded)
    assert (result.nullity, result.bound) == (2, pytest.approx(-295.991, abs=2e-3))
    assert list(result.multipliers) == list(rounded)


def test_multipliers_and_spectrum_refer_to_the_diagonal_given():
    Q, c = PAPER["EXAMPLE_2"]
    Q = Q + np.diag([5, -3, 0, 7])
    result = bound(Problem(Q, c))
    assert result.multipliers + np.diag(Q) == pytest.approx(bound(EXAMPLE_2).multipliers)
    expected = np.linalg.eigvalsh(Q + np.diag(result.multipliers))
    assert result.spectrum == pytest.approx(expected, abs=1e-10)
    again = bound(Problem(Q, c), multipliers=result.multipliers)
    assert again.bound == pytest.approx(result.bound, abs=1e-9)


@pytest.mark.parametrize("method", ["sphere", "box"])
def test_the_under_estimates_find_nothing_at_the_optimal_multipliers(method):
    """The primal x lies in both C and the box."""
    result = bound(EXAMPLE_1, method=method)
    assert (result.status, result.distance) == ("bounded", 0)
    assert result.bound == pytest.approx(result.sdp_bound, abs=1e-6)


@pytest.mark.parametrize(
    ("Q", "offset", "minimum"),
    [
        (np.zeros((0, 0)), 0, 0),
        ([[-1]], 0, -1),
        (np.zeros((3, 3)), 0, 0),
        (np.zeros((3, 3)), 0.1, 0.1),
        ([[-2, 3], [0, -2]], 0, -2),
        ([[-1, 3], [0, -2]], 5, 3),
    ],
)
def test_tiny_qubos_are_solved(Q, offset, minimum):
    result = bound(Problem.from_qubo(Q, offset))
    assert (result.status, result.value) == ("optimal", minimum)
    assert max(minimum - 1e-8, result.sdp_bound) <= result.bound <= minimum


def test_a_huge_penalty_hides_no_step_of_the_objective():
    P = 1e10
    result = bound(Problem.from_qubo([[1 - P, 2 * P], [0, 2 - P]], P))
    assert (result.value, list(result.x)) == (1, [1, 0])
    assert 0 < result.bound <= 1


@pytest.mark.parametrize("seed", range(5))
def test_a_huge_penalty_does_not_make_a_gap_in_real_data_look_closed(seed):
    """The penalty is P(Σx - 3)², and the objective is of size 1."""
    P, n = 1e10, 8
    Q = np.random.default_rng(seed).normal(size=(n, n)) + P * (1 - 6 * np.eye(n))
    result = bound(Problem.from_qubo(Q, 9 * P), level=2)
    assert result.status == ("optimal" if result.gap < 0.05 else "bounded")


def test_a_growing_penalty_leaves_the_nullity_and_the_bound_as_they_are():
    Q = np.random.default_rng(0).normal(size=(50, 50))
    penalised = [Problem.from_qubo(Q + P * (1 - 40 * np.eye(50)), 400 * P) for P in (1e2, 1e5)]
    mild, harsh = map(bound, penalised)
    assert harsh.nullity == mild.nullity < 10
    assert harsh.bound == pytest.approx(mild.bound, rel=2e-3)


def test_a_long_even_cycle_has_nullity_1_among_its_crowded_eigenvalues():
    result = bound(Problem.from_maxcut(cycle(500)))
    assert (result.status, result.nullity, result.bound) == ("optimal", 1, 500)


@pytest.mark.parametrize("offset", [1e6, 1e13, -1e18])
@pytest.mark.parametrize("scale", [1, np.pi])
def test_an_offset_does_not_change_the_status(offset, scale):
    Q, c = (scale * part for part in PAPER["EXAMPLE_2"])
    assert bound(Problem(Q, c, offset)).status == "bounded"
    assert bound(Problem(Q, c, offset), level=3).status == "optimal"


@pytest.mark.parametrize("name", ["example 1", "example 2", "definite", "K8", "Petersen"])
def test_lemma_1_holds_for_the_primal_solution(name):
    result = pickle.loads(pickle.dumps(bound(SMALL[name][0])))
    Y, x = result.primal()
    assert np.diag(Y) == pytest.approx(1)
    assert np.linalg.eigvalsh(Y - np.outer(x, x))[0] > -1e-9
    assert max(result.kkt_residuals()) < 1e-3


def test_the_primal_objective_is_the_sdp_bound():
    Q, c = PAPER["EXAMPLE_1"]
    Y, x = bound(EXAMPLE_1).primal()
    assert (Q * Y).sum() + 2 * c @ x == pytest.approx(-298.64222, abs=1e-4)


def test_a_zero_gap_has_a_primal_solution_of_rank_one():
    """Proposition 2."""
    Y, x = bound(DEFINITE).primal()
    assert (Y.tolist(), x.tolist()) == ([[1] * 3] * 3, [-1] * 3)


def test_given_multipliers_have_no_primal_solution():
    with pytest.raises(ValueError, match="no primal solution"):
        bound(EXAMPLE_2, multipliers=np.zeros(4)).kkt_residuals()


@pytest.mark.parametrize(
    "argument",
    [
        {"level": -1},
        {"level": 4},
        {"level": 1.5},
        {"method": "guess"},
        {"sdp": None},
        {"sdp_options": {"eps": 1}},
        {"multipliers": [1, 2, 3]},
        {"multipliers": [1, 2, 3, np.nan]},
        {"time_limit": -1},
        {"threads": 0},
    ],
)
def test_a_bad_argument_is_named(argument):
    with pytest.raises(ValueError, match=next(iter(argument))):
        bound(EXAMPLE_2, **argument)


def test_a_result_prints_as_its_report():
    result = bound(EXAMPLE_2)
    assert "-48.309" in str(result)
    assert "-48.309" in result._repr_html_()


def test_the_example_script_reproduces_the_paper(tmp_path, monkeypatch, capsys):
    pytest.importorskip("matplotlib")
    monkeypatch.setattr("sys.argv", ["paper.py", str(tmp_path / "cells.png")])
    runpy.run_path(str(EXAMPLES / "paper.py"), run_name="__main__")
    printed = capsys.readouterr().out
    assert all(figure in printed for figure in ["56 cells", "30.7%", "85.4%"])
    assert (tmp_path / "cells.png").read_bytes().startswith(b"\x89PNG")
