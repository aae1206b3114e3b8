"""The suite's flags."""

import argparse
import sys
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

PEERS = (
    *("sdpa", "scs", "clarabel", "mosek"),
    *("scip", "gurobi", "dimod", "biqbin", "madam"),
    *("sms", "toulbar2", "cpsat", "dwave", "pymaxflow", "mqlib"),
    *("highs", "biqcrunch"),
    *("lp", "qhull", "baseline"),
)

LONGEST_LIMIT = 1e7


@dataclass(frozen=True)
class Options:
    out: Path
    compare: list[Path] | None
    quick: bool
    only: list[str]
    time_limit: float | None
    limits: list[tuple[str, float]]
    jobs: int
    resume: bool
    instances: Path | None
    match: list[str] | None
    peers: list[str]
    biqbin: Path | None
    madam: Path | None
    baseline: Path | None
    data: Path | None
    cases: list[str] | None
    seed: int
    shuffles: int
    sms: Path | None
    mqlib: Path | None
    biqcrunch: Path | None
    peer_python: Path
    peer_memory: int


def parse(argv: Sequence[str] | None, sections: Collection[str]) -> Options:
    parser = argparse.ArgumentParser(description="Time bqpgap and its peers, checking each answer.")
    task = parser.add_mutually_exclusive_group(required=True).add_argument
    task("--out", metavar="DIR", type=Path, help="where results go; a run adds to what is there")
    task("--compare", metavar=("OLD", "NEW"), type=Path, nargs=2, help="list the regressions")
    add = parser.add_argument
    add("--quick", action="store_true", help="small instances and short limits")
    add("--only", metavar="SECTION", nargs="*", choices=list(sections), help="of %(choices)s")
    add("--time-limit", metavar="S", type=float, help="seconds a trial (default: the section's)")
    limit = partial(_section_limit, sections)
    add("--limits", metavar="SECTION=S", type=limit, nargs="+", default=[], help="for one section")
    add("--jobs", metavar="N", type=int, default=1, help="trials at once, where it applies")
    add("--resume", action="store_true", help="skip index instances that --out has done")
    add("--instances", metavar="DIR", type=_existing, help="a folder with an index.csv")
    add("--match", metavar="GLOB", nargs="+", action="extend", help="only these index paths")
    add("--peers", metavar="NAME", nargs="+", choices=["none", *PEERS], help="of %(choices)s")
    add("--biqbin", metavar="PATH", type=_existing, help="a BiqBin binary, with params beside it")
    add("--madam", metavar="PATH", type=_existing, help="a MADAM binary, with params beside it")
    add("--baseline", metavar="DIR", type=_existing, help="has reference.py and searches.py")
    add("--data", metavar="DIR", type=_existing, help="has workloads.py, library and instances")
    add("--cases", metavar="GLOB", nargs="+", action="extend", help="only these of --data")
    add("--seed", metavar="N", type=int, default=1, help="of the workloads and the shuffles")
    add("--shuffles", metavar="N", type=int, default=1, help="copies of each sparse instance")
    add("--sms", metavar="PATH", type=_existing, help="an SMS binary")
    add("--mqlib", metavar="PATH", type=_existing, help="an MQLib binary")
    add("--biqcrunch", metavar="PATH", type=_existing, help="the generic build of BiqCrunch")
    add("--peer-python", metavar="PATH", type=_interpreter, help="has the peers of --data")
    add("--peer-memory", metavar="MB", type=int, default=4096, help="the cap of each of those")
    parser.set_defaults(peer_python=Path(sys.executable))
    parser.set_defaults(only=list(sections), peers=list(PEERS))
    options = Options(**vars(parser.parse_args(argv)))
    for flag, least in ("jobs", 1), ("shuffles", 1), ("peer-memory", 1), ("seed", 0):
        if getattr(options, flag.replace("-", "_")) < least:
            parser.error(f"--{flag} must be {least} or more")
    if options.time_limit is not None and not 0 < options.time_limit < LONGEST_LIMIT:
        parser.error("--time-limit must be a positive number of seconds")
    if options.match and not options.instances:
        parser.error("--match needs --instances")
    if options.cases and not options.data:
        parser.error("--cases needs --data")
    return options


def _section_limit(sections: Collection[str], text: str) -> tuple[str, float]:
    name, _, seconds = text.partition("=")
    if name not in sections:
        raise argparse.ArgumentTypeError(f"there is no section named {name}")
    with suppress(ValueError):
        if 0 < float(seconds) < LONGEST_LIMIT:
            return name, float(seconds)
    raise argparse.ArgumentTypeError(f"{name} needs = and a positive number of seconds")


def _existing(name: str) -> Path:
    if not Path(name).exists():
        raise argparse.ArgumentTypeError(f"{name} does not exist")
    return Path(name).resolve()


def _interpreter(name: str) -> Path:
    """Following the link would leave its virtual environment."""
    _existing(name)
    return Path(name).absolute()
