"""`distance` against exact rationals, closed formulas and the paper's estimates."""

from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg
import scipy.optimize
from hypothesis import given
from hypothesis import strategies as st

import oracle
from bqpgap import distance

SEARCHES = ["auto", "enumerate", "exclude", "triangular"]

rational = np.vectorize(Fraction, otypes=[object])


def exact_squared_distances(V, x0, points):
    """From each point to x0 + span(V), by Gram-Schmidt in rationals."""
    rest = np.vstack([rational(V.T), np.asarray(points).astype(object) - rational(x0)])
    for _ in range(V.shape[1]):
        column, rest = rest[0], rest[1:]
        if any(column):
            rest = rest - np.outer(rest @ column / (column @ column), column)
    return (rest * rest).sum(1)


@st.composite
def affine_sets(draw):
    """V is generic, exactly rank-deficient, badly scaled or nearly dependent."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    n, k = rng.integers(1, 7), rng.integers(0, 5)
    V = rng.standard_normal((n, k))
    match draw(st.sampled_from(["generic", "deficient", "scaled", "nearly dependent"])):
        case "deficient":
            V = np.round(V[:, :2]) @ rng.integers(-2, 3, (min(k, 2), k))
        case "scaled":
            V *= 10.0 ** rng.integers(-200, 200, k)
        case "nearly dependent":
            V = V[:, :1] + 1e-11 * V
    x0 = draw(st.sampled_from([0, 0.3, 3, 1e-12, 1e9])) * rng.standard_normal(n)
    if k > 0 and V[:, 0].any() and draw(st.booleans()):
        x0 += 1e6 * (V[:, 0] / np.abs(V[:, 0]).max())
    return V, x0


@pytest.mark.parametrize("method", [*SEARCHES, "sphere", "box"])
@given(affine_set=affine_sets(), time_limit=st.sampled_from([None, None, 0]))
def test_lower_is_proven_and_value_is_the_distance_at_x(method, affine_set, time_limit):
    V, x0 = affine_set
    result = distance(V, x0, method=method, time_limit=time_limit)
    at_x, *squares = exact_squared_distances(V, x0, [result.x, *oracle.cube(len(V))])
    assert 0 <= Fraction(result.lower) ** 2 <= min(squares)
    assert result.value == pytest.approx(np.sqrt(float(at_x)), rel=1e-12, abs=1e-12)
    if method in SEARCHES and time_limit is None:
        assert result.exact
        assert result.lower**2 == pytest.approx(result.value**2, rel=1e-8, abs=1e-8)


def lowest_eigenspace(edges, n):
    A = np.zeros((n, n))
    A[tuple(np.transpose(edges))] = 1
    values, vectors = np.linalg.eigh(A + A.T)
    return vectors[:, values < values[0] + 1e-9]


@pytest.mark.parametrize("method", SEARCHES)
@pytest.mark.parametrize(
    ("edges", "n", "squared"),
    [
        (oracle.cycle(3), 3, 1 / 3),
        (oracle.cycle(5), 5, 5 - 0.4 * (1 + 5**0.5) ** 2),
        (oracle.cycle(150), 150, 0),
        (oracle.complete(7), 7, 1 / 7),
        (oracle.complete(8), 8, 0),
        (oracle.petersen(), 10, 2 / 5),
    ],
)
def test_symmetric_graphs_have_their_known_distances(isa, method, edges, n, squared):
    result = distance(lowest_eigenspace(edges, n), method=method)
    assert result.exact
    assert result.value == pytest.approx(np.sqrt(squared), abs=1e-11)
    assert squared - 1e-8 <= result.lower**2 <= squared


@pytest.mark.parametrize("n", [7, 8, 101, 200])
def test_the_hyperplane_of_a_complete_graph_is_settled_by_parity(n):
    result = distance(scipy.linalg.null_space(np.ones((1, n))), time_limit=10)
    assert result.exact
    assert abs(result.x.sum()) == n % 2
    assert n % 2 / n - 1e-7 <= result.lower**2 <= n % 2 / n


@pytest.mark.parametrize("n", [12, 60])
@pytest.mark.parametrize("share", [0, 0.4, 0.99, 1.5, -1.5])
def test_a_hyperplane_with_integer_normal_matches_its_reachable_sums(n, share):
    """Past a share of 1 the hyperplane misses the cube, which is Proposition 7."""
    u = np.random.default_rng(n).integers(1, 300, n) * np.resize([1, -1], n)
    target = round(share * np.abs(u).sum()) + 0.25
    sums = {0}
    for term in u.tolist():
        sums = {total + sign * term for total in sums for sign in (1, -1)}
    expected = min(abs(total - target) for total in sums) / np.linalg.norm(u)
    result = distance(scipy.linalg.null_space([u]), target * u / (u @ u), time_limit=10)
    assert result.exact
    assert result.value == pytest.approx(expected, rel=1e-9)
    assert expected**2 - 1e-8 <= result.lower**2 <= expected**2


@pytest.mark.parametrize(("n", "most"), [(34, 1e-8), (120, 1e-5)])
def test_a_generic_hyperplane_passes_very_near_a_corner(n, most):
    u = np.random.default_rng(n).standard_normal(n)
    result = distance(scipy.linalg.null_space([u]), time_limit=10)
    assert result.exact
    assert result.value == pytest.approx(abs(u @ result.x) / np.linalg.norm(u), abs=1e-13)
    assert result.value < most


@pytest.mark.parametrize("length", [0.5, 4, 5, 7, 50])
@pytest.mark.parametrize("k", [1, 4, 15])
def test_sphere_and_box_give_the_estimates_of_the_paper(k, length):
    n = 25
    Q = np.linalg.qr(np.random.default_rng(k).standard_normal((n, n)))[0]
    V, normals, x0 = Q[:, :k], Q[:, k:].T, length * Q[:, -1]
    sphere = distance(V, x0, method="sphere").lower
    assert sphere**2 == pytest.approx(max(length - np.sqrt(n), 0) ** 2, abs=1e-9)
    nearest = scipy.optimize.lsq_linear(normals, normals @ x0, (-1, 1), "bvls", tol=1e-14)
    assert distance(V, x0, method="box").lower ** 2 == pytest.approx(2 * nearest.cost, abs=1e-9)


def test_columns_that_are_dependent_but_for_rounding_add_no_dimension():
    rng = np.random.default_rng(0)
    V = rng.standard_normal((20, 3))
    result = distance(V @ rng.standard_normal((3, 30)))
    assert result.rank == 3
    assert result.lower == pytest.approx(distance(V).value, rel=1e-10)


def test_a_corner_in_the_set_is_at_distance_zero_to_the_last_digits():
    rng = np.random.default_rng(0)
    V, x = rng.standard_normal((50, 4)), rng.choice([-1, 1], 50)
    result = distance(V, x + V @ rng.standard_normal(4))
    assert (result.x == x).all()
    assert result.lower <= result.value < 1e-13


def test_no_variables_are_at_distance_zero():
    result = distance(np.zeros((0, 2)))
    assert (result.value, result.lower, result.x.size, result.exact) == (0, 0, 0, True)


@pytest.mark.parametrize(
    ("V", "x0", "cause"),
    [
        ([[np.inf]], None, "V contains NaN"),
        ("text", None, "V must be"),
        ([[1], [2]], [1], "x0 must have 2 entries"),
        ([[1], [2]], [1e200, 0], "x0 must be at most"),
    ],
)
def test_bad_input_is_refused_by_name(V, x0, cause):
    with pytest.raises(ValueError, match=cause):
        distance(V, x0)
