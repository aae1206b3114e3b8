"""Files as people save them read like clean ones, and broken ones are refused with their cause."""

import bz2
import gzip
import io
import json
import lzma
import pickle
import random
import re
import subprocess
import sys
import tarfile
import zipfile

import numpy as np
import pytest

from bqpgap import read
from sample_files import (
    DIMOD,
    GRAPH,
    GRAPHML,
    MATRIX_MARKET,
    QPLIB,
    SAMPLES,
    SDPA,
    TRIANGLE,
    read_text,
    values,
)


def zipped(*members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members:
            archive.writestr(name, content)
    return stream.getvalue()


def tarred(name, content):
    member = tarfile.TarInfo(name)
    member.size = len(content)
    with tarfile.open(fileobj=(stream := io.BytesIO()), mode="w:gz") as archive:
        archive.addfile(member, io.BytesIO(content))
    return stream.getvalue()


SAVED_AS = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: text.replace(" ", "\t"),
    "padding": lambda text: text.replace("\n", " \n\n  "),
    "gzip": lambda text: gzip.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode(), preset=0),
    "bzip2": lambda text: bz2.compress(text.encode(), 1),
}


def npy(array):
    np.save(stream := io.BytesIO(), array)
    return stream.getvalue()


@pytest.mark.parametrize("way", SAVED_AS)
def test_every_format_reads_the_same_however_it_is_saved(way):
    for format, sample in SAMPLES.items():
        given = format if format == "mqlib_qubo" else None
        problem = read_text(SAVED_AS[way](sample.text), sample.name, given)
        assert problem.labels == sample.labels
        assert values(problem) == values(read_text(sample.text, "data", format))


@pytest.mark.parametrize(
    "text",
    [
        "A small graph\n3 2\n1 2 5\n2 3 -0.25",
        "n m\n3 2\ni j weight\n1 2 5\n2 3 -0.25",
        "% one\n3 2 # two\n// three\n1 2 5 # four, five\n2 3 -0.25",
        "3,2,\n1,2,5\n,,\n2,3,-0.25",
        "3;2\n1;2;5\n2;3;-0,25",
        "sep=;\n3;2\n1;2;5\n2;3;-0,250",
        "3 2\n1 2 5,0\n2 3 -0,25",
        '"3","2"\n"1","2","5"\n"2","3","-0,25"',
        "3 2\n1\u00a02 +5.\n2 3 \u22122.5D-1\n\x1a",
    ],
)
def test_titles_comments_separators_and_spellings_change_nothing(text):
    assert values(read_text(text)) == values(read_text(GRAPH))


def test_a_label_is_one_vertex_however_it_is_encoded():
    rows = ["Zoë B,a\n".encode("cp1252"), "Zoe\u0308 B,b\n".encode(), "Zoë\xa0B,c\n".encode()]
    problem = read_text(b"".join(rows))
    assert problem.labels == ("Zoë B", "a", "b", "c")
    assert "Windows-1252" in problem._origin


def test_a_label_between_tabs_may_hold_a_blank():
    problem = read_text("from\tto\tweight\na\tb\t4.5\nb\tc\t1\na\tNew York\t-3\n")
    assert problem.evaluate({"a": 1, "b": -1, "c": -1, "New York": -1}) == 1.5


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Oslo,a\nOSLO,b", "'Oslo' and 'OSLO' are taken as two vertices"),
        ("Oslo,a\nb,Oslo.", "'Oslo' and 'Oslo.' are taken as two vertices"),
        ("source,target,year\na,b,1999", "the column 'year' is taken as the weight"),
    ],
)
def test_a_doubtful_reading_of_an_edge_list_is_reported(text, note):
    assert note in read_text(text)._origin


def test_a_skipped_title_is_reported():
    assert "line 2 ('Title') is skipped" in read_text("\nTitle\n" + GRAPH)._origin


def test_paths_streams_and_standard_input_read_alike(tmp_path, monkeypatch):
    path = tmp_path / "Q.SPARSE.gz"
    path.write_bytes(gzip.compress(TRIANGLE.encode()))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(path.read_bytes())))
    problems = [read(path), read(str(path))]
    problems += [read(stream, "biqmac_sparse") for stream in ("-", io.StringIO(TRIANGLE))]
    assert [problem.evaluate([1, 1, 0]) for problem in problems] == [13] * 4


