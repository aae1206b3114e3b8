"""What a section works with: it names subjects and contenders, and gets checked rows."""

import math
from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import TypeVar

from suite.instances import Entry, Instance, Subject
from suite.judges import Judge, best_known
from suite.options import Options
from suite.rows import Row, append_row
from suite.trial import Clock, Contender, Outcome, Trial, run_trials

T = TypeVar("T")


@dataclass(frozen=True)
class Bench:
    """One section of one run.

    Attributes:
        limit: The seconds for each trial.
        repeat_for: In a full run, a call is made again until this many seconds are spent.
    """

    options: Options
    index: list[Entry]
    run: int
    section: str
    limit: float
    repeat_for: float = 0.4

    def pick(self, *, quick: T, full: T) -> T:
        return quick if self.options.quick else full

    def published(self, *patterns: str) -> list[Instance]:
        """The instances of the index with such a path. A quick run keeps to generated ones."""
        entries = [] if self.options.quick else self.index
        return [entry.load() for entry in entries if entry.matches(patterns)]

    def race(
        self, subject: Subject, contenders: Iterable[Contender], judge: Judge, jobs: int = 1
    ) -> list[Row]:
        """Run the contenders, `jobs` at once, and judge each answer in the light of the others."""
        chosen = [c for c in contenders if c.peer is None or c.peer in self.options.peers]
        outcomes: list[Outcome] = []
        try:
            with closing(run_trials((self._trial(subject, c) for c in chosen), jobs)) as running:
                for outcome in running:
                    outcomes.append(outcome)
        finally:
            rows = [self._judged(outcome, outcomes, judge) for outcome in outcomes]
        return rows

    def sweep(self, subjects: Iterable[Subject], contender: Contender, judge: Judge) -> None:
        """Run one contender on many subjects, --jobs of them at once."""
        trials = (self._trial(subject, contender) for subject in subjects)
        with closing(run_trials(trials, self.options.jobs)) as running:
            for outcome in running:
                self._judged(outcome, [outcome], judge)

    def record(self, row: Row) -> Row:
        append_row(self.options.out, row)
        seconds = "" if math.isnan(row.seconds) else f"{row.seconds:.3g} s"
        line = f"{row.section:8} {row.instance:28} {row.solver:28} {row.status:10} {seconds:10}"
        print(f"{line} {row.note}".rstrip(), flush=True)
        return row

    def _trial(self, subject: Subject, contender: Contender) -> Trial:
        repeat_for = self.pick(quick=0.05, full=self.repeat_for)
        return Trial(subject, contender, Clock(contender.limit or self.limit, repeat_for))

    def _judged(self, outcome: Outcome, rivals: Sequence[Outcome], judge: Judge) -> Row:
        subject, contender, answer = outcome.trial.subject, outcome.trial.contender, outcome.answer
        fault = judge(outcome, rivals) if outcome.status in ("ok", "unfinished") else None
        row = Row(
            run=self.run,
            section=self.section,
            family=subject.family,
            instance=subject.name,
            n=subject.n,
            solver=contender.name,
            status="wrong" if fault else outcome.status,
            seconds=math.nan if fault else outcome.seconds,
            limit=outcome.trial.clock.limit,
            megabytes=outcome.megabytes,
            value=float(answer.value),
            bound=float(answer.bound),
            sdp_bound=float(answer.sdp_bound),
            best_known=best_known(subject, rivals) if isinstance(subject, Instance) else math.nan,
            sdp_value=subject.sdp_value if isinstance(subject, Instance) else math.nan,
            count=math.nan if answer.count is None else answer.count,
            peer=contender.peer or "",
            note=" ".join((fault or answer.note).split()),
        )
        return self.record(row)
