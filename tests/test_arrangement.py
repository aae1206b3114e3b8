import math
import signal

import numpy as np
import pytest

import arrangements
from bqpgap import cells, count_cells, iter_cells

KNOWN_COUNTS = {
    arrangements.braid: [2, 6, 24, 120, 720],
    arrangements.shi: [3, 16, 125, 1296],
    arrangements.coxeter_b: [8, 48, 384, 3840],
    arrangements.resonance: [6, 32, 370, 11292, 1066044],
    arrangements.threshold: [14, 104, 1882, 94572],
}
ROOT_3 = math.sqrt(3)


def distinct(signs):
    packed = np.ascontiguousarray(np.packbits(signs > 0, axis=1))
    return len(set(packed.view(f"V{packed.shape[1]}").ravel().tolist()))


def as_set(signs):
    found = set(map(tuple, signs.tolist()))
    assert len(found) == len(signs)
    return found


def generic(n, d, seed=0):
    rng = np.random.default_rng(seed)
    return rng.normal(size=(n, d)), rng.normal(size=n)


def small_integers(rng):
    n, d, size = rng.integers(1, 8), rng.integers(1, 5), rng.integers(1, 3)
    A = rng.integers(-size, size + 1, (n - (d == 4) * (n > 5), d)).astype(float)
    return A, rng.integers(-size, size + 1, len(A)) * float(rng.random() < 0.7)


@pytest.mark.parametrize(
    ("family", "d", "count"),
    [(f, d, count) for f, counts in KNOWN_COUNTS.items() for d, count in enumerate(counts, 2)],
)
def test_published_counts(family, d, count):
    signs = cells(*family(d))
    assert signs.dtype == np.int8
    assert len(signs) == distinct(signs) == count_cells(*family(d), threads=3) == count


@pytest.mark.parametrize(
    ("n", "d"), [(3, 5), (300, 1), (150, 2), (40, 3), (18, 5), (15, 12), (16, 16), (14, 50)]
)
def test_counts_in_general_position(n, d, isa):
    A, b = generic(n, d)
    affine = sum(math.comb(n, i) for i in range(d + 1))
    central = 2 * sum(math.comb(n - 1, i) for i in range(d))
    assert distinct(cells(A, b)) == count_cells(A, b) == affine
    assert distinct(cells(A)) == count_cells(A) == central


@pytest.mark.parametrize(("n", "d"), [(130, 2), (25, 4), (13, 9)])
def test_the_cell_of_every_sampled_point_is_listed(n, d):
    A, b = generic(n, d)
    points = np.random.default_rng(1).standard_cauchy((3000, d))
    assert set(map(tuple, np.sign(points @ A.T + b).tolist())) <= as_set(cells(A, b))


@pytest.mark.parametrize(
    ("A", "b", "count"),
    [
        ([], None, 1),
        (np.zeros((0, 3)), [], 1),
        (np.zeros((2, 0)), [1, -1], 1),
        ([[1, 1], [2, 2]], None, 2),
        ([[1, 0], [-1, 0], [0, 1]], None, 4),
        ([[1, 0], [0, 1], [1, 1]], None, 6),
        ([[1, 0], [0, 1], [1, 1]], [0, 0, -1e-10], 7),
        ([[1, 0], [0, 1], [1e308, 1e308]], [0, 0, 5e-324], 7),
    ],
)
def test_small_cases(A, b, count):
    assert cells(A, b).shape == (count, len(A))
    assert count_cells(A, b) == sum(map(len, iter_cells(A, b))) == count


@pytest.mark.parametrize("tol", [0, 1e-9])
def test_a_sign_is_zero_only_for_a_zero_row(tol):
    signs = cells([[0, 0], [0, 0], [1e-200, 0]], [0, -1e-200, 0], tol=tol)
    assert as_set(signs) == {(0, -1, 1), (0, -1, -1)}


@pytest.mark.parametrize("seed", range(40))
def test_degenerate_integers_match_rationals_in_each_arithmetic(seed):
    """Columns scaled far apart need big integers, and a rotation needs the tolerance."""
    rng = np.random.default_rng(seed)
    A, b = small_integers(rng)
    expected = arrangements.exact_cells(A, b)
    rotation, _ = np.linalg.qr(rng.normal(size=(A.shape[1],) * 2))
    stretched = A * rng.normal(size=A.shape[1]) * 10.0 ** rng.integers(-9, 10, A.shape[1])
    moved = b + A @ rng.normal(size=A.shape[1])
    for normals, offsets, tol in [(A, b, 0), (stretched, b / 3, 0), (A @ rotation, moved, 1e-9)]:
        assert as_set(cells(normals, offsets, tol=tol)) == expected
        assert count_cells(normals, offsets, tol=tol) == len(expected)


