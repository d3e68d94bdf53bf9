"""Unfoldings and mode products."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core import _kernels as kernels
from ..core._checks import axis_index, check_flags, integers
from ..core._coerce import components_of
from ..core._convert import matrix_of
from ..core._errors import QuatalgError
from ..core._kernels import Array
from ..core._qarray import QArray, wrap


def unfold(T: Any, mode: int, *, row_major: bool = False) -> QArray:
    """The matrix whose columns are the fibres of T along `mode`.

    Columns are in Kolda–Bader order, where the first remaining index varies fastest.
    With `row_major` it varies slowest, as in TensorLy.

    Examples
    --------
    >>> print(unfold(np.arange(8).reshape(2, 2, 2), 0))
    [[0, 2, 1, 3],
     [4, 6, 5, 7]]
    """
    check_flags(row_major=row_major)
    q = components_of(T, "T")
    order = _unfolding_order(mode, q.ndim - 1, row_major)
    columns = math.prod(q.shape[axis] for axis in order[1:])
    return wrap(q.transpose(*order, -1).copy().reshape(q.shape[order[0]], columns, 4))


def fold(M: Any, mode: int, shape: Sequence[int], *, row_major: bool = False) -> QArray:
    """The tensor of the given shape whose unfolding along `mode` is M."""
    check_flags(row_major=row_major)
    q, shape = matrix_of(M, "M"), integers(shape, "shape", 0)
    order = _unfolding_order(mode, len(shape), row_major)
    sizes = [shape[axis] for axis in order]
    if q.shape[:2] != (sizes[0], math.prod(sizes[1:])):
        raise QuatalgError(
            f"M has shape {q.shape[:2]}, but the mode-{mode} unfolding of a tensor of shape "
            f"{shape} has shape {(sizes[0], math.prod(sizes[1:]))}"
        )
    return wrap(q.reshape(*sizes, 4).transpose(*np.argsort(order), -1).copy())


def mode_product(T: Any, U: Any, mode: int) -> QArray:
    """Multiply the fibres of T along `mode` by the matrix U.

    On the first mode U's entries act from the left, on the last from the right, and on any
    other they must be real. A vector U contracts the mode away.

    Examples
    --------
    >>> T = [[["j"]]]
    >>> print(mode_product(T, [["i"]], 0), mode_product(T, [["i"]], 2))
    [[[k]]] [[[-k]]]
    """
    q, given = tensor_of(T, min_order=2), components_of(U, "U")
    mode = axis_index(mode, q.ndim - 1, "mode")
    matrix = mode_matrix(wrap(given[None]) if given.ndim == 2 else U, mode, q.ndim - 1, "U")
    if matrix.shape[1] != q.shape[mode]:
        raise QuatalgError(
            f"U has shape {given.shape[:-1]}, but mode {mode} of T has size {q.shape[mode]}; "
            "U needs that many columns"
        )
    product = apply_mode(q, matrix, mode)
    return wrap(product.squeeze(mode) if given.ndim == 2 else product)


def apply_mode(T: Array, U: Array, mode: int) -> Array:
    """The mode product of components; U is (J, N, 4), or (J, N) on a real mode."""
    before, after = math.prod(T.shape[:mode]), math.prod(T.shape[mode + 1 : -1])
    size = T.shape[mode]
    if U.ndim == 2:
        product = U @ T.reshape(before, size, 4 * after)
    elif mode == 0:
        product = kernels.matmul(U, T.reshape(size, after, 4))
    else:
        product = kernels.matmul(T.reshape(before, size, 4), U.swapaxes(0, 1))
    return np.asarray(product).reshape(*T.shape[:mode], len(U), *T.shape[mode + 1 :])


def direct_unfolding(T: Array, mode: int) -> Array:
    """An unfolding, in any column order, whose right column span is the span of the fibres.

    That is the conjugate for the last mode, and a real matrix of all components for a real one.
    """
    moved = np.moveaxis(T, mode, 0)
    if 0 < mode < T.ndim - 2:
        return moved.reshape(len(moved), -1)
    return (moved if mode == 0 else kernels.conjugate(moved)).reshape(len(moved), -1, 4)


def tensor_of(T: Any, name: str = "T", min_order: int = 3) -> Array:
    q = components_of(T, name)
    if q.ndim - 1 < min_order:
        raise QuatalgError(f"{name} must have at least {min_order} modes, got shape {q.shape[:-1]}")
    return q


def mode_matrix(U: Any, mode: int, order: int, name: str) -> Array:
    """The matrix for a mode: (M, N, 4) on the first and last, and real (M, N) between them."""
    q = matrix_of(U, name)
    if mode in (0, order - 1):
        return q
    if q[..., 1:].any():
        raise QuatalgError(
            f"{name} must be real, because mode {mode} is a real mode: a tensor's entries have "
            f"only a left side (mode 0) and a right side (mode {order - 1}), so a quaternion on a "
            "third mode would not commute with them"
        )
    return np.ascontiguousarray(q[..., 0])


def _unfolding_order(mode: int, ndim: int, row_major: bool) -> list[int]:
    mode = axis_index(mode, ndim, "mode")
    others = [axis for axis in range(ndim) if axis != mode]
    return [mode, *(others if row_major else reversed(others))]
