"""Q-ALS: the updates in the quaternion domain, with two passes over the tensor an iteration."""

import numpy as np

from ....core import _kernels as kernels
from ....core._kernels import Array
from ....streaming._passes import Slices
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
from ._normal_equations import Update, solve_normal, update_real_factors


class QuaternionUpdates:
    """With Y = BᵀT₂, G_A = Aᴴ▷A and G_D = Dᴴ▷D, where D = conj(C), the updates solve

    A▷(G_D ⊡ BᵀB) = [Y_f▷d_f],   B·Re(G_A ⊡ conj(G_D)) = T₂Kᵀ,   D▷(G_A ⊡ BᵀB) = [Y_fᴴ▷a_f].
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._grams: list[tuple[Array, Array]] = []

    def middle(self, terms: Terms) -> Terms:
        K = Slices.of(terms[0], terms[-1])
        M = self.problem.passes.correlate(K)
        return update_real_factors(self.problem, terms, M, self._middle_matrix(terms, K))

    def contract(self, terms: Terms) -> None:
        """The pass that serves both `last` and `first`."""
        B = merged(terms[1:-1])
        self._Y = self.problem.passes.contract(B)
        self._weights = self._real_products(B)

    def last(self, terms: Terms) -> Update:
        M = times_first(self._Y, terms[0])
        return self._solve(self._end_matrix(terms[0], first=False), M, terms[-1])

    def first(self, terms: Terms) -> Update:
        M = times_last(self._Y, terms[-1])
        return self._solve(self._end_matrix(terms[-1], first=True), M, terms[0])

    def _real_products(self, B: Array) -> Array:
        return real_gram(B)

    def _middle_matrix(self, terms: Terms, K: Slices) -> Array:
        return dot(self._gram(terms[0]), self._gram(terms[-1]))

    def _end_matrix(self, other: Array, first: bool) -> Array:
        return np.asarray(self._gram(other) * self._weights[..., None])

    def _gram(self, X: Array) -> Array:
        """Xᴴ▷X; each factor's is needed twice, so the last two are kept."""
        for known, gram in self._grams:
            if known is X:
                return gram
        self._grams = [*self._grams[-1:], (X, cross(X, X))]
        return self._grams[-1][1]

    def _solve(self, H: Array, M: Array, old: Array) -> Update:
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

    def _real_products(self, B: Array) -> Array:
        """Σⱼ w_ijk b_jg b_jf as (b, F², N₁, N₃)."""
        products = (B[..., :, None] * B[..., None, :]).reshape(*B.shape[:2], -1)
        weighted = products.swapaxes(1, 2).astype(self._observed.dtype) @ self._observed
        return np.asarray(weighted).reshape(*weighted.shape[:2], self.problem.shape[0], -1)

    def _middle_matrix(self, terms: Terms, K: Slices) -> Array:
        count, rank = K.left.shape[:2]
        entries = K.build(self._observed.dtype).reshape(count, rank, -1, 4).swapaxes(1, 2)
        products = (entries @ entries.swapaxes(-1, -2)).reshape(count, -1, rank * rank)
        return np.asarray(self._observed @ products, np.float64).reshape(count, -1, rank, rank)

    def _end_matrix(self, other: Array, first: bool) -> Array:
        count, size, rank, _ = other.shape
        products = kernels.multiply(kernels.conjugate(other)[:, :, :, None], other[:, :, None])
        weights = self._weights if first else self._weights.swapaxes(-1, -2)
        H = weights @ products.reshape(count, size, -1, 4).swapaxes(1, 2)
        return np.asarray(H).swapaxes(1, 2).reshape(count, -1, rank, rank, 4)
