"""Singular values and eigenvalues.

The adjoint has each value twice, and one complex vector of each pair gives the quaternion
vector. Where values coincide LAPACK mixes the pairs, so there the vectors are chosen by pivoting.
"""

from typing import Any

import numpy as np

from ..core import _kernels as kernels
from ..core._checks import Seed, check_flags, generator, integer
from ..core._errors import QuatalgError
from ..core._kernels import Array
from ..core._qarray import QArray
from ._operands import Operand
from ._qr import factor_qr, orthonormalise, triangle
from ._stacks import stacked

_CLUSTER_GAP = 1e-11
_BAND = 8
_OVERSAMPLING = 10
_POWER_STEPS = 2


@stacked
def svd(
    A: Any,
    full_matrices: bool = False,
    *,
    rank: int | None = None,
    randomized: bool = False,
    rng: Seed = None,
    reverse: bool = False,
) -> tuple[QArray, Array, QArray]:
    """U, s, Vh with A = (U·s)▷Vh, or (U·s)◁Vh if `reverse`; s is real and descending.

    Parameters
    ----------
    full_matrices
        Make U and Vh square.
    rank
        Keep only this many leading triplets (at most the smaller size of A).
    randomized
        With `rank`: work in a random sketch of the range, with 10 extra columns and two power
        steps. Faster for a large matrix, and exact only if A has that rank.

    Examples
    --------
    >>> U, s, Vh = svd([[1, "j"], ["i", "k"]])
    >>> s.round(12)
    array([2., 0.])
    """
    check_flags(full_matrices=full_matrices, randomized=randomized)
    operand = Operand(A, reverse)
    if rank is not None:
        rank = integer(rank, "rank")
    if randomized and rank is None:
        raise QuatalgError("randomized=True needs rank=, the number of singular values to find")
    if full_matrices and rank is not None:
        raise QuatalgError("full_matrices=True keeps every vector; leave out rank= or it")
    if randomized and rank is not None and operand.data.size:
        basis = sketch_range(operand.data, rank + _OVERSAMPLING, _POWER_STEPS, generator(rng))
        U, s, V = factor_svd(kernels.matmul(kernels.hermitian(basis), operand.data))
        U = kernels.matmul(basis, U)
    else:
        U, s, V = factor_svd(operand.data, full_matrices)
    Vh = kernels.hermitian(V[:, :rank])
    return operand.result(U[:, :rank]), s[:rank].astype(operand.dtype), operand.result(Vh)


@stacked
def eigh(A: Any, *, reverse: bool = False) -> tuple[Array, QArray]:
    """Ascending real eigenvalues w and unitary V of a Hermitian matrix: A▷V = V·w.

    With `reverse`, A◁V = V·w.
    """
    operand = Operand(A, reverse, square=True)
    w, V = factor_eigh(operand.hermitian_part())
    return w.astype(operand.dtype), operand.result(V)


@stacked
def eigvals(A: Any, *, reverse: bool = False) -> Array:
    """The standard right eigenvalues: the complex λ with Im λ ≥ 0 and A▷v = vλ for some v.

    They are sorted by real part. With `reverse`, A◁v = λv.

    Examples
    --------
    >>> (eigvals([[0, "i"], ["j", 0]]) * 2**0.5).round(12)
    array([-1.+1.j,  1.+1.j])
    """
    operand = Operand(A, reverse, square=True)
    both = np.linalg.eigvals(kernels.embed(operand.data))
    folded = both.real + 1j * np.abs(both.imag)
    first, second = twins(both)
    values = folded[first] / 2 + folded[second] / 2
    return np.sort(values.astype(np.result_type(operand.dtype, np.complex64)))


def twins(values: Array) -> tuple[Array, Array]:
    """The places of the adjoint's eigenvalues, each beside that of its conjugate."""
    left, pairs = np.arange(len(values)), []
    while len(left):
        twin = 1 + int(np.abs(values[left[1:]] - values[left[0]].conjugate()).argmin())
        pairs.append((left[0], left[twin]))
        left = np.delete(left, [0, twin])
    places = np.array(pairs, int).reshape(-1, 2)
    return places[:, 0], places[:, 1]


@stacked
def svdvals(A: Any, *, reverse: bool = False) -> Array:
    """The singular values alone, descending."""
    operand = Operand(A, reverse)
    return singular_values(operand.data).astype(operand.dtype)


def singular_values(A: Array) -> Array:
    return _halve(np.linalg.svd(kernels.embed(A), compute_uv=False))


