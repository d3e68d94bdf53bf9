"""Inverses, linear systems and least squares."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..core import _kernels as kernels
from ..core._checks import Side, check_flags, is_left, non_negative
from ..core._convert import asqarray
from ..core._errors import QuatalgError
from ..core._kernels import Array
from ..core._qarray import QArray, wrap
from ..core.operations._functions import norm
from ._operands import Operand
from ._spectral import factor_svd, singular_values
from ._stacks import stacked


@stacked
def inv(A: Any, reverse: bool = False) -> QArray:
    """The inverse for the direct product, or for the reverse one.

    The two differ, and one may exist without the other: inv(A, reverse=True) = inv(A.T).T.

    Examples
    --------
    >>> print(2 * inv([[1, "i"], ["j", "k"]]))
    [[ 1, -j],
     [-i, -k]]
    """
    operand = Operand(A, reverse, square=True)
    n = len(operand.data)
    return operand.result(_solve_square(operand, kernels.identity(n, n, np.float64)))


@stacked
def pinv(A: Any, reverse: bool = False, *, tol: float | None = None) -> QArray:
    """The Moore–Penrose inverse. Singular values up to `tol` count as zero, as in `rank`."""
    operand = Operand(A, reverse)
    U, weighted = _pseudo_inverse_factors(operand, tol)
    return operand.result(kernels.matmul(weighted, kernels.hermitian(U)))


@stacked
def solve(A: Any, B: Any, reverse: bool = False, *, side: Side = "right") -> QArray:
    """The X with A▷X = B, for a square invertible A. B is a matrix or a vector.

    `reverse` solves A◁X = B, and `side="left"` puts the unknown on the left: X▷A = B.
    """
    # X▷A = B is Aᴴ▷Xᴴ = Bᴴ.
    operand = Operand(asqarray(A).H if is_left(side) else A, reverse, square=True)
    return _apply(lambda rhs: _solve_square(operand, rhs), operand, B, is_left(side))


@stacked
def lstsq(
    A: Any, B: Any, reverse: bool = False, *, side: Side = "right", real: bool = False
) -> QArray:
    """The X of least norm that minimises ‖A▷X − B‖.

    Parameters
    ----------
    reverse
        Use the reverse product.
    side
        Where the unknown stands. `"left"` minimises ‖X▷A − B‖, the form of the ALS updates.
    real
        Constrain X to be real; `.real` then gives it as an ndarray.
    """
    check_flags(real=real)
    operand = Operand(asqarray(A).H if is_left(side) else A, reverse)

    def quaternion_solution(rhs: Array) -> Array:
        U, weighted = _pseudo_inverse_factors(operand, None)
        return kernels.matmul(weighted, kernels.matmul(kernels.hermitian(U), rhs))

    def real_solution(rhs: Array) -> Array:
        # A real X acts on each component alone, so the four components are four sets of rows.
        design, target = (np.vstack(list(np.moveaxis(X, -1, 0))) for X in (operand.data, rhs))
        cutoff = max(design.shape) * operand.eps
        return kernels.from_real(np.linalg.lstsq(design, target, rcond=cutoff)[0])

    return _apply(real_solution if real else quaternion_solution, operand, B, is_left(side))


@stacked
def solve_sylvester(A: Any, B: Any, C: Any, *, reverse: bool = False) -> QArray:
    """The X with A▷X + X▷B = C. It is unique if A and −B share no standard eigenvalue.

    Examples
    --------
    >>> solve_sylvester([["i"]], [["2j"]], [[3]]).round(12) + 0
    QArray([[i-2j]])
    """
    from scipy.linalg import lapack, schur

    left, right = Operand(A, reverse, square=True), Operand(B, reverse, "B", square=True)
    target = Operand(C, reverse, "C")
    if target.data.shape[:2] != (shape := (len(left.data), len(right.data))):
        raise QuatalgError(f"C must have shape {shape}, got {target.data.shape[:2]}")
    widest = min(left, right, target, key=lambda operand: operand.eps)
    if target.data.size == 0:
        return widest.result(target.data)
    size = kernels.length(left.data).item() + kernels.length(right.data).item() or 1.0
    (R, U), (S, V) = (schur(kernels.embed(X.data / size), output="complex") for X in (left, right))
    F = U.conj().T @ kernels.embed(target.data) @ V
    Y, scale, _ = lapack.ztrsyl(R, S, F)
    # A Jordan block scatters its eigenvalues, and shows only in the growth of the solution.
    gap, least = np.abs(R.diagonal()[:, None] + S.diagonal()).min(), 8 * max(left.eps, right.eps)
    if gap <= least or least * np.abs(Y).max() > scale * np.abs(F).max():
        raise QuatalgError("A and −B share a standard eigenvalue, so there is no unique solution")
    return widest.result(kernels.project(U @ Y @ V.conj().T) / (scale * size))


@stacked
def cond(A: Any, p: Any = None, *, reverse: bool = False) -> Any:
    """The condition number ‖A‖·‖A⁻¹‖ in `norm(ord=p)`; by default from the singular values."""
    operand = Operand(A, reverse, square=p not in (None, 2, -2))
    if operand.data.size == 0:
        raise QuatalgError("an empty matrix has no condition number")
    if p in (None, 2, -2):
        s = singular_values(operand.data).tolist()
        above, below = (s[-1], s[0]) if p == -2 else (s[0], s[-1])
        return above / below if below else np.inf
    size = norm(wrap(operand.data), ord=p)
    try:
        return size * norm(inv(wrap(operand.data)), ord=p)
    except QuatalgError:
        return np.inf


def _apply(solver: Callable[[Array], Array], operand: Operand, B: Any, left: bool) -> QArray:
    given = asqarray(B)
    columns = given.H if left else given
    rhs = Operand(columns[:, None] if given.ndim == 1 else columns, operand.reverse, "B")
    if len(rhs.data) != len(operand.data):
        raise QuatalgError(
            f"B must have as many {'columns' if left else 'rows'} as A, {len(operand.data)}; "
            f"got shape {given.shape}"
        )
    wider = operand if operand.dtype == np.float64 else rhs
    X = wider.result(solver(rhs.data))
    X = X[:, 0] if given.ndim == 1 else X
    return X.H if left else X


def _pseudo_inverse_factors(operand: Operand, tol: float | None) -> tuple[Array, Array]:
    """U and V·s⁻¹ over the non-zero singular values."""
    U, s, V = factor_svd(operand.data)
    kept = s > (operand.cutoff(s) if tol is None else non_negative(tol, "tol"))
    return U[:, kept], V[:, kept] / s[kept, None]


def _solve_square(operand: Operand, B: Array) -> Array:
    from scipy.linalg import lapack

    if B.size == 0:
        return B
    # Equilibrate, so that the test for singularity does not depend on the units of A.
    row_scale = _power_of_two(np.abs(operand.data).max(axis=(1, 2)))[:, None, None]
    A = operand.data / row_scale
    column_scale = _power_of_two(np.abs(A).max(axis=(0, 2)))
    X = kernels.embed(A / column_scale[:, None])
    factors, pivots, zero_pivot = lapack.zgetrf(X)
    rcond = 0.0 if zero_pivot else lapack.zgecon(factors, np.abs(X).sum(axis=0).max())[0]
    if rcond < 2 * operand.eps:
        product, side = ("reverse", "left") if operand.reverse else ("direct", "right")
        raise QuatalgError(
            f"A is singular for the {product} product: its {side} rank is under {len(A)} "
            "to working precision; use pinv or lstsq"
        )
    solution = lapack.zgetrs(factors, pivots, kernels.embed(B / row_scale))[0]
    return np.asarray(kernels.project(solution) / column_scale[:, None, None])


def _power_of_two(sizes: Array) -> Array:
    return np.asarray(np.ldexp(0.5, np.frexp(sizes)[1]))
