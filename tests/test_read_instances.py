"""The public instances read with their published size, sense and objective."""

import csv
import math
import re

import numpy as np
import pytest

import oracle
from bqpgap import read


@pytest.fixture(scope="module")
def index(instances):
    with open(instances / "index.csv") as stream:
        return list(csv.DictReader(stream))


@pytest.fixture(scope="module")
def library(instances):
    folder = instances.parent / "library"
    if not folder.is_dir():
        pytest.skip("the harder public instances are not in ../shared/library")
    with open(folder / "index.csv") as stream:
        return [row | {"path": folder / row["path"]} for row in csv.DictReader(stream)]


def random_point(problem):
    return np.random.default_rng(0).choice(problem.domain, problem.n)


def plain_value(path, format, x):
    """The objective of a file with one header line, by the definition of its format."""
    i, j, weights = np.loadtxt(path, skiprows=1, unpack=True)
    first, second = x[i.astype(int) - 1], x[j.astype(int) - 1]
    return weights @ (first != second if format == "rudy" else first * second * (1 + (i != j)))


def test_every_instance_is_recognised_and_has_its_size_sense_and_objective(instances, index):
    for row in index:
        path, format = instances / row["path"], row["format"]
        problem = read(path, format if format == "mqlib_qubo" else None)
        assert f"read as {format.replace('mqlib_maxcut', 'rudy')}:" in problem._origin, path
        assert problem.n == int(row["n"]), path
        sense_is_unstated = format in ("qbsolv", "dimod_coo") and path.name.startswith("bqp")
        if row["sense"] and not sense_is_unstated:
            assert problem.maximize == (row["sense"] == "max"), path
        if format in ("rudy", "biqmac_sparse"):
            x = random_point(problem)
            assert problem.evaluate(x) == plain_value(path, format, x), path


def opb_verdict(path, point):
    """The objective of an OPB file in Python's integers, and whether the point meets its rows."""

    def total(terms):
        return sum(
            int(coefficient) * math.prod(map(point.get, names.split()))
            for coefficient, names in re.findall(r"([-+]?\d+)((?: ~?x\d+)+)", terms)
        )

    point = point | {f"~{name}": 1 - value for name, value in point.items()}
    objective, *rows = [line for line in path.read_text().splitlines() if line[0] != "*"]
    sides = (re.fullmatch(r"(.*?)(>?=) *([-+]?\d+) *;", row).groups() for row in rows)
    return total(objective), all(
        total(terms) == int(b) if sense == "=" else total(terms) >= int(b)
        for terms, sense, b in sides
    )


@pytest.mark.filterwarnings("error::bqpgap.AmbiguousInputWarning")
def test_the_harder_instances_have_their_size_sense_rows_and_exact_objective(library):
    for row in library:
        path, problem = row["path"], read(row["path"])
        assert f"read as {row['format']}:" in problem._origin, path
        rows = len(problem._parts.rows) + len(problem._parts.quadratic_rows)
        assert (problem.n, rows) == (int(row["n"]), int(row["rows"])), path
        assert problem.maximize == (row["sense"] == "max"), path
        x = random_point(problem)
        if row["format"] == "opb":
            value = problem._objective.exact_value_at(problem._to_spins(x))
            point = dict(zip(problem.labels, x.tolist(), strict=True))
            assert (value, problem.is_feasible(x)) == opb_verdict(path, point), path
        elif row["format"] == "qaplib":
            m, *numbers = map(int, path.read_text().split())
            (A, B), p = np.reshape(numbers, (2, m, m)), np.random.default_rng(0).permutation(m)
            placed = np.eye(m)[p].ravel()
            assert problem.evaluate(placed) == (A * B[np.ix_(p, p)]).sum(), path
            assert (problem.is_feasible(placed), problem.is_feasible(x)) == (True, False), path
        else:
            assert problem.evaluate(x) == plain_value(path, "rudy", x), path


@pytest.mark.parametrize(
    ("path", "index", "twin", "sign"),
    [
        ("sdplib/maxG11.dat-s", 0, "gset/g11.rud", 1),
        ("qplib/QPLIB_5755.qplib", 0, "t2g/t2g20_5555", 1),
        ("qplib/QPLIB_5881.qplib", 0, "be120.3/be120.3.1.sparse", -1),
        ("qbsolv/bqp50_1.qubo", 0, "bqp50/bqp50-1.sparse", -1),
        ("qbsolv/bqp100_1.qubo", 0, "bqp100/bqp100-1.sparse", -1),
        ("dimod/bqp50_01.qubo", 0, "bqp50/bqp50-1.sparse", -1),
        ("orlib/bqp50.txt", 2, "bqp50/bqp50-3.sparse", -1),
        ("biqcrunch/bqp100-1.bc", 0, "bqp100/bqp100-1.sparse", 1),
        ("biqcrunch/t2g10_5555.bc", 0, "t2g/t2g10_5555", 1),
    ],
)
def test_one_problem_in_two_formats_has_one_objective(instances, path, index, twin, sign):
    problem, other = read(instances / path, index=index), read(instances / twin)
    x = random_point(problem)
    fixed = np.zeros(other.n - problem.n)  # A BiqCrunch graph has its first vertex fixed.
    y = np.where(np.r_[fixed, x] == 1, 1, other.domain[0])
    assert problem.evaluate(x) == sign * other.evaluate(y) != 0


@pytest.mark.parametrize(
    ("path", "format", "optimum"),
    [
        ("bqpjson/001s.json", None, -6.669),
        ("bqpjson/000b.json", None, -0.7),
        ("qbsolv/smallestTest.qubo", None, -2.5),
        ("qbsolv/001s.qubo", None, -4.4),
        ("mqlib/sampleQUBO.txt", "mqlib_qubo", 6),
    ],
)
def test_the_smallest_instances_have_their_known_optimum(instances, path, format, optimum):
    problem = read(instances / path, format)
    best = max if problem.maximize else min
    assert best(map(problem.evaluate, oracle.cube(problem.n, problem.domain))) == pytest.approx(
        optimum
    )
