"""The command line, in this process where that is possible."""

import json
import os
import signal
import stat
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import bqpgap
from bqpgap._cli import main
from bqpgap._results import progress
from oracle import petersen

COMMAND = [sys.executable, "-m", "bqpgap"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="it needs POSIX signals and files")


def write_graph(name, edges):
    n = max(map(max, edges)) + 1
    lines = [f"{n} {len(edges)}", *(f"{i + 1} {j + 1} 1" for i, j in edges)]
    Path(name).write_text("\n".join(lines) + "\n")


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    """`petersen` has the maximum cut 12, and `hard` takes far longer to solve than any test."""
    monkeypatch.chdir(tmp_path)
    write_graph("petersen", petersen())
    coins = np.random.default_rng(0).random((200, 200)) < 0.5
    write_graph("hard", np.argwhere(np.triu(coins, 1)).tolist())
    Path("broken").write_text("3 2\n1 2 5\n2 9 1\n")


@pytest.fixture
def run(capsys):
    def run(line):
        try:
            status = main(line.split(" "))
        except SystemExit as refusal:
            status = refusal.code
        return status, *capsys.readouterr()

    return run


def records(text):
    """The JSON lines, which must hold no NaN or Infinity."""
    return [json.loads(line, parse_constant=pytest.fail) for line in text.splitlines()]


def test_the_report_opens_with_how_the_file_was_read(run):
    status, out, err = run("bound petersen")
    assert (status, err) == (0, "")
    assert out.startswith("petersen: read as rudy: Max-Cut")
    assert "12.5" in out


def test_a_published_instance_gets_its_published_bounds(run, instances, monkeypatch):
    monkeypatch.chdir(instances)
    out = run("bound g05_100/g05_100.0")[1]
    assert "1463.5157" in out
    assert "1462.4416" in out


def test_json_has_the_fields_of_the_result(run):
    (record,) = records(run("bound petersen --json --threads 1")[1])
    assert (record["format_version"], record["nullity"], record["value"]) == (1, 4, 12)
    assert [record["sdp_bound"], record["bound"]] == pytest.approx([12.5, 12.2], abs=1e-4)
    assert sum(record["x"][i] != record["x"][j] for i, j in petersen()) == 12
    assert record["assignment"] == dict(zip(map(str, range(1, 11)), record["x"], strict=True))


@pytest.mark.parametrize(
    ("flags", "field", "expected"),
    [
        ("solve petersen", "status", "optimal"),
        ("solve petersen --minimize", "value", 0),
        ("solve hard --gap 0.5", "status", "bounded"),
        ("solve hard --time-limit 0", "status", "time_limit"),
        ("bound petersen --level 6 --method exclude", "level", 6),
        ("solve petersen --format mqlib_qubo", "value", 30),
    ],
)
def test_each_flag_reaches_the_search(run, flags, field, expected):
    assert records(run(f"{flags} --json")[1])[0][field] == expected


@pytest.mark.parametrize("command", ["bound", "solve"])
def test_an_infeasible_problem_is_a_result_in_strict_json(run, monkeypatch, command):
    problem = bqpgap.Problem(np.eye(2)).subject_to([[1, 1]], [5])
    monkeypatch.setattr(bqpgap, "read", lambda *_, **__: problem, raising=False)
    status, out, _ = run(f"{command} petersen --json")
    (record,) = records(out)
    assert (status, record["status"], record["x"], record["gap"]) == (0, "infeasible", None, None)


def test_a_bad_file_does_not_stop_the_others(run):
    status, out, err = run("bound broken missing petersen --json --output out.json")
    assert status == 2
    assert [record["file"] for record in records(out)] == ["petersen"]
    assert Path("out.json").read_text() == out
    first, second = err.splitlines()
    assert "broken, line 3" in first
    assert "missing" in second


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("bound petersen --time-limit nan", "--time-limit"),
        ("bound petersen --threads 0", "--threads"),
        ("bound petersen --level 10", "level"),
        ("bound petersen --sdp nonesuch", "nonesuch"),
        ("bound petersen --maximize --minimize", "not allowed"),
        ("bound - -", "only once"),
        ("bound .", "directory"),
        ("bound petersen --output ./petersen", "overwrite"),
        ("bound petersen --output nowhere/out.json", "nowhere"),
        ("bound petersen --output .", "folder"),
        ("bound petersen --output a.png --plot a.png", "overwrite"),
        ("bound petersen --plot a.txt", ".png"),
        ("solve petersen hard --solution x", "one FILE"),
        ("solve petersen --solution missing", "--solution missing"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(run, flags, cause):
    status, out, err = run(flags)
    assert (status, out) == (2, "")
    assert cause in err


@posix_only
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_the_output_never_replaces_an_input_under_another_name(run, link):
    before = Path("petersen").read_text()
    link("petersen", "alias")
    assert run("bound petersen --output alias")[0] == 2
    assert Path("petersen").read_text() == before


def test_a_failed_write_leaves_the_old_output_and_no_draft(run, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    Path("out.json").write_text("old")
    before = set(os.listdir())
    monkeypatch.setattr(os, "fsync", full_disk)
    status, _, err = run("bound petersen --output out.json")
    assert (status, Path("out.json").read_text(), set(os.listdir())) == (2, "old", before)
    assert "out.json: No space" in err


@posix_only
def test_the_output_keeps_its_permissions_and_a_pipe_stays_a_pipe(run):
    Path("private").touch(0o600)
    run("bound petersen --output private")
    assert stat.S_IMODE(os.stat("private").st_mode) == 0o600
    os.mkfifo("pipe")
    with open(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)) as pipe:
        run("bound petersen --output pipe")
        assert records(pipe.read())[0]["value"] == 12


@posix_only
def test_names_and_labels_stay_plain_text_everywhere(run):
    pytest.importorskip("matplotlib")
    name = "$\\nonsense$\x1b[31m"
    Path(name).write_text("a\x1b[2J b\n")
    status, out, err = run(f"bound {name} petersen gone\x1b[0m --plot out.svg --output out.json")
    written = Path("out.svg").read_text() + Path("out.json").read_text()
    assert status == 2
    assert "\x1b" not in out + err + written
    assert "$\\nonsense$" in written
    assert records(Path("out.json").read_text())[0]["labels"] == ["a\x1b[2J", "b"]


@pytest.mark.parametrize(
    "text",
    [
        "1 -1 -1 -1 -1 -1 -1 -1 -1 -1",
        "# sides\r\n" + "1\r\n" + "0\r\n" * 9,
        "[1,0,0,0,0,0,0,0,0,0]",
        "1000000000\n",
        "".join(f"{label} = {int(label == 1)}\n" for label in range(10, 0, -1)),
        json.dumps({label: 1 if label == 1 else -1 for label in range(1, 11)}),
    ],
)
def test_a_solution_is_read_as_people_write_it(run, text):
    Path("x").write_text(text)
    verdict = records(run("solve petersen --solution x --json")[1])[0]["solution"]
    assert (verdict["value"], verdict["improvement"], verdict["optimal"]) == (3, 9, False)
    assert verdict["gap"] == pytest.approx(9)


def test_the_output_of_one_run_is_a_solution_for_the_next(run):
    run("solve petersen --output best.json")
    assert "12: proven optimal" in run("solve petersen --solution best.json")[1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 1", "10 entries"),
        ("1 0 -1 1 1 1 1 1 1 1", "only -1 and 1"),
        ("one", "not a number"),
        ('{"1": 1}', "variable '2'"),
        ('{"11": 1}', "variable '11'"),
        ("".join(f"{max(label, 2)} 1\n" for label in range(1, 11)), "variable '1'"),
    ],
)
def test_a_broken_solution_is_refused(run, text, cause):
    Path("x").write_text(text)
    status, _, err = run("bound petersen --solution x")
    assert status == 2
    assert cause in err


