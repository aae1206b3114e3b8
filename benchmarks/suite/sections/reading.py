"""Reading LP and OPB files, at two sizes that differ tenfold."""

import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import bqpgap
from suite.bench import Bench
from suite.figures import Figure, number, timed
from suite.instances import Subject
from suite.rows import Row, grouped
from suite.section import Section
from suite.trial import Answer, Clock, Contender, WrongAnswer

VARIABLES = 999
TERMS_IN_A_LINE = 100
TARGET_TERMS = 1_000_000

Integers = NDArray[np.int64]


@dataclass(frozen=True)
class File(Subject):
    """Nine terms in ten are products in the objective, and the others are in linear rows."""

    format: str
    terms: int

    @property
    def n(self) -> int:
        return VARIABLES


def run(bench: Bench) -> None:
    sizes = bench.pick(quick=(2_000, 20_000), full=(TARGET_TERMS, 10 * TARGET_TERMS))
    for format in "lp", "opb":
        for terms in sizes:
            file = File(f"{format}, {terms:,} terms", format, format, terms)
            bench.race(file, [Contender("read", _read)], lambda *_: None)


def _read(file: File, clock: Clock) -> Answer:
    rng = np.random.default_rng(0)
    lines = file.terms // TERMS_IN_A_LINE
    shape, rows = (lines, TERMS_IN_A_LINE), lines // 10
    weights, (i, j) = rng.integers(-99, 100, shape), rng.integers(1, VARIABLES + 1, (2, *shape))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"model.{file.format}"
        with path.open("w") as stream:
            stream.writelines(_text(file.format == "lp", weights, i, j, rows))
        problem = clock(lambda: bqpgap.read(path))
    x = rng.integers(2, size=VARIABLES + 1)
    value = problem.evaluate({f"x{k}": x[k] for k in range(1, VARIABLES + 1)})
    if value != (weights * x[i] * x[j])[rows:].sum():
        raise WrongAnswer("the objective at a random point is not the file's")
    return Answer(value=value, count=file.terms)


def _text(lp: bool, weights: Integers, i: Integers, j: Integers, rows: int) -> Iterator[str]:
    """The first `rows` lines of the arrays make the constraints, and the others the objective."""

    def line(pattern: str, k: int) -> str:
        return " ".join(map(pattern.format, weights[k].tolist(), i[k].tolist(), j[k].tolist()))

    yield "Minimize\n [\n" if lp else f"* #variable= {VARIABLES} #constraint= {rows}\nmin: "
    product = "{:+} x{} * x{}" if lp else "{:+} x{} x{}"
    yield from (line(product, k) + ("\n" if lp else " ") for k in range(rows, len(weights)))
    yield " ]\nSubject To\n" if lp else ";\n"
    yield from (line("{:+} x{}", k) + (" >= 0\n" if lp else " >= 0;\n") for k in range(rows))
    if lp:
        yield "Binaries\n" + "".join(f" x{k}\n" for k in range(1, VARIABLES + 1)) + "End\n"


def figures(rows: Sequence[Row]) -> Iterator[Figure]:
    finished = [row for row in timed(rows, "read") if row.status == "ok"]
    for format, group in grouped(finished, lambda row: row.family).items():
        for row in group:
            measured = f"{number(row.seconds)} s, {row.megabytes:.0f} MB added"
            yield Figure(f"read {row.instance}", measured, "3 s" * (row.count == TARGET_TERMS))
        if len(group) == 2:
            ratio = f"{number(group[1].seconds / group[0].seconds)} times as long"
            yield Figure(f"read {format}: ten times the terms", ratio, "10")


SECTION = Section(name="reading", title="Reading files", limits=(2, 60), run=run, figures=figures)
