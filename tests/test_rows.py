"""Constraints of every sense, container and type of number, against exact brute force."""

import math
import operator
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse

import bqpgap
from bqpgap import AmbiguousInputWarning, Problem, RoundingWarning
from bqpgap._core.model import spin_sides
from oracle import cube

pytestmark = pytest.mark.filterwarnings("error")

HOLDS = {"<=": operator.le, ">=": operator.ge, "==": operator.eq}
SUFFIX = {"<=": "ub", ">=": "lb", "==": "eq"}
ABC = Problem.from_qubo({("a", "a"): 1, ("b", "b"): 1, ("c", "c"): 1})
A, B = [[1, 2, 0], [0, 1, 3]], [2, 3]
DICTS = [{"b": 2, "a": 1}, {"c": 3, "b": 1}]


class FrameWithoutIndex:
    """As in Polars."""

    columns, shape = ("c", "b", "a"), (2, 3)

    def __array__(self, dtype=None, copy=None):
        return np.array(A)[:, ::-1]


def feasible(problem):
    return [tuple(x) for x in cube(problem.n, problem.domain).tolist() if problem.is_feasible(x)]


def with_rows(problem, A, sense, b):
    return problem.subject_to(**{f"A_{SUFFIX[sense]}": A, f"b_{SUFFIX[sense]}": b})


def brute_force(A, sense, b, domain=(0, 1)):
    points = cube(len(A[0]), domain).astype(object)
    holds = HOLDS[sense](points @ np.array(A, object).T, np.array(b, object)).all(axis=1)
    return [tuple(x) for x in points[holds].tolist()]


@pytest.mark.parametrize("sense", HOLDS)
@pytest.mark.parametrize(
    ("rows", "sides"),
    [
        (A, B),
        (np.array(A, np.int8), np.array(B)[:, None]),
        (np.array(A, np.float16), tuple(B)),
        (scipy.sparse.csc_matrix(A), B),
        (scipy.sparse.dok_array(np.array(A)), B),
        (scipy.sparse.coo_array(([3, 1, 1, 1, 1], ([1, 0, 0, 0, 1], [2, 1, 0, 1, 1]))), B),
        (list(scipy.sparse.csr_matrix(A)), B),
        (np.ma.masked_equal([[1, 2, 9], [9, 1, 3]], 9), B),
        (FrameWithoutIndex(), B),
        (DICTS, dict(enumerate(B)).values()),
        ([DICTS[0], A[1]], {1: 3, 0: 2}),
        ({"p": DICTS[0], "q": DICTS[1]}, {"q": 3, "p": 2}),
        ({"p": A[0], "q": A[1]}, B),
    ],
)
def test_every_spelling_of_rows_is_the_same(rows, sense, sides):
    assert feasible(with_rows(ABC, rows, sense, sides)) == brute_force(A, sense, B)


@pytest.mark.parametrize("side", [2, 2.0, np.array(2), np.float32(2), Fraction(2), Decimal(2)])
def test_one_side_serves_all_rows(side):
    assert feasible(ABC.subject_to(A_lb=A, b_lb=side)) == brute_force(A, ">=", [2, 2])


def test_an_infinite_or_masked_side_is_no_constraint():
    second = brute_force(A[1:], "<=", [3])
    assert feasible(ABC.subject_to(A_ub=A, b_ub=[np.inf, 3])) == second
    assert feasible(ABC.subject_to(A_ub=A, b_ub=[Decimal("inf"), Fraction(7, 2)])) == second
    assert feasible(ABC.subject_to(A_ub=A, b_ub=np.ma.masked_equal([-9, 3], -9))) == second
    assert not ABC.subject_to(A_ub=A, b_ub=np.inf, A_lb=A, b_lb=-np.inf)._constrained
    assert not ABC.subject_to_quadratic(np.ones((3, 3)), "<=", np.inf)._constrained


def test_frames_and_series_are_matched_by_label():
    pd = pytest.importorskip("pandas")
    frame = pd.DataFrame(A, index=["p", "q"], columns=list("abc"))[["c", "a", "b"]]
    expected, swapped = brute_force(A, "<=", B), pd.Series({"q": 3, "p": 2})
    for rows, sides in [
        (frame, swapped),
        (frame, swapped.to_frame()),
        (frame, dict(swapped)),
        (frame, pd.Series(B)),
        (frame.astype({"a": "Int64", "b": "float32"}), B),
        (pd.DataFrame(A), pd.Series([3, 2], index=[1, 0])),
        (A, pd.Series({"p": 2, "q": 3})),
        ([row for _, row in frame.iterrows()], B),
        (dict(frame.iterrows()), swapped),
    ]:
        assert feasible(ABC.subject_to(A_ub=rows, b_ub=sides)) == expected
    for rows, index in [(frame, ["q", "r"]), (A, [1, 0])]:
        with pytest.warns(AmbiguousInputWarning, match="b_ub is matched to the rows by position"):
            assert feasible(ABC.subject_to(A_ub=rows, b_ub=pd.Series(B, index))) == expected


