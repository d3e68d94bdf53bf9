"""HDF5 files that MATLAB did not write. Their axes stay as they are stored."""

import functools
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ...core._kernels import Array
from .._reading import require_size
from ._variables import Variable

# MATLAB and Octave mark what they write, and store it with the axes reversed.
_COLUMN_MAJOR = ("MATLAB_class", "OCTAVE_NEW_FORMAT")


def has_matlab_header(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(6) == b"MATLAB"


def is_matlabs(file: Any, path: Path) -> bool:
    marked = file.visititems(lambda _, node: any(m in node.attrs for m in _COLUMN_MAJOR) or None)
    room_for_header = path.suffix.lower() == ".mat" and file.userblock_size == 512
    return has_matlab_header(path) or room_for_header or bool(marked)


def walk_plain(file: Any) -> Iterator[tuple[str, Variable]]:
    """Each numeric dataset, or field of one, with dots in its name. No link is followed."""
    places: list[str] = []
    file.visit(places.append)
    for place in sorted(places, key=functools.partial(_position, file, {})):
        node, name = file[place], place.replace("/", ".")
        if getattr(node, "shape", None) is None:
            continue
        for field in node.dtype.names or [None]:
            dtype, label = (node.dtype[field], f"{name}.{field}") if field else (node.dtype, name)
            if dtype.base.kind in "biufc":
                yield (
                    label,
                    Variable(node.shape + dtype.shape, functools.partial(_read, node, field)),
                )


def _position(file: Any, known: dict[str, dict[str, int]], place: str) -> list[int]:
    """The file's own order, which is that of creation if it was tracked."""
    parts, position = place.split("/"), []
    for n, part in enumerate(parts):
        parent = "/" + "/".join(parts[:n])
        if parent not in known:
            known[parent] = {key: k for k, key in enumerate(file[parent])}
        position.append(known[parent][part])
    return position


def _read(node: Any, field: str | None) -> Array:
    require_size(node.shape, node.dtype.itemsize, f"dataset {node.name}")
    return np.asarray(node[field or ()])
