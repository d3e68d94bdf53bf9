"""Quaternion arithmetic on real arrays whose last axis holds the components (w, x, y, z).

Viewed as complex, that axis is the Cayley–Dickson pair (q₁, q₂) of q = q₁ + q₂j.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

# From this size on, eight real products beat the sixteen inside one complex product.
EIGHT_PRODUCTS_FROM = 450


def pairs(q: Array) -> Array:
    """(..., 4) real → (..., 2) complex, a view where the layout allows it."""
    if q.strides[-1] != q.itemsize:
        q = np.ascontiguousarray(q)
    return q.view(np.complex64 if q.dtype == np.float32 else np.complex128)


def from_pairs(z: Array) -> Array:
    """(..., n) complex → (..., 2n) real."""
    if z.strides[-1] != z.itemsize:
        z = z.copy(order="C")
    return z.view(z.real.dtype)


def conjugate(q: Array) -> Array:
    result: Array = np.negative(q, order="C")
    result[..., 0] = q[..., 0]
    return result


def multiply(p: Array, q: Array) -> Array:
    """Element-wise pq = (p₁q₁ − p₂q̄₂) + (p₁q₂ + p₂q̄₁)j, with broadcasting."""
    p, q = pairs(p), pairs(q)
    p1, p2, q1, q2 = p[..., 0], p[..., 1], q[..., 0], q[..., 1]
    return from_pairs(np.stack([p1 * q1 - p2 * q2.conj(), p1 * q2 + p2 * q1.conj()], axis=-1))


def modulus(q: Array) -> Array:
    """|q|, without overflow or underflow in the squares."""
    return np.asarray(np.hypot(np.hypot(q[..., 0], q[..., 1]), np.hypot(q[..., 2], q[..., 3])))


def reciprocal(q: Array) -> Array:
    size = modulus(q)[..., None]
    return np.asarray(conjugate(q) / size / size)


def phase(q: Array) -> Array:
    """q/|q|, and 1 where q is zero."""
    size = modulus(q)[..., None]
    unit: Array = np.divide(q, size, out=np.zeros_like(q), where=size != 0)
    unit[..., :1][size == 0] = 1
    return unit


def vector_part(q: Array) -> tuple[Array, Array]:
    """|v| and the axis v/|v| of q = w + v. A real q has no axis of its own, and gets i."""
    pure = q.copy()
    pure[..., 0] = 0
    size = modulus(pure)
    return size, np.where(size[..., None] == 0, np.array([0, 1, 0, 0], q.dtype), phase(pure))


def length(x: Array, axis: int | tuple[int, ...] | None = None) -> Array:
    """Euclidean length over `axis`, with the axes kept, safe for entries near 1e±300."""
    peak = np.abs(x).max(axis=axis, keepdims=True, initial=0)
    scale = np.where((peak > 0) & np.isfinite(peak), peak, 1)
    return np.asarray(scale * np.sqrt(np.square(x / scale).sum(axis=axis, keepdims=True)))


def unit_columns(A: Array) -> tuple[Array, Array]:
    """Split a real (M, N) or quaternion (M, N, 4) matrix into unit columns and their lengths."""
    lengths = length(A, axis=(0, *range(2, A.ndim)))
    return A / np.where(lengths > 0, lengths, 1), lengths.reshape(-1)


def hermitian(A: Array) -> Array:
    return conjugate(A.swapaxes(-2, -3))


def embed(A: Array) -> Array:
    """(..., M, N, 4) → the (..., 2M, 2N) direct adjoint with one 2×2 block for each entry.

    Interleaving keeps triangular matrices triangular, and its even rows are A's own memory.
    """
    z = pairs(A)
    *batch, rows, columns, _ = z.shape
    blocks = np.empty((*batch, rows, 2, columns, 2), z.dtype)
    blocks[..., 0, :, :] = z
    blocks[..., 1, :, 0] = -z[..., 1].conj()
    blocks[..., 1, :, 1] = z[..., 0].conj()
    return blocks.reshape(*batch, 2 * rows, 2 * columns)


def project(X: Array) -> Array:
    """The quaternion matrix whose `embed` is nearest to X."""
    first = (X[..., 0::2, 0::2] + X[..., 1::2, 1::2].conj()) / 2
    second = (X[..., 0::2, 1::2] - X[..., 1::2, 0::2].conj()) / 2
    return from_pairs(np.stack([first, second], axis=-1))


def from_columns(X: Array) -> Array:
    """Read each column of a (..., 2M, N) complex matrix as the first of an `embed` column pair."""
    return from_pairs(np.stack([X[..., 0::2, :], -X[..., 1::2, :].conj()], axis=-1))


def matmul(A: Array, B: Array) -> Array:
    """The direct product Σₙ aₘₙbₙₚ of (..., M, N, 4) and (..., N, P, 4)."""
    rows, inner, columns = A.shape[-3], A.shape[-2], B.shape[-2]
    if A.ndim == B.ndim == 3 and min(rows, inner, columns) >= EIGHT_PRODUCTS_FROM:
        return matmul_eight(A, B)
    if columns > 4 * rows and inner * columns > 4096:
        return _matmul_wide(A, B)
    product = pairs(A).reshape(*A.shape[:-2], 2 * inner) @ embed(B)
    return from_pairs(product.reshape(*product.shape[:-1], columns, 2))


def _matmul_wide(A: Array, B: Array) -> Array:
    """A▷B = A₁B + j(Ā₂B), which needs no adjoint of the large B."""
    z = pairs(A)
    stacked = np.concatenate([z[..., 0], z[..., 1].conj()], axis=-2)
    both = stacked @ pairs(B).reshape(*B.shape[:-2], -1)
    both = both.reshape(*both.shape[:-2], 2, A.shape[-3], B.shape[-2], 2)
    product, turned = both[..., 0, :, :, :].copy(), both[..., 1, :, :, :].conj()
    product[..., 0] -= turned[..., 1]
    product[..., 1] += turned[..., 0]
    return from_pairs(product)


# Howell and Lafon's bilinear scheme: pq = _RESULT · ((_LEFT p) ⊡ (_RIGHT q)).
_SIGNS = np.array([[1, 1, 1, 1], [1, 1, -1, -1], [1, -1, 1, -1], [1, -1, -1, 1]])
_LEFT = np.vstack([_SIGNS, np.eye(4)[[0, 3, 1, 2]]])
_RIGHT = np.vstack([_SIGNS, np.eye(4)[[0, 2, 3, 1]]])
_RESULT = np.vstack([_SIGNS / 4, -2 * np.eye(4)]) * [-1, 1, 1, 1]


def matmul_eight(A: Array, B: Array) -> Array:
    """The direct product from eight real matrix products.

    The error of an entry is at most about 5(N + 10)·eps·Σₙ|aₘₙ||bₙₚ|. The bound is on the whole
    quaternion: a component far smaller than the others keeps fewer correct digits.
    """
    dtype = np.result_type(A, B)
    rows, inner, columns = A.shape[0], A.shape[1], B.shape[1]
    left = (_LEFT.astype(dtype) @ A.reshape(-1, 4).T).reshape(8, rows, inner)
    right = (_RIGHT.astype(dtype) @ B.reshape(-1, 4).T).reshape(8, inner, columns)
    products = (left @ right).reshape(8, -1)
    return np.asarray(products.T @ _RESULT.astype(dtype)).reshape(rows, columns, 4)


def identity(rows: int, columns: int, dtype: Any) -> Array:
    return from_real(np.eye(rows, columns, dtype=dtype))


def from_real(x: Array) -> Array:
    q = np.zeros((*x.shape, 4), x.dtype)
    q[..., 0] = x
    return q


# TABLE[a, b] holds the components of the product of units a and b.
TABLE = multiply(np.eye(4)[:, None], np.eye(4)[None])