def test_every_spelling_of_a_quadratic_row_is_the_same():
    pd = pytest.importorskip("pandas")
    Q = np.array([[0, 2, 0], [0, 0, 0], [0, -1, 1]])
    expected = [tuple(x) for x in cube(3, (0, 1)).tolist() if x @ Q @ x + x[0] >= 2]
    frame = pd.DataFrame(Q, list("abc"), list("abc"))
    for matrix in [
        Q,
        scipy.sparse.dok_matrix(Q),
        pd.DataFrame(Q),
        frame.loc[["c", "a"], ["c", "b"]],
        frame.stack(),
        frame.to_dict(),
        {("a", "b"): 2, ("c", "b"): -1, ("c", "c"): 1},
    ]:
        for linear in ([1, 0, 0], {"a": 1}):
            assert feasible(ABC.subject_to_quadratic(matrix, ">=", 2, linear=linear)) == expected
    assert feasible(ABC.subject_to_quadratic({}, "==", 3, linear=[1, 1, 1])) == [(1, 1, 1)]


@pytest.mark.parametrize("kind", [float, np.float32, np.float16, np.longdouble, Decimal, Fraction])
def test_tenths_add_up_in_any_type(kind):
    a, b, c = (kind(text) for text in ("0.1", "0.2", "0.3"))
    expected = [(0, 0, 1), (1, 1, 0)]
    assert feasible(ABC.subject_to(np.array([a, b, c]), c)) == expected
    assert feasible(ABC.subject_to({"a": a, "b": b, "c": 1}, 0.3)) == [(1, 1, 0)]
    assert feasible(ABC.subject_to([[0.1, 0.2, 0.3]], [c])) == expected
    quadratic = ABC.subject_to_quadratic({("a", "b"): a}, "==", c, linear={"a": b, "c": 1})
    assert feasible(quadratic) == [(1, 1, 0)]
    assert bqpgap.solve(ABC.subject_to(np.array([a, b, 0]), c)).value == 2


def test_a_narrow_type_widens_only_rows_that_it_may_have_rounded():
    n = 2000
    free = Problem.from_qubo(scipy.sparse.eye(n))
    for size in (1, 0.5):
        problem = free.subject_to(A_ub=np.full(n, size, np.float16), b_ub=np.float16(10 * size))
        assert [problem.is_feasible(np.arange(n) < k) for k in (10, 11)] == [True, False]
    assert feasible(ABC.subject_to(np.float32([0.1, 0.2, 0.300001]), 0.3)) == [(1, 1, 0)]


@pytest.mark.parametrize("sense", HOLDS)
@pytest.mark.parametrize("make", [Problem, Problem.from_qubo])
@pytest.mark.parametrize(
    "row",
    [
        [1e13, 1.0, 2.0],
        [2.0**60, 1.0, 3.0],
        [2**60 + 1, 2**60, 1],
        [10**40 + 1, -(10**40), 1],
        [Fraction(1, 3), Fraction(1, 3) + Fraction(1, 10**30), Fraction(1, 10**30)],
        [Fraction(1), Fraction(1, 2**50), Fraction(1, 2**49)],
        [Fraction(1, 3), Fraction(2, 7), Fraction(1, 21)],
    ],
)
def test_rows_of_whole_numbers_and_fractions_are_exact_at_any_size(row, sense, make):
    free, exact = make(np.diag([1, -2, 4]) + np.eye(3, k=1)), list(map(Fraction, row))
    for side in (row[0], exact[0] + exact[1] - exact[2]):
        problem = pickle.loads(pickle.dumps(with_rows(free, row, sense, side)))
        expected = brute_force([exact], sense, [Fraction(side)], free.domain)
        assert feasible(problem) == expected
        assert sorted(map(tuple, bqpgap.solutions(problem, within=100).tolist())) == expected


def test_repeated_entries_that_cancel_lose_no_point():
    row = scipy.sparse.coo_array(([2**60, 1, -(2**60), 1], ([0] * 4, [0, 0, 0, 1])), (1, 3))
    assert feasible(ABC.subject_to(row, 2)) == [(1, 1, 0), (1, 1, 1)]


def test_a_row_that_has_to_be_rounded_says_so_and_is_still_checked_exactly():
    tiny = Fraction(1, 3**300)
    with pytest.warns(RoundingWarning, match="constraint"):
        problem = ABC.subject_to([Fraction(1, 3), Fraction(1, 3) + tiny, 1], Fraction(1, 3))
    assert feasible(problem) == [(1, 0, 0)]
    assert bqpgap.solve(problem).bound <= 1


