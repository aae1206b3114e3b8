"""Problem: what its constructors mean, and that nothing is lost on the way to the core."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import oracle
from bqpgap import Problem
from bqpgap._model.exact import rounded_sum
from bqpgap._model.problem import check_problem

NUMBERS = st.one_of(st.floats(-1e12, 1e12), st.floats(-1, 1), st.integers(-9, 9).map(float))
MATRICES = st.integers(2, 4).flatmap(lambda n: arrays(float, (n, n), elements=NUMBERS))


def values(problem):
    return [problem.evaluate(x) for x in oracle.cube(problem.n, problem.domain)]


def build(kind, Q, offset, maximize):
    """A problem of this kind made from Q, and its exact value at each point."""
    n = len(Q)
    if kind == "qubo":
        exact = oracle.exact_values(Q, None, offset, oracle.cube(n, (0, 1)))
        return Problem.from_qubo(Q, offset, maximize=maximize), exact
    if kind == "quadratic":
        return Problem(Q, Q[0], offset, maximize=maximize), oracle.exact_values(Q, Q[0], offset)
    if kind == "ising":
        exact = oracle.exact_values(Q, None, offset)
        fields = [
            sum(Fraction(h) * int(s) for h, s in zip(Q[0], x, strict=True)) for x in oracle.cube(n)
        ]
        return Problem.from_ising(Q[0], Q, offset, maximize=maximize), np.add(exact, fields)
    edges = [(i, j, Q[i, j]) for i in range(n) for j in range(n)]
    cuts = [sum(Fraction(w) for i, j, w in edges if x[i] != x[j]) for x in oracle.cube(n)]
    return Problem.from_maxcut(edges), cuts


@pytest.mark.parametrize("kind", ["quadratic", "qubo", "ising", "maxcut"])
@given(Q=MATRICES, offset=NUMBERS, maximize=st.booleans())
def test_evaluate_is_correctly_rounded_and_the_core_is_within_its_uncertainty(
    kind, Q, offset, maximize
):
    Q[0, 1], Q[1, 0] = 0.1, 0.7  # Keeps the sum of the coefficients above the core's limit.
    problem, exact = build(kind, Q, offset, maximize)
    assert values(problem) == [float(value) for value in exact]
    core = problem._core
    couplings = oracle.exact_values(core.couplings(), core.linear(), core.constant)
    for stored, value in zip(couplings, exact, strict=True):
        assert abs(int(problem._sign) * stored - value) <= core.uncertainty


@given(st.lists(st.floats(-1e120, 1e120), max_size=40))
def test_exact_sum_is_fsum(terms):
    cancelled = terms + [-term for term in terms[::2]]
    assert rounded_sum(np.array(cancelled)) == math.fsum(cancelled)


def test_a_subnormal_that_vanishes_in_the_core_is_in_its_uncertainty():
    problem = Problem.from_qubo([[0, -5e-324], [0, 0]])
    assert problem.evaluate([1, 1]) == -5e-324
    assert problem._core.uncertainty >= 5e-324


def test_the_core_has_a_quarter_of_the_symmetric_part_and_no_uncertainty_on_integers():
    qubo = Problem.from_qubo([[8, 12], [4, -4]])._core
    assert (qubo.couplings()[0, 1], list(qubo.diagonal()), qubo.uncertainty) == (2, [2, -1], 0)
    assert Problem.from_maxcut([(0, 1, 8)])._core.couplings()[0, 1] == 2


@pytest.mark.parametrize(
    "Q",
    [
        [[-2, 3], [0, -2]],
        [[-2, 1.5], [1.5, -2]],
        {(0, 0): -2, (0, 1): 3, (1, 1): -2},
        {(1, 1): -2, (0, 1): 1.5, (1, 0): 1.5, (0, 0): -2},
        scipy.sparse.csr_matrix([[-2, 3], [0, -2]]),
        scipy.sparse.coo_array(([-2, 1, 2, -2], ([0, 0, 0, 1], [0, 1, 1, 1]))),
    ],
)
def test_every_spelling_of_a_qubo_is_the_same_problem(Q):
    problem = Problem.from_qubo(Q)
    assert (problem.labels, values(problem)) == ((0, 1), [0, -2, -2, -1])


@pytest.mark.parametrize(
    ("Q", "offset", "expected"),
    [
        ([[-1, 3], [0, -2]], 5, [5, 3, 4, 5]),
        ([[1 - 1e10, 2e10], [0, 2 - 1e10]], 1e10, [1e10, 2, 1, 1e10 + 3]),
        ({}, 0, [0]),
        ([], 0, [0]),
        (np.zeros((0, 0)), 0, [0]),
        ([[-1]], 0, [0, -1]),
        (np.zeros((3, 3)), 0, [0] * 8),
    ],
)
def test_small_qubos_have_their_known_values(Q, offset, expected):
    assert values(Problem.from_qubo(Q, offset)) == expected


def test_ising_terms_may_be_arrays_or_dicts():
    expected = [3 - 1 - 2, -3 - 1 + 2, -3 + 1 - 2, 3 + 1 + 2]
    for h in ([1, 2], {0: 1, 1: 2}, {1: 2, 0: 1}):
        for J in ([[0, 3], [0, 0]], {(0, 1): 3}):
            assert values(Problem.from_ising(h, J)) == expected
    problem = Problem.from_ising({"a": 1}, {("b", "a"): 2, ("b", "b"): 7})
    assert (problem.labels, problem.evaluate({"b": 1, "a": -1})) == (("a", "b"), 4)


def test_edges_keep_their_labels():
    problem = Problem.from_maxcut([(7, 0), (0, "a")])
    assert problem.labels == (7, 0, "a")
    assert problem.evaluate({7: 1, 0: -1, "a": 1}) == max(values(problem)) == 2


def test_a_loop_is_never_cut_and_repeated_edges_add_up():
    assert values(Problem.from_maxcut([(0, 0, 9), (0, 1, 2), (1, 0)])) == [0, 3, 3, 0]


@pytest.mark.parametrize(
    "graph",
    [
        [[5.5, 2], [2, 0]],
        [[0, 2], [0, 0]],
        np.array([[0, 0], [2, 0]]),
        [[0, 2 + 2**-50], [2 - 2**-50, 0]],
        scipy.sparse.csc_array([[0, 2], [2, 0]]),
        {(0, 1): 2},
        iter([(0, 1, 2)]),
    ],
)
def test_every_spelling_of_a_graph_counts_an_edge_once(graph):
    assert values(Problem.from_maxcut(graph)) == [0, 2, 2, 0]


def test_a_sparse_matrix_is_never_made_dense():
    n = 200_000
    path = scipy.sparse.diags([np.ones(n - 1)] * 2, [1, -1])
    assert Problem.from_maxcut(path).evaluate(np.resize([1, -1], n)) == n - 1


def test_networkx_graphs_keep_their_nodes_and_choose_their_weight():
    nx = pytest.importorskip("networkx")
    graph = nx.MultiGraph([("a", (1, 2), {"weight": 2, "cost": 5}), ("a", (1, 2))])
    graph.add_node("lone")
    assert Problem.from_maxcut(graph).labels == ("a", (1, 2), "lone")
    for weight, cut in (("weight", 3), ("cost", 6), (None, 2)):
        assert Problem.from_maxcut(graph, weight=weight).evaluate([1, -1, 1]) == cut
    assert Problem.from_maxcut(graph.edges(data=True)).evaluate([1, -1]) == 3
    with pytest.raises(ValueError, match="directed"):
        Problem.from_maxcut(nx.DiGraph([(0, 1)]))
    with pytest.raises(ValueError, match="multigraph"):
        Problem.from_maxcut(graph.edges)


def test_pandas_objects_are_matched_by_label():
    pd = pytest.importorskip("pandas")
    Q = pd.DataFrame([[3, 1], [2, 0]], index=["a", "b"], columns=["b", "a"])
    problem = Problem(Q, pd.Series({"b": 10, "a": 100}))
    assert problem.labels == ("a", "b")
    assert values(problem) == values(Problem([[1, 3], [0, 2]], [100, 10]))
    assert problem.evaluate(pd.Series({"b": -1, "a": 1})) == 180
    only_b = problem.subject_to(pd.DataFrame({"b": [1]}), [1])
    assert [only_b.is_feasible(x) for x in oracle.cube(2)] == [False, True, False, True]
    with pytest.raises(ValueError, match="different labels"):
        Problem(Q.rename(columns={"a": "c"}))


@pytest.mark.parametrize("vartype", ["BINARY", "SPIN"])
def test_from_bqm_has_the_energies_of_dimod(vartype):
    dimod = pytest.importorskip("dimod")
    bqm = dimod.BQM({"z": 1, 3: -2, (0, 1): 0.5}, {("z", 3): 4, (3, (0, 1)): -1}, 7, vartype)
    problem = Problem.from_bqm(bqm)
    points = oracle.cube(3, problem.domain)
    assert values(problem) == list(bqm.energies((points, problem.labels)))
    assert values(Problem.from_bqm(dimod.BQM(vartype))) == [0]


@pytest.mark.parametrize("make", [Problem, Problem.from_qubo])
def test_constraints_hold_in_the_problems_own_domain(make):
    free = make(np.ones((4, 4)))
    problem = free.subject_to([1, 1, 1, 1], 2).subject_to(A_ub=[[3, -1, 0, 2]], b_ub=[2])
    for x in oracle.cube(4, problem.domain):
        assert problem.is_feasible(x) == (x.sum() == 2 and x @ [3, -1, 0, 2] <= 2)
        assert free.is_feasible(x)
    assert not free.subject_to([], [])._constrained


def test_a_decimal_equality_holds_despite_rounding():
    assert Problem.from_qubo(np.eye(2)).subject_to([0.1, 0.2], 0.3).is_feasible([1, 1])


def test_a_problem_is_immutable_and_copies_its_input():
    Q, A = scipy.sparse.coo_array([[1.0, 2.0], [0.0, 3.0]]), np.ones((1, 2))
    problem = Problem.from_qubo(Q).subject_to(A, [2])
    Q.data[:] = Q.row[:] = A[:] = 0
    assert problem.evaluate([1, 1]) == 6
    assert problem.subject_to().is_feasible([1, 1])
    with pytest.raises(AttributeError):
        problem.maximize = True


def test_pickling_keeps_everything_and_checks_its_version():
    problem = Problem.from_qubo({("a", "b"): 2}, 1, maximize=True).subject_to({"a": 1}, 1)
    copy = pickle.loads(pickle.dumps(problem))
    assert repr(copy) == "<Problem: maximize qubo, n=2, domain=(0, 1), constraints=1>"
    assert (copy.labels, values(copy), copy.is_feasible([0, 1])) == (
        ("a", "b"),
        [1, 1, 1, 3],
        False,
    )
    with pytest.raises(ValueError, match="version"):
        copy.__setstate__({"version": 0})


PAIR = [[0, 1], [1, 0]]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Problem([[math.nan]]), "Q contains NaN"),
        (lambda: Problem(scipy.sparse.csr_array([[math.inf]])), "Q contains NaN or infinity"),
        (lambda: Problem([[1j]]), "Q must be an array of real"),
        (lambda: Problem([[1, 2]]), "Q must be a square"),
        (lambda: Problem([[1, 2], [3]]), "Q must be an array"),
        (lambda: Problem(None), "Q must be"),
        (lambda: Problem([[1e300]]), "Q has a coefficient above"),
        (lambda: Problem([[0, 1e-200], [0, 0]]), "scale them"),
        (lambda: Problem(PAIR, [1]), "c must have 2 entries"),
        (lambda: Problem(PAIR, offset=math.inf), "offset contains"),
        (lambda: Problem(PAIR, offset=[1]), "offset must be a number"),
        (lambda: Problem(PAIR, maximize="min"), "maximize must be"),
        (lambda: Problem.from_qubo({0: 1}), "keys of Q"),
        (lambda: Problem.from_qubo({(0, 1): "1"}), "Q must be an array of real"),
        (lambda: Problem.from_ising([1, 2, 3], PAIR), "h must have 2"),
        (lambda: Problem.from_maxcut([[0, 1], [2, 0]]), "graph must be symmetric"),
        (lambda: Problem.from_maxcut([[0, 1], [1, 2], [2, 0]]), "graph must be a square"),
        (lambda: Problem.from_maxcut([(0, 1, 2, 3)]), "an edge of graph"),
        (lambda: Problem.from_maxcut([([0], 1)]), "graph has a label"),
        (lambda: Problem.from_maxcut([(math.nan, 1)]), "graph has a label"),
        (lambda: Problem.from_maxcut("graph.txt"), "graph must be"),
        (lambda: Problem.from_bqm({}), "bqm must be"),
        (lambda: Problem(PAIR).subject_to([[1, 1]]), "A_eq and b_eq"),
        (lambda: Problem(PAIR).subject_to([[1]], [1]), "A_eq must have 2 columns"),
        (lambda: Problem(PAIR).subject_to(A_ub=PAIR, b_ub=[1]), "b_ub must have 2"),
        (lambda: Problem(PAIR).evaluate([0, 1]), "x must hold only -1 and 1"),
        (lambda: Problem.from_qubo(PAIR).evaluate([-1, 1]), "x must hold only 0 and 1"),
        (lambda: Problem(PAIR).evaluate({0: 1}), "no value for the variable 1"),
        (lambda: Problem(PAIR).evaluate({0: 1, 2: 1}), "x names 2"),
        (lambda: check_problem(PAIR), "problem must be"),
    ],
)
def test_bad_input_is_refused_by_name(call, message):
    with pytest.raises(ValueError, match=message):
        call()
