"""Graphs and matrices mean the same in every container, and doubt about one is said aloud."""

import collections

import numpy as np
import pytest
import scipy.sparse

from bqpgap import AmbiguousInputWarning, Problem
from oracle import cube

pd, nx = pytest.importorskip("pandas"), pytest.importorskip("networkx")
pytestmark = pytest.mark.filterwarnings("error")

EDGES = [(0, 1, 2), (1, 2, 3.5), (2, 0, -1)]
FRAME = pd.DataFrame(EDGES, columns=["source", "target", "weight"])
GRAPH = nx.from_pandas_edgelist(FRAME, edge_attr=True)
W = nx.to_numpy_array(GRAPH)


def values(problem):
    return [problem.evaluate(x) for x in cube(problem.n, problem.domain)]


def cuts(edges, n=3):
    return [sum(w for u, v, w in edges if x[u] != x[v]) for x in cube(n)]


class Tensor:
    """As in PyTorch: hashed by identity."""

    shape = ()

    def __init__(self, value):
        self.value = value

    def item(self):
        return self.value


@pytest.mark.parametrize(
    "edges",
    [
        EDGES,
        tuple(map(list, EDGES)),
        np.array(EDGES),
        list(np.array(EDGES)),
        np.array(EDGES, [("a", int), ("b", int), ("c", float)]),
        np.ma.masked_equal([*EDGES, (0, 1, 99), (99, 1, 1)], 99),
        [(u, v, str(w)) for u, v, w in EDGES],
        [(Tensor(u), np.array(v), np.array(w)) for u, v, w in EDGES],
        pd.DataFrame(EDGES),
        pd.Series(EDGES),
        FRAME,
        FRAME[["weight", "target", "source"]].assign(year=2000),
        FRAME.set_axis(["a", "b", "Weight"], axis=1)[["Weight", "a", "b"]],
        FRAME.set_index(["source", "target"])["weight"],
        FRAME.to_dict("list"),
        FRAME.to_dict("records"),
        list(FRAME.itertuples()),
        list(pd.DataFrame(EDGES).itertuples()),
        FRAME.set_axis(["a", "b", "cost"], axis=1).reset_index(),
        {(u, v): w for u, v, w in EDGES},
        GRAPH,
        GRAPH.edges(data=True),
    ],
)
def test_from_edges_takes_any_container(edges):
    problem = Problem.from_edges(edges)
    assert (repr(problem.labels), values(problem)) == ("(0, 1, 2)", cuts(EDGES))
    unweighted = Problem.from_edges(edges, weight=None)
    assert values(unweighted) == cuts([(u, v, 1) for u, v, _ in EDGES])


def test_from_edges_keeps_names_and_takes_the_column_asked_for():
    frame = pd.DataFrame({"to": ["a", "b"], "cost": [2, 3], "from": ["b", "c"], "weight": [9, 9]})
    problem = Problem.from_edges(frame, weight="cost")
    assert problem.evaluate({"a": 1, "b": -1, "c": 1}) == 5
    assert Problem.from_edges(np.array([("a", "b", 1.5)])).evaluate({"a": 1, "b": -1}) == 1.5
    assert values(Problem.from_edges({frozenset((0, 1))})) == [0, 1, 1, 0]
    assert Problem.from_edges(np.zeros((0, 3))).n == Problem.from_edges(iter([])).n == 0


@pytest.mark.parametrize(
    "graph",
    [
        W,
        W.tolist(),
        pd.DataFrame(W),
        scipy.sparse.dok_matrix(W),
        np.ma.masked_invalid(np.where(np.tri(3, dtype=bool), np.nan, W)),
        nx.to_dict_of_dicts(GRAPH),
        GRAPH.adj,
        {0: {1: 2}, 1: {2: 3.5, 0: 2}, 2: {0: -1}},
        FRAME.set_index(["source", "target"])["weight"],
        EDGES,
        [(Tensor(u), np.array(v), w) for u, v, w in EDGES],
        {(Tensor(u), Tensor(v)): w for u, v, w in EDGES},
    ],
)
def test_from_maxcut_reads_ordinary_input_without_a_warning(graph):
    problem = Problem.from_maxcut(graph)
    assert (problem.labels, values(problem)) == ((0, 1, 2), cuts(EDGES))


@pytest.mark.parametrize("shape", [(2, 2), (2, 1, 2)])
@pytest.mark.parametrize("convert", [nx.to_dict_of_dicts, nx.to_dict_of_lists])
def test_the_neighbours_of_a_grid_are_not_taken_for_attributes(shape, convert):
    grid = nx.grid_graph(shape)
    problem = Problem.from_maxcut(convert(grid))
    assert (problem.labels, values(problem)) == (tuple(grid), values(Problem.from_maxcut(grid)))


def test_a_square_of_tuples_too_wide_for_edges_is_a_matrix():
    assert max(values(Problem.from_maxcut(tuple(map(tuple, 1 - np.eye(4)))))) == 4


def test_a_float32_matrix_may_be_symmetric_up_to_its_rounding():
    narrow = np.float32([[0, 0.1], [np.nextafter(np.float32(0.1), np.float32(1)), 0]])
    for graph in (narrow, pd.DataFrame(narrow), scipy.sparse.csr_array(narrow)):
        assert Problem.from_maxcut(graph).evaluate([1, -1]) == narrow.astype(float).sum() / 2
    with pytest.raises(ValueError, match="symmetric"):
        Problem.from_maxcut(narrow.astype(float))


