"""Files that are written whole or not at all."""

import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path


def check_replaceable(what: str, path: Path) -> None:
    """`what` opens the message. It is for the start of a run, so that no long one is wasted."""
    if path.is_dir():
        raise ValueError(f"{what} is a folder")
    folder = path.parent
    if not (folder.is_dir() and os.access(folder, os.W_OK | os.X_OK)):
        raise ValueError(f"{what}: {folder} is not a folder that can be written to")
    if path.exists() and not os.access(path, os.W_OK):
        raise ValueError(f"{what} is read-only")


def replace(path: Path, content: bytes) -> None:
    """In one step: whenever the process or the machine dies, the file is the old or the new."""
    draft = path.with_name(f".bqpgap-{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            shutil.copymode(path, draft)
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)