def test_the_name_inside_an_archive_tells_the_format():
    content = TRIANGLE.encode()
    packed = {
        "q.sparse.xz": lzma.compress(content),
        "q.sparse.bz2": bz2.compress(content),
        "a.zip": zipped(("in/", ""), ("in/Q.sparse", content), ("__MACOSX/in/._Q.sparse", "x")),
        "b.zip": zipped(("q.sparse.gz", gzip.compress(content))),
        "c.tar.gz": tarred("in/q.sparse", content),
    }
    assert [read_text(packed[name], name).evaluate([1, 1, 0]) for name in packed] == [13] * 5


def test_a_missing_file_is_both_kinds_of_error(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent") as caught:
        read(tmp_path / "absent")
    assert isinstance(caught.value, ValueError)
    with pytest.raises(ValueError, match=tmp_path.name):
        read(tmp_path)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"path": 0}, "path must be"),
        ({"format": "csv"}, "format must be one of rudy"),
        ({"maximize": "no"}, "maximize must be"),
        ({"index": -1}, "index must be"),
        ({"index": 1}, "index must be below 1"),
    ],
)
def test_bad_arguments_are_refused_by_name(options, message):
    with pytest.raises(ValueError, match=message):
        read(**{"path": io.StringIO(GRAPH)} | options)


