"""The Bounder against brute force in exact rationals."""

import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pytest

import bqpgap
from bqpgap import Bounder, Problem
from oracle import cube, exact_values

EFFORTS = ["inherit", "sdp", "theorem", "search"]
# A small problem would never outlast the default budget, so the small ones leave nodes open.
SETTINGS = [*((effort, None) for effort in EFFORTS), ("search", 0), ("search", 1e-7)]
SCALES = {
    "whole": (1, 0),
    "real": (1, 0.3),
    "tenths": (0.1, 0),
    "tiny": (1e-60, 0),
    "huge offset": (1, 2.0**52),
    "absurd offset": (1, -1e25),
}


class Case:
    """A random problem, with its feasible points and their exact costs (less is better)."""

    def __init__(self, seed, data, rows):
        rng = np.random.default_rng(seed)
        n, zero_one, maximize = rng.integers(1, 10), *(rng.random(2) < 0.5).tolist()
        scale, offset = SCALES[data]
        Q = rng.normal(size=(n, n)) if data == "real" else scale * rng.integers(-5, 6, (n, n))
        Q = Q * (rng.random((n, n)) < rng.choice([0.3, 1]))
        c = Q[0] * (not zero_one and rng.random() < 0.5)
        if zero_one:
            problem = Problem.from_qubo(Q, offset, maximize=maximize)
        else:
            problem = Problem(Q, c, offset, maximize=maximize)
        points = cube(n, problem.domain)
        A = rng.integers(-2, 4, (2, n))
        b = A @ rng.choice(points) - (rng.random() < 0.2)
        if rows in ("equality", "both"):
            problem = problem.subject_to(A_eq=A[:1], b_eq=b[:1])
            points = points[points @ A[0] == b[0]]
        if rows in ("inequality", "both"):
            problem = problem.subject_to(A_ub=A[1:], b_ub=b[1:])
            points = points[points @ A[1] <= b[1]]
        self.problem, self.points, self.sign = problem, points, -1 if maximize else 1
        self.costs = self.sign * np.array(exact_values(Q, c, offset, points), dtype=object)

    def completions(self, fixed):
        chosen = (self.points[:, list(fixed)] == list(fixed.values())).all(axis=1)
        return self.points[chosen], self.costs[chosen]

    def cutoff(self, fixed, rng):
        """None, or at or beside one of the best values."""
        costs = sorted(self.completions(fixed)[1])[:4]
        if not costs or rng.random() < 0.2:
            return None
        cost = float(costs[rng.integers(len(costs))])
        return self.sign * np.nextafter(cost, rng.choice([-np.inf, cost, np.inf]))

    def check(self, node, fixed, cutoff):
        points, costs = self.completions(fixed)
        best = min(costs, default=math.inf)
        assert self.sign * node.bound <= best
        better = points[costs < (math.inf if cutoff is None else Fraction(self.sign * cutoff))]
        assert not (node.pruned and len(better))
        assert cutoff is None or node.pruned == (self.sign * node.bound >= self.sign * cutoff)
        for index, value in node.implied.items():
            assert index not in fixed
            assert (better[:, index] == value).all()

        free = set(range(self.problem.n)) - set(fixed)
        assert node.branch in (free or {None})
        if node.x is None:
            assert (node.value, node.solved) == (self.sign * math.inf, False)
            assert free or (node.pruned and len(points) == 0)
        else:
            (cost,) = costs[(points == node.x).all(axis=1)]
            assert node.value == pytest.approx(float(self.sign * cost), rel=1e-15, abs=0)
            assert not node.solved or cost - best <= 1e-9 * (max(self.costs) - min(self.costs))


def random_cut(n, seed=0):
    return Problem.from_maxcut(np.triu(np.random.default_rng(seed).random((n, n)) < 0.5, 1) * 1.0)


def facts(node):
    return {**vars(node), "x": node.x.tolist(), "_state": None}


@pytest.mark.parametrize("rows", ["none", "equality", "inequality", "both"])
@pytest.mark.parametrize("data", SCALES)
def test_all_that_a_node_says_is_true(data, rows):
    """On paths to a leaf, with changing cutoffs, and with parents from any effort."""
    for seed in range(5):
        case, rng = Case([seed, len(data), len(rows)], data, rows), np.random.default_rng(seed)
        bounders = [Bounder(case.problem, effort, budget=budget) for effort, budget in SETTINGS]
        for usual in bounders:
            fixed, parent = {}, None
            for index in [*rng.permutation(case.problem.n), None]:
                bounder = usual if rng.random() < 0.8 else rng.choice(bounders)
                cutoff = case.cutoff(fixed, rng)
                node = bounder.bound(fixed, cutoff=cutoff, parent=parent)
                case.check(node, fixed, cutoff)
                assert parent is None or case.sign * node.bound >= case.sign * parent.bound
                fixed = {**fixed, index: rng.choice(case.problem.domain)}
                parent = node if rng.random() < 0.8 else None


@pytest.mark.parametrize("data", ["whole", "huge offset"])
def test_a_search_solves_a_small_node_and_implies_all_that_it_can(data):
    for seed in range(20):
        case = Case(seed, data, "none")
        best = min(case.costs)
        node = Bounder(case.problem).bound({}, cutoff=int(case.sign * (best + 1)))
        assert node.solved
        assert node.value == case.sign * best
        if data == "whole":
            assert node.bound == node.value
            optima = case.points[case.costs == best]
            shared = np.flatnonzero((optima == optima[0]).all(axis=0))
            assert node.implied == {i: optima[0, i] for i in shared}


