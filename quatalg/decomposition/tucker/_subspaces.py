"""The passes of the Tucker solvers: leading subspaces, projections and residuals, tile by tile."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ...core import _kernels as kernels
from ...core._kernels import Array
from ...core._memory import require_memory
from ...linalg._qr import orthonormalise, triangle
from ...linalg._spectral import factor_eigh, factor_svd
from ...streaming._tiles import Box, Source, sum_of_squares
from ...tensor._modes import apply_mode, direct_unfolding
from ...tensor._terms import cross


def mode_factor(source: Source, mode: int, choose: Callable[[Array], int]) -> Array:
    """The leading left singular vectors of an unfolding; `choose` gets the squared values."""
    size, order = source.shape[mode], len(source.shape)
    rest = math.prod(source.shape) // size
    work = f"the SVD of mode {mode} of a tensor of shape {source.shape}"
    require_memory((40 if 0 < mode < order - 1 else 400) * size * min(size, rest), work)
    if size > rest:
        return leading_vectors(source.read(range(order)), mode, choose)
    gram = source.reduce(_gram, mode, whole=mode)
    values, U = factor_eigh(gram) if gram.ndim == 3 else np.linalg.eigh(gram)
    values, U = np.maximum(values[::-1], 0), U[:, ::-1]
    rank = choose(values)
    # The Gram matrix blurs what lies under eps·λ₁. That matters only if the tail is that small
    # and the cut is down there too.
    resolved = values[rank:].sum() > 1e3 * np.finfo(source.dtype).eps * values[0]
    if not resolved and (values[rank - 1] < 1e-6 * values[0] or choose(values * 0) != rank):
        R = source.reduce(_triangle, mode, merge=_merge_triangles, whole=mode)
        return _oriented(_leading(kernels.hermitian(R) if R.ndim == 3 else R.T, choose), mode)
    return _oriented(U[:, :rank], mode)


def leading_vectors(T: Array, mode: int, choose: Callable[[Array], int]) -> Array:
    """The same factor, for a tensor in memory, by a thin SVD."""
    return _oriented(_leading(direct_unfolding(T, mode).astype(np.float64), choose), mode)


def project(source: Source, matrices: Sequence[Array | None]) -> Array:
    """The mode products with all matrices that are not None."""
    sizes = [n if U is None else len(U) for n, U in zip(source.shape, matrices, strict=True)]
    kept = [mode for mode, U in enumerate(matrices) if U is None]
    out = np.empty((*sizes, 4))
    source.accumulate(
        np.moveaxis(out, kept, range(len(kept))), kept, _project, list(matrices), kept
    )
    return out


def adjoints(factors: Sequence[Array]) -> list[Array]:
    """The matrices that take a tensor to its core, for orthonormal factors."""
    return [kernels.hermitian(U) if U.ndim == 3 else U.T for U in factors]


def tucker_residual(source: Source, core: Array, factors: Sequence[Array]) -> float:
    return float(source.reduce(_residual, core, list(factors)))


def _oriented(U: Array, mode: int) -> Array:
    """The last mode's unfolding was conjugated, to make its left span a right one."""
    return kernels.conjugate(U) if U.ndim == 3 and mode > 0 else np.ascontiguousarray(U)


def _leading(M: Array, choose: Callable[[Array], int]) -> Array:
    if M.shape[1] > 2 * len(M):
        R = triangle(kernels.hermitian(M) if M.ndim == 3 else M.T)
        M = kernels.hermitian(R) if R.ndim == 3 else R.T
    U, s, _ = factor_svd(M) if M.ndim == 3 else np.linalg.svd(M, full_matrices=False)
    rank = choose(s**2)
    if rank <= len(s):
        return U[:, :rank]
    padded = np.concatenate([U, np.zeros((len(U), rank - len(s), *U.shape[2:]))], axis=1)
    return orthonormalise(padded) if U.ndim == 3 else np.linalg.qr(padded)[0]


def _gram(tile: Array, box: Box, mode: int) -> Array:
    if 0 < mode < tile.ndim - 2:
        M = direct_unfolding(tile, mode)
        return np.asarray(M @ M.T, np.float64)
    fibres = kernels.conjugate(np.moveaxis(tile, 0, -2)) if mode == 0 else tile
    rows = np.ascontiguousarray(fibres).reshape(-1, *fibres.shape[-2:])
    return cross(rows, rows).astype(np.float64)


def _triangle(tile: Array, box: Box, mode: int) -> Array:
    M = direct_unfolding(tile, mode).astype(np.float64)
    return triangle(kernels.hermitian(M) if M.ndim == 3 else M.T)


def _merge_triangles(R: Array, S: Array) -> Array:
    return triangle(np.concatenate([R, S]))


def _project(tile: Array, box: Box, matrices: list[Array | None], kept: list[int]) -> Array:
    parts = {d: U[:, box[d]].astype(tile.dtype) for d, U in enumerate(matrices) if U is not None}
    for mode in sorted(parts, key=lambda d: len(parts[d]) / tile.shape[d]):
        tile = apply_mode(tile, parts[mode], mode)
    return np.moveaxis(tile, kept, range(len(kept))).astype(np.float64)


def _residual(tile: Array, box: Box, core: Array, factors: list[Array]) -> float:
    model = core.astype(tile.dtype)
    for mode in sorted(range(len(factors)), key=lambda d: tile.shape[d] / core.shape[d]):
        model = apply_mode(model, factors[mode][box[mode]].astype(tile.dtype), mode)
    model -= tile
    return float(sum_of_squares(model.reshape(-1)))
