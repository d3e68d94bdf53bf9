"""What every reader is asked, what it answers, and the limits that they share."""

import contextlib
import math
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..core._checks import shape_text
from ..core._errors import QuatalgError, QuatalgWarning
from ..core._kernels import Array
from ..core._memory import require_memory, size_text

# What a file may take up once it is read. Only a .npy file, which is streamed, may be larger.
MAX_BYTES = 4 * 10**9

# Messages serve Python and the command line alike.
VARIABLE = "variable= (--variable)"
ORDER = "order= (--order)"
AXIS = "component_axis= (--component-axis)"
LABELS = "labels= (--labels)"
INFO = "`quatalg info FILE` shows each reading"
ALL = "*"

_UNIT_WITHIN = 0.02


@dataclass
class Survey:
    """What a reader met on its way: all that the file holds, and the values for `variable`."""

    contents: list[str] = field(default_factory=list)
    candidates: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Request:
    """The checked options of `load`."""

    variable: str | None = None
    order: str | None = None
    component_axis: int | None = None
    labels: tuple[str, ...] | None = None
    # A long table that fills less than this share of its grid is read as `Entries`.
    sparse_below: float = 0
    survey: Survey = field(default_factory=Survey)

    def refuse(self, kind: str, *names: str) -> None:
        """An option that would be ignored is a misunderstanding, so it is an error."""
        for name in names:
            if getattr(self, name) is not None:
                flag = name.replace("_", "-")
                raise QuatalgError(f"{name}= (--{flag}) does not apply to {kind}; leave it out")


@dataclass(frozen=True)
class Reading:
    """The content of a file, and how it was read.

    `frames` says that axis 2 counts pictures. `labels` holds the names along any axes that have
    them.
    """

    value: Any
    how: str
    frames: bool = False
    labels: tuple[tuple[str, ...], ...] = ()


def require_size(shape: Iterable[int], itemsize: int, what: str) -> None:
    sizes = [int(size) for size in shape]
    need = math.prod(sizes) * itemsize
    if need > MAX_BYTES:
        raise QuatalgError(
            f"{what} claims {shape_text(sizes)} entries, or {size_text(need)}; the limit is "
            f"{size_text(MAX_BYTES)}, and larger data must be a .npy file, which is streamed"
        )
    require_memory(need, f"reading {what}")


@contextlib.contextmanager
def decoding(kind: str) -> Iterator[None]:
    """Other packages' readers raise anything at all on a damaged file."""
    try:
        yield
    except (QuatalgError, PermissionError):
        raise
    except Exception as error:
        cause = (str(error).strip() or type(error).__name__).splitlines()[0][:120]
        raise QuatalgError(f"it is truncated, damaged or not {kind} ({cause})") from None


def doubt(message: str) -> None:
    """The reading is defensible and stays, but it may not be the one that was meant."""
    warnings.warn(message, QuatalgWarning, stacklevel=2)


def are_units(rows: Array) -> bool:
    """Whether the last axis holds unit quaternions, apart from gaps and a few strays."""
    if rows.shape[-1:] != (4,) or rows.dtype.kind not in "iuf":
        return False
    with np.errstate(all="ignore"):
        lengths = np.linalg.norm(rows, axis=-1)
        lengths = lengths[lengths > 0]
    return bool(lengths.size and np.mean(np.abs(lengths - 1) < _UNIT_WITHIN) >= 0.99)


def padded_stack(parts: Sequence[Array], names: Sequence[str]) -> Array:
    """Series on a new first axis, with NaN after the end of the shorter ones."""
    for name, part in zip(names, parts, strict=True):
        if (part.ndim, part.shape[1:]) != (parts[0].ndim, parts[0].shape[1:]):
            raise QuatalgError(
                f"{name} is {shape_text(part.shape[:-1])} and {names[0]} is "
                f"{shape_text(parts[0].shape[:-1])}; only their first axes may differ"
            )
    shape = (len(parts), max(map(len, parts)), *parts[0].shape[1:])
    require_size(shape[:-1], 32, "the stack of series")
    stack = np.full(shape, np.nan, np.result_type(*{part.dtype for part in parts}))
    for place, part in zip(stack, parts, strict=True):
        place[: len(part)] = part
    return stack


def listing(items: Sequence[object], limit: int = 12) -> str:
    shown = ", ".join(str(item)[:60] for item in items[:limit])
    return shown + (f" and {len(items) - limit} more" if len(items) > limit else "")
