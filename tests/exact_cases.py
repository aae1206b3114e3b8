"""Problems whose terms mix scales from 1e-12 to 1e12, and their optima in exact arithmetic.

`python tests/exact_cases.py 100000` checks that many, where the tests check a few hundred.
"""

import math
import sys
from fractions import Fraction

import numpy as np

import bqpgap
from bqpgap import Problem

SHAPES = ["reals", "decimals", "two scales", "penalty", "few values", "thirds"]


def coefficients(rng, shape, count):
    scales = 10.0 ** rng.integers(-12, 13, count)
    small, (fine, coarse) = rng.integers(-3, 4, count), np.sort(10.0 ** rng.integers(-12, 13, 2))
    if shape == "reals":
        return rng.normal(size=count) * scales
    if shape == "decimals":
        powers = rng.integers(-12, 13) + rng.integers(0, rng.choice([1, 3, 12]), count)
        return np.array([float(f"{k}e{min(p, 12)}") for k, p in zip(small, powers, strict=True)])
    if shape == "two scales":
        return small * rng.choice([fine, coarse], count)
    if shape == "penalty":
        return small * coarse + rng.normal(size=count) * fine
    if shape == "few values":
        return rng.choice([-1, 1], count) * rng.choice(rng.normal(size=3) * scales[0], count)
    return small / 3 * fine


def exact_values(terms, points, read):
    """The value at each point less the offset, with each term read as `read` says."""
    ratios = {pair: read(value) for pair, value in terms.items()}
    unit = math.lcm(*(ratio.denominator for ratio in ratios.values()))
    numerators = np.array([int(ratio * unit) for ratio in ratios.values()], object)
    products = [points[:, i] * (points[:, j] if i != j else 1) for i, j in ratios]
    return np.array(products, object).reshape(len(terms), len(points)).T @ numerators, unit


def decimal(value):
    return Fraction(repr(value))


class Case:
    """A problem, and the exact values of its feasible points, as doubles and as decimals."""

    def __init__(self, seed):
        rng = np.random.default_rng(seed)
        n = int(rng.integers(1, 10))
        density, has_linear = rng.choice([0.3, 0.6, 1]), rng.random() < 0.7
        pairs = [(i, j) for i in range(n) for j in range(i + has_linear) if rng.random() < density]
        values = coefficients(rng, SHAPES[seed % len(SHAPES)], len(pairs) + 1).tolist()
        terms = dict(zip(pairs, values[1:], strict=True))
        self.offset, self.sign = values[0] * int(rng.integers(2)), int(rng.choice([-1, 1]))
        Q = np.zeros((n, n))
        for pair, value in terms.items():
            Q[pair] = value
        if rng.integers(2):
            problem = Problem.from_qubo(Q, self.offset, maximize=self.sign < 0)
        else:
            h = Q.diagonal()
            problem = Problem.from_ising(h, Q - np.diag(h), self.offset, maximize=self.sign < 0)

        points = np.array(problem.domain)[np.arange(2**n)[:, None] >> np.arange(n) & 1]
        if rng.random() < 0.2:
            row = rng.integers(-2, 3, n)
            side = int(row @ points[rng.integers(len(points))])
            equal = rng.integers(2)
            problem = problem.subject_to(*([None, None] * (1 - equal)), row, side)
            points = points[points @ row == side if equal else points @ row <= side]
        self.problem, self.points = problem, points
        self.places = {point: k for k, point in enumerate(map(tuple, points.tolist()))}
        doubles, self.unit = exact_values(terms, points, Fraction)
        self.doubles = self.sign * doubles
        self.decimals = self.sign * exact_values(terms, points, decimal)[0]
        self.minimum = Fraction(min(self.doubles), self.unit) + self.sign * Fraction(self.offset)

    def is_optimal(self, x):
        place = self.places[tuple(np.asarray(x).tolist())]
        return any(values[place] == min(values) for values in (self.doubles, self.decimals))

    def check_claim(self, claimed, x, bound):
        assert Fraction(self.sign * bound) <= self.minimum
        assert not claimed or self.is_optimal(x)

    def check_solve(self):
        result = bqpgap.solve(self.problem, threads=1)
        assert result.status == "optimal"
        self.check_claim(True, result.x, result.bound)

    def check_bound(self):
        result = bqpgap.bound(self.problem, threads=1)
        self.check_claim(result.status == "optimal", result.x, result.bound)

    def check_assess(self):
        """The runner-up is the point most easily taken for optimal."""
        for place in np.argsort(self.doubles, kind="stable")[:3]:
            x = self.points[place]
            assessment = bqpgap.assess(self.problem, x, threads=1)
            self.check_claim(assessment.optimal, x, assessment.bound)
            assert (
                assessment.optimal
                or self.doubles[place] > min(self.doubles)
                or (self.decimals[place] > min(self.decimals))
            )

    def check_bounder(self):
        effort = ["inherit", "sdp", "theorem", "search"][len(self.points) % 7 % 4]
        node = bqpgap.Bounder(self.problem, effort=effort).bound({})
        self.check_claim(node.solved, node.x, node.bound)

    def check_solutions(self):
        """The margin is the least double that reaches a point."""
        edge = sorted(self.doubles)[min(3, len(self.points) - 1)]
        reach = Fraction(edge - min(self.doubles), self.unit)
        within = float(reach) if float(reach) >= reach else np.nextafter(float(reach), np.inf)
        listed = bqpgap.solutions(self.problem, within=within, threads=1)
        assert self.is_optimal(listed[0])
        places = {self.places[tuple(x)] for x in listed.tolist()}
        assert places >= set(np.flatnonzero(self.doubles <= edge))


OTHER_CHECKS = [Case.check_bound, Case.check_assess, Case.check_bounder, Case.check_solutions]

if __name__ == "__main__":
    failures = 0
    for seed in range(int(sys.argv[1])):
        case = Case(seed)
        for check in (Case.check_solve, OTHER_CHECKS[seed // len(SHAPES) % len(OTHER_CHECKS)]):
            try:
                check(case)
            except AssertionError:
                failures += 1
                print(f"seed {seed} fails {check.__name__}", flush=True)
    print(f"{failures} failures")
    sys.exit(failures > 0)
