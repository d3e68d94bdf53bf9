"""The working form of a CP model, and the small products that the solvers are built from.

`Terms` is [A, B, ..., D] with D = conj(C), so that lateral slice j is A▷diag(bⱼ)▷Dᴴ and the two
quaternion factors obey the same formulas. Each array may have leading batch axes:
A and D are (..., N, F, 4), and a real factor is (..., N, F).
"""

import functools
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from ..core import _kernels as kernels
from ..core._kernels import Array

Terms: TypeAlias = list[Array]

# _PRODUCT_CONJ[a, b] holds e_a·conj(e_b), and _CONJ_PRODUCT[a, b] holds conj(e_a)·e_b.
_SIGNS = np.array([1.0, -1.0, -1.0, -1.0])
_PRODUCT_CONJ = kernels.TABLE * _SIGNS[None, :, None]
_CONJ_PRODUCT = kernels.TABLE * _SIGNS[:, None, None]
# conj(y)·a = (conj(y₁ā₁) + y₂ā₂) + (conj(y₁ā₂) − y₂ā₁)j, from the four products y_p·ā_s.
_FROM_PARTS = np.eye(4)[[0, 1, 2, 3, 2, 3, 0, 1]] * np.array([1, -1, 1, -1, -1, -1, 1, 1])[:, None]
# GEMM copies its operands first. From this many entries on, two matrix-vector products are faster.
_MATRIX_VECTOR_FROM = 10_000


def from_factors(factors: Sequence[Array]) -> Terms:
    return [*factors[:-1], kernels.conjugate(factors[-1])]


def to_factors(terms: Terms) -> list[Array]:
    return from_factors(terms)


def merged(middle: Sequence[Array]) -> Array:
    """The Khatri–Rao product of the real factors, the first index slowest."""

    def pair(X: Array, Y: Array) -> Array:
        return np.asarray(X[..., :, None, :] * Y[..., None, :, :]).reshape(
            *X.shape[:-2], -1, X.shape[-1]
        )

    return functools.reduce(pair, middle)


def cross(X: Array, Y: Array) -> Array:
    """Xᴴ▷Y as (..., F, F, 4), from one real product of all pairs of components."""
    left, right = (Z.reshape(*Z.shape[:-2], -1) for Z in (X, Y))
    products = left.swapaxes(-1, -2) @ right
    shape = (*products.shape[:-2], X.shape[-2], 4, Y.shape[-2], 4)
    by_entry = products.reshape(shape).swapaxes(-3, -2)
    return np.asarray(by_entry.reshape(-1, 16) @ _CONJ_PRODUCT.reshape(16, 4)).reshape(
        by_entry.shape[:-1]
    )


def real_gram(B: Array) -> Array:
    return np.asarray(B.swapaxes(-1, -2) @ B)


def grams(terms: Terms) -> list[Array]:
    return [cross(terms[0], terms[0]), *map(real_gram, terms[1:-1]), cross(terms[-1], terms[-1])]


def dot(P: Array, Q: Array) -> Array:
    """Re(p·conj(q)), entry by entry."""
    return np.asarray(np.einsum("...c,...c->...", P, Q))


def term_products(G: Sequence[Array]) -> Array:
    """The (..., F, F) inner products of the rank-one terms, from their factors' products."""
    return np.asarray(functools.reduce(np.multiply, G[1:-1], dot(G[0], G[-1])))


def normal_matrix(G: Sequence[Array], mode: int) -> Array:
    """The H of the least-squares update X▷H = M of one factor."""
    last = len(G) - 1
    others = [G[d] for d in range(1, last) if d != mode]
    if 0 < mode < last:
        return term_products([G[0], *others, G[last]])
    return np.asarray(functools.reduce(np.multiply, others)[..., None] * G[last - mode])


def right_conjugates(D: Array) -> Array:
    """(..., F, 4, 4N): row a of matrix f holds e_a·conj(d_f), so that a_f d_fᴴ = a_f @ it."""
    table = _PRODUCT_CONJ.astype(D.dtype, copy=False)
    rows = D.swapaxes(-3, -2)[..., None, :, :] @ table
    return np.asarray(rows).reshape(*rows.shape[:-2], -1)


def outer_products(A: Array, D: Array) -> Array:
    """K of shape (..., F, N₁, 4N₃), whose matrix f holds the components of a_f d_fᴴ."""
    return np.asarray(A.swapaxes(-3, -2) @ right_conjugates(D))


def thin_product(X: Array, V: Array) -> Array:
    """X @ V for stacks of complex matrices, where V has two columns."""
    V = V.astype(X.dtype, copy=False)
    if X.shape[-2] * X.shape[-1] < _MATRIX_VECTOR_FROM:
        return np.asarray(X @ V)
    columns = np.ascontiguousarray(V.swapaxes(-1, -2))[..., None]
    return np.asarray(X[..., None, :, :] @ columns)[..., 0].swapaxes(-1, -2)


def times_last(Y: Array, D: Array) -> Array:
    """The (..., N₁, F, 4) matrix with columns Y_f▷d_f, for Y of shape (..., F, N₁, 4N₃)."""
    columns = thin_product(kernels.pairs(Y), kernels.embed(D.swapaxes(-3, -2)[..., None, :]))
    return kernels.from_pairs(columns.swapaxes(-3, -2).copy())


def times_first(Y: Array, A: Array) -> Array:
    """The (..., N₃, F, 4) matrix with columns Y_fᴴ▷a_f."""
    parts = kernels.pairs(A).swapaxes(-3, -2).conj()
    products = kernels.from_pairs(thin_product(kernels.pairs(Y).swapaxes(-1, -2), parts))
    columns = products.reshape(-1, 8) @ _FROM_PARTS
    return np.asarray(columns).reshape(*products.shape[:-2], -1, 4).swapaxes(-3, -2)


def term_norms(terms: Terms) -> Array:
    return np.asarray(np.prod([kernels.unit_columns(X)[1] for X in terms], axis=0))


def congruence(terms: Terms, others: Terms) -> Array:
    """The cosines of the angles between the rank-one terms of two models."""
    pairs = [[kernels.unit_columns(X)[0] for X in pair] for pair in zip(terms, others, strict=True)]
    return term_products([cross(X, Y) if X.ndim == 3 else X.T @ Y for X, Y in pairs])