BROKEN = [
    ("g", "", ": the file is empty"),
    ("g", "# nothing", ": the file holds no data"),
    ("g", "3 3\n1 2 5\n2 3 1\n", ", line 1: 3 entries are promised.*after 2, at line 3"),
    ("g", "3 1\n1 2 5\n\n2 3 1\n", ", line 4: the file goes on"),
    ("g", "3 2\n1 2 5\n# c\n2 4 1\n", ", line 4: index 4 is out of the range"),
    ("g", "3 2\n0 2 5\n2 3 1\n", ", line 2: index 0 is out of the range"),
    ("g", "3 2\n1 2.5 5\n2 3 1\n", ", line 2: index 2.5"),
    ("g", "3 2\n1 2 5\n2 3\n", ", line 3: expected 3 fields"),
    ("g", "3 2\n1 2 5 6\n2 3 1\n", ", line 2: expected 3 fields"),
    ("g", "3 2\n1 2 1_0\n2 3 1\n", ", line 2: '1_0' is not a finite number"),
    ("g", "3 2\n1 2 5\n2 3 nan\n", ", line 3: 'nan' is not a finite number"),
    ("g", "3 2\n1 2 5\n2 3 1e999\n", ", line 3: a coefficient is infinite"),
    ("g", "3 2\n1 2 1,234\n2 3 1\n", ", line 2: '1,234' is ambiguous"),
    ("g", "1;2;1,5\n2;3;1.234\n", ", line 1: '1,5' has a decimal comma"),
    ("g", "1000000000 1\n1 2 5\n", ", line 1: .* more than the limit of 1,000,000"),
    ("g", "3 1000000000000\n1 2 5\n", ", line 1: 1000000000000 entries are promised"),
    ("g.rudy", TRIANGLE, ", line 2: a diagonal entry.*--format"),
    ("my_qubo.txt", GRAPH, ": the name says QUBO.*--format"),
    ("g", "a b 1\nb b 2\n", ", line 2: a diagonal entry.*--format"),
    ("g", "a b\nb c 2\nc d 3\n", ", line 1: expected 3 fields"),
    ("g", "a b x\nb c 2\n", ", line 1: 'x' is not a finite number"),
    ("g", "1 2 x\n3 4 2\n", ", line 1: 'x' is not a finite number"),
    ("g", "0,n/a,0\n5,0,1\n0,-0.25,0\n", ", line 3: '-0.25' is a fraction where a vertex is due"),
    ("g", 'a,b,1\n"c,d,2\ne,f,3\n', ", line 2: expected 3 fields"),
    ("g", "a,b,1\n,c,2\n", ", line 2: a vertex has no label"),
    ("g", "source,target,weight\n", ", line 1: 'weight' is not a finite number"),
    ("g", "1 2 3 4\n5 6 7 8\n", ", line 2: a matrix must be square"),
    ("g", "c x\np cnf 3 2\n1 2 0\n2 3 0\n", ", line 2: the DIMACS cnf format is not supported"),
    ("g", "p edge 3 3\ne 1 2\ne 2 3\n", ", line 1: 3 edges are promised, but 2"),
    ("g", "p edge 3 2\ne 1 2\nx 2 3\n", ", line 3: expected an edge"),
    ("g.metis", "3 2\n2\n1 3\n1\n", ", line 3: an edge is not listed alike"),
    ("g.metis", "3 2\n2\n1 4\n2\n", ", line 3: the neighbour 4"),
    ("g.graph", "3 3\n2\n1 3\n2\n", ", line 1: 3 edges make 6 neighbours, but 4"),
    ("g.gml", "graph [\n node [ id 1 2 ]\n]", ", line 2: expected"),
    ("g", '<!DOCTYPE g [\n<!ENTITY a "b">]><graphml>&a;</graphml>', ", line 2: XML entities"),
    ("g", "<graphml>\n<graph></graphml>", ", line 2: broken XML"),
    ("g", GRAPHML.replace("</graph>", '</graph><graph><node id="4"/></graph>'), ": expected one"),
    ("g", '{"nodes": [], "links": [{"source": 1, "target": 2}]}', ": an edge names 1"),
    ("q.qap", "2\n1 2 3 4\n5 6 7\n", ", line 1: two matrices need 8 numbers, but 7"),
    ("q", "p qubo 0 2 2 2\n0 0 1\n1 1 1\n0 1 -3\n0 1 -3\n", ", line 5: this entry is repeated"),
    ("q.coo", "# offset=1\n# offset=2\n0 1 5\n", ", line 2: a second offset"),
    ("q", "0 0 1\n0 1 2\n", ", line 1: a diagonal entry.*dimod_coo.*ising"),
    ("q", "[[1, 2], [3]]", ": a matrix must be square"),
    ("q", zipped(("a", "1 2"), ("b", "1 2")), ": an archive must hold one file.*'a', 'b'"),
    ("q", zipped(("a", GRAPH))[:-9], ": broken zip"),
    ("q", lzma.compress(GRAPH.encode())[:-9], ": broken xz"),
    ("q", bz2.compress(GRAPH.encode())[:-9], ": broken bz2"),
    ("q", zipped(("a.npy", npy(np.eye(2))), ("b.npy", npy(np.eye(2)))), ": an .npz file must"),
    ("q", zipped(("a.npy", npy(np.array([[print]])))), ": the array must hold real numbers"),
    ("q.sparse", "2 2\n1 2 5\n2 1 5\n", ", line 3: this entry is given in both triangles"),
    ("q", SDPA + "0 1 2 1 5\n", ", line 11: this entry is given in both triangles"),
    ("g", MATRIX_MARKET.replace("3 2 -0.25", "1 2 5"), ", line 3: this entry is given in both"),
    ("q", "a,b,c,d\n1,n/a,0,0\n" + "0,0,0,1\n" * 3, ", line 2: 'n/a' is not a finite number"),
    ("q", "p qubo 0 2 1 0\n0 1 5\n", ", line 1: 1 diagonals are promised, but 0"),
    ("q", "# vartype=INTEGER\n0 1 5\n", ", line 1: the file needs one vartype"),
    ("q", QPLIB.replace("QBN", "QCN"), ", line 2: continuous variables"),
    ("q", QPLIB[: QPLIB.index("0 # constant")], ", line 11: the file ends before"),
    ("q", SDPA.replace("2 1 2 2", "2 1 1 2"), ", line 9: constraints other than"),
    ("q", SDPA.replace("2 1 2 2", "2 1 1 1"), ", line 1: constraints other than"),
    ("q", '{"a": 1,\n"b"}', ", line 2: broken JSON"),
    ("q", '{"a": 1, "a": 2}', ": a JSON object has the same key twice"),
    ("q.json", "[" * 100_000, ": the JSON is nested too deeply"),
    ("q", json.dumps(DIMOD | {"type": "SampleSet"}), ": a 'SampleSet' is not supported"),
    ("q", json.dumps(DIMOD | {"quadratic_head": [0, -1]}), ": quadratic_head holds -1"),
    ("g", "%%MatrixMarket matrix array complex general\n1 1\n1 1", ", line 1: 'complex' is not"),
    ("g", "%%MatrixMarket matrix array real general\n1 1\n1", ": a supposed graph.*--format"),
    ("g", "%%MatrixMarket matrix array real general\n1 2\n1\n1", ", line 2: .* must be square"),
    ("q", npy(np.array([[print]])), ": the array must hold real numbers"),
    ("q", npy(np.eye(2))[:-1], ": the header promises 32 bytes"),
    ("q", npy(np.ones(2)), ": the array must be a matrix"),
    ("q", pickle.dumps([[1]], protocol=4), ": the file is a pickle"),
    ("q", gzip.compress(GRAPH.encode())[:-5], ": broken gzip"),
    ("q", b"1 2\n\0\0\0\x07", ", line 2: a zero byte"),
]


