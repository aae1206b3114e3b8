"""`bqpgap bound` and `bqpgap solve`, file by file."""

import sys
from argparse import Namespace
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import bqpgap
from bqpgap._base import runtime
from bqpgap._base.errors import Interrupted, SolverFailedError, require
from bqpgap._base.types import Signs
from bqpgap._cli.console import complain, solvers_hushed, warnings_as_lines
from bqpgap._cli.destination import Destination
from bqpgap._cli.picture import Picture
from bqpgap._cli.record import json_line
from bqpgap._cli.solution import is_sol, read_solution, sol_text
from bqpgap._formats._source import name_of
from bqpgap._model.problem import Problem
from bqpgap._paper.bound import bound
from bqpgap._results.figures import plain
from bqpgap._results.report import result_rows, text_table
from bqpgap._results.result import Result
from bqpgap._solver import assess
from bqpgap._solver.solve import solve

CONNECT_SECONDS = 10


class Batch:
    """One run of the command. Making it checks what can be checked before any work is done."""

    def __init__(self, options: Namespace) -> None:
        self._options = options
        self._isa = runtime.instruction_set().name
        self._threads = runtime.thread_count(options.threads)
        inputs = [*options.files, *([] if options.solution is None else [options.solution])]
        if inputs.count("-") > 1:
            raise ValueError("standard input can be read only once")
        if options.solution is not None and len(options.files) > 1:
            raise ValueError("--solution goes with one FILE")
        self._writes_point = is_sol(options.output or "")
        if self._writes_point and len(options.files) > 1:
            raise ValueError("--output with a .sol name goes with one FILE")
        self._checkpoint = getattr(options, "checkpoint", None)
        if self._checkpoint is not None:
            if len(options.files) > 1:
                raise ValueError("--checkpoint goes with one FILE")
            Destination("--checkpoint", self._checkpoint, inputs)
            inputs.append(self._checkpoint)
        self._output: Destination | None = None
        self._picture: Picture | None = None
        if options.output is not None:
            self._output = Destination("--output", options.output, inputs)
            inputs.append(options.output)
        if options.plot is not None:
            self._picture = Picture(options.plot, inputs)
        self._written: list[str] = []
        self._results: list[tuple[str, Result]] = []

    def run(self) -> bool:
        """True if every file gave a result. However the run ends, the results so far are saved."""
        try:
            with self._cluster() as client:
                for name in self._options.files:
                    try:
                        with warnings_as_lines(about=name_of(name)):
                            self._run_file(name, client)
                    except (ValueError, MemoryError, SolverFailedError) as error:
                        complain(error, about=name_of(name))
        finally:
            try:
                self._save()
            except KeyboardInterrupt:
                # A signal that lands just here should lose no more than one a moment earlier.
                self._save()
                raise
        return len(self._results) == len(self._options.files)

    def _run_file(self, name: str, client: Any) -> None:
        options = self._options
        problem = bqpgap.read(name, options.format, maximize=options.maximize, index=options.index)
        point = None if options.solution is None else read_solution(options.solution, problem)
        try:
            result = self._search(problem, point, client)
        except Interrupted as interrupt:
            if isinstance(interrupt.result, Result):
                self._report(name, problem, point, interrupt.result)
            raise
        self._report(name, problem, point, result)

    def _search(self, problem: Problem, point: Signs | None, client: Any) -> Result:
        options = self._options
        progress = sys.stderr.isatty() and not (options.no_progress or options.verbose)
        shared: dict[str, Any] = {"threads": options.threads, "progress": progress}
        if options.time_limit is not None:
            shared["time_limit"] = options.time_limit
        elif point is not None:
            shared["time_limit"] = assess.TIME_LIMIT
        if options.command == "solve":
            return solve(
                problem,
                gap=options.gap,
                x0=point,
                client=client,
                checkpoint=self._checkpoint,
                **shared,
            )
        with solvers_hushed(shown=options.verbose):
            return bound(
                problem, level=options.level, method=options.method, sdp=options.sdp, **shared
            )

    def _report(self, name: str, problem: Problem, point: Signs | None, result: Result) -> None:
        assessment = None if point is None else assess.assessment_by(result, problem, point)
        context = {"read_as": problem._origin, "isa": self._isa, "threads": self._threads}
        if self._options.json or self._output is not None:
            line = json_line(result, assessment, file=name, **context)
            self._written.append(sol_text(result, problem) if self._writes_point else f"{line}\n")
        self._results.append((name, result))
        if self._options.json:
            print(line, flush=True)
            return
        rows = result_rows(result) if assessment is None else assess.assessment_rows(assessment)
        rows.append(("machine", f"instruction set {self._isa}, threads {self._threads}"))
        spacer = "\n" if len(self._results) > 1 else ""
        heading = plain(f"{name_of(name)}: {problem._origin}")
        print(f"{spacer}{heading}\n{text_table(rows)}", flush=True)

    def _cluster(self) -> AbstractContextManager[Any]:
        address = getattr(self._options, "scheduler", None)
        if address is None:
            return nullcontext()
        distributed = require("distributed", "--scheduler")
        try:
            client: AbstractContextManager[Any] = distributed.Client(
                address, timeout=CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise ValueError(f"--scheduler {address}: cannot connect: {error}") from None
        return client

    def _save(self) -> None:
        if self._output is not None and self._results:
            self._output.write("".join(self._written).encode())
            self._output = None
        if self._picture is not None and self._results:
            self._picture.write(self._results)
