"""Q-ALS: the paper's three updates, with two passes over the tensor an iteration.

Each update is X ← M·H⁻¹, where M holds the tensor and H only the other two factors. The paper
builds both from a Khatri–Rao product. Here H comes from the F×F Gram matrices

    G_A = Aᴴ▷A,   G_B = BᵀB,   G_C = Cᵀ▷conj(C),

and M from the tensor as the real N₂×4N₁N₃ matrix T₂. `proofs_checks.least_squares` proves that
the two agree, and `quatalg.reference` has the updates as printed.

The terms are [A, B, D], with D = conj(C). Every array has a first axis of b tensors, and a
quaternion array a last axis of 4 components. Above order 3, B stands for the Khatri–Rao product
of the real factors.
"""

import numpy as np

from ....core import _kernels as kernels
from ....core._kernels import Array
from ....streaming._passes import Slices, TiledPasses
from ....tensor._terms import (
    Terms,
    cross,
    dot,
    merged,
    real_gram,
    times_first,
    times_last,
)
from ._least_squares import Problem
from ._normal_equations import Update, real_factor, solve_normal, update_real_factors


class QuaternionUpdates:
    """The updates of one batch. `contract` must follow each change of B."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._grams: list[tuple[Array, Array]] = []

    def contract(self, terms: Terms) -> None:
        """The pass that serves both A and C: Y_f = Σⱼ b_jf·T[:, j, :]."""
        B = merged(terms[1:-1])  # (b, N₂, F)
        self._Y = self.problem.passes.contract(B)  # (b, F, N₁, 4N₃) = BᵀT₂
        self._G_B = self._real_gram(B)  # (b, F, F)

    def update_A(self, terms: Terms) -> Update:
        """A ← T₍₁₎▷conj(C⊙B) ▷ ((C⊙B)ᵀ▷conj(C⊙B))⁻¹."""
        A, D = terms[0], terms[-1]
        M = times_last(self._Y, D)  # (b, N₁, F, 4) = T₍₁₎▷conj(C⊙B); column f is Y_f▷d_f
        H = self._matrix_for_A(D)  # (b, F, F, 4) = (C⊙B)ᵀ▷conj(C⊙B)
        return self._solve(H, M, A)

    def update_B(self, terms: Terms) -> Terms:
        """B ← Re(T₍₂₎▷conj(C⊙◁A)) · Re((C⊙◁A)ᵀ▷conj(C⊙◁A))⁻¹."""
        A, D = terms[0], terms[-1]
        K = Slices.of(A, D)  # (b, F, N₁, 4N₃); K_f = a_f c_fᵀ is column f of C⊙◁A
        H = self._matrix_for_B(A, D, K)  # (b, F, F) = KKᵀ = Re((C⊙◁A)ᵀ▷conj(C⊙◁A))
        if (B := self._refitted(K, H, terms[1])) is not None:
            return [A, B, D]
        M = self.problem.passes.correlate(K)  # (b, N₂, F) = T₂Kᵀ = Re(T₍₂₎▷conj(C⊙◁A))
        return update_real_factors(self.problem, terms, M, H)

    def update_C(self, terms: Terms) -> Update:
        """C ← T₍₃₎◁conj(B⊙A) ◁ (((B⊙A)ᴴ▷(B⊙A))⁻¹)ᵀ, whose conjugate is D ← M▷H⁻¹."""
        A, D = terms[0], terms[-1]
        M = times_first(self._Y, A)  # (b, N₃, F, 4) = conj(T₍₃₎)▷(B⊙A); column f is Y_fᴴ▷a_f
        H = self._matrix_for_C(A)  # (b, F, F, 4) = (B⊙A)ᴴ▷(B⊙A)
        return self._solve(H, M, D)

    def _refitted(self, K: Slices, H: Array, old: Array) -> Array | None:
        """Row j of B needs only slice j, so a file is read once for both B and the next Y."""
        problem = self.problem
        if not isinstance(problem.passes, TiledPasses):
            return None
        return problem.passes.refit(K, lambda rows, M: real_factor(problem, 1, H, M, old[:, rows]))

    def _matrix_for_A(self, D: Array) -> Array:
        """G_C ⊡ G_B."""
        return np.asarray(self._gram(D) * self._G_B[..., None])

    def _matrix_for_B(self, A: Array, D: Array, K: Slices) -> Array:
        """Re(G_Aᵀ ⊡ G_C), which is Re(G_A ⊡ conj(G_C))."""
        return dot(self._gram(A), self._gram(D))

    def _matrix_for_C(self, A: Array) -> Array:
        """G_A ⊡ G_B."""
        return np.asarray(self._gram(A) * self._G_B[..., None])

    def _real_gram(self, B: Array) -> Array:
        return real_gram(B)

    def _gram(self, X: Array) -> Array:
        """Xᴴ▷X; each factor's is needed twice, so the last two are kept."""
        for known, gram in self._grams:
            if known is X:
                return gram
        self._grams = [*self._grams[-1:], (X, cross(X, X))]
        return self._grams[-1][1]

    def _solve(self, H: Array, M: Array, old: Array) -> Update:
        """The X with X▷H = M, from the complex system [X₁ X₂]·χ(H) = [M₁ M₂]."""
        rows = (*old.shape[:2], -1)
        M, start = kernels.pairs(M).reshape(rows), kernels.pairs(old).reshape(rows)
        update = solve_normal(self.problem, kernels.embed(H), M, start)
        return update._replace(factor=kernels.from_pairs(update.X).reshape(old.shape))


class MaskedUpdates(QuaternionUpdates):
    """With missing entries the right-hand sides stay, and each row gets its own normal matrix."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        assert problem.observed is not None
        self._observed = problem.observed

    def _real_gram(self, B: Array) -> Array:
        """Σⱼ w_ijk b_jg b_jf as (b, F², N₁, N₃)."""
        products = (B[..., :, None] * B[..., None, :]).reshape(*B.shape[:2], -1)
        weighted = products.swapaxes(1, 2).astype(self._observed.dtype) @ self._observed
        return np.asarray(weighted).reshape(*weighted.shape[:2], self.problem.shape[0], -1)

    def _matrix_for_B(self, A: Array, D: Array, K: Slices) -> Array:
        count, rank = K.left.shape[:2]
        entries = K.build(self._observed.dtype).reshape(count, rank, -1, 4).swapaxes(1, 2)
        products = (entries @ entries.swapaxes(-1, -2)).reshape(count, -1, rank * rank)
        return np.asarray(self._observed @ products, np.float64).reshape(count, -1, rank, rank)

    def _matrix_for_A(self, D: Array) -> Array:
        return self._row_matrices(self._G_B, D)

    def _matrix_for_C(self, A: Array) -> Array:
        return self._row_matrices(self._G_B.swapaxes(-1, -2), A)

    def _row_matrices(self, weights: Array, other: Array) -> Array:
        """Σₖ weights_gfik·conj(x_kg)·x_kf for each row i, as (b, N, F, F, 4)."""
        count, size, rank, _ = other.shape
        products = kernels.multiply(kernels.conjugate(other)[:, :, :, None], other[:, :, None])
        H = weights @ products.reshape(count, size, -1, 4).swapaxes(1, 2)
        return np.asarray(H).swapaxes(1, 2).reshape(count, -1, rank, rank, 4)
