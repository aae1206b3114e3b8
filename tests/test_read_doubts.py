"""What a file states is applied, and where it can be two things the warning names both."""

import subprocess
import sys

import pytest

import bqpgap
from sample_files import GRAPH, TERMS, TRIANGLE, doubts, read_text, stream_of, values

FRAME = "0,1,2\n0,1,2\n1,2,3\n2,3,4\n3,0,5\n0,2,1\n"
RING = "6 6\n2 6\n1 3\n2 4\n3 5\n4 6\n5 1\n"


@pytest.mark.parametrize(
    ("text", "best", "formats"),
    [
        (FRAME, 14, {"edge_table": 14, "edge_list": 16}),
        ("0,1,2\n1,2,3\n2,3,4\n3,0,5\n", 14, {"edge_table": 12, "edge_list": 14}),
        (RING, 6, {"metis": 6, "rudy": 4}),
        ("4 2\n1 2\n2 3\n", 2, {"edge_list": 3}),
        ("0 2 1\n2 0 3\n1 3 0\n", 5, {"dense_maxcut": 5, "dense_qubo": 12}),
    ],
)
def test_a_warning_names_the_formats_that_fit_and_each_decides(text, best, formats):
    assert max(values(read_text(text))) == best
    for format, its_best in formats.items():
        assert format in doubts(text)
        assert max(values(read_text(text, "data", format))) == its_best
        assert doubts(text, "data", format) == ""


def test_the_warning_names_the_file_and_points_at_the_caller():
    with pytest.warns(bqpgap.AmbiguousInputWarning, match="^edges.csv: ") as caught:
        bqpgap.read(stream_of(FRAME, "edges.csv"))
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("name", "text", "doubt"),
    [
        ("g", "a b\nb a\n", "both directions"),
        ("g", "source,target,km,year\na,b,1,2\n", "not read: ['km', 'year']"),
        ("g", "a b {'length': 2}\n", "['length'] but no 'weight', so every weight"),
        ("g", "a b {'Weight': 2}\n", "'Weight' is taken as the weight"),
        ("q.coo", TERMS, "--format ising"),
        ("q.coo", "# vartype=SPIN\n# add the offset 3 later\n" + TERMS, "offset at line 2"),
        ("g", "p edge 2 2\ne 1 2\ne 2 1\n", "counts once"),
    ],
)
def test_an_assumption_that_changes_the_problem_is_a_warning(name, text, doubt):
    assert doubt in doubts(text, name)


@pytest.mark.parametrize("text", [GRAPH, "a b 1\nb c 2\n", "Title\nfrom;to;weight\na;b;1,5\n"])
def test_an_ordinary_graph_gives_no_warning(text):
    assert doubts(text) == ""


@pytest.mark.parametrize(
    ("name", "comment", "text"),
    [
        ("q.qs", "# ObjectiveOffset 10", TRIANGLE),
        ("q.coo", "# offset=10", TERMS),
        ("q.coo", "# vartype=BINARY, offset: 1e1", TERMS),
        ("q.qubo", "c offset : 10.0", "p qubo 0 3 2 2\n" + TERMS),
        ("g.rudy", "% Constant 10", GRAPH),
    ],
)
def test_a_stated_offset_is_added(name, comment, text):
    plain = values(read_text(text, name))
    assert values(read_text(f"{comment}\n{text}", name)) == [value + 10 for value in plain]


@pytest.mark.parametrize("comment", ["# sense: max", "# ObjectiveSense Maximize", "# maximise"])
def test_a_stated_sense_is_applied_unless_the_caller_overrides_it(comment):
    assert read_text(f"{comment}\n{TRIANGLE}", "q.qs").maximize
    assert not read_text(f"{comment}\n{TRIANGLE}", "q.qs", maximize=False).maximize


def test_the_source_that_zimpl_quotes_does_not_state_the_sense():
    assert not read_text(f"# maximize obj: x[1];\n{TRIANGLE}", "q.qs").maximize


@pytest.mark.parametrize("trailer", ["16 -1.0 0.1 -0.3 0.3 0\n0 0\n", "seed: 7\nenergy -12.5\n"])
@pytest.mark.parametrize(("format", "text"), [(None, GRAPH), ("ising", TRIANGLE), ("ising", TERMS)])
def test_metadata_after_the_entries_is_left_out_with_a_warning(format, text, trailer):
    plain = values(read_text(text, "data", format))
    assert values(read_text(text + trailer, "data", format)) == plain
    assert "taken as metadata" in doubts(text + trailer, "data", format)


def test_a_vartype_at_the_end_of_a_long_file_counts():
    assert read_text("0 1 2\n" * 20_000 + "# vartype=SPIN\n").kind == "ising"


def test_a_blank_line_of_a_metis_file_is_a_vertex():
    problem = read_text("% sizes\n4 1 0\n\n4\n% none\n\n2\n", "g.graph")
    assert [problem.evaluate(x) for x in ([1, 1, 1, -1], [1, 1, -1, 1])] == [1, 0]


def test_importing_the_package_imports_no_reader_and_no_library_of_one():
    late = "networkx", "openpyxl", "dimod", "bqpgap._formats._detect", "bqpgap._formats._algebraic"
    script = f"import sys, bqpgap; print([name for name in {late} if name in sys.modules])"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


def test_a_missing_library_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "networkx", None)
    with pytest.raises(bqpgap.SolverUnavailableError, match="pip install networkx"):
        read_text("graph [\n]", "g.gml")
