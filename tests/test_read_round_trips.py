"""Seeded models, built in other tools and written by them, read as the models that they were."""

import io
import json
import operator
from typing import NamedTuple

import numpy as np
import pytest
import scipy.sparse

import bqpgap
import oracle
from bqpgap import Problem
from sample_files import read_text, values

N = 5
NAMES = [f"x{k}" for k in range(N)]
POINTS = oracle.cube(N, (0, 1))
SEEDS = range(4)


class Function(NamedTuple):
    """Its coefficients are quarters, which every writer prints without loss."""

    Q: np.ndarray
    c: np.ndarray
    constant: float = 0.0

    def __call__(self, x):
        linear = sum(float(self.c[i]) * x[i] for i in range(N))
        products = (float(self.Q[i, j]) * x[i] * x[j] for i, j in np.argwhere(self.Q).tolist())
        return sum(products, linear) + self.constant


class Model(NamedTuple):
    objective: Function
    maximize: bool
    rows: list
    """(function, comparison, side)"""


def seeded_model(seed, *, products=True, quadratic_rows=True, constant=True):
    """Each row holds at one hidden point, so that some point is feasible."""
    rng = np.random.default_rng(seed)
    hidden = rng.integers(2, size=N).tolist()

    def function(quadratic, constant=0.0):
        Q = np.triu(rng.integers(-9, 10, (N, N)) * (rng.random((N, N)) < 0.5)) / 4
        return Function(Q * quadratic, rng.choice([-7, -2, -1, 1, 3, 4], N) / 4, constant)

    rows = []
    for compare, slack in [(operator.le, 1), (operator.ge, -1), (operator.eq, 0)][: 2 + seed % 2]:
        row = function(quadratic_rows and rng.random() < 0.6)
        rows.append((row, compare, row(hidden) + slack))
    return Model(function(products, constant * (seed - 1.5)), seed >= 2, rows)


def check(path, model, names=NAMES):
    problem = bqpgap.read(path)
    assert (sorted(problem.labels), problem.maximize) == (sorted(names), model.maximize)
    reached = []
    for x in POINTS.tolist():
        point = dict(zip(names, x, strict=True))
        holds = all(compare(row(x), side) for row, compare, side in model.rows)
        assert (problem.evaluate(point), problem.is_feasible(point)) == (model.objective(x), holds)
        reached += [model.objective(x)] * holds
    result = bqpgap.solve(problem, threads=1)
    assert (result.status, result.value) == ("optimal", (max if model.maximize else min)(reached))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_pyomo(seed, suffix, tmp_path):
    pyomo = pytest.importorskip("pyomo.environ")
    model, built = seeded_model(seed), pyomo.ConcreteModel()
    domain = {"domain": pyomo.Integers, "bounds": (0, 1)} if seed % 2 else {"domain": pyomo.Binary}
    built.x = pyomo.Var(range(N), **domain)
    sense = pyomo.maximize if model.maximize else pyomo.minimize
    built.cost = pyomo.Objective(expr=model.objective(built.x), sense=sense)
    built.rows = pyomo.ConstraintList()
    for row, compare, side in model.rows:
        built.rows.add(compare(row(built.x), side))
    path = tmp_path / f"model.{suffix}"
    built.write(str(path), io_options={"symbolic_solver_labels": True})
    check(path, model, [f"x({k})" for k in range(N)])


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("writer", ["writeLP", "writeMPS"])
def test_pulp(seed, writer, tmp_path):
    """PuLP's files leave out the objective's constant."""
    pulp = pytest.importorskip("pulp")
    model = seeded_model(seed, products=False, quadratic_rows=False, constant=False)
    built = pulp.LpProblem("model", pulp.LpMaximize if model.maximize else pulp.LpMinimize)
    x = [getattr(built, "add_variable", pulp.LpVariable)(name, 0, 1, "Integer") for name in NAMES]
    built += model.objective(x)
    for row, compare, side in model.rows:
        built += compare(row(x), side)
    getattr(built, writer)(str(tmp_path / "model"))
    check(tmp_path / "model", model)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("way", ["lp", "binary"])
