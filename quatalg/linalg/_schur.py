"""The Hessenberg and Schur forms, and the eigenvectors of any square matrix."""

from typing import Any

import numpy as np

from ..core import _kernels as kernels
from ..core._kernels import Array
from ..core._qarray import QArray
from ._operands import Operand
from ._qr import factor_qr
from ._spectral import twins
from ._stacks import stacked

# What may be dropped under the diagonal, over the norm of the matrix.
_NEGLIGIBLE = 1e-13
_EPS = float(np.finfo(np.float64).eps)


@stacked
def schur(A: Any, *, reverse: bool = False) -> tuple[QArray, QArray]:
    """Upper triangular T and unitary Z with A = Z▷T▷Zᴴ (reverse: Z◁T◁Zᴴ).

    The diagonal of T holds the standard eigenvalues, which are complex with Im λ ≥ 0.
    """
    operand = Operand(A, reverse, square=True)
    T, Z = factor_schur(operand.data)
    if reverse:
        T, Z = _turned(T, Z, np.tile([0.0, 0, 1, 0], (len(T), 1)))
    return operand.result(T), operand.result(Z)


@stacked
def eig(A: Any, *, reverse: bool = False) -> tuple[Array, QArray]:
    """The standard right eigenvalues w, sorted by real part, and V with A▷V = V▷diag(w).

    The columns of V have unit length. As in NumPy, they are dependent if A has a Jordan block.
    With `reverse`, A◁V = V◁diag(w).

    Examples
    --------
    >>> w, V = eig([["j", 1], [0, 2]])
    >>> w.round(12) + 0
    array([0.+1.j, 2.+0.j])
    """
    operand = Operand(A, reverse, square=True)
    w, V = _if_distinct(operand.data) or factor_eig(operand.data)
    if reverse:
        # Conjugating the result conjugates w too, and vj belongs to the conjugate of v's value.
        V = kernels.multiply(V, np.array([0.0, 0, 1, 0]))
    return w.astype(np.result_type(operand.dtype, np.complex64)), operand.result(V)


@stacked
def hessenberg(A: Any, *, reverse: bool = False) -> tuple[QArray, QArray]:
    """H, zero below its first subdiagonal, and unitary Q with A = Q▷H▷Qᴴ (reverse: Q◁H◁Qᴴ)."""
    operand = Operand(A, reverse, square=True)
    n = len(operand.data)
    both = np.concatenate([operand.data, kernels.identity(n, n, np.float64)])
    for k in range(1, n - 1):
        if both[k + 1 : n, k - 1].any():
            v, _ = kernels.unit_columns(both[k:n, k - 1 : k])
            v[0] += kernels.phase(v[0])
            v *= np.sqrt(2) / kernels.length(v)
            rows, columns, mirror = both[k:n, k - 1 :], both[:, k:], kernels.hermitian(v)
            rows -= kernels.matmul(v, kernels.matmul(mirror, rows))
            columns -= kernels.matmul(kernels.matmul(columns, v), mirror)
            both[k + 1 : n, k - 1] = 0
    return operand.result(both[:n]), operand.result(both[n:])


def factor_schur(A: Array) -> tuple[Array, Array]:
    """Deflate with the adjoint's Schur vectors, and keep only the columns that come out right.

    One round is enough unless eigenvalues crowd on the real axis. The first column of a round
    is an eigenvector, so each round gains at least that one.
    """
    n, size = len(A), kernels.length(A).item() or 1.0
    T, Z = A / size, kernels.identity(n, n, np.float64)
    done = _triangular_columns(T, n)
    while done < n:
        Q = _flag_of(T[done:, done:])
        T[:, done:] = kernels.matmul(T[:, done:], Q)
        T[done:, done:] = kernels.matmul(kernels.hermitian(Q), T[done:, done:])
        Z[:, done:] = kernels.matmul(Z[:, done:], Q) if done else Q
        done += 1 + _triangular_columns(T[done + 1 :, done + 1 :], n)
    T[np.tril_indices(n, -1)] = 0
    steps = np.arange(n)
    diagonal = T[steps, steps]
    sizes, axes = kernels.vector_part(diagonal)
    T, Z = _turned(T, Z, _to_complex(axes))
    T[steps, steps] = 0
    T[steps, steps, 0], T[steps, steps, 1] = diagonal[:, 0], sizes
    return T * size, Z


