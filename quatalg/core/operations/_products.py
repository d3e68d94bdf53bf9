"""Direct and reverse matrix, Kronecker and Khatri–Rao products."""

from typing import Any

from .. import _kernels as kernels
from .._checks import check_flags
from .._coerce import components_of
from .._convert import matrix_of
from .._errors import QuatalgError
from .._kernels import Array
from .._memory import require_memory
from .._qarray import QArray, direct_product, wrap


def matmul(A: Any, B: Any, reverse: bool = False) -> QArray:
    """The direct product A▷B = Σₙ aₘₙbₙₚ, or the reverse product A◁B = Σₙ bₙₚaₘₙ.

    Examples
    --------
    >>> print(matmul([["i"]], [["j"]]), matmul([["i"]], [["j"]], reverse=True))
    [[k]] [[-k]]
    """
    check_flags(reverse=reverse)
    left, right = components_of(A, "A"), components_of(B, "B")
    if reverse:
        return direct_product(kernels.conjugate(left), kernels.conjugate(right)).conj()
    return direct_product(left, right)


def kron(A: Any, B: Any, reverse: bool = False) -> QArray:
    """The Kronecker product, with blocks aₘₙB (direct) or Baₘₙ (reverse).

    Two vectors give a vector.
    """
    check_flags(reverse=reverse)
    left, right = components_of(A, "A"), components_of(B, "B")
    if left.ndim == right.ndim == 2:
        return kron(wrap(left[:, None]), wrap(right[:, None]), reverse)[:, 0]
    left, right = matrix_of(wrap(left), "A"), matrix_of(wrap(right), "B")
    require_memory(left.nbytes * right.size / 2, "this Kronecker product")
    blocks = _times(left[:, None, :, None], right[None, :, None, :], reverse)
    return wrap(blocks.reshape(len(left) * len(right), left.shape[1] * right.shape[1], 4))


def khatri_rao(A: Any, B: Any, reverse: bool = False) -> QArray:
    """The column-wise Kronecker product, direct or reverse.

    Examples
    --------
    >>> print(khatri_rao([[1], ["i"]], [["j"], [2]]).T)
    [[ j,  2,  k, 2i]]
    """
    check_flags(reverse=reverse)
    left, right = matrix_of(A, "A"), matrix_of(B, "B")
    if left.shape[1] != right.shape[1]:
        raise QuatalgError(
            "A and B must have the same number of columns, "
            f"got shapes {left.shape[:-1]} and {right.shape[:-1]}"
        )
    blocks = _times(left[:, None], right[None], reverse)
    return wrap(blocks.reshape(len(left) * len(right), left.shape[1], 4))


def _times(p: Array, q: Array, reverse: bool) -> Array:
    return kernels.multiply(q, p) if reverse else kernels.multiply(p, q)
