"""Cholesky and LU factorisations, and the Study determinant."""

from typing import Any

import numpy as np

from ..core import _kernels as kernels
from ..core._errors import QuatalgError
from ..core._kernels import Array
from ..core._qarray import QArray
from ._operands import Operand
from ._stacks import stacked


@stacked
def cholesky(A: Any, *, reverse: bool = False) -> QArray:
    """The lower triangular L with a positive diagonal and A = L▷Lᴴ (reverse: L◁Lᴴ)."""
    operand = Operand(A, reverse, square=True)
    try:
        L = np.linalg.cholesky(kernels.embed(operand.hermitian_part()))
    except np.linalg.LinAlgError:
        raise QuatalgError("A must be positive definite; eigh shows its eigenvalues") from None
    factor = kernels.project(L)
    factor[np.arange(len(factor)), np.arange(len(factor)), 1:] = 0
    return operand.result(factor)


@stacked
def lu(A: Any, *, reverse: bool = False) -> tuple[Array, QArray, QArray]:
    """P, L, U with A = P·L▷U (reverse: P·L◁U), by partial pivoting.

    P is a real permutation matrix, L is unit lower triangular with entries of modulus at most 1,
    and U is upper triangular. A may be singular or rectangular.
    """
    operand = Operand(A, reverse)
    packed = operand.data.copy()
    rows, columns = packed.shape[:2]
    steps = min(rows, columns)
    order = np.arange(rows)
    if steps:
        _eliminate(packed, order, 0, steps)
        _forward_substitute(packed[:steps, :steps], packed[:steps, steps:])
    U = packed[:steps] * ~np.tri(steps, columns, -1, dtype=bool)[..., None]
    P = np.eye(rows, dtype=operand.dtype)[:, order]
    return P, operand.result(_unit_lower(packed[:, :steps])), operand.result(U)


@stacked
def study_determinant(A: Any, *, reverse: bool = False) -> float:
    """The determinant of the complex adjoint: real, not negative, and multiplicative.

    It is zero exactly when A is singular. Its square root is the Dieudonné determinant.

    Examples
    --------
    >>> round(study_determinant([[1, "i"], ["j", "k"]]), 12)
    4.0
    """
    return float(abs(np.linalg.det(kernels.embed(Operand(A, reverse, square=True).data))))


@stacked
def log_study_determinant(A: Any, *, reverse: bool = False) -> float:
    """The logarithm of `study_determinant`, which itself overflows for a large matrix."""
    return float(np.linalg.slogdet(kernels.embed(Operand(A, reverse, square=True).data))[1])


def _eliminate(packed: Array, order: Array, start: int, stop: int) -> None:
    """Factor columns start..stop in place, by halves so that the work is in matrix products.

    LAPACK cannot do this: its pivots would split the 2×2 blocks of the adjoint.
    """
    if stop - start == 1:
        sizes = kernels.modulus(packed[start:, start])
        swap = [start, start + int(sizes.argmax())]
        packed[swap], order[swap] = packed[swap[::-1]], order[swap[::-1]]
        if sizes.max() > 0:
            inverse = kernels.reciprocal(packed[start, start])
            packed[stop:, start] = kernels.multiply(packed[stop:, start], inverse)
        return
    middle = (start + stop) // 2
    left, right = slice(start, middle), slice(middle, stop)
    _eliminate(packed, order, start, middle)
    _forward_substitute(packed[left, left], packed[left, right])
    packed[middle:, right] -= kernels.matmul(packed[middle:, left], packed[left, right])
    _eliminate(packed, order, middle, stop)


def _unit_lower(packed: Array) -> Array:
    rows, columns = packed.shape[:2]
    strict = packed * np.tri(rows, columns, -1)[..., None]
    return np.asarray(strict + kernels.identity(rows, columns, packed.dtype))


def _forward_substitute(packed: Array, B: Array) -> None:
    """B ← L⁻¹▷B for the unit lower triangle L of `packed`."""
    if B.size:
        B[...] = kernels.project(
            np.linalg.solve(kernels.embed(_unit_lower(packed)), kernels.embed(B))
        )
