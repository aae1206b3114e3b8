"""A program or a script that was written for version 0.1.0 still runs."""

import json

import pytest

import bqpgap
from bqpgap._cli import main
from released import interface
from released.cases import FOLDER


def stored(name):
    return json.loads((FOLDER / "signatures" / f"{name}.json").read_text())


@pytest.mark.parametrize("module", interface.MODULES)
def test_every_name_signature_and_field_is_kept(module):
    if module == "bqpgap.sampler":
        pytest.importorskip("dimod")
    assert list(interface.breaks(stored(module), interface.describe_module(module))) == []


@pytest.mark.parametrize("command", stored("commands"))
def test_every_flag_is_kept(command):
    old, new = stored("commands")[command], interface.describe_commands()[command]
    assert list(interface.flag_breaks(old, new)) == []


@pytest.mark.parametrize(
    ("later", "kept"),
    [
        (lambda a, b=1, *, c=2: 0, True),
        (lambda a, b=1, d=0, *, e=0, c=2: 0, True),
        (lambda a=0, b=1, c=2: 0, True),
        (lambda a, d=0, b=1, *, c=2: 0, False),
        (lambda a, *, b=1, c=2: 0, False),
        (lambda a, b=1, *, c=3: 0, False),
        (lambda a, b=1, *, c=2, d: 0, False),
        (lambda z, b=1, *, c=2: 0, False),
    ],
)
def test_the_comparison_tells_an_addition_from_a_break(later, kept):
    old, new = (
        {"f": {"parameters": interface.parameters(f)}} for f in (lambda a, b=1, *, c=2: 0, later)
    )
    assert (list(interface.breaks(old, new)) == []) == kept


@pytest.mark.parametrize(
    ("error", "status"),
    [
        (None, 0),
        (ValueError, 2),
        (MemoryError, 2),
        (KeyboardInterrupt, 130),
        (BrokenPipeError, 141),
    ],
)
def test_every_exit_status_is_kept(error, status, monkeypatch, capfd):
    def fail(*_, **__):
        raise error

    if error is not None:
        monkeypatch.setattr(bqpgap, "read", fail)
    monkeypatch.setattr("bqpgap._cli.discard", lambda _: None)
    assert main(["solve", str(FOLDER / "cli" / "graph.rudy")]) == status


@pytest.mark.parametrize(("flag", "status"), [("--version", 0), ("--help", 0), ("--nonesuch", 2)])
def test_the_parser_exits_as_before(flag, status):
    with pytest.raises(SystemExit) as ended:
        main([flag])
    assert ended.value.code == status
