"""The two complex models that are equivalent to a Q-CPD."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core._checks import optional_module
from ..core._errors import QuatalgError
from ..core._kernels import Array
from ..core._records import Record
from ..core.operations._adjoints import adjoint, from_adjoint
from ..core.operations._functions import cayley_dickson, from_cayley_dickson
from ._terms import merged


@dataclass(frozen=True, eq=False, repr=False)
class BlockTermModel(Record):
    """The sum over f of χ▷(a_f)·χ◁(c_f)ᵀ ∘ b_f, a complex 2N₁×2N₃×N₂ tensor.

    Its frontal slices are the direct adjoints of the lateral slices of the quaternion tensor.

    Attributes
    ----------
    left, right
        The column-wise direct adjoint of A, and the column-wise reverse adjoint of C.
        Columns 2f and 2f+1 belong to term f.
    real_factors
        B, and at higher orders the further real factors.
    """

    left: Array
    right: Array
    real_factors: tuple[Array, ...]

    @classmethod
    def from_factors(cls, factors: Sequence[Any]) -> "BlockTermModel":
        """The model of Q-CPD factors (A, B, ..., C)."""
        A, *middle, C = factors
        right = adjoint(C, reverse=True, columnwise=True)
        return cls(adjoint(A, columnwise=True), right, tuple(np.array(B) for B in middle))

    def to_factors(self) -> tuple[Any, ...]:
        """The Q-CPD factors. Blocks without the adjoint structure are refused."""
        C = from_adjoint(self.right, reverse=True, columnwise=True)
        return (from_adjoint(self.left, columnwise=True), *self.real_factors, C)

    def to_tensor(self) -> Array:
        """The complex tensor."""
        return _complex_cp(self._cp_factors())

    def to_tensorly(self) -> Any:
        """The same tensor as a TensorLy `CPTensor` of rank 2F."""
        return _tensorly_cp(self._cp_factors())

    def _cp_factors(self) -> list[Array]:
        return [self.left, self.right, *(np.repeat(B, 2, axis=1) for B in self.real_factors)]


@dataclass(frozen=True, eq=False, repr=False)
class ConfacModel(Record):
    """The coupled model T₁ = ⟦UΨ, BΦ, W̄⟧, T₂ = ⟦U, BΦ, W⟧ of T = T₁ + T₂j.

    Attributes
    ----------
    U, W
        [A₁ A₂] and [C₂ C̄₁], from the Cayley–Dickson parts of A and C.
    real_factors
        B, and at higher orders the further real factors.
    """

    U: Array
    W: Array
    real_factors: tuple[Array, ...]

    @property
    def Psi(self) -> Array:
        """The constraint matrix Ψ = [[0, I], [−I, 0]]."""
        return np.kron([[0, 1], [-1, 0]], np.eye(self.U.shape[1] // 2)).astype(self.U.real.dtype)

    @property
    def Phi(self) -> Array:
        """The constraint matrix Φ = [I I]."""
        return np.tile(np.eye(self.U.shape[1] // 2, dtype=self.U.real.dtype), 2)

    @classmethod
    def from_factors(cls, factors: Sequence[Any]) -> "ConfacModel":
        """The model of Q-CPD factors (A, B, ..., C)."""
        A, *middle, C = factors
        C1, C2 = cayley_dickson(C)
        U, W = np.hstack(cayley_dickson(A)), np.hstack([C2, C1.conj()])
        return cls(U, W, tuple(np.array(B) for B in middle))

    def to_factors(self) -> tuple[Any, ...]:
        """The Q-CPD factors."""
        if any(np.ndim(X) != 2 or np.shape(X)[1] % 2 for X in (self.U, self.W)):
            raise QuatalgError(
                "U and W must be matrices with 2F columns, "
                f"got shapes {np.shape(self.U)} and {np.shape(self.W)}"
            )
        C2, C1_conjugate = np.hsplit(self.W, 2)
        A = from_cayley_dickson(*np.hsplit(self.U, 2))
        return (A, *self.real_factors, from_cayley_dickson(C1_conjugate.conj(), C2))

    def to_tensors(self) -> tuple[Array, Array]:
        """The complex tensors T₁ and T₂."""
        first, second = map(_complex_cp, self._cp_factors())
        return first, second

    def to_tensorly(self) -> tuple[Any, Any]:
        """T₁ and T₂ each as a TensorLy `CPTensor` of rank 2F."""
        first, second = map(_tensorly_cp, self._cp_factors())
        return first, second

    def _cp_factors(self) -> list[list[Array]]:
        middle = [B @ self.Phi for B in self.real_factors]
        return [[self.U @ self.Psi, *middle, self.W.conj()], [self.U, *middle, self.W]]


def _complex_cp(factors: list[Array]) -> Array:
    return np.asarray(factors[0] @ merged(factors[1:]).T).reshape([len(X) for X in factors])


def _tensorly_cp(factors: list[Array]) -> Any:
    module = optional_module("tensorly.cp_tensor", "this export", package="tensorly")
    dtype = factors[0].dtype
    return module.CPTensor(
        (np.ones(factors[0].shape[1], dtype), [X.astype(dtype) for X in factors])
    )
