"""Each engine alone against brute force, and against the others where that is out of reach."""

import itertools

import networkx as nx
import numpy as np
import pytest

from bqpgap import Bounder, Problem, solutions, solve
from bqpgap._core.solver import engine_names
from bqpgap._solver import solve as solve_module
from solve_cases import OBJECTIVES, check_solved, make_case

SPARSE_ENGINES = ["elimination", "cycles", "triangular"]


@pytest.fixture
def only(monkeypatch):
    return lambda *names: monkeypatch.setattr(solve_module, "ENGINES", list(names))


def spin_glass(graph, seed, weights="signs", field=0.0):
    """With the variables shuffled, so that no engine can lean on their order."""
    rng = np.random.default_rng(seed)
    names = dict(zip(graph, rng.permutation(len(graph)).tolist(), strict=True))
    draw = {
        "signs": lambda: int(rng.choice([-1, 1])),
        "reals": rng.normal,
        "decimals": lambda: round(rng.normal(), 2),
        "attracting": lambda: -abs(rng.normal()),
    }[weights]
    couplings = {(names[u], names[v]): draw() for u, v in graph.edges}
    fields = {v: field * rng.normal() for v in names.values()}
    return Problem.from_ising(fields, couplings)


def torus(*sides):
    return nx.grid_graph(sides, periodic=True)


@pytest.mark.parametrize("engine", engine_names())
def test_an_engine_alone_agrees_with_brute_force(isa, only, engine):
    only(engine)
    for seed, objective in enumerate(OBJECTIVES):
        case = make_case(objective, "both" if seed % 4 == 3 else "none", 9, seed)
        check_solved(case, solve(case.problem, threads=1 + seed % 2))


@pytest.mark.parametrize("weights", ["signs", "reals", "decimals"])
def test_the_engines_agree_on_spin_glasses(isa, only, weights):
    graphs = [torus(8, 8), torus(4, 4, 3), nx.random_regular_graph(5, 50, seed=1)]
    ran = set()
    for seed, graph in enumerate(graphs):
        problem = spin_glass(graph, seed, weights)
        values = []
        for engine in SPARSE_ENGINES:
            only(engine)
            result = solve(problem, threads=1 + seed % 2)
            assert result.status == "optimal"
            values.append(result.value)
            ran.update(result.engines)
        assert max(values) - min(values) <= (1e-12 if weights == "decimals" else 0)
    assert ran == set(SPARSE_ENGINES)


def test_cliques_close_a_large_qubo_at_the_root_and_never_pass_its_optimum(only):
    rng = np.random.default_rng(1)
    upper = np.triu(rng.integers(-100, 101, (265, 265)) * (rng.random((265, 265)) < 0.1))
    problem = Problem.from_qubo(upper + np.diag(rng.integers(-250, 251, 265)))
    only("triangular")
    optimum = solve(problem).value
    only("cliques")
    result = solve(problem, threads=1)
    assert (result.status, result.value, result.subproblems) == ("optimal", optimum, 1)
    assert result.engines == ("cliques",)
    assert result.sdp_bound < 1.02 * optimum
    assert result.history[:, 1].max() <= optimum


def test_a_real_valued_image_is_one_minimum_cut(only):
    problem = spin_glass(nx.grid_graph((12, 60)), 0, "attracting", field=1.0)
    chosen = solve(problem, threads=1)
    only("elimination")
    assert (chosen.status, chosen.engines) == ("optimal", ("flow",))
    assert np.array_equal(chosen.x, solve(problem).x)


@pytest.mark.parametrize("weights", ["signs", "reals"])
def test_a_large_torus_is_left_to_the_sparse_engines(weights):
    result = solve(spin_glass(torus(24, 24), 1, weights), threads=1, time_limit=120)
    assert result.status == "optimal"
    assert "triangular" not in result.engines


def test_the_optima_of_a_long_path_are_listed():
    edges = list(itertools.pairwise(range(1000)))
    assert len(solutions(Problem.from_maxcut(edges), within=1)) == 2 + 2 * len(edges)


def test_a_bounder_closes_a_node_that_is_narrow_and_large():
    problem = spin_glass(nx.grid_graph((6, 100)), 2)
    node = Bounder(problem).bound({0: 1})
    assert (node.solved, node.bound, node.value) == (True, *[solve(problem).value] * 2)


def chimera(side):
    graph = nx.Graph()
    for row, column, k in itertools.product(range(side), range(side), range(4)):
        graph.add_edges_from(((row, column, 0, k), (row, column, 1, j)) for j in range(4))
        if row + 1 < side:
            graph.add_edge((row, column, 0, k), (row + 1, column, 0, k))
        if column + 1 < side:
            graph.add_edge((row, column, 1, k), (row, column + 1, 1, k))
    return graph


@pytest.mark.parametrize("seed", range(3))
def test_the_sparse_sdp_closes_what_cycles_leave_and_never_passes_the_optimum(only, seed):
    """Cycles alone leave several per cent on Chimera graphs, and need thousands of nodes."""
    problem = spin_glass(chimera(5), seed)
    only("elimination")
    optimum = solve(problem).value
    only("cycles")
    result = solve(problem, threads=1)
    assert (result.status, result.value) == ("optimal", optimum)
    assert result.history[:, 1].max() <= optimum
    assert result.subproblems == 1
