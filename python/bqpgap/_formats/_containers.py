"""Compressed files and archives. The size limit holds for what each of them unpacks to."""

import importlib
import io
import os
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from bqpgap._base.errors import SolverUnavailableError
from bqpgap._formats._source import Source, check_size, read_within_limit

COMPRESSIONS = {
    b"\x1f\x8b": ("gzip", ".gz"),
    b"\xfd7zXZ\0": ("lzma", ".xz"),
    **{b"BZh%d1AY&SY" % level: ("bz2", ".bz2") for level in range(1, 10)},
}
"""By its first bytes: the module that opens it, and its suffix."""
ZIP = b"PK\x03\x04"
TAR = slice(257, 263), (b"ustar\0", b"ustar ")
MAX_DEPTH = 3
"""Enough for a compressed archive of a compressed file."""


def unpack(source: Source) -> None:
    """Replace the content and the name with those inside. A sheet of a workbook becomes CSV."""
    for _ in range(MAX_DEPTH + 1):
        if not _unpack_once(source):
            return
    raise ValueError(f"the file is packed more than {MAX_DEPTH} times")


def _unpack_once(source: Source) -> bool:
    stream = io.BytesIO(source.content)
    for magic, (module, suffix) in COMPRESSIONS.items():
        if source.content.startswith(magic):
            with broken("xz" if module == "lzma" else module):
                source.content = read_within_limit(importlib.import_module(module).open(stream))
            source.file_name = source.file_name.removesuffix(suffix)
            return True
    if source.content[TAR[0]] in TAR[1]:
        import tarfile

        with broken("tar"), tarfile.open(fileobj=stream, mode="r:") as tar:
            name = _only([member.name for member in tar if member.isfile()])
            source.content = read_within_limit(tar.extractfile(name))
    elif source.content.startswith(ZIP):
        with broken("zip"), zipfile.ZipFile(stream) as archive:
            check_size(sum(member.file_size for member in archive.infolist()))
            names = archive.namelist()
            if all(name.endswith(".npy") for name in names):
                return False
            if "xl/workbook.xml" in names:
                from bqpgap._formats import _xlsx

                source.content = _xlsx.sheet_as_csv(source, archive)
                return False
            name = _only([name for name in names if not name.endswith("/")])
            with archive.open(name) as member:
                source.content = read_within_limit(member)
    else:
        return False
    source.file_name = os.path.basename(name).lower()
    return True


def _only(names: list[str]) -> str:
    """The one file of an archive, leaving aside the hidden ones that macOS adds."""
    names = [name for name in names if not os.path.basename(name).startswith(".")]
    if len(names) != 1:
        raise ValueError(f"an archive must hold one file, but this holds {names!r:.100}")
    return names[0]


@contextmanager
def broken(what: str) -> Iterator[None]:
    """Another library's reader fails on damaged data in many ways. Each becomes a ValueError."""
    try:
        yield
    except (MemoryError, SolverUnavailableError):
        raise
    except Exception as error:
        if type(error) is ValueError:
            raise
        raise ValueError(f"broken {what} data: {error!s:.200}") from None
