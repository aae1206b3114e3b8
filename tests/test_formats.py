"""What each format means, and how it is recognised."""

import io
import json
import logging
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import oracle
from bqpgap import Problem, read
from bqpgap._formats import FORMATS
from sample_files import BQPJSON, GRAPH, SAMPLES, TERMS, cut, doubts, feasible, read_text, values

CUTS = [cut(*x) for x in oracle.cube(3).tolist()]


def exact_values(problem):
    return [problem._objective.exact_value_at(spins) for spins in oracle.cube(problem.n)]


def test_every_text_format_has_a_sample():
    assert set(FORMATS) - set(SAMPLES) == {"dimod_binary"}


@pytest.mark.parametrize("format", SAMPLES)
def test_each_format_has_its_objective_sense_and_labels(format):
    sample = SAMPLES[format]
    problem = read_text(sample.text, "data", format)
    assert (problem.labels, problem.domain, problem.maximize) == sample[2:5]
    points = oracle.cube(problem.n, sample.domain).tolist()
    assert values(problem) == [sample.objective(*x) for x in points]
    assert (
        read_text(sample.text, "data", format, maximize=not sample.maximize).maximize
        != sample.maximize
    )


@pytest.mark.parametrize("format", SAMPLES)
def test_an_exponent_is_read_in_every_format(format):
    text = SAMPLES[format].text
    short, long, zero = (
        values(read_text(text.replace("-0.25", number), "data", format))
        for number in ("1e-3", "0.001", "0")
    )
    assert short == long != zero


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("format", SAMPLES)
def test_a_large_integer_is_not_rounded_in_any_format(format):
    """The objective is affine in the coefficient, so two small ones give its exact slope."""
    text = SAMPLES[format].text.replace('"double"', '"long"')
    large = 2**70 + 1
    at_zero, at_one, at_large = (
        exact_values(read_text(text.replace("-0.25", f"-{number}"), "data", format))
        for number in (0, 1, large)
    )
    assert at_zero != at_one
    assert at_large == [a + large * (b - a) for a, b in zip(at_zero, at_one, strict=True)]


@pytest.mark.parametrize("format", SAMPLES)
def test_a_file_in_a_named_format_leaves_no_doubt(format):
    assert doubts(SAMPLES[format].text, "data", format) == ""


@pytest.mark.parametrize("format", sorted(set(SAMPLES) - {"mqlib_qubo"}))
def test_formats_are_found_by_content_alone_but_for_the_look_alikes(format):
    sample = SAMPLES[format]
    expected = values(read_text(sample.text, "data", format))
    assert values(read_text(sample.text, sample.name)) == expected
    if format not in ("biqmac_sparse", "ising"):
        assert values(read_text(sample.text)) == expected


def test_the_smallest_rudy_file_has_the_cut_5():
    assert max(values(read_text("3 2\n1 2 5\n2 3 -2\n"))) == 5


def test_a_loop_is_never_cut_and_repeated_edges_add_up():
    assert values(read_text("2 3\n1 1 9\n1 2 2\n2 1 1\n", "data", "rudy")) == [0, 3, 3, 0]


def test_the_origin_names_each_assumption_and_its_flag(caplog):
    with caplog.at_level(logging.INFO, "bqpgap"):
        origin = read_text(GRAPH)._origin
    assert origin in caplog.text
    assert all(part in origin for part in ("rudy", "--minimize", "--format biqmac_sparse"))
    assert "--" not in read_text(GRAPH, "data", "rudy", maximize=True)._origin
    assert "--index" in read_text(SAMPLES["orlib_multi"].text)._origin
    assert "not applied" in read_text("c scale : 2\np qubo 0 3 2 2\n" + TERMS)._origin
    assert "such as '3x'" in read_text("1 2 5\n2 3x 1\n")._origin
    assert "both directions" in read_text("a b\nb a\n")._origin
    assert "comments: 1" in read_text("a b\n#tag a\n")._origin


