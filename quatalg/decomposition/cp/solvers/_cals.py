"""C-ALS: the updates in the complex domain, on the coupled CONFAC model.

U = [A₁ A₂] and W = [C₂ C̄₁] are kept as (b, N, F, 2), so that the two columns of a term are
neighbours. No quaternion product is formed.
"""

import numpy as np

from ....core import _kernels as kernels
from ....core._kernels import Array
from ....streaming._passes import Slices
from ....tensor._terms import Terms, merged, real_gram, thin_product
from ._least_squares import Problem
from ._normal_equations import Update, solve_normal, update_real_factors


class ComplexUpdates:
    """Least squares for [T₁ T₂] ≈ U(χ◁(C)⊙BΦ)ᵀ and [T₂ T̄₁] ≈ W(χ▷(A)⊙BΦ)ᵀ.

    The Khatri–Rao products are never built: BΦ meets the tensor once, in Y = Bᵀ[T₁ T₂], and their
    Gram matrices are Hadamard products of small ones.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def update_B(self, terms: Terms) -> Terms:
        U, V = kernels.pairs(terms[0]), _reverse_adjoint(_to_W(terms[-1]))
        M = self.problem.passes.correlate(Slices(U.swapaxes(1, 2), V.transpose(0, 2, 3, 1).copy()))
        rank = U.shape[2]
        H = (_gram(U) * _gram(V)).real.reshape(-1, rank, 2, rank, 2)
        H = H[:, :, 0] + H[:, :, 1]
        return update_real_factors(self.problem, terms, M, H[..., 0] + H[..., 1])

    def contract(self, terms: Terms) -> None:
        """The pass that serves both W and U."""
        B = merged(terms[1:-1])
        self._Y = kernels.pairs(self.problem.passes.contract(B))
        self._weights = real_gram(np.repeat(B, 2, axis=-1))

    def update_C(self, terms: Terms) -> Update:
        U, W = kernels.pairs(terms[0]), _to_W(terms[-1])
        # P[k, f, p, s] = Σᵢ Y_p[f, i, k]·conj(A_s[i, f]), for the two parts p and s.
        P = thin_product(self._Y.swapaxes(-1, -2), U.conj().swapaxes(1, 2))
        P = P.reshape(*P.shape[:2], -1, 2, 2).swapaxes(1, 2)
        M = np.stack([P[..., 1, 0] - P[..., 0, 1].conj(), P[..., 1, 1] + P[..., 0, 0].conj()], -1)
        direct = np.concatenate([U, np.stack([-U[..., 1].conj(), U[..., 0].conj()], -1)], axis=1)
        update = self._solve(direct, M, W)
        W = update.factor
        return update._replace(factor=kernels.from_pairs(np.stack([W[..., 1], -W[..., 0]], -1)))

    def update_A(self, terms: Terms) -> Update:
        V = _reverse_adjoint(_to_W(terms[-1]))
        M = thin_product(self._Y, V.conj().swapaxes(1, 2)).swapaxes(1, 2)
        update = self._solve(V, M, kernels.pairs(terms[0]))
        return update._replace(factor=kernels.from_pairs(update.factor))

    def _solve(self, adjoint: Array, M: Array, old: Array) -> Update:
        rows = (*old.shape[:2], -1)
        H = _gram(adjoint) * self._weights
        update = solve_normal(self.problem, H, M.reshape(rows), old.reshape(rows))
        return update._replace(factor=update.factor.reshape(old.shape))


def _to_W(D: Array) -> Array:
    """[C₂ C̄₁] from D = conj(C) = C̄₁ − C₂j."""
    z = kernels.pairs(D)
    return np.stack([-z[..., 1], z[..., 0]], axis=-1)


def _reverse_adjoint(W: Array) -> Array:
    """χ◁(C) as (b, 2N, F, 2), its rows [C₁, −C̄₂] and [C₂, C̄₁] interleaved like Y's columns."""
    upper = np.stack([W[..., 1].conj(), -W[..., 0].conj()], axis=-1)
    return np.stack([upper, W], axis=2).reshape(len(W), -1, *W.shape[2:])


def _gram(X: Array) -> Array:
    """XᵀX̄ of the (b, N, 2F) matrix."""
    flat = X.reshape(*X.shape[:2], -1)
    return np.asarray(flat.swapaxes(-1, -2) @ flat.conj())
