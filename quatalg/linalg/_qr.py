"""QR factorisation."""

from typing import Any

import numpy as np

from ..core import _kernels as kernels
from ..core._checks import Seed, check_flags, integer
from ..core._kernels import Array
from ..core._qarray import QArray
from ..core.operations._create import random
from ._operands import Operand
from ._stacks import stacked

# A defect this small leaves an error of its square, which is rounding.
_FIRST_ORDER = 1e-9
_PANEL = 32


@stacked
def qr(A: Any, full_matrices: bool = False, *, reverse: bool = False) -> tuple[QArray, QArray]:
    """Q with orthonormal columns and upper triangular R with A = Q▷R (reverse: Q◁R).

    The diagonal of R is real and not negative. Q is orthonormal whatever the rank of A.
    """
    check_flags(full_matrices=full_matrices)
    operand = Operand(A, reverse)
    Q, R = factor_qr(operand.data, full_matrices)
    return operand.result(Q), operand.result(R)


def random_unitary(n: int, rng: Seed = None, *, reverse: bool = False) -> QArray:
    """An n×n matrix drawn uniformly (by Haar measure) from those with Qᴴ▷Q = I, or Qᴴ◁Q = I."""
    return qr(random((integer(n, "n", 0),) * 2, rng), reverse=reverse)[0]


def factor_qr(A: Array, complete: bool = False) -> tuple[Array, Array]:
    rows, columns = A.shape[:2]
    if A.size and not (complete and rows > columns):
        # With a positive diagonal and full rank the factors are unique, so those of the adjoint
        # are adjoints themselves. Otherwise LAPACK is free to break that structure.
        Q, R = np.linalg.qr(kernels.embed(A))
        signs = np.where(R.diagonal().real < 0, -1.0, 1.0)
        Q, R = Q * signs, R * signs[:, None]
        unitary = kernels.project(Q)
        if np.abs(kernels.embed(unitary) - Q).max() < _FIRST_ORDER:
            return unitary, _triangular(kernels.project(R))
    return _householder(A, complete)


def triangle(X: Array) -> Array:
    """The R of a real, complex (M, N) or quaternion (M, N, 4) matrix: the same Gram, fewer rows."""
    return factor_qr(X)[1] if X.ndim == 3 else np.asarray(np.linalg.qr(X, mode="r"))


def orthonormalise(X: Array, complete: bool = False) -> Array:
    """The Q of X, by one first-order correction when its columns are nearly orthogonal."""
    rows, columns = X.shape[:2]
    if X.size and not (complete and rows > columns):
        unit, _ = kernels.unit_columns(X)
        defect = kernels.matmul(kernels.hermitian(unit), unit)
        defect -= kernels.identity(columns, columns, X.dtype)
        if np.abs(defect).max() < _FIRST_ORDER:
            return np.asarray(unit - kernels.matmul(unit, defect * _upper(columns)[..., None]))
    return factor_qr(X, complete)[0]


def _upper(n: int) -> Array:
    """Weights that keep the upper triangle and half the diagonal."""
    return np.asarray(np.triu(np.ones((n, n))) - np.eye(n) / 2)


def _triangular(R: Array) -> Array:
    R[np.tril_indices(len(R), -1, R.shape[1])] = 0
    steps = np.arange(min(R.shape[:2]))
    R[steps, steps, 1:] = 0
    return R


def _householder(A: Array, complete: bool) -> tuple[Array, Array]:
    """Blocked QR by quaternion reflections I − 2vvᴴ, which keep the structure at any rank."""
    rows, columns = A.shape[:2]
    steps = min(rows, columns)
    R = A.copy()
    panels = []
    for start in range(0, steps, _PANEL):
        stop = min(start + _PANEL, steps)
        V = _reflect_panel(R[start:, start:stop])
        # The product of the panel's reflections is I − V·S·Vᴴ, with S⁻¹ the upper part of VᴴV.
        overlap = kernels.matmul(kernels.hermitian(V), V) * _upper(stop - start)[..., None]
        overlap[np.diag_indices(stop - start)] = (0.5, 0, 0, 0)
        W = kernels.matmul(V, kernels.project(np.linalg.inv(kernels.embed(overlap))))
        _subtract_product(R[start:, stop:], V, W)
        panels.append((start, V, W))
    Q = kernels.identity(rows, rows if complete else steps, A.dtype)
    for start, V, W in reversed(panels):
        _subtract_product(Q[start:, start:], W, V)
    phases = kernels.phase(R[np.arange(steps), np.arange(steps)])
    Q[:, :steps] = kernels.multiply(Q[:, :steps], phases)
    R[:steps] = kernels.multiply(kernels.conjugate(phases)[:, None], R[:steps])
    return Q, _triangular(R[: Q.shape[1]])


def _reflect_panel(panel: Array) -> Array:
    """Make the panel upper triangular in place; return the unit vectors of its reflections."""
    V = np.zeros_like(panel)
    for n in range(panel.shape[1]):
        v, size = kernels.unit_columns(panel[n:, n : n + 1])
        if size[0] > 0:
            v[0] += kernels.phase(v[0])
            v /= kernels.length(v)
            V[n:, n : n + 1] = v
            _subtract_product(panel[n:, n:], 2 * v, v)
    return V


def _subtract_product(X: Array, left: Array, right: Array) -> None:
    """X ← X − left·rightᴴ·X."""
    if X.size:
        X -= kernels.matmul(left, kernels.matmul(kernels.hermitian(right), X))
