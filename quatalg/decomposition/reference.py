"""The Q-ALS and C-ALS updates as the paper prints them: slow, and made to be read.

`cpd` produces the same iterates without forming these Khatri–Rao products.

>>> import quatalg as qa
>>> A, B, C = qa.random((4, 2), rng=0), qa.random((5, 2), rng=1).real, qa.random((3, 2), rng=2)
>>> T = qa.cp_tensor(A, B, C)
>>> qa.allclose(qa.cp_tensor(*q_als_step(T, A, B, C)), T)
True
"""

from typing import Any

import numpy as np

from ..core._kernels import Array
from ..core._qarray import QArray
from ..core.operations._adjoints import adjoint
from ..core.operations._functions import cayley_dickson
from ..core.operations._products import khatri_rao, matmul
from ..linalg._solve import inv
from ..tensor._complex_models import ConfacModel
from ..tensor._modes import unfold

__all__ = ["c_als_step", "q_als_step"]


def q_als_step(T: QArray, A: Any, B: Any, C: Any) -> tuple[QArray, Array, QArray]:
    """One iteration of Q-ALS on a third-order tensor: the new A, B and C."""
    K = khatri_rao(C, B)
    A = unfold(T, 0) @ K.conj() @ inv(K.T @ K.conj())

    K = khatri_rao(C, A, reverse=True)
    B = (unfold(T, 1) @ K.conj()).real @ np.linalg.inv((K.T @ K.conj()).real)

    K = khatri_rao(B, A)
    C = matmul(matmul(unfold(T, 2), K.conj(), reverse=True), inv(K.H @ K).T, reverse=True)
    return A, B, C


def c_als_step(T: QArray, A: Any, B: Any, C: Any) -> tuple[QArray, Array, QArray]:
    """One iteration of C-ALS on a third-order tensor: the new A, B and C.

    The unfoldings for B and W are row-major: only then do they match their Khatri–Rao factors.
    """
    model = ConfacModel.from_factors([A, B, C])
    W, Phi = model.W, model.Phi

    T1, T2 = cayley_dickson(unfold(T, 0))
    K = _khatri_rao(adjoint(C, reverse=True), B @ Phi)
    U = np.hstack([T1, T2]) @ K.conj() @ np.linalg.inv(K.T @ K.conj())
    A = ConfacModel(U, W, (B,)).to_factors()[0]

    T1, T2 = cayley_dickson(unfold(T, 1, row_major=True))
    K = _khatri_rao(adjoint(A), W) @ Phi.T
    B = (np.hstack([T2, T1.conj()]) @ K.conj()).real @ np.linalg.inv((K.T @ K.conj()).real)

    T1, T2 = cayley_dickson(unfold(T, 2, row_major=True))
    K = _khatri_rao(adjoint(A), B @ Phi)
    W = np.hstack([T2, T1.conj()]) @ K.conj() @ np.linalg.inv(K.T @ K.conj())
    return A, B, ConfacModel(U, W, (B,)).to_factors()[2]


def _khatri_rao(X: Array, Y: Array) -> Array:
    return np.asarray(X[:, None] * Y).reshape(-1, X.shape[1])