def test_index_picks_a_problem():
    assert values(read_text(SAMPLES["orlib_multi"].text, index=1)) == [0, 7]


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("3 2\n0 1 5\n1 2 -0.25", (0, 1, 2)),
        ("0 1 5\n1 2 -0.25", (0, 1, 2)),
        ("70 10 0\n10 20 5\n20 70 -0.25\n10 70 0", (10, 20, 70)),
        ("1.0e+00 2.0e+00 5\n2.0e+00 3.0e+00 -2.5e-1", (1, 2, 3)),
        ("7 0 5\n0 a -0.25", (7, 0, "a")),
        ("9007199254740992 9007199254740993 5\n9007199254740993 9007199254740994 -.25",
         (2**53, 2**53 + 1, 2**53 + 2)),
        ("New York\tOslo\t5\nOslo\tLa Paz\t-0.25", ("New York", "Oslo", "La Paz")),
        ('"Doe, J",C#,5\nC#,Room #5,-0.25', ("Doe, J", "C#", "Room #5")),
        ("from,to,length\na,b,5\nb,c,-0.25", ("a", "b", "c")),
        ("My graph\n\nleft;right;kg\na;b;5\nb;c;-0,25\n;;", ("a", "b", "c")),
        ("Weight,Source,Type,Target\n5,a,Undirected,b\n-0.25,b,Undirected,c", ("a", "b", "c")),
        (",source,target,weight\n0,1,2,5\n1,2,3,-0.25", (1, 2, 3)),
        ("u v 5\nv w -0.25", ("u", "v", "w")),
    ],
)  # fmt: skip
def test_edge_lists_keep_their_labels(text, labels):
    problem = read_text(text)
    assert (problem.labels, values(problem)) == (labels, CUTS)


@pytest.mark.parametrize(
    ("text", "n", "best"),
    [
        ("0 1\n1 2", 3, 2),
        ("1 2\n2 3\n1 3", 3, 2),
        ("u v\nv w", 3, 2),
        ("a b\nc d", 4, 2),
        ("a b\nc d\n1 2", 6, 3),
        ("source,target\na,b", 2, 1),
        ("left right\n1 2\n2 3", 3, 2),
        ("4 2\n1 2\n2 3", 4, 2),
        ("3 0", 3, 0),
    ],
)
def test_an_edge_without_a_weight_weighs_one(text, n, best):
    problem = read_text(text)
    assert (problem.n, max(values(problem))) == (n, best)


def test_files_written_by_networkx_read_as_their_graph():
    nx = pytest.importorskip("networkx")
    graph = nx.Graph([("a", "b", {"weight": np.float64(2.5), "colour": "red"}), ("b", "c")])
    stream = io.BytesIO()
    nx.write_edgelist(graph, stream)
    assert values(read_text(stream.getvalue())) == values(Problem.from_maxcut(graph))


@pytest.mark.parametrize("n", [1, 2, 3, 5])
def test_matrices_written_by_numpy_scipy_and_pandas_read_as_their_qubo(n):
    pd = pytest.importorskip("pandas")
    Q = np.random.default_rng(n).normal(size=(n, n))
    names = list("abcde"[:n])
    frame = pd.DataFrame(Q, names, names)
    for write, labels in [
        (lambda out: np.save(out, np.asfortranarray(Q)), range(n)),
        (lambda out: np.savetxt(out, Q), range(n)),
        (lambda out: pd.DataFrame(Q).to_csv(out), range(n)),
        (lambda out: pd.DataFrame(Q).to_csv(out, index=False), range(n)),
        (lambda out: frame.to_csv(out), names),
        (lambda out: frame.to_csv(out, sep="\t"), names),
        (lambda out: frame.to_csv(out, index=False), names),
        (lambda out: scipy.io.mmwrite(out, Q), range(1, n + 1)),
    ]:
        write(stream := io.BytesIO())
        problem = read_text(stream.getvalue(), "data", "dense")
        assert problem.labels == tuple(labels)
        assert values(problem) == values(Problem.from_qubo(Q))


@pytest.mark.parametrize("layout", [np.array, scipy.sparse.coo_array])
@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
def test_every_matrix_market_layout_counts_an_edge_once(layout, symmetry):
    weights = layout([[0, 5, 0], [5, 0, -0.25], [0, -0.25, 0]])
    scipy.io.mmwrite(stream := io.BytesIO(), weights, symmetry=symmetry)
    assert values(read_text(stream.getvalue())) == CUTS


