"""Passes over observed entries, slice by slice, at a cost that follows their number."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ..core import _kernels as kernels
from ..core._entries import Entries
from ..core._kernels import Array

_AT_ONCE = 4096


class EntrySource:
    """Entries in float64, scaled by a power of two so that their squares stay in range."""

    def __init__(self, entries: Entries) -> None:
        self.shape, self.dtype, self.indices = entries.shape, entries.values.dtype, entries.indices
        q = entries.values.components.astype(np.float64)
        peak = np.abs(q).max()
        self.scale = 1.0 if 1e-15 < peak < 1e15 else math.ldexp(1, min(-math.frexp(peak)[1], 1023))
        self.values = q * self.scale
        self.energy = float(np.square(self.values).sum())
        self._blocks = [list(self._slices(mode)) for mode in range(len(self.shape))]

    def _slices(self, mode: int) -> Iterator[tuple[Array, Array, Array]]:
        """Slices of like size, the numbers of their entries in padded rows, and which are real."""
        order = np.argsort(self.indices[:, mode], kind="stable")
        counts = np.bincount(self.indices[:, mode], minlength=self.shape[mode])
        starts, classes = np.cumsum(counts) - counts, np.ceil(2 * np.log2(np.maximum(counts, 1)))
        for size in np.unique(classes):
            members = np.flatnonzero((classes == size) & (counts > 0))
            width = int(counts[members].max(initial=1))
            step = max(_AT_ONCE // width, 1)
            for first in range(0, len(members), step):
                rows = members[first : first + step]
                for offset in range(0, width, _AT_ONCE):
                    places = np.arange(offset, min(offset + _AT_ONCE, width))
                    present = places < counts[rows, None]
                    yield rows, order[starts[rows, None] + places * present], present

    def chunks(self) -> Iterator[tuple[Array, Array]]:
        """The indices and the values, a few thousand at a time."""
        for start in range(0, len(self.indices), _AT_ONCE):
            yield self.indices[start : start + _AT_ONCE], self.values[start : start + _AT_ONCE]

    def residual(self, predict: Callable[[Array], Array]) -> float:
        return float(sum(np.square(predict(at) - values).sum() for at, values in self.chunks()))

    def normal_equations(
        self, mode: int, width: int, derivatives: Callable[[Array], Array]
    ) -> tuple[Array, Array]:
        """JᵀJ and Jᵀt for each row of a factor. `derivatives` maps indices to (n, width, 4)."""
        H, M = np.zeros((self.shape[mode], width, width)), np.zeros((self.shape[mode], width))
        for rows, numbers, present in self._blocks[mode]:
            J = derivatives(self.indices[numbers.ravel()]) * present.reshape(-1, 1, 1)
            J = J.reshape(len(rows), -1, width, 4).swapaxes(1, 2).reshape(len(rows), width, -1)
            H[rows] += J @ J.swapaxes(1, 2)
            M[rows] += (J @ self.values[numbers].reshape(len(rows), -1, 1))[..., 0]
        return H, M

    def leading_vectors(self, mode: int, rank: int, rng: np.random.Generator) -> Array:
        """Near the leading right span of a mode's fibres, which for the last mode are conjugated.

        The diagonal of an unfolding's Gram matrix is left out: gaps inflate it against the rest.
        """
        from scipy.sparse import csr_array

        size, last = self.shape[mode], len(self.shape) - 1
        rows = self.indices[:, mode]
        fibres = np.unique(np.delete(self.indices, mode, 1), axis=0, return_inverse=True)[1].ravel()
        if 0 < mode < last:
            blocks = self.values[:, None]
        else:
            q = kernels.conjugate(self.values) if mode else self.values
            blocks = kernels.embed(q[:, None, None])
        _, height, width = blocks.shape
        places = np.broadcast_arrays(
            height * rows[:, None, None] + np.arange(height)[:, None],
            width * fibres[:, None, None] + np.arange(width),
        )
        X: Any = csr_array(
            (blocks.ravel(), tuple(p.ravel() for p in places)),
            shape=(height * size, width * (fibres.max() + 1)),
        )
        diagonal = np.repeat(np.bincount(rows, np.square(self.values).sum(axis=1), size), height)
        Q = rng.standard_normal((height * size, height * min(rank + 3, size)))
        for _ in range(12):
            Q = np.linalg.qr(Q)[0]
            basis, Q = Q, X @ (X.conj().T @ Q) - diagonal[:, None] * Q
        ritz = np.linalg.eigh(basis.conj().T @ Q)[1][:, ::-1][:, : height * rank : height]
        return np.asarray(basis @ ritz) if height == 1 else kernels.from_columns(basis @ ritz)
