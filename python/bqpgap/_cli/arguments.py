"""The commands and their flags."""

import argparse
from collections.abc import Callable

import bqpgap
from bqpgap._base import checks, runtime
from bqpgap._formats import FORMATS
from bqpgap._paper.geometry import METHODS


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="bqpgap",
        description="Proven bounds and optima for QUBO, Ising and Max-Cut problems.",
        epilog="Exit status: 0 with a result, 2 for bad input, 130 after Ctrl-C, "
        "143 after SIGTERM.",
    )
    top.add_argument("--version", action="version", version=f"bqpgap {bqpgap.__version__}")
    commands = top.add_subparsers(dest="command", required=True)

    bound = commands.add_parser("bound", help="prove a bound quickly, and find a good point")
    _add_input(bound)
    _add_bound_search(bound.add_argument_group("search"))
    _add_output(bound)

    solve = commands.add_parser("solve", help="prove the optimum")
    _add_input(solve)
    _add_exact_search(solve.add_argument_group("search"))
    _add_output(solve)

    commands.add_parser("info", help="show the version, instruction set and SDP solvers")
    return top


def _add_input(command: argparse.ArgumentParser) -> None:
    command.add_argument("files", nargs="+", metavar="FILE", help="a problem; - is standard input")
    group = command.add_argument_group("input")
    add = group.add_argument
    add("--format", metavar="F", choices=list(FORMATS), help="one of %(choices)s")
    add(
        "--index",
        metavar="I",
        type=_integer(0),
        default=0,
        help="which of several problems, from 0",
    )
    add("--solution", metavar="FILE", help="say how far from optimal this point can be at most")
    sense = group.add_mutually_exclusive_group().add_argument
    for verb, maximize in ("maximize", True), ("minimize", False):
        text = f"{verb}, whatever the file or its format says"
        sense(f"--{verb}", dest="maximize", action="store_const", const=maximize, help=text)


def _add_bound_search(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    add("--level", metavar="K", type=_integer(0), help="higher is stronger (default: the nullity)")
    add("--method", metavar="M", choices=list(METHODS), default="auto", help="one of %(choices)s")
    add("--sdp", metavar="NAME", default="native", help="native, or the name of a cvxpy solver")
    _add_limits(group, "10")


def _add_exact_search(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    add("--gap", metavar="G", type=_non_negative, default=0.0, help="stop at this relative gap")
    add("--scheduler", metavar="ADDRESS", help="run on the workers of this Dask scheduler")
    add("--checkpoint", metavar="FILE", help="keep the state here, and go on from it if it exists")
    _add_limits(group, "none, or 10 with --solution")


def _add_limits(group: argparse._ArgumentGroup, seconds: str) -> None:
    add = group.add_argument
    add(
        "--time-limit", metavar="S", type=_non_negative, help=f"seconds a file (default: {seconds})"
    )
    add("--threads", metavar="N", type=_integer(1, runtime.MAX_THREADS), help="default: all cores")


def _add_output(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print one JSON object a line")
    add("--output", metavar="FILE", help="write those lines here, or the point to a .sol file")
    add("--plot", metavar="OUT.png", help="draw the run, as PNG, SVG or PDF")
    add("--no-progress", action="store_true", help="show no progress bar in a terminal")
    add(
        "-v",
        "--verbose",
        action="store_true",
        help="log presolve, the engines and progress to standard error",
    )


def _non_negative(text: str) -> float:
    try:
        return checks.non_negative("it", float(text))
    except ValueError:
        raise argparse.ArgumentTypeError(f"must be a number, 0 or more, not {text!r}") from None


def _integer(lowest: int, highest: float = float("inf")) -> Callable[[str], int]:
    def integer(text: str) -> int:
        number = int(text)
        try:
            return checks.integer("it", number, lowest, highest)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return integer
