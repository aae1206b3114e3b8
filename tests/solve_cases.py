"""Small problems of every kind, each with the exact value of every feasible point."""

import itertools
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

import oracle
from bqpgap import Problem


@dataclass
class Case:
    problem: Problem
    values: dict[tuple[int, ...], Fraction]
    """At each feasible point, with the sign that makes the problem a minimisation."""
    exact: bool
    """Whether the data are integers, so that "optimal" has no tolerance."""
    scale: float

    @property
    def sign(self):
        return -1 if self.problem.maximize else 1

    @property
    def minimum(self):
        return min(self.values.values())


def integers(rng, n, density=1.0, largest=9):
    kept = rng.random((n, n)) < density
    return rng.integers(-largest, largest + 1, (n, n)) * kept, rng.integers(
        -largest, largest + 1, n
    )


def reals(rng, n, scale=1.0):
    return scale * rng.normal(size=(n, n)), scale * rng.normal(size=n)


def disconnected(rng, n):
    Q, c = reals(rng, n) if rng.random() < 0.5 else integers(rng, n)
    side = np.arange(n) % 2
    return Q * (side[:, None] == side), c * rng.integers(2)


def circulant(rng, n):
    row = rng.integers(0, 2, n)
    return row[(np.arange(n)[:, None] - np.arange(n)) % max(n, 1)], np.zeros(n)


def penalised(rng, n, costs):
    """Small costs beside 1e10 times the squared violation of one equality."""
    (Q, c), a = costs(rng, n), rng.integers(1, 4, n)
    return Q + 1e10 * np.outer(a, a), c - 1e10 * (a @ rng.choice([-1, 1], n)) * a


OBJECTIVES = {
    "integer": integers,
    "ties": lambda rng, n: integers(rng, n, largest=1),
    "real": reals,
    "decimal": lambda rng, n: [0.1 * part for part in integers(rng, n)],
    "tiny": lambda rng, n: reals(rng, n, 1e-9),
    "huge": lambda rng, n: reals(rng, n, 1e9),
    "tiny steps": lambda rng, n: [1e-9 * part for part in integers(rng, n)],
    "mixed scales": lambda rng, n: [
        p * 10.0 ** rng.integers(-9, 10, p.shape) for p in reals(rng, n)
    ],
    "integer penalty": lambda rng, n: penalised(rng, n, integers),
    "real penalty": lambda rng, n: penalised(rng, n, reals),
    "sparse": lambda rng, n: integers(rng, n, density=0.2),
    "disconnected": disconnected,
    "no linear term": lambda rng, n: (integers(rng, n)[0], np.zeros(n)),
    "only linear terms": lambda rng, n: (np.zeros((n, n)), integers(rng, n)[1]),
    "circulant": circulant,
    "complete": lambda rng, n: (np.ones((n, n)), np.zeros(n)),
    "zero": lambda rng, n: (np.zeros((n, n)), np.zeros(n)),
}
CONSTRAINTS = {"none": (0, 0), "equalities": (2, 0), "inequalities": (0, 2), "both": (1, 1)}


def make_case(objective, constraints, n, seed):
    """The seed also picks the sense, the domain, the offset, and whether the rows can be met."""
    rng = np.random.default_rng([n, seed])
    Q, c = (np.asarray(part, float) for part in OBJECTIVES[objective](rng, n))
    maximize = bool(rng.integers(2)) and "penalty" not in objective
    offset = float(rng.choice([0, 0, 7, -1e6, 1e12]))
    if rng.integers(2):
        problem = Problem(Q, c, offset, maximize=maximize)
    else:
        Q, c = Q + 2 * np.diag(c), None
        problem = Problem.from_qubo(Q, offset, maximize=maximize)

    points = oracle.cube(n, problem.domain)
    equalities, inequalities = CONSTRAINTS[constraints]
    if equalities or inequalities:
        A = rng.integers(-2, 4, (equalities + inequalities, n))
        b = A @ rng.choice(problem.domain, n) - rng.choice([0, 0, 0, 0, 1, n], len(A))
        problem = problem.subject_to(A[:equalities], b[:equalities], A[equalities:], b[equalities:])
        excess = points @ A.T - b
        points = points[(excess <= 0).all(1) & (excess[:, :equalities] == 0).all(1)]
    sign = -1 if maximize else 1
    values = [sign * value for value in oracle.exact_values(Q, c, offset, points)]
    data = np.append(Q, [] if c is None else c)
    table = dict(zip(map(tuple, points.tolist()), values, strict=True))
    return Case(problem, table, bool((data % 1 == 0).all()), np.abs(data).sum() + abs(offset))


def random_graph(n, seed=0):
    """Max-Cut on half of the pairs: the hardest kind for its size."""
    rng = np.random.default_rng(seed)
    return Problem.from_maxcut([e for e in itertools.combinations(range(n), 2) if rng.integers(2)])


def spin_glass(side, dimensions, seed=0):
    """Max-Cut on a torus with weights of 1 and -1."""
    rng = np.random.default_rng(seed)
    sites = np.arange(side**dimensions).reshape([side] * dimensions)
    ends = [np.roll(sites, 1, axis).ravel().tolist() for axis in range(dimensions)]
    return Problem.from_maxcut(
        [(u, v, rng.choice([-1, 1])) for others in ends for u, v in enumerate(others)]
    )


def check_valid(case, result):
    """What must hold however the search ended."""
    assert case.sign * result.sdp_bound <= case.sign * result.bound
    assert np.isfinite(result.sdp_bound)
    if not case.values:
        assert result.x is None
        return
    assert result.status != "infeasible"
    assert Fraction(case.sign * result.bound) <= case.minimum
    assert all(case.sign * bound <= case.minimum for bound in result.history[:, 1].tolist())
    if result.x is not None:
        assert result.x.dtype == np.int8
        assert case.sign * result.value == float(case.values[tuple(result.x.tolist())])


def check_solved(case, result):
    check_valid(case, result)
    assert result.status == ("optimal" if case.values else "infeasible")
    if case.values:
        rounding = 1e-15 * case.scale
        tolerance = 0 if case.exact else 2e-10 * abs(result.value) + rounding
        # Only data in decimals may count as other than they are.
        assert case.values[tuple(result.x.tolist())] - case.minimum <= min(tolerance, rounding)
        assert result.gap <= tolerance