@pytest.mark.parametrize("seed", range(40))
def test_signs_are_exact_on_rounded_and_extreme_numbers(seed):
    rng = np.random.default_rng(seed)
    A, b = small_integers(rng)
    if seed % 2:
        A, b = A @ rng.normal(size=(A.shape[1],) * 2), b + A @ rng.normal(size=A.shape[1])
    else:
        A, b = (x * 10.0 ** rng.choice([-320, -150, 0, 0, 150, 300], x.shape) for x in (A, b))
    assert as_set(cells(A, b)) == arrangements.exact_cells(A, b)


@pytest.mark.parametrize("planes", [arrangements.shi(5), arrangements.threshold(4)])
def test_each_vector_path_and_arithmetic_gives_the_same_cells(planes, isa):
    A, b = planes
    expected = as_set(cells(A, b))
    assert as_set(cells(A * np.sqrt(np.arange(2, 2 + A.shape[1])), b)) == expected
    assert as_set(cells(A, b, tol=1e-9)) == expected


@pytest.mark.parametrize("scale", [1, 0.1])
def test_long_lines_with_many_ties(scale):
    """A grid of 60 by 60 lines, with all its diagonals through the crossings."""
    A = np.repeat([[1, 0], [0, 1], [1, -1]], [60, 60, 119], axis=0) * scale
    b = np.concatenate([np.arange(60), np.arange(60), np.arange(-59, 60)])
    order = np.random.default_rng(0).permutation(len(b))
    cut_by_diagonals = sum(61 + abs(k) for k in range(-59, 60))
    assert distinct(cells(A[order], b[order])) == 61**2 + cut_by_diagonals


def test_tol_joins_what_rounding_has_parted():
    A = [[ROOT_3, -1, 1], [-ROOT_3, -1, 1], [0, 2, 1], [1, 0, 0], [1, ROOT_3, 0], [-1, ROOT_3, 0]]
    assert len(cells(A)) == count_cells(A) == 28
    assert len(cells(A, tol=1e-9)) == count_cells(A, tol=1e-9) == 24


@pytest.mark.parametrize(("tol", "count"), [(1e-9, 6), (1e-12, 7)])
@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_tol_is_relative_to_each_row(tol, count, scale):
    assert count_cells([[1, 0], [0, 1], [scale, scale]], [0, 0, -1e-10 * scale], tol=tol) == count


@pytest.mark.parametrize("distance", [1, 1e12])
def test_a_small_tol_leaves_general_position_alone(distance):
    A, b = generic(25, 4)
    assert as_set(cells(A, b * distance, tol=1e-11)) == as_set(cells(A, b * distance))


@pytest.mark.parametrize("tol", [1e-3, 0.1, 0.9])
def test_a_coarse_tol_still_gives_signs(tol):
    A, b = generic(15, 3)
    signs = cells(A, b, tol=tol)
    assert signs.all()
    assert len(signs) == count_cells(A, b, tol=tol)


@pytest.mark.parametrize("batch", [1, 7, 104, 10**30])
def test_batches_join_to_the_cells(batch):
    A, _ = arrangements.threshold(3)
    batches = list(iter_cells(A, batch=batch))
    assert all(0 < len(signs) <= batch for signs in batches)
    assert np.array_equal(np.vstack(batches), cells(A))


def test_iter_cells_is_lazy_and_can_be_dropped():
    batches = iter_cells(*generic(60, 20), batch=500)
    assert distinct(np.vstack([next(batches), next(batches)])) == 1000


@pytest.mark.parametrize(("n", "d"), [(200, 8), (60, 30), (50, 50), (20_000, 2)])
def test_cells_refuses_what_would_not_fit(n, d):
    with pytest.raises(ValueError, match="iter_cells"):
        cells(*generic(n, d))


def test_cells_refuses_nothing_that_fits(monkeypatch):
    A, b = arrangements.shi(4)
    monkeypatch.setattr("bqpgap._paper.arrangement._cells_that_fit", lambda planes: 125)
    assert len(cells(A, b)) == 125
    monkeypatch.setattr("bqpgap._paper.arrangement._cells_that_fit", lambda planes: 124)
    with pytest.raises(MemoryError, match="more than 124 cells"):
        cells(A, b)


@pytest.mark.parametrize("function", [cells, iter_cells, count_cells])
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"A": [1, 2]}, "A must be a matrix"),
        ({"A": [[math.nan]]}, "A contains NaN"),
        ({"A": [[1j]]}, "A must be"),
        ({"A": [[1]], "b": [1, 2]}, "b must have 1"),
        ({"A": [[1]], "tol": -1}, "tol"),
        ({"A": [[1]], "tol": math.inf}, "tol"),
        ({"A": np.eye(129)}, "rank above the limit of 128"),
    ],
)
def test_bad_arguments_are_named_at_the_call(function, arguments, message):
    with pytest.raises(ValueError, match=message):
        function(**arguments)


def test_a_bad_batch_is_named_at_the_call():
    with pytest.raises(ValueError, match="batch"):
        iter_cells([[1]], batch=0)


def test_ctrl_c_ends_an_endless_count():
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    A, b = generic(200, 8)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        with pytest.raises(KeyboardInterrupt):
            count_cells(A, b, threads=2)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
