"""Refusing work that cannot fit in memory before it starts."""

import contextlib
import functools
import math
import os
from pathlib import Path

from ._errors import QuatalgError

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


@functools.cache
def memory_limit() -> float:
    """Bytes of memory on this machine or in this container; infinite where it is unknown."""
    limits = [math.inf]
    with contextlib.suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    for name in _CONTAINER_LIMITS:
        with contextlib.suppress(ValueError, OSError):
            limits.append(int(Path(name).read_text()))
    return min(limits)


def size_text(n_bytes: float) -> str:
    for unit, size in (("TB", 10**12), ("GB", 10**9), ("MB", 10**6), ("kB", 10**3)):
        if n_bytes >= size:
            return f"{min(n_bytes, 1e300) / size:,.1f} {unit}"
    return f"{n_bytes:.0f} bytes"


def require_memory(n_bytes: float, work: str, advice: str = "") -> None:
    if n_bytes > memory_limit():
        raise QuatalgError(
            f"{work} would need about {size_text(n_bytes)} of memory, and there is "
            f"{size_text(memory_limit())}" + (f"; {advice}" if advice else "")
        )
