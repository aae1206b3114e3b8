"""A run of the suite, or a comparison of two."""

import json
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from suite import compare, machine
from suite.bench import Bench
from suite.instances import Entry, read_index
from suite.markdown import table
from suite.options import Options, parse
from suite.peers.cvxpy_sdp import SOLVERS
from suite.report import write_report
from suite.rows import read_rows
from suite.sections import SECTIONS
from suite.trial import preload


def main(argv: Sequence[str] | None = None) -> int:
    """1 for a wrong answer of ours or a regression, 2 for bad input, 130 after Ctrl-C."""
    options = parse(argv, [section.name for section in SECTIONS])
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return _compare(*options.compare) if options.compare else _run(options)
    except KeyboardInterrupt:
        return 130
    except (OSError, ValueError) as error:
        print(f"run.py: {error}", file=sys.stderr)
        return 2


def _run(options: Options) -> int:
    index = _chosen_entries(options)
    options.out.mkdir(parents=True, exist_ok=True)
    read_rows(options.out)  # Refuses the folder now if its results.csv is not ours.
    runs = _add_run(options.out / "runs.json")
    with_cvxpy = "sdp" in options.only and not SOLVERS.keys().isdisjoint(options.peers)
    preload([*(["cvxpy"] if with_cvxpy else []), "suite.warm_up"])
    try:
        for section in SECTIONS:
            if section.name in options.only:
                usual = options.time_limit or section.limits[0 if options.quick else 1]
                limit = dict(options.limits).get(section.name, usual)
                section.run(Bench(options, index, len(runs), section.name, limit))
    finally:
        rows = read_rows(options.out)
        print(f"The report is {write_report(options.out, SECTIONS, rows, runs)}")
    ours = [row for row in rows if row.run == len(runs) and not row.peer]
    return int(any(row.status in ("wrong", "failed") for row in ours))


def _chosen_entries(options: Options) -> list[Entry]:
    if options.instances is None:
        return []
    entries = [e for e in read_index(options.instances) if e.matches(options.match or ["*"])]
    if not entries:
        raise ValueError(f"no path in {options.instances / 'index.csv'} matches")
    return entries


def _add_run(path: Path) -> list[dict[str, str]]:
    runs = [*(json.loads(path.read_text()) if path.exists() else []), machine.describe()]
    path.write_text(json.dumps(runs, indent=2) + "\n")
    return runs


def _compare(old: Path, new: Path) -> int:
    pairs = compare.shared_trials(read_rows(old), read_rows(new))
    if not pairs:
        raise ValueError(f"{old} and {new} have no trial in common")
    found = list(compare.regressions(pairs))
    print(f"{len(found)} of {len(pairs)} trials regressed.")
    if found:
        print(table(("section", "instance", "solver", "regression"), found))
    return int(bool(found))
