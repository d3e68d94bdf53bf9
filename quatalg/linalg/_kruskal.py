"""Left and right Kruskal ranks, and the k′-rank of a partitioned matrix."""

import numbers
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core import _kernels as kernels
from ..core._checks import Side, integer, integers, is_left, non_negative
from ..core._errors import QuatalgError
from ..core._kernels import Array
from ._operands import Operand
from ._rational import rational_rank
from ._subsets import ColumnSearch

BUDGET = 50_000_000
# Exact elimination is cubic in big integers: this many real unknowns take under a second.
_EXACT_LIMIT = 128


def kruskal_rank(
    A: Any, side: Side = "right", tol: float | None = None, *, budget: float = BUDGET
) -> int:
    """The largest k such that every k columns are independent, with scalars on the given side.

    Columns are scaled to unit length first, so their scale does not matter.

    Parameters
    ----------
    tol
        A set of unit columns is dependent if its smallest singular value is at most this.
        The default is 16·max(M, N)·eps.
    budget
        The work allowed, in matrix entries over all sets examined; the default takes a few
        seconds. Past it, the error gives the bounds that were reached.

    Examples
    --------
    >>> Z = [[1, "i"], ["j", "k"]]
    >>> kruskal_rank(Z, "right"), kruskal_rank(Z, "left")
    (2, 1)
    """
    return _closed(*kruskal_bounds(A, side, tol, budget), f"the {side} Kruskal rank of A")


def kruskal_bounds(A: Any, side: Side, tol: float | None, budget: float) -> tuple[int, int]:
    operand = Operand(A, is_left(side))
    search = search_columns(operand.data, _tolerance(tol, operand), non_negative(budget, "budget"))
    return search.tighten()


def block_kruskal_rank(
    X: Any, blocks: int | Sequence[int], tol: float | None = None, *, budget: float = BUDGET
) -> int:
    """The k′-rank: the largest k such that any k blocks together have independent columns.

    X is real or complex. `blocks` lists the widths of its consecutive blocks of columns, or is
    the one width that they all have. `tol` and `budget` are those of `kruskal_rank`.

    Examples
    --------
    >>> block_kruskal_rank([[1, 0, 1], [0, 1, 1]], [2, 1])
    1
    """
    operand = Operand(X, reverse=False, name="X")
    if operand.data[..., 2:].any():
        raise QuatalgError("X must be real or complex; pass adjoint(A, columnwise=True), blocks=2")
    Z = kernels.pairs(kernels.unit_columns(operand.data)[0])[..., 0]
    if isinstance(blocks, numbers.Integral):
        widths = (integer(blocks, "blocks"),) * (Z.shape[1] // int(blocks))
    else:
        widths = integers(blocks, "blocks")
    if sum(widths) != Z.shape[1]:
        raise QuatalgError(f"blocks={blocks} does not partition the {Z.shape[1]} columns of X")
    # Widen the narrow blocks with new coordinates, which add no dependency.
    width = max(widths, default=1)
    used = (np.arange(width) < np.array(widths, dtype=int)[:, None]).ravel()
    padded = np.zeros((len(Z) + (~used).sum(), len(used)), Z.dtype)
    padded[: len(Z), used] = Z
    padded[len(Z) :, ~used] = np.eye((~used).sum())
    search = ColumnSearch(padded, width, _tolerance(tol, operand), non_negative(budget, "budget"))
    return _closed(*search.tighten(), "the k′-rank of X")


def search_columns(A: Array, tol: float, budget: float, exact: Array | None = None) -> ColumnSearch:
    """The search over the right dependencies of A; `exact` holds the same entries as fractions."""
    unit, _ = kernels.unit_columns(A)
    is_real = not A[..., 1:].any()

    def exact_rank(columns: Sequence[int]) -> int | None:
        if exact is None or min(len(A), len(columns)) * (1 if is_real else 4) > _EXACT_LIMIT:
            return None
        return rational_rank(exact[:, list(columns)])

    X, width = (unit[..., 0], 1) if is_real else (kernels.embed(unit), 2)
    return ColumnSearch(X, width, tol, budget, None if exact is None else exact_rank)


def _tolerance(tol: float | None, operand: Operand) -> float:
    if tol is None:
        return float(16 * max(operand.data.shape[:2]) * operand.eps)
    return non_negative(tol, "tol")


def _closed(lower: int, upper: int, name: str) -> int:
    if lower < upper:
        raise QuatalgError(
            f"{name} is between {lower} and {upper}; telling which takes more "
            "column sets than the budget allows, so raise budget= or use these bounds"
        )
    return lower
