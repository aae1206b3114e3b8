"""From a path or a stream to bytes, and from bytes to text."""

import codecs
import functools
import io
import os
import sys
import unicodedata
from dataclasses import dataclass, field
from typing import IO, Any

from bqpgap._formats._limits import MAX_BYTES
from bqpgap._formats._lines import Lines
from bqpgap._formats._notes import Notes

PathOrStream = str | os.PathLike[str] | IO[bytes] | IO[str]

CHUNK_BYTES = 2**22

BYTE_ORDER_MARKS = {  # The UTF-32 marks come first, since one begins with a UTF-16 mark.
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}

STRAY_BYTES = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}
"""A character of its own for each escaped byte, so labels stay distinct in whatever code page."""

UNREAD = {
    **{b"\x80%c\x95" % protocol: "a pickle, and loading one could run code" for protocol in (4, 5)},
    b"PK\x03\x04": "an .npz archive, which is read as a matrix only",
    b"\xd0\xcf\x11\xe0": "an old Excel workbook; save it as .xlsx or CSV",
    b"\x28\xb5\x2f\xfd": "packed with zstd; unpack it, or use gzip, xz, bzip2 or zip",
    b"7z\xbc\xaf": "packed with 7-Zip; unpack it, or use gzip, xz, bzip2 or zip",
}
"""What a file that was to be text is, by its first bytes."""


class UnreadableFileError(OSError, ValueError):
    """The system cannot open or read the file."""


class MissingFileError(UnreadableFileError, FileNotFoundError):
    """There is no such file."""


@dataclass
class Source:
    """The content of a file, and the notes on what was assumed in reading it."""

    file_name: str
    """In lower case, and without folders. Unpacking changes it, as it does the content."""
    content: bytes
    index: int = 0
    """Which of the file's problems is wanted."""
    format_is_given: bool = False
    notes: Notes = field(default_factory=Notes)
    problems: int = 1
    """How many problems the file holds."""

    def check_index(self) -> None:
        if self.index >= self.problems:
            raise ValueError(f"index must be below {self.problems}, the number of its problems")

    @property
    def comments(self) -> dict[int, str]:
        """The comments by line, of a file that was read as `lines`."""
        return self.lines.comments if "lines" in vars(self) else {}

    @functools.cached_property
    def text(self) -> str:
        """The content, with "\\n" as its only line end."""
        for signature, container in UNREAD.items():
            if self.content.startswith(signature):
                raise ValueError(f"the file is {container}")
        text = self._decode().replace("\r\n", "\n").replace("\r", "\n")
        if (position := text.find("\0")) >= 0:
            line = text.count("\n", 0, position) + 1
            raise ValueError(f"line {line}: a zero byte, so this is not a text file")
        # Joined files have byte-order marks inside, and DOS ends a file with Ctrl-Z.
        return text.replace("\ufeff", "").removesuffix("\x1a")

    @functools.cached_property
    def lines(self) -> Lines:
        # Labels that look the same are the same, however their accents and blanks are encoded.
        return Lines(unicodedata.normalize("NFC", self.text).replace("\xa0", " "), self.notes)

    def _decode(self) -> str:
        encoding = _wide_encoding(self.content)
        try:
            return self.content.decode(encoding or "utf-8")
        except UnicodeDecodeError as error:
            if encoding:
                raise ValueError(f"broken {encoding} text at byte {error.start}") from None
        self.notes.append("bytes that are not UTF-8 are taken as Windows-1252")
        return self.content.decode(errors="surrogateescape").translate(STRAY_BYTES)


def _wide_encoding(content: bytes) -> str | None:
    """UTF-16 or UTF-32 by its mark, or UTF-16 by the zero halves of its ASCII characters."""
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[0:200:2], content[1:200:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * high.count(0) > len(high) and 0 not in low:
            return encoding
    return None


def name_of(path: object) -> str:
    """What messages call the file."""
    if isinstance(path, str | os.PathLike):
        return "<stdin>" if path == "-" else os.fsdecode(path)
    if not hasattr(path, "read"):
        raise ValueError(f'path must be a path, an open file or "-", not {type(path).__name__}')
    name = getattr(path, "name", None)
    return name if isinstance(name, str) else "<stream>"


def load(path: PathOrStream) -> bytes:
    """The bytes of a file, of a stream or of standard input."""
    try:
        if path == "-":
            return read_within_limit(getattr(sys.stdin, "buffer", sys.stdin or io.BytesIO()))
        if isinstance(path, str | os.PathLike):
            with open(path, "rb") as stream:
                check_size(os.fstat(stream.fileno()).st_size)
                return read_within_limit(stream)
        return read_within_limit(path)
    except OSError as error:
        kind = MissingFileError if isinstance(error, FileNotFoundError) else UnreadableFileError
        raise kind(f"{name_of(path)}: {error.strerror or error}") from None


def read_within_limit(stream: Any) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(CHUNK_BYTES):
        chunks.append(chunk.encode(errors="surrogateescape") if isinstance(chunk, str) else chunk)
        size += len(chunks[-1])
        check_size(size)
    return b"".join(chunks)


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise ValueError(f"the content is larger than the limit of {MAX_BYTES // 2**20} MiB")
