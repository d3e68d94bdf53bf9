"""Left and right ranks, column spaces and null spaces."""

from typing import Any

from ..core._checks import Side, is_left, non_negative
from ..core._kernels import Array
from ..core._qarray import QArray
from ._operands import Operand
from ._spectral import factor_svd, singular_values
from ._stacks import stacked


@stacked
def rank(A: Any, side: Side = "right", tol: float | None = None) -> int:
    """The dimension of the span of A's columns with scalars on the given side.

    Singular values up to `tol` count as zero; the default is 4·max(M, N)·eps times the largest.

    Examples
    --------
    >>> Z = [[1, "i"], ["j", "k"]]
    >>> rank(Z, "right"), rank(Z, "left")
    (2, 1)
    """
    operand = Operand(A, is_left(side))
    return _count(singular_values(operand.data), operand, tol)


def column_space(A: Any, side: Side = "right", tol: float | None = None) -> QArray:
    """An orthonormal basis Q of the columns' right span (Qᴴ▷Q = I) or left span (Qᴴ◁Q = I)."""
    operand = Operand(A, is_left(side))
    U, s, _ = factor_svd(operand.data)
    return operand.result(U[:, : _count(s, operand, tol)])


def null_space(A: Any, side: Side = "right", tol: float | None = None) -> QArray:
    """An orthonormal basis of the dependencies among the columns of A.

    `"right"`: the x with A▷x = Σ aₙxₙ = 0. `"left"`: the x with A◁x = Σ xₙaₙ = 0.
    """
    operand = Operand(A, is_left(side))
    rows, columns = operand.data.shape[:2]
    _, s, V = factor_svd(operand.data, complete=rows < columns)
    return operand.result(V[:, _count(s, operand, tol) :])


def _count(s: Array, operand: Operand, tol: float | None) -> int:
    return int((s > (operand.cutoff(s) if tol is None else non_negative(tol, "tol"))).sum())
