"""Large integers, Fractions and Decimals count as what they are. Python's own are the judge."""

import pickle
import pickletools
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

import bqpgap
from bqpgap import Problem, RoundingWarning
from bqpgap._model import exact
from oracle import cube

pytestmark = pytest.mark.filterwarnings("error")

BIG = 2**60 + 1


def exact_values(Q, offset, domain):
    points = cube(len(Q), domain).astype(object)
    Q = np.array([[Fraction(value) for value in row] for row in Q])
    return {tuple(x): x @ Q @ x + Fraction(offset) for x in points}


@given(st.lists(st.integers(-(10**100), 10**100) | st.fractions(-(10**50), 10**50), max_size=5))
def test_pieces_add_up_to_within_their_error(values):
    owners, pieces, error = exact.split(np.array(values, object))
    missed = [value - sum(map(Fraction, pieces[owners == k])) for k, value in enumerate(values)]
    assert sum(map(abs, missed)) <= error <= 2.0**-120
    assert (error == 0) == all(value.denominator.bit_count() == 1 for value in values)


@pytest.mark.parametrize(
    "Q",
    [
        [[BIG, 0.0], [0.5, -(2**60)]],
        np.array([[BIG, 0], [0, -(2**60)]]),
        np.array([[BIG, 0], [0, -(2**60)]], object),
        scipy.sparse.csr_array(np.diag([BIG, -(2**60)])),
        {(0, 0): np.uint64(BIG), (1, 1): -(2**60)},
        {(0, 0): Decimal(BIG), (1, 1): Fraction(-(2**60))},
        [[2**63 + 1, 0], [0, -(2**63)]],
    ],
)
def test_no_container_rounds_a_large_integer(Q):
    assert Problem.from_qubo(Q).evaluate([1, 1]) // 1 == 1


def test_no_other_way_in_rounds_one():
    pd, dimod = pytest.importorskip("pandas"), pytest.importorskip("dimod")
    for problem in [
        Problem.from_qubo(pd.DataFrame({0: [BIG, 0], 1: [0.0, -(2.0**60)]})),
        Problem.from_qubo([[-(2**60), 0], [0, 0]], BIG),
        Problem.from_ising({0: BIG, 1: -(2.0**60)}, {}),
        Problem([[0, -(2**61) - 1], [0, 0]], pd.Series([BIG, 0])),
        Problem.from_bqm(dimod.BQM({0: BIG, 1: -(2.0**60)}, {}, 0, "BINARY", dtype=object)),
    ]:
        assert problem.evaluate([1, 1]) == 1
    whole_biases = dimod.BQM({0: 1}, {}, 0.5, "BINARY", dtype=object)
    assert Problem.from_bqm(whole_biases).evaluate([1]) == 1.5
    star = np.array([[0, BIG, -(2**60)], [BIG, 0, 0], [-(2**60), 0, 0]])
    frame = pd.DataFrame({"u": [0.0, 0.0], "v": [1, 2], "w": [BIG, -(2**60)]})
    for problem in (Problem.from_maxcut(star), Problem.from_edges(frame)):
        assert problem.evaluate([1, -1, -1]) == 1


def test_a_long_double_keeps_its_digits():
    eps = np.finfo(np.longdouble).eps
    assert Problem.from_qubo(np.diag([1 + eps, -1])).evaluate([1, 1]) == float(eps)


def test_number_partitioning_is_solved_on_the_integers_given():
    a = np.random.default_rng(0).integers(10**9, 2 * 10**9, 12)
    least = min(abs(cube(len(a)) @ a).tolist()) ** 2
    result = bqpgap.solve(Problem(np.outer(a, a)))
    assert (result.status.value, result.value) == ("optimal", least)
    assert result.bound <= least


