"""Tensors from factors.

Inside the package a list of factors holds component arrays: (N, F, 4) first and last, and real
(N, F) between.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core import _kernels as kernels
from ..core._errors import QuatalgError
from ..core._kernels import Array
from ..core._memory import require_memory
from ..core._qarray import QArray, wrap
from ._modes import apply_mode, mode_matrix, tensor_of
from ._terms import from_factors, merged, outer_products


def cp_tensor(*factors: Any) -> QArray:
    """The Q-CPD Tᵢⱼₖ = Σ_f A_if B_jf C_kf, with as many real factors between A and C as given.

    Examples
    --------
    >>> print(cp_tensor([["i"]], [[1], [2]], [["j"]])[0, :, 0])
    [k, 2k]
    """
    matrices = cp_factors(factors)
    shape = [len(matrix) for matrix in matrices]
    require_memory(4 * math.prod(shape) * matrices[0].itemsize, "this tensor")
    A, *middle, D = from_factors(matrices)
    return wrap((merged(middle) @ outer_products(A, D).swapaxes(0, 1)).reshape(*shape, 4))


def tucker_tensor(core: Any, *factors: Any) -> QArray:
    """The core multiplied on each mode by its factor: Tᵢⱼₖ = Σ A_ip B_jq S_pqr C_kr."""
    T, matrices = tucker_parts(core, factors)
    require_memory(4 * math.prod(map(len, matrices)) * T.itemsize, "this tensor")
    # The real modes cost a quarter as much, so they come last, when the tensor is largest.
    for mode in (0, len(matrices) - 1, *range(1, len(matrices) - 1)):
        T = apply_mode(T, matrices[mode], mode)
    return wrap(T)


def factor_arrays(factors: Sequence[Any]) -> list[Array]:
    """Check one matrix for each mode, and bring them to one precision."""
    if len(factors) < 3:
        raise QuatalgError(
            f"a model needs at least 3 factors (quaternion, real, quaternion), got {len(factors)}"
        )
    matrices = [mode_matrix(U, n, len(factors), f"factor {n}") for n, U in enumerate(factors)]
    dtype = np.result_type(*matrices)
    return [matrix.astype(dtype, copy=False) for matrix in matrices]


def cp_factors(factors: Sequence[Any]) -> list[Array]:
    matrices = factor_arrays(factors)
    shapes = [matrix.shape[:2] for matrix in matrices]
    if len({columns for _, columns in shapes}) > 1:
        raise QuatalgError(f"the factors must have the same number of columns, got shapes {shapes}")
    if any(0 in shape for shape in shapes):
        raise QuatalgError(f"the factors must not be empty, got shapes {shapes}")
    return matrices


def tucker_parts(core: Any, factors: Sequence[Any]) -> tuple[Array, list[Array]]:
    S, matrices = tensor_of(core, "core"), factor_arrays(factors)
    columns = tuple(matrix.shape[1] for matrix in matrices)
    if columns != S.shape[:-1]:
        raise QuatalgError(
            f"the core has shape {S.shape[:-1]}, but the factors have {columns} columns; "
            "each mode needs one factor with as many columns as the mode's size"
        )
    return S, matrices


def public_factors(matrices: Sequence[Array]) -> tuple[Any, ...]:
    """Copies as users see them: QArray first and last, real ndarrays between."""
    return tuple(wrap(M.copy()) if M.ndim == 3 else M.copy() for M in matrices)


def scale_columns(matrices: Sequence[Array], scalings: Sequence[Array]) -> list[Array]:
    """a·α on the first factor, b·β on the real ones and γ·c on the last."""
    middle = [B * beta for B, beta in zip(matrices[1:-1], scalings[1:-1], strict=True)]
    first = kernels.multiply(matrices[0], scalings[0])
    return [first, *middle, kernels.multiply(scalings[-1], matrices[-1])]


def closing_scaling(scalings: Sequence[Array]) -> Array:
    """The γ that makes αβγ = 1, given α and the β of each real mode."""
    return np.asarray(kernels.reciprocal(scalings[0]) / np.prod(scalings[1:], axis=0)[..., None])