def test_a_rustworkx_graph_keeps_its_indices():
    rx = pytest.importorskip("rustworkx")
    graph = rx.PyGraph()
    graph.add_nodes_from("abcde")
    graph.add_edges_from([(0, 2, 2.5), (2, 3, None), (0, 3, {"weight": 4}), (0, 2, 1)])
    graph.remove_node(1)
    problem = Problem.from_maxcut(graph)
    assert problem.labels == (0, 2, 3, 4)
    assert values(problem) == cuts([(0, 1, 3.5), (1, 2, 1), (0, 2, 4)], 4)
    assert Problem.from_maxcut(graph, weight=None).evaluate([1, -1, -1, 1]) == 3
    with pytest.raises(ValueError, match="directed"):
        Problem.from_maxcut(graph.to_directed())


@pytest.mark.parametrize(
    "Q",
    [
        scipy.sparse.dok_array(np.array([[-2, 3], [0, -2]])),
        {0: {0: -2, 1: 3}, 1: {1: -2}},
        pd.Series({(0, 0): -2, (0, 1): 3, (1, 1): -2}),
        ((-2, 3), (0, -2)),
        np.ma.masked_equal([[-2, 3], [7, -2]], 7),
        list(np.ma.masked_equal([[-2, 3], [7, -2]], 7)),
    ],
)
def test_more_spellings_of_a_qubo(Q):
    assert values(Problem.from_qubo(Q)) == [0, -2, -2, -1]


@pytest.mark.parametrize(
    ("make", "given", "same", "advice"),
    [
        (Problem.from_maxcut, ((0, 1, 1), (1, 0, 1), (1, 1, 0)), {(0, 1): 2}, "np.array"),
        (Problem.from_maxcut, [[0, 1], [1, 2]], {(0, 1): 1}, "from_edges"),
        (Problem.from_maxcut, np.array([[0, 1], [1, 2]]), {(0, 1): 1}, "from_edges"),
        (Problem.from_maxcut, list(nx.MultiGraph([(0, 1)] * 3).edges), {(0, 1): 3}, "multigraph"),
        (Problem.from_edges, {"a": [0], "b": [0]}, [("a", 0), ("b", 0)], "DataFrame"),
        (Problem.from_edges, pd.DataFrame({"year": [9], "u": [0], "v": [1]}), [(0, 1)], "'year'"),
        (Problem.from_maxcut, nx.Graph([(0, 1, {"Weight": 5})]), {(0, 1): 1}, "found: 'Weight'"),
        (
            Problem.from_qubo,
            [(0, 0, -1), (0, 1, 3), (1, 1, -2)],
            [[0, 0, -1], [0, 1, 3], [1, 1, -2]],
            r"\{\(i, j\): value",
        ),
    ],
)
def test_input_that_fits_two_readings_keeps_its_own_and_warns(make, given, same, advice):
    with pytest.warns(AmbiguousInputWarning, match=advice) as caught:
        problem = make(given)
    assert sorted(values(problem)) == sorted(values(make(same)))
    assert [warning.filename for warning in caught] == [__file__]


def test_a_weight_that_no_edge_has_is_reported():
    with pytest.warns(AmbiguousInputWarning, match="'cost'.*found: 'weight'"):
        assert max(values(Problem.from_maxcut(GRAPH, weight="cost"))) == 2


def test_small_ordinary_input_gives_no_warning():
    coloured = nx.Graph([(0, 1, {"colour": "red", "seen": True})])
    for graph, cut in [
        ([(0, 1), (1, 2)], 2),
        ([(0, 1, 1), (1, 2, 1), (0, 2, 1)], 2),
        ([[0, 1], [1, 0]], 1),
        (np.ones((3, 3)), 2),
        (np.triu(np.ones((3, 3)), 1), 2),
        (coloured, 1),
        ({"a": {"b": 1}, "c": {"d": 2}}, 3),
    ]:
        assert max(values(Problem.from_maxcut(graph))) == cut
    assert Problem.from_qubo(((1, 2, 3), (4, 5, 6), (7, 8, 9))).evaluate([1, 1, 1]) == 45


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Problem.from_maxcut(np.ones((5, 3))), "square.*from_edges"),
        (lambda: Problem.from_maxcut(FRAME), "from_edges"),
        (lambda: Problem.from_maxcut({0: {1: 2}, 1: {0: 3}}), "two weights"),
        (lambda: Problem.from_maxcut(nx.MultiGraph([(0, 1)]).adj), "multigraph"),
        (lambda: Problem.from_qubo([(0, 0, 1), (0, 1, 2)]), r"for terms \(i, j, value\)"),
        (lambda: Problem.from_edges(np.ones((2, 5))), "a row of edges"),
        (lambda: Problem.from_edges(["ab"]), "a row of edges"),
        (lambda: Problem.from_edges("graph.txt"), "edges must hold rows"),
        (lambda: Problem.from_edges(scipy.sparse.eye(3)), "from_maxcut"),
        (lambda: Problem.from_edges(FRAME, weight="cost"), "no column 'cost'"),
        (lambda: Problem.from_edges(pd.DataFrame(np.ones((2, 4)))), "has the columns"),
        (lambda: Problem.from_edges(FRAME.assign(target=[1, None, 0])), "'target' .* missing"),
        (lambda: Problem.from_edges([("u", "v", "w"), *EDGES]), "the weight 'w'"),
        (lambda: Problem.from_edges([collections.UserDict(u=0), {"v": 1}]), "only some"),
        (lambda: Problem.from_qubo(W).evaluate(np.ma.masked_equal([1, 0, 1], 0)), "masked"),
    ],
)
def test_what_cannot_be_read_is_refused_with_the_way_out(call, message):
    with pytest.raises(ValueError, match=message):
        call()
