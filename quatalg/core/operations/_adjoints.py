"""Complex adjoints and their inverses."""

from typing import Any

import numpy as np

from .. import _kernels as kernels
from .._checks import check_flags
from .._coerce import components_of, is_plain
from .._convert import matrix_of
from .._errors import QuatalgError
from .._kernels import Array
from .._qarray import QArray, wrap


def adjoint(A: Any, reverse: bool = False, columnwise: bool = False) -> Array:
    """The 2M×2N complex adjoint of A = A₁ + A₂j.

    Direct: [[A₁, A₂], [−Ā₂, Ā₁]]. Reverse: [[A₁, −Ā₂], [A₂, Ā₁]]. `columnwise` puts the adjoints
    of the columns side by side. A vector counts as a column and a scalar as a 1×1 matrix.

    Examples
    --------
    >>> adjoint([["j"]]).real + 0
    array([[ 0.,  1.],
           [-1.,  0.]])
    """
    check_flags(reverse=reverse, columnwise=columnwise)
    q = components_of(A, "A")
    z = kernels.pairs(matrix_of(wrap(q.reshape(-1, 1, 4) if q.ndim < 3 else q)))
    A1, A2 = z[..., 0], z[..., 1]
    upper, lower = (-A2.conj(), A2) if reverse else (A2, -A2.conj())
    axis = 2 if columnwise else 1
    halves = [np.stack([A1, upper], axis=axis), np.stack([lower, A1.conj()], axis=axis)]
    return np.concatenate(halves).reshape(2 * A1.shape[0], 2 * A1.shape[1])


def from_adjoint(X: Any, reverse: bool = False, columnwise: bool = False) -> QArray:
    """The quaternion matrix whose adjoint is X. A matrix without that structure is refused."""
    check_flags(reverse=reverse, columnwise=columnwise)
    if not is_plain(X):
        raise QuatalgError(f"X must be a complex matrix, got {type(X).__name__}")
    z = kernels.pairs(matrix_of(X, "X"))[..., 0]
    if z.shape[0] % 2 or z.shape[1] % 2:
        raise QuatalgError(f"X must have even sizes to be an adjoint, got shape {z.shape}")
    rows, columns = z.shape[0] // 2, z.shape[1] // 2
    if columnwise:
        z = np.hstack([z[:, 0::2], z[:, 1::2]])
    A1, A2 = z[:rows, :columns], z[rows:, :columns] if reverse else z[:rows, columns:]
    A = wrap(kernels.from_pairs(np.stack([A1, A2], axis=-1)))
    defect = np.abs(adjoint(A, reverse) - z).max(initial=0)
    if defect > np.sqrt(np.finfo(z.dtype).eps) * np.abs(z).max(initial=0):
        raise QuatalgError(
            f"X is not a {'reverse' if reverse else 'direct'}"
            f"{' column-wise' if columnwise else ''} adjoint: its blocks disagree by {defect:.2g}; "
            "check reverse= and columnwise="
        )
    return A