def test_dimod(seed, way, tmp_path):
    dimod = pytest.importorskip("dimod")
    model, built = seeded_model(seed)._replace(maximize=False), dimod.ConstrainedQuadraticModel()
    x = list(dimod.Binaries(NAMES))
    built.set_objective(model.objective(x))
    for row, compare, side in model.rows:
        built.add_constraint(compare(row(x), side))
    content = dimod.lp.dumps(built).encode() if way == "lp" else built.to_file().read()
    (tmp_path / "model").write_bytes(content)
    check(tmp_path / "model", model)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_highs(seed, suffix, tmp_path):
    highspy = pytest.importorskip("highspy")
    model, built = seeded_model(seed, quadratic_rows=False), highspy.Highs()
    built.silent()
    Q, c, constant = model.objective
    x = [built.addBinary(obj=cost, name=name) for cost, name in zip(c, NAMES, strict=True)]
    for row, compare, side in model.rows:
        built.addConstr(compare(row(x), side))
    built.changeObjectiveOffset(constant)
    if model.maximize:
        built.changeObjectiveSense(highspy.ObjSense.kMaximize)
    H = scipy.sparse.csc_array(np.tril(Q + Q.T))
    built.passHessian(N, H.nnz, highspy.HessianFormat.kTriangular, H.indptr, H.indices, H.data)
    built.writeModel(str(path := tmp_path / f"model.{suffix}"))
    check(path, model)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("suffix", ["lp", "mps", "opb"])
def test_scip(seed, suffix, tmp_path):
    """SCIP holds a quadratic objective as a constraint on one more variable."""
    pyscipopt = pytest.importorskip("pyscipopt")
    quadratic = suffix != "opb"
    model = seeded_model(seed, products=quadratic, quadratic_rows=quadratic)
    built = pyscipopt.Model()
    built.hideOutput()
    x = [built.addVar(name, "B") for name in NAMES]
    objective = model.objective(x)
    if quadratic:
        t = built.addVar("t", lb=None)
        built.addCons(t <= objective if model.maximize else t >= objective)
        objective = t
    built.setObjective(objective, "maximize" if model.maximize else "minimize")
    for row, compare, side in model.rows:
        built.addCons(compare(row(x), side))
    built.writeProblem(str(path := tmp_path / f"model.{suffix}"), verbose=False)
    check(path, model)


@pytest.mark.parametrize("vartype", ["BINARY", "SPIN"])
@pytest.mark.parametrize("name", ["BinaryQuadraticModel", "Float32BQM", "DictBQM"])
def test_each_of_dimods_binary_quadratic_models(vartype, name):
    dimod = pytest.importorskip("dimod")
    bqm = getattr(dimod, name)({"a": 1, (0, 1): -2}, {("a", 7): 0.5, (7, (0, 1)): 3}, 1.5, vartype)
    contents = [json.dumps(bqm.to_serializable())]
    contents += [] if name == "DictBQM" else [bqm.to_file().read()]
    for content in contents:
        problem = read_text(content)
        points = oracle.cube(3, problem.domain)
        assert values(problem) == list(bqm.energies((points, problem.labels)))


def test_a_damaged_file_of_dimod_gives_a_problem_or_a_value_error():
    dimod = pytest.importorskip("dimod")
    content = dimod.BQM({0: 1}, {(0, 1): 2, (1, 2): 3, (0, 2): 1}, 1, "SPIN").to_file().read()
    refused = 0
    for place in range(len(content)):
        try:
            problem = read_text(content[:place] + b"\x7f" + content[place + 1 :])
        except ValueError:
            refused += 1
        else:
            assert problem.labels == (0, 1, 2)
    assert len(content) / 2 < refused < len(content)


