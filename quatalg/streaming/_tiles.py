"""A tensor seen tile by tile, whether it is in memory, in a mapped file or in a Dask array."""

import copy
import itertools
import math
import operator
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from ..core._checks import optional_module
from ..core._coerce import float_type
from ..core._errors import QuatalgError
from ..core._kernels import Array
from ..core._qarray import QArray
from ..core._stored import StoredQArray, scalar_first

Box = tuple[slice, ...]
Task = Callable[..., Any]

_TILE_BYTES = (2**19, 2**25)
# Fewer slices of a real mode than this leave a tile's product with B bound by memory.
_REAL_DEPTH = 64
_SLAB_BYTES = 2**28
_LONG_RUN = 2**16


class Source:
    """A finite tensor, scaled by a power of two if its squares would leave the float range.

    Attributes
    ----------
    scale
        What the tiles were multiplied by.
    energy
        The squared norm of the scaled tensor.
    """

    def __init__(self, T: QArray, advice: str = "") -> None:
        self.is_stored = isinstance(T, StoredQArray)
        self._raw: Any = T.raw if isinstance(T, StoredQArray) else T.components
        self._order = T.order if isinstance(T, StoredQArray) else "wxyz"
        self.shape, self.dtype = T.shape, T.dtype
        self.nbytes = 4 * T.size * T.dtype.itemsize
        self.tile_bytes = int(np.clip(self.nbytes // 32, *_TILE_BYTES))
        self.scale = 1.0
        self.energy = float(self.reduce(_energy))
        limit = 1e16 if self.dtype == np.float32 else 1e40
        if not 1 / limit < self.energy < limit:
            peak, count, first = self.reduce(_survey, merge=_merge_surveys)
            if count:
                raise QuatalgError(
                    f"T has {count} NaN or infinite entries, the first at index {first}{advice}"
                )
            self.scale = math.ldexp(1, min(-math.frexp(peak)[1], np.finfo(self.dtype).maxexp - 1))
            self.energy = float(self.reduce(_energy))

    def transposed(self, axes: Sequence[int]) -> "Source":
        other = copy.copy(self)
        other._raw = self._raw.transpose(*axes, len(axes))
        other.shape = tuple(self.shape[axis] for axis in axes)
        return other

    def reduce(self, task: Task, *shared: Any, merge: Task = operator.add, whole: int = -1) -> Any:
        """Merge `task(tile, box, *shared)` over tiles that never cut mode `whole`."""
        total = None
        for _, value in self._results(task, shared, (), merge, whole):
            total = value if total is None else merge(total, value)
        return total

    def accumulate(self, out: Array, modes: Sequence[int], task: Task, *shared: Any) -> Array:
        """Sum the tasks' results into `out`, whose leading axes follow the given modes."""
        started = set()
        for box, value in self._results(task, shared, modes, operator.add, -1):
            place = tuple(box[mode] for mode in modes)
            corner = tuple(part.start for part in place)
            if corner in started:
                out[place] += value
            else:
                out[place] = value
                started.add(corner)
        return out

    def read(self, axes: Sequence[int]) -> Array:
        """The whole tensor with its modes in the given order, in one new C-ordered array."""
        q = scalar_first(np.asarray(self._raw).transpose(*axes, -1), self._order)
        return q if self.scale == 1 else np.multiply(q, self.scale, out=q)

    def slab_depth(self, rank: int) -> int:
        """How many whole slices of a mapped file of order 3 to hold at once; 0 if that is no gain.

        A slab must be deeper than the rank, and lie in the file as long runs.
        """
        if not (self.is_stored and isinstance(self._raw, np.ndarray) and len(self.shape) == 3):
            return 0
        budget = min(_SLAB_BYTES, max(self.nbytes // 8, _TILE_BYTES[0]))
        depth = budget * self.shape[1] // self.nbytes
        return depth if depth >= rank and depth * abs(self._raw.strides[1]) >= _LONG_RUN else 0

    def slabs(self, depth: int) -> Iterator[tuple[slice, Array]]:
        for start in range(0, self.shape[1], depth):
            rows = slice(start, start + depth)
            yield rows, _run(lambda tile, _: tile, self._raw[:, rows], (), self._order, self.scale)

    def _results(
        self, task: Task, shared: Sequence[Any], modes: Sequence[int], merge: Task, whole: int
    ) -> Iterator[tuple[Box, Any]]:
        if not isinstance(self._raw, np.ndarray):
            yield from self._dask_results(task, shared, modes, merge, whole)
            return
        for box in _boxes(self._tile_sizes(whole)):
            yield box, _run(task, self._raw[box], box, self._order, self.scale, *shared)

    def _tile_sizes(self, whole: int) -> list[list[int]]:
        """Cut the modes that vary slowest in storage, so that a tile is a few long runs."""
        sizes = list(self.shape)
        limit = self.tile_bytes // (4 * self.dtype.itemsize)
        cuttable = sorted(
            set(range(len(sizes))) - {whole}, key=lambda d: -abs(self._raw.strides[d])
        )
        for floor in (_REAL_DEPTH, 1):
            for mode in cuttable:
                fitting = limit * sizes[mode] // math.prod(sizes)
                least = floor if 0 < mode < len(sizes) - 1 else 1
                sizes[mode] = min(sizes[mode], max(fitting, least))
        return [[size] * -(-total // size) for size, total in zip(sizes, self.shape, strict=True)]

    def _dask_results(
        self, task: Task, shared: Sequence[Any], modes: Sequence[int], merge: Task, whole: int
    ) -> Iterator[tuple[Box, Any]]:
        dask = optional_module("dask", "a Dask array", extra="dask")
        raw = self._raw.rechunk({len(self.shape): -1, **({whole: -1} if whole >= 0 else {})})
        arguments = [dask.delayed(value, traverse=False) for value in shared]
        groups: dict[tuple[int, ...], tuple[Box, list[Any]]] = {}
        for box, chunk in zip(_boxes(raw.chunks[:-1]), raw.to_delayed().ravel(), strict=True):
            if all(part.stop > part.start for part in box):
                result = dask.delayed(_run)(task, chunk, box, self._order, self.scale, *arguments)
                corner = tuple(box[mode].start for mode in modes)
                groups.setdefault(corner, (box, []))[1].append(result)
        for _, results in groups.values():
            while len(results) > 1:
                results.append(dask.delayed(merge)(results.pop(0), results.pop(0)))
        values = dask.compute(*(results[0] for _, results in groups.values()))
        yield from zip((box for box, _ in groups.values()), values, strict=True)


def _boxes(sizes: Sequence[Sequence[int]]) -> Iterator[Box]:
    edges = (itertools.pairwise([0, *itertools.accumulate(axis)]) for axis in sizes)
    return itertools.product(*([slice(*pair) for pair in axis] for axis in edges))


def _run(task: Task, raw: Array, box: Box, order: str, scale: float, *shared: Any) -> Any:
    """Call a task on a tile of components whose last two axes are contiguous."""
    if np.ma.is_masked(raw):
        raise QuatalgError("T is a masked Dask array; compute it, and pass mask= to the fit")
    tile = np.asarray(raw)
    ready = order == "wxyz" and tile.dtype == float_type(tile.dtype)
    if not ready or tile.strides[-2:] != (4 * tile.itemsize, tile.itemsize):
        tile = scalar_first(tile, order)
    return task(tile if scale == 1 else tile * scale, box, *shared)


def sum_of_squares(x: Array) -> Array:
    """Over the last axis, in float64. The partial sums are short, to keep float32 accurate."""
    if x.dtype == np.float64 or x.shape[-1] <= 4096:
        return np.asarray(np.vecdot(x, x), dtype=np.float64)
    pieces = (x[..., start : start + 4096] for start in range(0, x.shape[-1], 4096))
    return np.asarray(sum(map(sum_of_squares, pieces)))


def _energy(tile: Array, box: Box) -> float:
    with np.errstate(all="ignore"):
        return float(sum_of_squares(tile.reshape(*tile.shape[:-2], -1)).sum())


def _survey(tile: Array, box: Box) -> tuple[float, int, tuple[int, ...]]:
    """The largest component, the number of entries that are not finite, and the first of them."""
    bad = ~np.isfinite(tile).all(axis=-1)
    if not bad.any():
        return float(np.abs(tile).max()), 0, ()
    first = np.unravel_index(bad.argmax(), bad.shape)
    return (
        0.0,
        int(bad.sum()),
        tuple(int(n + part.start) for n, part in zip(first, box, strict=True)),
    )


def _merge_surveys(a: Any, b: Any) -> tuple[float, int, tuple[int, ...]]:
    return max(a[0], b[0]), a[1] + b[1], min(a[2] or b[2], b[2] or a[2])