def constrained_case(seed):
    """A problem with linear and quadratic rows, and the value at each feasible point."""
    rng = np.random.default_rng(seed)
    n, maximize = int(rng.integers(2, 9)), bool(rng.integers(2))
    Q, G = rng.integers(-9, 10, (n, n)), rng.integers(-2, 3, (n, n)) * (rng.random((n, n)) < 0.4)
    a, g = rng.integers(-3, 4, (2, n))
    problem = (Problem, Problem.from_qubo)[seed % 2](Q, maximize=maximize)
    points = cube(n, problem.domain)
    quadratic, keep = ((points @ G) * points).sum(1) + points @ g, np.ones(len(points), bool)
    unit = (1, 0.1, Fraction(1, 7))[seed % 3]
    sense, side = rng.choice(list(HOLDS)), int(rng.choice(quadratic)) + int(rng.random() < 0.2)
    scaled = [array.astype(object) * unit for array in (G, g)]
    problem = problem.subject_to_quadratic(scaled[0], sense, side * unit, linear=scaled[1])
    keep &= HOLDS[sense](quadratic, side)
    if rng.integers(2):
        sense, side = rng.choice(list(HOLDS)), rng.choice(points @ a)
        problem = with_rows(problem, a, sense, side)
        keep &= HOLDS[sense](points @ a, side)
    return problem, {tuple(x): int(x @ Q @ x) for x in points[keep].tolist()}


@pytest.mark.parametrize("seed", range(60))
def test_every_solver_respects_linear_and_quadratic_rows(seed):
    problem, values = constrained_case(seed)
    sign = -1 if problem.maximize else 1
    best = sign * min((sign * value for value in values.values()), default=np.inf)
    assert feasible(problem) == list(values)
    result = bqpgap.solve(problem, threads=1)
    assert (result.status.value, result.value) == ("optimal" if values else "infeasible", best)
    near = {x for x, value in values.items() if abs(value - best) <= 5}
    assert set(map(tuple, bqpgap.solutions(problem, within=5, threads=1).tolist())) == near
    for found in (result, bqpgap.bound(problem, threads=1), bqpgap.Bounder(problem).bound({})):
        assert sign * found.bound <= sign * best
        assert found.x is None or values[tuple(found.x)] == found.value


def test_many_sparse_rows_are_taken_and_too_many_are_refused_at_once():
    rows = scipy.sparse.eye(3).tocsr()[np.arange(100_000) % 2]
    assert feasible(ABC.subject_to(A_lb=rows, b_lb=1)) == [(1, 1, 0), (1, 1, 1)]
    identity = scipy.sparse.eye(500_000)
    with pytest.raises(ValueError, match="limit of the memory"):
        Problem(identity).subject_to(identity, 1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ABC.subject_to(A_lb=A), "A_lb and b_lb"),
        (lambda: ABC.subject_to(A, np.inf), "b_eq contains an infinity"),
        (lambda: ABC.subject_to(A_ub=A, b_ub=[1, -np.inf]), "b_ub contains an infinity"),
        (lambda: ABC.subject_to(A_ub=A, b_ub=[1, np.nan]), "b_ub contains NaN"),
        (lambda: ABC.subject_to(A, "1"), "b_eq must be"),
        (lambda: ABC.subject_to(A, {"p": 1, "q": 2}), "keys of b_eq"),
        (lambda: ABC.subject_to(A, {0: 1}), "b_eq must have 2"),
        (lambda: ABC.subject_to([{"z": 1}], 1), "A_eq names 'z'"),
        (lambda: ABC.subject_to({"a": None}, 1), "A_eq must be an array of real"),
        (lambda: ABC.subject_to([{"a": 1}, [1, 2]], 1), "A_eq must have 3 columns"),
        (lambda: ABC.subject_to([[1, 2, 3], [1]], 1), "A_eq must be an array"),
        (lambda: ABC.subject_to({1, 2, 3}, 1), "A_eq must be an array"),
        (lambda: ABC.subject_to(5, 1), "A_eq must be a matrix"),
        (lambda: ABC.subject_to_quadratic(np.eye(3), "<", 1), "sense must be one of"),
        (lambda: ABC.subject_to_quadratic(A, "<=", 1), "Q must have 3 rows"),
        (lambda: ABC.subject_to_quadratic({("a", "z"): 1}, "<=", 1), "Q names 'z'"),
        (lambda: ABC.subject_to_quadratic(np.eye(3), "<=", [1]), "rhs must be a number"),
        (lambda: ABC.subject_to_quadratic(np.eye(3), "<=", 1, linear=A), "linear must be one row"),
    ],
)
def test_bad_rows_are_refused_by_name(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_side_over_spins_is_rounded_once():
    rng = np.random.default_rng(0)
    rows = rng.choice([-3, -1, 1, 3], (500, 6)) * 2.0 ** rng.choice(
        [0, -53, -54, -110, -170], (500, 6)
    )
    found = spin_sides(np.arange(0, rows.size + 1, 6), rows.ravel(), rows[:, 0])
    assert found.tolist() == [math.fsum([2 * row[0], *-row]) for row in rows]