def _triangular_columns(T: Array, n: int) -> int:
    below = np.tril(np.square(T).sum(axis=-1), -1).sum(axis=0)
    return int(np.append(below * n > _NEGLIGIBLE**2, True).argmax())


def _flag_of(A: Array) -> Array:
    """Orthonormal columns from an invariant subspace with one eigenvalue of each conjugate pair."""
    from scipy.linalg import lapack
    from scipy.linalg import schur as complex_schur

    U, X = complex_schur(kernels.embed(A), output="complex")
    chosen = np.zeros(len(U), np.int32)
    chosen[_upper_twins(U.diagonal())] = 1
    reorder: Any = lapack.ztrsen
    X = reorder(chosen, U, X, job="N")[1]
    return factor_qr(kernels.from_columns(X[:, : len(A)]))[0]


def _upper_twins(values: Array) -> Array:
    """Of each conjugate pair of the adjoint's eigenvalues, the place of the upper one."""
    first, second = twins(values)
    return np.where(values[first].imag >= values[second].imag, first, second)


def _to_complex(axis: Array) -> Array:
    """Unit u with ū·axis·u = i, through a half turn about j if the axis points away from i."""
    away = axis[:, 1:2] < 0
    u = kernels.phase([1, 0, 0, 0] - kernels.multiply(axis, np.where(away, -1.0, 1) * [0, 1, 0, 0]))
    return np.where(away, kernels.multiply(u, np.array([0.0, 0, 1, 0])), u)


def _turned(T: Array, Z: Array, units: Array) -> tuple[Array, Array]:
    T = kernels.multiply(kernels.conjugate(units)[:, None], kernels.multiply(T, units))
    return T, kernels.multiply(Z, units)


def _if_distinct(A: Array) -> tuple[Array, Array] | None:
    """Where no two standard eigenvalues are close, the adjoint's own vectors are independent."""
    both, X = np.linalg.eig(kernels.embed(A))
    chosen = _upper_twins(both)
    chosen = chosen[np.argsort(both[chosen])]
    w, apart = both[chosen], 1e-4 * np.abs(A).max(initial=0)
    crowded = (np.abs(w[:, None] - w) <= apart).sum() > len(w) or (w.imag < 0).any()
    return None if crowded else (w, kernels.from_columns(X[:, chosen]))


def factor_eig(A: Array) -> tuple[Array, Array]:
    """Back substitution in the adjoint of T, which is triangular since T's diagonal is complex."""
    T, Z = factor_schur(A)
    n, size = len(A), kernels.length(A).item() or 1.0
    U = kernels.embed(T / size)
    w = U.diagonal()[::2]
    X = np.eye(2 * n, dtype=complex)[:, ::2].copy()
    for row in range(2 * n - 3, -1, -1):
        later = X[:, row // 2 + 1 :]
        known, gaps = U[row, row + 1 :] @ later[row + 1 :], w[row // 2 + 1 :] - U[row, row]
        # A repeated eigenvalue with a full set of vectors leaves rounding error over itself.
        known[(np.abs(gaps) < _NEGLIGIBLE) & (np.abs(known) < _NEGLIGIBLE)] = 0
        later[row] = known / np.where(np.abs(gaps) < _EPS, _EPS, gaps)
        large = np.abs(later[row]) > 1
        later[:, large] /= np.abs(later[row, large])
    V, _ = kernels.unit_columns(kernels.matmul(Z, kernels.from_columns(X)))
    values = kernels.pairs(T)[np.arange(n), np.arange(n), 0]
    order = np.argsort(values)
    return values[order], V[:, order]
