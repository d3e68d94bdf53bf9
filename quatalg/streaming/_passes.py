"""The only operations of the CP solvers that touch the tensor.

With the real modes merged, the tensor is the real J×(4N₁N₃) matrix T₂, and a model is B·K where
row f of K holds the components of a_f c_fᵀ. Every argument has a leading batch axis.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from ..core import _kernels as kernels
from ..core._kernels import Array
from ..tensor._terms import right_conjugates
from ._tiles import Box, Source, sum_of_squares


class Slices(NamedTuple):
    """K as (b, F, N₁, 4N₃): `left @ right`, real or complex, or `left` itself."""

    left: Array
    right: Array | None = None

    @classmethod
    def of(cls, A: Array, D: Array) -> "Slices":
        return cls(A.swapaxes(-3, -2), right_conjugates(D))

    def build(self, dtype: np.dtype[np.generic], out: Array | None = None) -> Array:
        if self.right is None:
            return self.left
        if np.iscomplexobj(self.left):
            dtype = np.result_type(dtype, np.complex64)
        left, right = (X.astype(dtype, copy=False) for X in (self.left, self.right))
        product = np.matmul(left, right, out=None if out is None else out.view(dtype))
        return kernels.from_pairs(product)

    def part(self, rows: slice, columns: slice) -> "Slices":
        """The slices over some rows of the first mode and columns of the last."""
        width = 2 if np.iscomplexobj(self.left) else 4
        wide = slice(width * columns.start, width * columns.stop)
        if self.right is None:
            return Slices(self.left[..., rows, wide])
        return Slices(self.left[..., rows, :], self.right[..., wide])


class Passes(Protocol):
    def contract(self, B: Array) -> Array:
        """Y = BᵀT₂ as (b, F, N₁, 4N₃). It is valid until the next pass."""

    def correlate(self, K: Slices) -> Array:
        """T₂Kᵀ as (b, J, F)."""

    def residual(self, B: Array, K: Slices) -> Array:
        """‖T₂ − BK‖² over the observed entries, as (b,)."""

    def take(self, members: Array) -> "Passes":
        """The passes over some tensors of the batch."""


class PackedPasses:
    """Tensors copied to (b, J, 4N₁N₃), so that each pass is one GEMM.

    `observed` is (b, J, N₁N₃) or None; entries that are not observed must be zero.
    """

    def __init__(self, data: Array, rows: int, observed: Array | None = None) -> None:
        self.data, self.rows, self.observed = data, rows, observed
        self._buffer = np.empty(0, data.dtype)

    def _workspace(self, rank: int) -> Array:
        """The one array that holds K and then Y."""
        size = len(self.data) * rank * self.data.shape[-1]
        if self._buffer.size < size:
            self._buffer = np.empty(size, self.data.dtype)
        return self._buffer[:size].reshape(len(self.data), rank, self.rows, -1)

    def _flat(self, K: Slices) -> Array:
        rank = K.left.shape[1]
        return K.build(self.data.dtype, self._workspace(rank)).reshape(len(self.data), rank, -1)

    def contract(self, B: Array) -> Array:
        Y = self._workspace(B.shape[-1])
        weights = B.swapaxes(-1, -2).astype(self.data.dtype, order="C")
        np.matmul(weights, self.data, out=Y.reshape(*Y.shape[:2], -1))
        return Y

    def correlate(self, K: Slices) -> Array:
        return np.asarray(self.data @ self._flat(K).swapaxes(-1, -2), dtype=np.float64)

    def residual(self, B: Array, K: Slices) -> Array:
        flat, B = self._flat(K), B.astype(self.data.dtype)
        count, depth, width = self.data.shape
        step = max(2**14 // (count * depth), width // 128, 1)
        total = np.zeros(count)
        for start in range(0, width // 4, step):
            columns = slice(4 * start, 4 * (start + step))
            block = B @ flat[..., columns]
            block -= self.data[..., columns]
            if self.observed is not None:
                block *= np.repeat(self.observed[..., start : start + step], 4, axis=-1)
            total += sum_of_squares(block.reshape(count, -1))
        return total

    def take(self, members: Array) -> "PackedPasses":
        if len(members) == len(self.data):
            return self
        observed = None if self.observed is None else self.observed[members]
        return PackedPasses(self.data[members], self.rows, observed)


class TiledPasses:
    """One tensor left where it is, and met one tile at a time."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._buffer = np.empty(0, source.dtype)
        self._contracted: Array | None = None

    def _by_mode(self, B: Array) -> Array:
        return np.asarray(B[0]).astype(self.source.dtype).reshape(*self.source.shape[1:-1], -1)

    def _workspace(self, rank: int) -> Array:
        shape = (rank, self.source.shape[0], self.source.shape[-1], 4)
        if self._buffer.size < math.prod(shape):
            self._buffer = np.empty(math.prod(shape), self.source.dtype)
        return self._buffer[: math.prod(shape)].reshape(shape)

    def contract(self, B: Array) -> Array:
        known, self._contracted = self._contracted, None
        Y = self._workspace(B.shape[-1])
        if known is None or not (np.array_equal(known, B[0]) or self._mixed(known, B[0])):
            self.source.accumulate(Y.transpose(1, 2, 0, 3), (0, -1), _contract, self._by_mode(B))
        self._contracted = B[0].copy()
        return Y.reshape(1, len(Y), self.source.shape[0], -1)

    def _mixed(self, basis: Array, B: Array) -> bool:
        """Make Y from that of a wider orthonormal basis, if it spans B, without a pass."""
        mix = basis.T @ B
        if len(mix) <= B.shape[1] or np.abs(basis @ mix - B).max() > 1e-14 * np.abs(B).max():
            return False
        Y = self._workspace(len(mix)).reshape(len(mix), -1)
        for start in range(0, Y.shape[1], 2**13):
            part = Y[:, start : start + 2**13]
            part[: B.shape[1]] = mix.T.astype(Y.dtype) @ part
        return True

    def refit(self, K: Slices, solve: Callable[[slice, Array], Array]) -> Array | None:
        """The new B from one read of a file, which also serves the `contract` that follows.

        `solve` maps rows of T₂Kᵀ to those of B. None if the tensor has no slabs to do it in.
        """
        rank = K.left.shape[1]
        depth = self.source.slab_depth(rank)
        if not depth:
            return None
        built, Y = K.build(self.source.dtype)[0].swapaxes(0, 1), self._workspace(rank)
        B, self._contracted = np.empty((self.source.shape[1], rank)), None
        Y[...] = 0
        for rows, slab in self.source.slabs(depth):
            M = (_matrices(slab) @ built.swapaxes(1, 2)).sum(axis=0, dtype=np.float64)
            B[rows] = solve(rows, M[None])[0]
            weights = B[rows].T.astype(Y.dtype)
            for n, matrix in enumerate(_matrices(slab)):
                Y[:, n] += (weights @ matrix).reshape(rank, -1, 4)
        self._contracted = B.copy()
        return B[None]

    def correlate(self, K: Slices) -> Array:
        middle = self.source.shape[1:-1]
        out = np.empty((*middle, K.left.shape[1]))
        self.source.accumulate(out, range(1, len(middle) + 1), _correlate, K)
        return out.reshape(1, math.prod(middle), -1)

    def residual(self, B: Array, K: Slices) -> Array:
        return np.array([self.source.reduce(_residual, self._by_mode(B), K)])

    def take(self, members: Array) -> "TiledPasses":
        return self