@pytest.mark.parametrize("effort", EFFORTS)
def test_a_dominant_term_and_a_constraint_imply_values(effort):
    Q = np.random.default_rng(0).normal(size=(30, 30))
    problem = Problem(Q, 1000 * np.eye(30)[7]).subject_to(A_ub=[np.arange(30) < 2], b_ub=[0])
    cutoff = bqpgap.solve(problem).value + 100
    node = Bounder(problem, effort).bound({0: 1}, cutoff=cutoff)
    assert node.implied.items() >= {7: -1, 1: -1}.items()


def test_each_effort_is_stronger_than_the_last():
    """On real weights, where no bound is rounded to a whole number."""
    problem = Problem(np.random.default_rng(1).normal(size=(70, 70)))
    fixed = dict.fromkeys(range(10), 1)
    bounds = [Bounder(problem, effort).bound(fixed).bound for effort in EFFORTS]
    assert (np.diff(bounds) > 0).all()


def test_an_open_node_of_a_large_problem_is_bounded(isa):
    problem = random_cut(70)
    best = bqpgap.solve(problem)
    bounder, node = Bounder(problem, budget=1e-4), None
    for depth in range(0, 30, 3):
        node = bounder.bound(dict(enumerate(best.x[:depth])), cutoff=best.value - 1, parent=node)
        assert node.bound >= best.value
        assert depth > 0 or not node.solved
        assert all(best.x[i] == value for i, value in node.implied.items())
    assert node.solved


def test_a_node_with_rows_starts_from_the_lifted_iterate_of_its_parent():
    """An assignment of 12 items, with budgets of a few rounds. A pickle drops the iterate."""
    flow, distance = np.random.default_rng(0).integers(0, 10, (2, 12, 12)) * (1 - np.eye(12))
    A = np.r_[np.kron(np.eye(12), np.ones(12)), np.kron(np.ones(12), np.eye(12))]
    problem = Problem.from_qubo(np.kron(flow, distance)).subject_to(A, 1)
    best, gain = bqpgap.solve(problem, threads=1), 0
    fixed = {int(best.x.argmin()): 0}
    for budget in 0.015, 0.03:
        bounder = Bounder(problem, budget=budget)
        root = bounder.bound({})
        warm = bounder.bound(fixed, parent=root)
        cold = bounder.bound(fixed, parent=pickle.loads(pickle.dumps(root)))
        assert max(warm.bound, cold.bound) <= best.value
        gain += warm.bound - cold.bound
    assert gain > 0


@pytest.mark.parametrize("effort", EFFORTS)
@pytest.mark.parametrize("n", [0, 3])
def test_a_constant_objective(effort, n):
    node = Bounder(Problem(np.zeros((n, n)), offset=2.5), effort).bound({})
    assert (node.bound, node.value, node.solved) == (2.5, 2.5, True)


@pytest.mark.parametrize("effort", EFFORTS)
def test_a_pickled_bounder_continues_from_a_pickled_node(effort):
    bounder = Bounder(random_cut(40), effort, budget=0 if effort == "search" else None)
    node = bounder.bound({0: 1})
    other, copy = pickle.loads(pickle.dumps((bounder, node)))
    assert facts(copy) == facts(node)
    child = {0: 1, node.branch: -1}
    assert facts(other.bound(child, parent=copy)) == facts(bounder.bound(child, parent=node))


def test_a_pickle_of_another_layout_or_a_damaged_one_is_refused():
    state = Bounder(random_cut(5)).bound({}).__getstate__()
    for change, cause in [
        ({"version": 0}, "another layout"),
        ({"_state": state["_state"][:-1]}, "damaged"),
    ]:
        with pytest.raises(ValueError, match=cause):
            object.__new__(bqpgap.Node).__setstate__(state | change)


@pytest.mark.parametrize("effort", EFFORTS)
def test_threads_that_share_a_bounder_get_what_one_thread_gets(effort):
    bounder = Bounder(random_cut(40), effort)
    root = bounder.bound({})

    def child(index):
        return facts(bounder.bound({index: 1}, parent=root))

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(child, range(12))) == list(map(child, range(12)))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"problem": np.eye(2)}, "problem must be"),
        ({"effort": "most"}, "effort"),
        ({"effort": 4}, "effort"),
        ({"budget": -1}, "budget"),
        ({"effort": "sdp", "budget": 1}, "budget is for"),
    ],
)
def test_a_bad_set_up_is_refused(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        Bounder(**{"problem": random_cut(4), **arguments})


def test_a_bad_node_is_refused():
    bounder = Bounder(random_cut(6))
    parent = bounder.bound({0: 1})
    for arguments, cause in [
        ({"fixed": [1, 1]}, "fixed must be a dict"),
        ({"fixed": {6: 1}}, "not an index below 6"),
        ({"fixed": {-1: 1}}, "not an index"),
        ({"fixed": {0: 0}}, r"fixed\[0\] must be -1 or 1"),
        ({"cutoff": math.nan}, "cutoff"),
        ({"parent": 3}, "parent must be a Node"),
        ({"parent": parent}, "variable 0, which fixed leaves free"),
        ({"parent": parent, "fixed": {0: -1}}, "gives the other value"),
        ({"parent": Bounder(random_cut(6, seed=1)).bound({})}, "another problem"),
    ]:
        with pytest.raises(ValueError, match=cause):
            bounder.bound(**{"fixed": {}, **arguments})