@pytest.mark.parametrize("vartype", ["BINARY", "SPIN"])
def test_files_written_by_dimod_have_its_energies(vartype):
    dimod = pytest.importorskip("dimod")
    coo = pytest.importorskip("dimod.serialization.coo")
    bqm = dimod.BQM({0: 1, 4: -2, 9: 0.5}, {(0, 4): 4, (9, 4): -1}, 0, vartype)
    for text in (coo.dumps(bqm, vartype_header=True), json.dumps(bqm.to_serializable())):
        problem = read_text(text)
        points = oracle.cube(3, problem.domain)
        assert values(problem) == list(bqm.energies((points, problem.labels)))


def test_the_scale_of_bqpjson_is_applied_without_rounding():
    problem = read_text(json.dumps(BQPJSON | {"scale": 0.1, "offset": 1.23}))
    unscaled = values(read_text(json.dumps(BQPJSON)))
    exact = [Fraction(0.1) * (Fraction(value) + Fraction(1.23)) for value in unscaled]
    assert values(problem) == list(map(float, exact))


def test_qplib_constraints_and_names_are_honoured():
    text = """ranges|LBL|minimize|3|3 # constraints|1|0|7 # constant
        7|1 1 1|1 2 1|1 3 1|2 1 2|2 2 -1|3 1 1|3 3 1|1e20 # infinity
        -1e20|2|1 1|3 1|2|2|2 0|3 1|0|0|0|0|0|0|1 # names|2 middle|0"""
    problem = read_text(text.replace("|", "\n"))
    assert (problem.labels, problem.evaluate([0, 1, 1])) == ((1, "middle", 3), 9)
    points = oracle.cube(3, (0, 1)).tolist()
    expected = [
        [a, b, c] for a, b, c in points if 1 <= a + b + c <= 2 and 2 * a <= b and a + c == 1
    ]
    assert feasible(problem) == expected != []


def test_biqcrunch_constraints_and_constants_are_honoured():
    text = """1 = max|3|2|5, -2|2 1 3|0 1 5 5 7|0 1 2 1 1.5
        1 1 1 5 0.5|1 1 2 5 0.5|1 1 3 3 1|1 1 4 4 1
        2 1 1 1 1|2 1 2 2 1|2 2 1 1 1
        3 1 2 5 1|3 1 3 3 1|3 1 5 5 2|3 2 2 2 -1"""
    problem = read_text(text.replace("|", "\n"))
    assert problem.evaluate([1, 1, 0, 0]) == 10
    points = oracle.cube(4, (0, 1)).tolist()
    expected = [x for x in points if sum(x) == 2 and x[0] + x[1] <= 1 and 2 * x[1] + x[2] + 2 >= 3]
    assert feasible(problem) == expected != []


def test_a_laplacian_in_an_sdpa_file_is_a_graph():
    text = "2|1|2|1 1|0 1 1 1 0.75|0 1 1 2 -0.75|0 1 2 2 0.75|1 1 1 1 1|2 1 2 2 1"
    problem = read_text(text.replace("|", "\n"))
    assert (problem.kind, values(problem)) == ("maxcut", [0, 3, 3, 0])


def test_the_example_files_read():
    folder = Path(__file__).parents[1] / "examples" / "data"
    graph, qubo = read(folder / "maxcut60.rudy"), read(folder / "qubo40.sparse")
    assert (graph.kind, graph.n, qubo.kind, qubo.n) == ("maxcut", 60, "qubo", 40)


def test_a_float32_weight_matrix_that_is_symmetric_up_to_rounding_is_a_graph(tmp_path):
    weights = np.array([[0, 1, 2], [1, 0, 3], [2, 3, 0]], np.float32)
    weights[0, 1] = np.nextafter(weights[0, 1], np.float32(2))
    np.save(tmp_path / "graph.npy", weights)
    problem = read(tmp_path / "graph.npy")
    assert (problem.kind, problem.evaluate([1, 1, -1])) == ("maxcut", 5)