@pytest.mark.parametrize("seed", range(36))
def test_values_are_rounded_once_and_optima_are_exact(seed):
    rng = np.random.default_rng(seed)
    n, maximize = int(rng.integers(2, 6)), bool(rng.integers(2))
    draw = [
        lambda large, small: large * 10**30 + small,
        lambda large, small: large * 10**20 + Fraction(small, int(rng.integers(1, 9))),
        lambda large, small: Decimal(large * 10**20 + small).scaleb(-9),
    ][seed % 3]
    Q = [[draw(*rng.integers(-1, 2, 2).tolist()) for _ in range(n)] for _ in range(n)]
    problem = (Problem, Problem.from_qubo)[seed % 2](Q, offset=Fraction(1, 3), maximize=maximize)
    values = exact_values(Q, Fraction(1, 3), problem.domain)
    assert [problem.evaluate(x) for x in values] == list(map(float, values.values()))
    best, result = (max if maximize else min)(values.values()), bqpgap.solve(problem, threads=1)
    assert (result.status.value, values[tuple(result.x)]) == ("optimal", best)
    assert result.bound >= best if maximize else result.bound <= best
    assert all(value == best for x, value in values.items() if bqpgap.certify(problem, x))


def test_an_exact_offset_beside_floats_costs_no_proof():
    result = bqpgap.solve(Problem.from_qubo([[-np.pi, np.e], [0, -1]], Decimal("0.1")))
    assert result.status.value == "optimal"
    assert result.bound <= Fraction(1, 10) - Fraction(np.pi)


def test_numbers_without_a_common_denominator_warn_once_and_no_claim_is_false():
    Q = [[Fraction(-1, 3), 1], [0, Fraction(-1, 3) - Fraction(1, 7**80)]]
    with pytest.warns(RoundingWarning, match="objective") as caught:
        problem = Problem.from_qubo(Q)
    assert caught[0].filename == __file__
    result = bqpgap.solve(pickle.loads(pickle.dumps(problem.subject_to())))
    assert result.bound <= Q[1][1]
    assert result.status.value != "optimal" or list(result.x) == [0, 1]
    assert not bqpgap.certify(problem, [1, 0])


def test_certify_proves_fractions_and_sees_their_last_digit():
    third = Fraction(1, 3)
    assert bqpgap.certify(Problem.from_ising([third, third], [[0, third / 2], [0, 0]]), [-1, -1])
    for h in (Fraction(1, 3 * 10**12), 1):
        cancelling = Problem.from_ising([BIG * third, 0], {(0, 1): -BIG * third + h, (1, 1): 0})
        assert not bqpgap.certify(cancelling, [1, 1])
    edges = Problem.from_maxcut([(0, 1, third), (1, 2, third), (2, 3, third), (3, 0, third)])
    assert np.allclose(bqpgap.certify(edges, [1, -1, 1, -1]).multipliers, 1 / 6)


def test_a_pickle_names_no_private_class():
    problem = Problem.from_qubo([[BIG, Fraction(1, 3)], [0, 1]]).subject_to([BIG, 1], 1)
    problem = problem.subject_to_quadratic([[0, 1], [0, 0]], "<=", 0)
    words = {word for _, word, _ in pickletools.genops(pickle.dumps(problem.__getstate__()))}
    assert not any("bqpgap" in str(word) for word in words)
    copy = pickle.loads(pickle.dumps(problem))
    assert [copy.is_feasible(x) for x in cube(2, (0, 1))] == [False, True, False, False]
    assert copy.evaluate([1, 1]) == float(BIG + Fraction(4, 3))


@pytest.mark.parametrize(
    ("number", "message"),
    [
        (10**200, "Q has a coefficient above"),
        (10**400, "Q must be .* above 1e308"),
        (Decimal("1e-999999999"), "Q must be .* outside the range"),
        (Decimal("NaN"), "Q contains NaN"),
        (np.complex128(1j), "Q must be an array of real"),
    ],
    ids=range(5),
)
def test_numbers_out_of_range_are_refused_by_name(number, message):
    with pytest.raises(ValueError, match=message):
        Problem([[number, Fraction(1, 3)], [0, 0]])
