"""Tucker compression of a large tensor to a core that holds a rank-F model, in three passes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...core import _kernels as kernels
from ...core._kernels import Array
from ...linalg._qr import factor_qr, triangle
from ...streaming._passes import Slices
from ...tensor._terms import Terms
from .solvers._least_squares import Problem

OVERSAMPLING = 3
# Starts are computed on the tensor itself up to this many entries, and this length of a mode.
_SMALL_SIZE = 30_000
_SHORT_MODE = 100


def is_small(shape: Sequence[int]) -> bool:
    return math.prod(shape) <= _SMALL_SIZE and max(shape) <= _SHORT_MODE


def core_shape(shape: Sequence[int], rank: int) -> tuple[int, ...]:
    return tuple(min(size, rank + OVERSAMPLING) for size in shape)


@dataclass(frozen=True)
class Compression:
    """The problem of the core, and the orthonormal bases that lift its terms."""

    core: Problem
    bases: list[Array]

    def lift(self, terms: Terms) -> Terms:
        return [
            kernels.matmul(basis, X) if basis.ndim == 3 else basis @ X
            for basis, X in zip(self.bases, terms, strict=True)
        ]


def compress(problem: Problem, rank: int, rng: np.random.Generator) -> Compression:
    """Randomised range finding with one power step in each mode, the real modes first."""
    first, *middle, last = problem.shape
    depth, sizes = math.prod(middle), core_shape(problem.shape, rank)
    basis = np.eye(depth) if depth <= rank + OVERSAMPLING else None
    if basis is None:
        Y = problem.passes.contract(rng.standard_normal((1, depth, rank + OVERSAMPLING)))
        basis = np.linalg.qr(problem.passes.correlate(Slices(Y))[0])[0]
    slices = problem.passes.contract(basis[None])[0].reshape(-1, first, last, 4)

    # Slice r is A▷Λ_r▷Dᴴ: multiplying by it carries the span of one end to that of the other.
    right = _span(rng.standard_normal((last, sizes[-1], 4)))
    left = _dominant(_times(slices, right), sizes[0], rng)
    half = np.stack([kernels.matmul(kernels.hermitian(left).astype(S.dtype), S) for S in slices])
    right = _dominant(kernels.hermitian(half), sizes[-1], rng)
    half = _times(slices, right)
    left = _dominant(half, sizes[0], rng)
    core = kernels.matmul(kernels.hermitian(left), half).reshape(len(slices), -1)

    if len(middle) == 1:
        reals = [basis]
    else:
        spread = (basis @ triangle(core.T).T).reshape(*middle, -1)
        reals = [_real_span(spread, mode, size) for mode, size in enumerate(sizes[1:-1])]
        mix = basis.reshape(*middle, -1)
        for Q in reals:
            mix = np.tensordot(mix, Q, (0, 0))
        core = mix.reshape(len(core), -1).T @ core
    shape = (left.shape[1], *(Q.shape[1] for Q in reals), right.shape[1])
    return Compression(Problem.packed(core[None], shape), [left, *reals, right])


def _span(X: Array) -> Array:
    return factor_qr(X.astype(np.float64))[0]


def _times(slices: Array, X: Array) -> Array:
    product = kernels.matmul(slices.reshape(-1, *slices.shape[2:]), X.astype(slices.dtype))
    return product.reshape(*slices.shape[:2], -1, 4)


def _dominant(blocks: Array, size: int, rng: np.random.Generator) -> Array:
    """`size` orthonormal columns near the leading left singular vectors of blocks side by side."""
    M = blocks.swapaxes(0, 1).reshape(blocks.shape[1], -1, 4).astype(np.float64)
    if size == len(M):
        return kernels.identity(size, size, np.float64)
    basis = _span(kernels.matmul(M, rng.standard_normal((M.shape[1], size, 4))))
    return _span(kernels.matmul(M, kernels.hermitian(kernels.matmul(kernels.hermitian(basis), M))))


def _real_span(spread: Array, mode: int, size: int) -> Array:
    unfolding = np.moveaxis(spread, mode, 0).reshape(spread.shape[mode], -1)
    return np.linalg.svd(unfolding, full_matrices=False)[0][:, :size]
