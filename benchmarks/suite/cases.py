"""What the sections that read the folder of --data have in common."""

import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from types import ModuleType
from typing import Any

from suite.bench import Bench
from suite.instances import Instance
from suite.rows import Row


@dataclass(frozen=True)
class Case:
    name: str
    limit: float
    load: Callable[[], Instance]


def chosen(
    bench: Bench,
    usual: Sequence[str],
    read: Callable[[Path, int], Iterable[Case]],
    other_names: Sequence[str] = (),
) -> list[Case]:
    """Those that --cases names, or else the usual ones. `read` takes the folder and the seed."""
    options = bench.options
    if options.data is None:
        note = "no folder was given with --data"
        where = bench.run, bench.section, "", "the usual instances", 0
        bench.record(Row(*where, "solve", "skipped", note=note))
        return []
    cases = list(read(options.data, options.seed))
    for pattern in options.cases or ():
        if not any(is_named(name, [pattern]) for name in (*other_names, *(c.name for c in cases))):
            raise ValueError(f"no case is named {pattern}")
    return [case for case in cases if is_named(case.name, options.cases or usual)]


def is_named(name: str, patterns: Sequence[str]) -> bool:
    """A workload's name ends in a dot and its seed, which a pattern may leave out."""
    return any(fnmatchcase(name, p) or fnmatchcase(name, f"{p}.*") for p in patterns)


def import_workloads(folder: Path) -> Any:
    """It leaves no compiled copy in a folder that is not ours."""
    path = folder / "workloads.py"
    module = sys.modules[path.stem] = ModuleType(path.stem)
    exec(compile(path.read_bytes(), path, "exec"), vars(module))
    return module
