"""How the files here were made, with that release installed: `python -m released.store` in tests/.

The tests also call `objects` with today's code, to see what its pickles name.
"""

import dataclasses
import json
import pickle
import subprocess
import sys
import warnings

import numpy as np

import bqpgap
from released import interface
from released.cases import CASES, FIXED, FOLDER, LINEAR, SEARCHED, WHOLE, hard_graph

COMMANDS = {
    "solve.json": "solve graph.rudy --output solve.json",
    "bound.json": "bound graph.rudy --output bound.json",
    "assessed.json": "solve graph.rudy --solution bound.json --json",
}


def objects():
    """Everything that is stored as a pickle, by name."""
    problems = {name: case.make() for name, case in CASES.items()}
    found = {f"problem-{name}": problem for name, problem in problems.items()}
    for name in SEARCHED:
        problem = problems[name]
        bounder = bqpgap.Bounder(problem, "search", budget=0.5)
        found[f"bounder-{name}"] = bounder
        found[f"node-{name}"] = bqpgap.Bounder(problem, "sdp").bound(FIXED)
        found[f"solved_node-{name}"] = bounder.bound(FIXED)
        found[f"solve-{name}"] = bqpgap.solve(problem)
        found[f"bound-{name}"] = bqpgap.bound(problem)
    cut, best = problems["maxcut"], found["solve-maxcut"]
    common = {field.name: getattr(best, field.name) for field in dataclasses.fields(bqpgap.Result)}
    return found | {
        "result": bqpgap.Result(**common),
        "infeasible": bqpgap.solve(cut.subject_to([[1] * cut.n], [0])),
        "assessment": bqpgap.assess(cut, [1] * cut.n),
        "certificate": bqpgap.certify(bqpgap.Problem.from_maxcut([(0, 1), (1, 2)]), [1, -1, 1]),
        "solutions": bqpgap.solutions(cut, within=6),
        "solutions_truncated": _truncated(cut),
        "spectral_bounds": bqpgap.spectral_bounds(cut),
        "distance": bqpgap.distance(WHOLE[:, :2], LINEAR / 4),
        "low_rank_maximum": bqpgap.maximize_low_rank(WHOLE[:, :2], LINEAR),
        "kkt_residuals": found["bound-maxcut"].kkt_residuals(),
        "statuses": list(bqpgap.Status),
        "interrupted": bqpgap.Interrupted(best),
        "solver_unavailable": bqpgap.SolverUnavailableError("no licence"),
        "truncated_warning": bqpgap.TruncatedWarning("too many"),
        "missing_file": _raised(bqpgap.read, "no such file"),
        "unreadable_file": _raised(bqpgap.read, "."),
        "too_many_cells": _raised(bqpgap.cells, np.eye(60)),
    }


def _truncated(problem):
    with warnings.catch_warnings(action="ignore"):
        return bqpgap.solutions(problem, within=6, limit=3)


def _raised(function, argument):
    try:
        function(argument)
    except ValueError as error:
        return error
    raise AssertionError(f"{function.__name__} accepted {argument}")


def plain_fields(value):
    """The public fields of a result as JSON holds them."""
    if dataclasses.is_dataclass(value):
        names = (field.name for field in dataclasses.fields(value))
        return {name: plain_fields(getattr(value, name)) for name in names if name[0] != "_"}
    return json.loads(json.dumps(value, default=lambda array: array.tolist()))


def _write_json(name, entries):
    lines = ",\n".join(f"{json.dumps(key)}: {json.dumps(item)}" for key, item in entries.items())
    (FOLDER / name).write_text(f"{{\n{lines}\n}}\n")


def main():
    found = objects()
    found["node-hard_graph"] = bqpgap.Bounder(hard_graph(), budget=0.01).bound(FIXED)
    for name, value in found.items():
        (FOLDER / "pickles" / f"{name}.pickle").write_bytes(pickle.dumps(value))
    for name in SEARCHED:
        (FOLDER / "states" / f"{name}.bin").write_bytes(found[f"node-{name}"]._state.save())
    results = {
        name: plain_fields(value)
        for name, value in found.items()
        if dataclasses.is_dataclass(value) and not name.startswith("problem")
    }
    _write_json("fields.json", results)
    for module in interface.MODULES:
        _write_json(f"signatures/{module}.json", interface.describe_module(module))
    _write_json("signatures/commands.json", interface.describe_commands())
    for name, line in COMMANDS.items():
        command = [sys.executable, "-m", "bqpgap", *line.split()]
        printed = subprocess.check_output(command, cwd=FOLDER / "cli")
        if "--json" in line:
            (FOLDER / "cli" / name).write_bytes(printed)


if __name__ == "__main__":
    main()