@pytest.mark.parametrize(
    ("terminal", "flag", "shown"),
    [(True, "", True), (True, " --no-progress", False), (False, "", False)],
)
def test_the_bar_shows_in_a_terminal_and_never_in_a_pipe(run, monkeypatch, terminal, flag, shown):
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    assert ("gap" in run(f"solve hard --time-limit 0.3 --threads 1{flag}")[2]) == shown


def test_info_names_the_instruction_set_and_the_solvers(run, isa):
    status, out, _ = run("info")
    assert status == 0
    for expected in bqpgap.__version__, isa, "native", "scs":
        assert expected in out


def test_what_a_solver_prints_from_c_stays_out_of_the_json(capfd, monkeypatch):
    def noisy(*arguments, **settings):
        os.write(1, b"Strange behavior\n")
        return bqpgap.bound(*arguments, **settings)

    monkeypatch.setattr("bqpgap._cli.batch.bound", noisy)
    main(["bound", "petersen", "--json"])
    assert records(capfd.readouterr().out)[0]["value"] == 12


@posix_only
def test_ctrl_c_prints_and_saves_the_best_result_so_far():
    # The command gets Ctrl-C from its own progress bar, and so surely in the middle of the search.
    script = (
        "import os, signal, sys; from bqpgap import _cli; from bqpgap._results import progress;"
        "signal.signal(signal.SIGINT, signal.default_int_handler);"
        "sys.stderr.isatty = lambda: True;"
        f"progress.ProgressBar.show = lambda *_: os.kill(os.getpid(), {signal.SIGINT:d});"
        "sys.exit(_cli.main('solve hard petersen --json --output out.json'.split()))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=60
    )
    assert (done.returncode, done.stderr) == (130, "bqpgap: interrupted\n")
    (record,) = records(done.stdout)
    assert record["status"] == "interrupted"
    assert record["value"] <= record["bound"]
    assert Path("out.json").read_text() == done.stdout


@posix_only
def test_a_closed_pipe_ends_the_command_quietly_and_standard_input_is_read():
    reader, writer = os.pipe()
    os.close(reader)
    command = [*COMMAND, "bound", "-", "--output", "out.json"]
    with open("petersen") as source, open(writer) as closed:
        done = subprocess.run(command, stdin=source, stdout=closed, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (141, b"")
    assert records(Path("out.json").read_text())[0]["value"] == 12


def test_a_scheduler_that_cannot_be_reached_is_bad_input(run, monkeypatch):
    def refuse(address, **_):
        raise OSError("timed out")

    monkeypatch.setattr(pytest.importorskip("distributed"), "Client", refuse)
    status, _, err = run("solve petersen --scheduler cluster")
    assert (status, err) == (2, "bqpgap: --scheduler cluster: cannot connect: timed out\n")


def test_the_scheduler_flag_runs_the_search_on_its_workers(run):
    distributed = pytest.importorskip("distributed")
    settings = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None}
    coins = np.random.default_rng(0).random((100, 100)) < 0.5
    write_graph("medium", np.argwhere(np.triu(coins, 1)).tolist())
    line = "solve medium --threads 1 --json"
    with distributed.LocalCluster(n_workers=1, processes=False, protocol="tcp", **settings) as own:
        status, out, _ = run(f"{line} --scheduler {own.scheduler_address}")
        assert own.scheduler.n_tasks > 0
    (record,), (alone,) = records(out), records(run(line)[1])
    assert (status, record["status"], record["value"]) == (0, "optimal", alone["value"])