def factor_svd(A: Array, complete: bool = False) -> tuple[Array, Array, Array]:
    """U, s, V (not its conjugate transpose)."""
    if A.shape[0] < A.shape[1]:
        V, s, U = factor_svd(kernels.hermitian(A), complete)
        return U, s, V
    adjoint = kernels.embed(A)
    is_tall = A.shape[0] > 2 * A.shape[1] > 0
    U, doubled, Vh = np.linalg.svd(triangle(adjoint) if is_tall else adjoint, full_matrices=False)
    if not is_tall and not (complete and A.shape[0] > A.shape[1]) and _well_apart(doubled[::2]):
        U, V = (_polished(kernels.from_columns(X[:, ::2])) for X in (U, Vh.conj().T))
        return U, _halve(doubled), V
    V = _quaternion_vectors(Vh.conj().T, doubled)
    # The columns of A▷V are orthogonal and descending, so their Q matches V even in a cluster.
    return orthonormalise(kernels.matmul(A, V), complete), _halve(doubled), V


def factor_eigh(A: Array) -> tuple[Array, Array]:
    doubled, vectors = np.linalg.eigh(kernels.embed(A))
    return _halve(doubled), _quaternion_vectors(vectors, doubled)


def sketch_range(A: Array, size: int, power_steps: int, rng: np.random.Generator) -> Array:
    """Orthonormal columns that nearly span the leading left singular vectors of A."""
    size = min(size, *A.shape[:2])
    probes = rng.standard_normal((A.shape[1], size, 4)).astype(A.dtype)
    basis = factor_qr(kernels.matmul(A, probes).astype(np.float64))[0]
    for _ in range(power_steps):
        rows = kernels.matmul(kernels.hermitian(basis).astype(A.dtype), A)
        probes, _ = kernels.unit_columns(kernels.hermitian(rows))
        basis = factor_qr(kernels.matmul(A, probes).astype(np.float64))[0]
    return basis


def _well_apart(s: Array) -> bool:
    """Whether LAPACK can have mixed only vectors within a band, and those only slightly.

    Two vectors overlap by about eps·s₁ over the gap between their values.
    """
    if len(s) < 4 * _BAND:
        return False
    nearest, farther = -np.diff(s, append=0).max(), (s[:-_BAND] - s[_BAND:]).min()
    return bool(nearest > 1e-5 * s[0] and farther > 4e-3 * s[0])


def _polished(Q: Array) -> Array:
    """Remove those overlaps to first order, in blocks of columns that cover the band."""
    width, (rows, columns, _) = 2 * _BAND, Q.shape
    for start in (0, _BAND, columns - width):
        part = Q[:, start : columns - (columns - start) % width]
        blocks = part.reshape(rows, -1, width, 4).swapaxes(0, 1).copy()
        defect = kernels.matmul(kernels.hermitian(blocks), blocks)
        defect -= kernels.identity(width, width, Q.dtype)
        part -= kernels.matmul(blocks, defect / 2).swapaxes(0, 1).reshape(part.shape)
    return Q


def _halve(doubled: Array) -> Array:
    return np.asarray(doubled[0::2] / 2 + doubled[1::2] / 2)


def _quaternion_vectors(vectors: Array, doubled: Array) -> Array:
    """n orthonormal quaternion vectors from the 2n sorted complex ones."""
    gaps = np.abs(doubled[2::2] - doubled[1:-1:2])
    splits = 1 + np.flatnonzero(gaps > _CLUSTER_GAP * np.abs(doubled).max(initial=0))
    chosen = vectors[:, 0::2].copy()
    for start, stop in zip([0, *splits], [*splits, len(doubled) // 2], strict=True):
        if stop - start > 1:
            chosen[:, start:stop] = _pivoted_half(vectors[:, 2 * start : 2 * stop])
    return orthonormalise(kernels.from_columns(chosen))


def _pivoted_half(cluster: Array) -> Array:
    """Half as many vectors that, with their quaternion partners, span the cluster."""
    count = cluster.shape[1] // 2
    candidates = np.ascontiguousarray(cluster.T)
    basis = np.zeros_like(candidates)
    unspanned = np.ones(2 * count)
    origins = []
    for n in range(count):
        origins.append(int(unspanned.argmax()))
        vector, known = candidates[origins[-1]], basis[: 2 * n]
        for _ in range(2):
            vector = vector - (known @ vector.conj()).conj() @ known
        pair = kernels.embed(kernels.from_columns(vector[:, None] / np.linalg.norm(vector)))
        basis[2 * n : 2 * n + 2] = pair.T
        unspanned -= np.square(np.abs(candidates @ pair.conj())).sum(axis=1)
    return np.asarray(basis[0::2][np.argsort(origins)].T)
