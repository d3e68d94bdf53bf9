"""Quaternion arrays that stay in a memory-mapped file or in a Dask array."""

from typing import Any

import numpy as np

from ._coerce import float_type, package_of
from ._kernels import Array
from ._memory import require_memory
from ._qarray import QArray, wrap


def scalar_first(raw: Array, order: str) -> Array:
    """A C-ordered float copy of `raw`, whose last axis is in `order`, as (w, x, y, z)."""
    dtype = float_type(raw.dtype)
    if order == "wxyz":
        return np.array(raw, dtype=dtype, order="C", subok=False)
    q = np.zeros((*raw.shape[:-1], 4), dtype)
    for source, letter in enumerate(order):
        q[..., "wxyz".index(letter)] = raw[..., source]
    return q


def is_stored(x: Any) -> bool:
    return isinstance(x, np.memmap) or package_of(x) == "dask"


class StoredQArray(QArray):
    """A read-only QArray that is read on demand.

    Transposing and indexing touch only what they need, and the solvers stream it. Any other
    operation reads the whole array.
    """

    def __init__(self, raw: Any, order: str) -> None:
        self.raw = raw
        self.order = order

    @property
    def components(self) -> Array:
        require_memory(
            4 * self.size * self.dtype.itemsize,
            "reading this stored array whole",
            "index a part of it, or pass it to cpd or hosvd, which stream it",
        )
        q = scalar_first(np.asarray(self.raw), self.order)
        q.flags.writeable = False
        return q

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(self.raw.shape[:-1])

    @property
    def dtype(self) -> np.dtype[Any]:
        return np.dtype(float_type(self.raw.dtype))

    def __copy__(self) -> QArray:
        return StoredQArray(self.raw, self.order)

    def _permuted(self, order: list[int]) -> QArray:
        return StoredQArray(self.raw.transpose(*order, self.ndim), self.order)

    def __getitem__(self, index: Any) -> QArray:
        parts = index if isinstance(index, tuple) else (index,)
        part = self.raw[(*parts, slice(None))]
        if is_stored(part) and part.ndim > 3:
            return StoredQArray(part, self.order)
        return wrap(scalar_first(np.asarray(part), self.order))

    def __repr__(self) -> str:
        place = "memory-mapped" if isinstance(self.raw, np.ndarray) else "Dask"
        return f"QArray({place}, shape={self.shape}, dtype={self.dtype})"

    __str__ = __repr__

    def _repr_latex_(self) -> None:
        return None
