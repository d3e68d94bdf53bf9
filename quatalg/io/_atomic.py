"""Writing a file or a folder whole, or not at all."""

import contextlib
import os
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ..core._errors import QuatalgError


def check_target(path: Path, folder: bool = False) -> None:
    """Refuse now what could not be written after a long computation."""
    place = path.resolve().parent
    problem = ""
    if not place.is_dir():
        problem = f"there is no folder {path.parent}"
    elif not os.access(place, os.W_OK) or (path.exists() and not os.access(path, os.W_OK)):
        problem = "permission denied"
    elif folder and path.exists() and (not path.is_dir() or any(path.iterdir())):
        problem = "it exists, and frames go to a new or empty folder"
    elif not folder and path.exists() and not path.is_file():
        problem = "it is not a regular file"
    if problem:
        raise QuatalgError(f"cannot write {path}: {problem}")


@contextlib.contextmanager
def replacing(path: Path, folder: bool = False) -> Iterator[Path]:
    """A path to write to, which takes the place of `path` once the block has ended well."""
    try:
        check_target(path, folder)
        target = path.resolve()
        with tempfile.TemporaryDirectory(prefix=".quatalg-", dir=target.parent) as scratch:
            draft = Path(scratch, "draft" + path.suffix.lower())
            if folder:
                draft.mkdir()
            yield draft
            if not folder:
                with draft.open("rb+") as file:
                    os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            if target.is_dir():
                target.rmdir()
            draft.replace(target)
    except OSError as error:
        raise QuatalgError(f"cannot write {path}: {error.strerror or error}") from None
