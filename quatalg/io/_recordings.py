"""Several files as one array: a list, a glob or a folder."""

import glob
import os
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..core._errors import QuatalgError
from ..core._qarray import QArray, wrap
from ._reading import Reading, Request, listing, padded_stack, require_size
from .pictures._frames import read_images
from .pictures._images import IMAGES
from .tables._labels import natural_key

_RECORDINGS = (".csv", ".tsv", ".sto", ".mat", ".h5", ".hdf5", ".npy", ".npz", ".txt", ".dat")


def as_path(path: Any) -> Path:
    if not isinstance(path, str | os.PathLike) or not os.fspath(path) or "\0" in str(path):
        raise QuatalgError(f"path must be the name of a file, got {path!r:.60}")
    return Path(path)


def files_of(path: Any) -> tuple[list[Path], list[Path]]:
    """The files that are meant, in natural order, and those of a folder that were passed over.

    There are none if `path` is one file.
    """
    others: list[Path] = []
    if isinstance(path, list | tuple) and path:
        files = [as_path(item) for item in path]
    elif (given := as_path(path)).is_dir():
        files, others = _in_folder(given)
    elif glob.escape(str(given)) != str(given) and not given.exists():
        files = [
            Path(name) for name in glob.glob(str(given), recursive=True) if os.path.isfile(name)
        ]
    else:
        files = []
    return sorted(files, key=lambda file: (list(map(natural_key, file.parts)), file.name)), others


def _in_folder(folder: Path) -> tuple[list[Path], list[Path]]:
    """Its images; failing those, its commonest kind of recording, so that notes are left out."""
    files = [file for file in folder.iterdir() if file.is_file() and file.name[0] not in ".~"]
    if images := [file for file in files if file.suffix.lower() in IMAGES]:
        return images, []
    counts = Counter(file.suffix.lower() for file in files)
    suffix = max(_RECORDINGS, key=counts.__getitem__)
    if not counts[suffix]:
        raise QuatalgError(
            f"it is a folder without images or recordings ({', '.join(_RECORDINGS)})"
        )
    chosen = {file for file in files if file.suffix.lower() == suffix}
    return list(chosen), sorted(set(files) - chosen)


def read_together(
    files: Sequence[Path], request: Request, read_one: Callable[[Path, Request], Reading]
) -> Reading:
    if all(file.suffix.lower() in IMAGES for file in files):
        return read_images(files, request)
    distinct = len({file.name for file in files}) == len(files)
    names = [file.name if distinct else str(file) for file in files]
    readings: list[Reading] = []
    for name, file in zip(names, files, strict=True):
        try:
            readings.append(reading := read_one(file, replace(request, sparse_below=0)))
        except (QuatalgError, OSError) as error:
            raise QuatalgError(f"{name}: {getattr(error, 'strerror', None) or error}") from None
        if not isinstance(reading.value, QArray) or reading.value.ndim == 0:
            raise QuatalgError(f"{name} holds no series or array, so it cannot be stacked")
        if reading.labels != readings[0].labels:
            ours, theirs = (
                "; ".join(map(listing, x.labels)) or "none" for x in (reading, readings[0])
            )
            raise QuatalgError(
                f"the sensors or labels of {name} ({ours}) differ from those of {names[0]} "
                f"({theirs}); name the sensors, or join the files into one long table"
            )
        require_size([len(readings), *reading.value.shape], 32, "the stack of files")
    stack = padded_stack([reading.value.components for reading in readings], names)
    return Reading(
        wrap(stack), f"axis 0 is the files {listing(names)}; the first is {readings[0].how}"
    )
