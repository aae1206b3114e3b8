"""The file that lets a solve go on where another stopped."""

import logging
import os
import time
from pathlib import Path

from bqpgap._base import files
from bqpgap._core import solver
from bqpgap._model.problem import Problem
from bqpgap._solver.checkpoint_format import Contents, decode, encode

_log = logging.getLogger("bqpgap")

SAVE_SECONDS = 3.0
SAVING_SHARE = 0.03
"""The time between two saves, which grows where they would take more than this share of it."""


class CheckpointFile:
    """Making it reads the file, if there is one. The core keeps `state` up to date."""

    def __init__(self, name: str | os.PathLike[str], problem: Problem) -> None:
        if not isinstance(name, str | os.PathLike):
            raise ValueError(f"checkpoint must be a path, not {type(name).__name__}")
        if not os.fspath(name):
            raise ValueError("checkpoint must be a path, not an empty string")
        self._what = f"checkpoint {os.fspath(name)}"
        self._path = Path(os.path.realpath(name))
        files.check_replaceable(self._what, self._path)
        self._fingerprint, self._n = solver.fingerprint(problem._core), problem.n
        self._due = SAVE_SECONDS
        self.state = solver.Checkpoint()
        if self._path.exists():
            self._load()
        else:
            self._write()

    def observe(self, seconds: float) -> None:
        if seconds < self._due:
            return
        started = time.monotonic()
        self.state.update()
        self.save()
        self._due = seconds + max(SAVE_SECONDS, (time.monotonic() - started) / SAVING_SHARE)

    def save(self) -> None:
        """A full disk must not cost the run, or its result."""
        try:
            self._write()
        except OSError as error:
            _log.warning("%s was not brought up to date: %s", self._what, error.strerror)

    def _write(self) -> None:
        state = self.state
        contents = Contents(self._fingerprint, self._n, state.bound, state.x, state.searches())
        files.replace(self._path, encode(contents))

    def _load(self) -> None:
        if not self._path.is_file():
            raise ValueError(f"{self._what} is not a regular file")
        try:
            with self._path.open("rb") as file:
                contents = decode(file)
        except ValueError as error:
            raise ValueError(f"{self._what} {error}") from None
        if (contents.problem, contents.variables) != (self._fingerprint, self._n):
            difference = (
                "other numbers, another order or another sense"
                if contents.variables == self._n
                else f"{contents.variables} variables, not {self._n}"
            )
            raise ValueError(f"{self._what} belongs to another problem, with {difference}")
        self.state.bound, self.state.x = contents.bound, contents.x
        for search in contents.searches:
            self.state.keep(search)
        _log.info("going on from %s", self._what)
