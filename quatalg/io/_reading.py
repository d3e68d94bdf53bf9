"""What every reader is asked, what it answers, and the limits that they share."""

import contextlib
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ..core._checks import shape_text
from ..core._errors import QuatalgError
from ..core._memory import require_memory, size_text

# What a file may take up once it is read. Only a .npy file, which is streamed, may be larger.
MAX_BYTES = 4 * 10**9

# Messages serve Python and the command line alike.
VARIABLE = "variable= (--variable)"
ORDER = "order= (--order)"
AXIS = "component_axis= (--component-axis)"
LABELS = "labels= (--labels)"


@dataclass(frozen=True)
class Request:
    """The checked options of `load`."""

    variable: str | None = None
    order: str | None = None
    component_axis: int | None = None
    labels: tuple[str, ...] | None = None
    # A long table that fills less than this share of its grid is read as `Entries`.
    sparse_below: float = 0

    def refuse(self, kind: str, *names: str) -> None:
        """An option that would be ignored is a misunderstanding, so it is an error."""
        for name in names:
            if getattr(self, name) is not None:
                flag = name.replace("_", "-")
                raise QuatalgError(f"{name}= (--{flag}) does not apply to {kind}; leave it out")


@dataclass(frozen=True)
class Reading:
    """The content of a file, and how it was read. `frames` says that axis 2 counts pictures."""

    value: Any
    how: str
    frames: bool = False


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


def listing(items: Sequence[object], limit: int = 12) -> str:
    shown = ", ".join(str(item)[:60] for item in items[:limit])
    return shown + (f" and {len(items) - limit} more" if len(items) > limit else "")