# A tile is (n₁, ..., n₃, 4). As n₁ matrices of shape (J, 4n₃) it needs no copy.


def _matrices(tile: Array) -> Array:
    return tile.reshape(len(tile), -1, 4 * tile.shape[-2])


def _rows(B: Array, box: Box) -> Array:
    return B[box[1:-1]].reshape(-1, B.shape[-1])


def _slices(K: Slices, box: Box, tile: Array) -> Array:
    return np.asarray(K.part(box[0], box[-1]).build(tile.dtype)[0]).swapaxes(0, 1)


def _contract(tile: Array, box: Box, B: Array) -> Array:
    Y = np.asarray(_rows(B, box).T @ _matrices(tile))
    return Y.reshape(len(tile), B.shape[-1], -1, 4).swapaxes(1, 2)


def _correlate(tile: Array, box: Box, K: Slices) -> Array:
    products = _matrices(tile) @ _slices(K, box, tile).swapaxes(1, 2)
    return np.asarray(products.sum(axis=0, dtype=np.float64)).reshape(*tile.shape[1:-2], -1)


def _residual(tile: Array, box: Box, B: Array, K: Slices) -> float:
    difference = _rows(B, box) @ _slices(K, box, tile)
    difference -= _matrices(tile)
    return float(sum_of_squares(difference.reshape(-1)))
