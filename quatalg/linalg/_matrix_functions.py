"""Powers, the exponential, the logarithm and the square root of a square matrix.

The principal root and logarithm of the adjoint are adjoints, unless an eigenvalue is a negative
number. Where the projector P marks those eigenvalues, A is negated, and a J that commutes with A
and has J² = −P plays the part of i:

    √A = √(A − 2AP)·(I − P + J),    log A = log(A − 2AP) + πJ.
"""

import warnings
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ..core import _kernels as kernels
from ..core._checks import signed_integer
from ..core._errors import QuatalgError
from ..core._kernels import Array
from ..core._qarray import QArray, wrap
from ._operands import Operand
from ._schur import factor_eig
from ._solve import inv
from ._spectral import factor_eigh, factor_svd
from ._stacks import stacked

_ACCURATE = 2e-13
_USABLE = 1e-8
# The angles from the negative axis that count as on it. A Jordan block scatters its eigenvalue.
_ANGLES = (1e-11, 1e-6, 1e-3, 0.1)
_LARGEST_JORDAN_PART = 16


@stacked
def matrix_power(A: Any, n: int, *, reverse: bool = False) -> QArray:
    """A▷A▷…▷A with n factors; a negative n takes the inverse."""
    count, operand = signed_integer(n, "n"), Operand(A, reverse, square=True)
    base = Operand(inv(A, reverse), reverse).data if count < 0 else operand.data
    return operand.result(kernels.project(np.linalg.matrix_power(kernels.embed(base), abs(count))))


@stacked
def expm(A: Any, *, reverse: bool = False) -> QArray:
    """The matrix exponential Σ Aⁿ/n!."""
    import scipy.linalg

    operand = Operand(A, reverse, square=True)
    return operand.result(kernels.project(scipy.linalg.expm(kernels.embed(operand.data))))


@stacked
def sqrtm(A: Any, *, reverse: bool = False) -> QArray:
    """The principal X with X▷X = A. A negative eigenvalue has many roots, and gets one of them.

    Examples
    --------
    >>> sqrtm([[-1, 0], [0, -1]])
    QArray([[i, 0],
            [0, i]])
    """
    import scipy.linalg

    def root(B: Array, P: Array, J: Array) -> Array:
        return np.asarray(scipy.linalg.sqrtm(B) @ (np.eye(len(B)) - P + J))

    operand = Operand(A, reverse, square=True)
    size = np.abs(operand.data).max(initial=0) or 1.0
    X = _function(operand, size, np.sqrt, root, lambda X: X @ X, "square root")
    return operand.result(X * np.sqrt(size))


@stacked
def logm(A: Any, *, reverse: bool = False) -> QArray:
    """The principal X with expm(X) = A, for an invertible A. That of −I is πi·I."""
    import scipy.linalg

    def logarithm(B: Array, P: Array, J: Array) -> Array:
        return np.asarray(scipy.linalg.logm(B) + np.pi * J)

    operand = Operand(A, reverse, square=True)
    try:
        inv(wrap(operand.data))
    except QuatalgError:
        raise QuatalgError("A is singular, so it has no logarithm") from None
    n, size = len(operand.data), np.abs(operand.data).max(initial=0) or 1.0
    X = _function(operand, size, np.log, logarithm, scipy.linalg.expm, "logarithm")
    return operand.result(X + np.log(size) * kernels.identity(n, n, np.float64))


def _function(
    operand: Operand,
    size: float,
    scalar: Callable[[Array], Array],
    formula: Callable[[Array, Array, Array], Array],
    undo: Callable[[Array], Array],
    name: str,
) -> Array:
    """The function of A/size: the first candidate that `undo` takes back to it, or the best."""
    A, sign = operand.data / size, -1 if operand.reverse else 1
    if np.abs(A - kernels.hermitian(A)).max(initial=0) <= 1e-15:
        w, V = factor_eigh(A) if A.size else (np.zeros(0), A)
        if scalar is np.sqrt:
            w[(w < 0) & (w > -operand.cutoff(np.abs(w)))] = 0
        values = scalar(w.astype(complex))
        diagonal = np.stack([values.real, sign * values.imag, 0 * w, 0 * w], axis=-1)
        return kernels.matmul(kernels.multiply(V, diagonal), kernels.hermitian(V))
    adjoint, best, least = kernels.embed(A), A, np.inf
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        for P, J in _branches(adjoint):
            try:
                X = kernels.project(formula(adjoint - 2 * adjoint @ P, P, J)).astype(np.float64)
            except ValueError:  # SciPy's own check of a logarithm overflowed.
                continue
            if np.isfinite(X).all():
                error = np.linalg.norm(undo(kernels.embed(X)) - adjoint) / np.linalg.norm(adjoint)
                best, least = (X, float(error)) if error < least else (best, least)
            if least <= _ACCURATE:
                break
    if least > _USABLE:
        raise QuatalgError(
            f"no {name} of A was found: it has a Jordan block at zero, or is too near to one there "
            f"or to more than {_LARGEST_JORDAN_PART} rows of them on the negative axis"
        )
    return best


def _branches(X: Array) -> Iterator[tuple[Array, Array]]:
    """Choices of P and J for an adjoint, from the principal one on."""
    from scipy.linalg import schur, solve_sylvester

    yield np.zeros_like(X), np.zeros_like(X)
    values, seen = np.linalg.eigvals(X), {0}
    for angle in _ANGLES:
        count = int((np.abs(values.imag) < -angle * values.real).sum())
        if count in seen or count % 2:
            continue
        seen.add(count)
        sorted_schur: Any = schur
        try:
            U, Z, m = sorted_schur(X, "complex", sort=lambda z, a=angle: abs(z.imag) < -a * z.real)
        except np.linalg.LinAlgError:
            continue
        rest = solve_sylvester(U[:m, :m], -U[m:, m:], U[:m, m:]) if 0 < m < len(X) else U[:m, m:]
        P = Z[:, :m] @ np.hstack([np.eye(m), rest]) @ Z.conj().T
        if m == count and np.isfinite(P).all():
            Q = kernels.embed(factor_svd(kernels.project(P))[0][:, : m // 2])
            for J in _imaginary_units(Q.conj().T @ X @ Q):
                yield P, Q @ J @ Q.conj().T @ P


def _imaginary_units(M: Array) -> Iterator[Array]:
    """Adjoints J with J² = −I that may commute with M."""
    from scipy.linalg import null_space, sqrtm

    V, eye = kernels.embed(factor_eig(kernels.project(M))[1]), np.eye(len(M))
    yield V * np.tile([1j, -1j], len(M) // 2) @ np.linalg.pinv(V)
    if len(M) <= 2 * _LARGEST_JORDAN_PART:
        # Any K that commutes with M and has no real eigenvalue gives J = K/√(−K²).
        commuting = null_space(np.kron(M, eye) - np.kron(eye, M.T), rcond=1e-11)
        rng = np.random.default_rng(0)
        for _ in range(8):
            near = kernels.embed(rng.standard_normal((len(M) // 2, len(M) // 2, 4))).ravel()
            K = (commuting @ (commuting.conj().T @ near)).reshape(M.shape)
            root = sqrtm(-K @ K).astype(complex)
            if np.isfinite(root).all():
                yield K @ np.linalg.pinv(root)