@pytest.mark.parametrize(("name", "content", "message"), BROKEN, ids=[case[2] for case in BROKEN])
def test_a_broken_file_is_refused_with_its_name_line_and_cause(name, content, message):
    with pytest.raises(ValueError, match=f"^{re.escape(name)}{message}"):
        read_text(content, name)


def test_a_large_file_reads_exactly():
    n = 100_000
    edges = "".join(f"{i} {i + 1} {i % 7}\n" for i in range(1, n))
    for text in (f"{n} {n - 1}\n{edges}", edges):
        assert read_text(text).evaluate(np.resize([1, -1], n)) == sum(i % 7 for i in range(n))


CAPPED = """
import pathlib, resource, sys
from bqpgap import read
in_use = int(pathlib.Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + 400 * 2**20,) * 2)
for path in sys.argv[1:]:
    try:
        read(path)
    except ValueError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="caps the address space as Linux does")
def test_files_past_a_limit_are_refused_in_little_memory(tmp_path):
    huge = b"1000000000"
    files = {
        "bomb.gz": gzip.compress(bytes(2**22)) * 1000,
        "bomb.xz": lzma.compress(bytes(2**22), preset=0) * 1000,
        "bomb.bz2": bz2.compress(bytes(2**22)) * 1000,
        "g.col": b"p edge %s 0" % huge,
        "g.metis": huge + b" 0",
        "q.qap": b"100000",
        "m.opb": b"* #variable= %s\nmin: 1 x1;" % huge,
        "lines.gz": gzip.compress(b"1 2\n" * 2**20) * 11,
        "line.gz": gzip.compress(b"11 " * 2**20) * 20,
        "g.rudy": huge + b" 0",
        "q.qubo": b"p qubo 0 %s 0 0" % huge,
        "q.qplib": b"name\nQBL\nminimize\n1000000\n1000000000\n",
        "q.bc": b"1\n0\n1\n" + huge,
        "g.mtx": b"%%MatrixMarket matrix array real general\n100000 100000\n",
        "q.npy": npy(np.eye(2)).replace(b"(2, 2), }" + b" " * 10, b"(100000, 100000), }"),
    }
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    command = [sys.executable, "-c", CAPPED, *(tmp_path / name for name in files)]
    errors = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    assert [bool(re.search(r"the limit of \d", error)) for error in errors] == [True] * len(files)


PIECES = (
    b'0|1|-1|7|1e9|1e400|1e-320|99999999999999999999|nan|1,5|x|"|#|{|}|[|]|,|;|=|null|true|"a"|[]'
    b"|{}|\xff|\0|\n| |\t|+|-|*|^|~|<=|inf|"
).split(b"|")


def mutate(content, rng):
    tokens = re.split(rb"([\s,:]+)", content)
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(tokens) + 1)
        tokens[start : start + rng.choice([0, 1, 1, 1, 2, 6, 99])] = [rng.choice(PIECES + tokens)]
    return b"".join(tokens)


@pytest.mark.filterwarnings("error", "ignore::bqpgap.RoundingWarning")
@pytest.mark.parametrize("format", [*SAMPLES, "npy"])
def test_a_mutated_file_gives_a_problem_or_a_value_error_that_names_it(format):
    rng = random.Random(format)
    content = npy(np.eye(2)) if format == "npy" else SAMPLES[format].text.encode()
    refusals = []
    for _ in range(200):
        given = rng.choice([None, rng.choice(list(SAMPLES)), format.replace("npy", "dense")])
        try:
            problem = read_text(mutate(content, rng), "mutant", given)
        except ValueError as error:
            refusals.append(str(error))
        else:
            assert np.isfinite(problem.evaluate(np.ones(problem.n)))
    assert 0 < len(refusals) < 200
    assert all(message.startswith("mutant") for message in refusals)
