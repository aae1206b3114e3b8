"""BiqBin and MADAM, which share their command line, their input and their output."""

import re
import subprocess
import tempfile
from functools import partial
from pathlib import Path

from bqpgap import SolverUnavailableError
from suite.forms import Forms
from suite.instances import Instance
from suite.options import Options
from suite.trial import Answer, Clock, Contender


def contenders(options: Options) -> list[Contender]:
    return [
        Contender(name, partial(_solve, name.lower(), binary), peer=name.lower())
        for name, binary in (("BiqBin", options.biqbin), ("MADAM", options.madam))
    ]


def _solve(flag: str, binary: Path | None, instance: Instance, clock: Clock) -> Answer:
    if binary is None:
        raise SolverUnavailableError(f"no binary was given with --{flag}")
    forms = Forms.of(instance.problem)
    if not forms.is_integer:
        raise SolverUnavailableError("it takes only integer weights")
    size, edges = len(forms.weights), forms.edges
    lines = [f"{size} {len(edges)}", *(f"{i + 1} {j + 1} {w:.0f}" for i, j, w in edges)]
    # The program writes files beside its input.
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "graph").write_text("\n".join(lines) + "\n")
        command = [str(binary), "graph", str(binary.with_name("params"))]
        run = partial(subprocess.check_output, command, cwd=folder, text=True, timeout=clock.limit)
        try:
            output = clock(run)
        except subprocess.TimeoutExpired:
            clock.seconds = clock.limit
            return Answer(finished=False)
    found = re.search(r"Maximum value = (\S+)\s+Solution = \(([\d ]*)\)", output)
    if found is None:
        raise RuntimeError("its output has no maximum value")
    chosen = set(map(int, found[2].split()))
    x = forms.point_of_cut([vertex in chosen for vertex in range(1, size + 1)])
    value = forms.objective_of_cut(float(found[1]))
    nodes = re.search(r"Nodes = (\d+)", output)
    return Answer(value, value, x=x, count=int(nodes[1]) if nodes else None)
