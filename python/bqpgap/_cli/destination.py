"""Files that the command line writes: whole or not at all, and never over an input."""

import os
import sys
from collections.abc import Iterable
from pathlib import Path

from bqpgap._base import files


class Destination:
    """A file to write at the end. It is checked at the start, so that no long run is wasted."""

    def __init__(self, flag: str, name: str, taken: Iterable[str]) -> None:
        """`taken` names the files that this one must not be. "-" there is standard input."""
        self._stream = os.path.exists(name) and not os.path.isfile(name)
        self._path = Path(name if self._stream else os.path.realpath(name))
        if name == "-":
            raise ValueError(f"{flag} needs a file; --json prints to standard output")
        if self._path.is_dir():
            raise ValueError(f"{flag} {name} is a folder")
        if not self._stream and any(self._is(other) for other in taken):
            raise ValueError(f"{flag} {name} would overwrite a file that this command uses")
        if not self._stream:
            files.check_replaceable(f"{flag} {name}", self._path)
        elif not os.access(self._path, os.W_OK):
            raise ValueError(f"{flag} {name} is read-only")

    def write(self, content: bytes) -> None:
        """Replace the file in one step. A pipe or a device is written to instead."""
        if self._stream:
            self._path.write_bytes(content)
        else:
            files.replace(self._path, content)

    def _is(self, other: str) -> bool:
        if other != "-" and Path(os.path.realpath(other)) == self._path:
            return True
        try:
            status = os.fstat(sys.stdin.fileno()) if other == "-" else os.stat(other)
            return os.path.samestat(status, self._path.stat())
        except (OSError, ValueError):
            return False