@pytest.mark.filterwarnings("error::bqpgap.AmbiguousInputWarning")
@pytest.mark.parametrize("kind", ["Graph", "MultiGraph"])
@pytest.mark.parametrize("labels", [list(range(5)), ["Zoë", "a b", 'q"', "x<y", "1e3"]])
@pytest.mark.parametrize("writer", ["write_gml", "write_graphml", "node_link_data"])
def test_networkx(kind, labels, writer):
    nx = pytest.importorskip("networkx")
    rng, graph = np.random.default_rng(0), getattr(nx, kind)()
    graph.add_nodes_from(labels)
    for i, j in rng.integers(4, size=(8, 2)).tolist():
        graph.add_edge(labels[i], labels[j], weight=float(rng.normal()), year=1999)
    graph.add_edge(labels[0], labels[3])
    stream = io.BytesIO()
    if writer == "node_link_data":
        stream.write(json.dumps(nx.node_link_data(graph)).encode())
    else:
        getattr(nx, writer)(graph, stream)
    problem = bqpgap.read(io.BytesIO(stream.getvalue()))
    sides = [[v for v, s in zip(labels, x, strict=True) if s > 0] for x in oracle.cube(5)]
    assert problem.labels == tuple(labels)
    assert values(problem) == pytest.approx([nx.cut_size(graph, s, weight="weight") for s in sides])


@pytest.mark.parametrize("data", [True, False, ["weight"]])
@pytest.mark.parametrize("delimiter", [" ", ","])
def test_the_edge_list_of_a_grid_keeps_its_tuples(data, delimiter):
    nx = pytest.importorskip("networkx")
    graph = nx.grid_2d_graph(2, 3)
    nx.set_edge_attributes(graph, 2.5, "weight")
    nx.write_edgelist(graph, stream := io.BytesIO(), delimiter=delimiter, data=data)
    problem = read_text(stream.getvalue())
    assert problem.evaluate({v: (-1) ** sum(v) for v in graph}) == 7 * (2.5 if data else 1)


@pytest.mark.parametrize("index", [True, False])
@pytest.mark.parametrize("writer", ["to_csv", "to_excel"])
def test_pandas_tables(index, writer):
    pd = pytest.importorskip("pandas")
    pytest.importorskip("openpyxl")
    edges = [("two\nlines", "b, c", 0.1), ("b, c", 7, -2.0), (7, 'd"', 3.0), ('d"', "b, c", 1e-9)]
    frame = pd.DataFrame(edges, columns=["source", "target", "weight"])
    getattr(frame, writer)(stream := io.BytesIO(), index=index)
    problem, expected = read_text(stream.getvalue()), Problem.from_maxcut(edges)
    assert (problem.labels, values(problem)) == (expected.labels, values(expected))


def workbook(*sheets):
    book = pytest.importorskip("openpyxl").Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def test_index_picks_a_sheet_and_a_table_may_start_anywhere():
    content = workbook([["About this file"]], [["a", "b", 2]], [[], [None, 1, 0.5], [None, 0, -3]])
    assert values(read_text(content)) == [0, 2, 2, 0]
    assert values(read_text(content, index=1)) == values(Problem.from_qubo([[1, 0.5], [0, -3]]))


@pytest.mark.parametrize(("cell", "cause"), [("=1+1", "a formula"), ("#N/A", "#N/A")])
def test_a_cell_without_a_value_is_refused(cell, cause):
    with pytest.raises(ValueError, match=f"the cell C1 holds {cause}"):
        read_text(workbook([["a", "b", cell]]))


def test_numpy_scipy_and_json_matrices():
    Q = seeded_model(0).objective.Q
    writers = [
        lambda out: np.savez(out, Q),
        lambda out: np.savez_compressed(out, Q=Q, offset=0),
        lambda out: scipy.sparse.save_npz(out, scipy.sparse.csr_array(Q)),
        lambda out: scipy.sparse.save_npz(out, scipy.sparse.coo_matrix(Q)),
        lambda out: out.write(json.dumps(Q.tolist()).encode()),
    ]
    for write in writers:
        write(stream := io.BytesIO())
        assert values(read_text(stream.getvalue())) == [x @ Q @ x for x in POINTS]
    np.savez(stream := io.BytesIO(), h=np.arange(N), J=Q, offset=2)
    energies = [s @ Q @ s + s @ np.arange(N) + 2 for s in oracle.cube(N)]
    assert values(read_text(stream.getvalue())) == energies


def test_matrix_market_of_unsigned_integers():
    text = "%%MatrixMarket matrix coordinate unsigned-integer symmetric\n2 2 1\n2 1 5\n"
    assert values(read_text(text)) == [0, 5, 5, 0]
