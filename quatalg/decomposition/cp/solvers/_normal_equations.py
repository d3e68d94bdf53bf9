"""Solving the normal equations X·H = M of one factor."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....core._kernels import Array
from ....tensor._terms import Terms, merged, real_gram
from ._least_squares import EntryProblem, Problem

_HALS_SWEEPS = 3


class Update(NamedTuple):
    """A new factor, and the pieces of its cost, which most updates are never asked for."""

    factor: Array
    X: Array
    M: Array
    old: Array
    diagonal: Array
    damping: Array

    def gain(self) -> tuple[Array, Array]:
        """‖T‖² less this factor's share of the cost, and the size of what cancelled in that."""
        flat = self.X.reshape(len(self.X), -1)
        terms = (self.M + self.damping * (self.X - self.old), self.diagonal * self.X)
        gain, magnitude = (np.vecdot(flat, term.reshape(flat.shape)).real for term in terms)
        return gain, magnitude


def solve_normal(problem: Problem, H: Array, M: Array, old: Array) -> Update:
    """Solve X·H = M for real or complex (b, N, n) arrays. H is (b, n, n), or one matrix a row.

    A proximal term of a few eps keeps a singular H solvable, and cannot move a fixed point.
    """
    system = H.swapaxes(-1, -2).copy()
    entries = system.reshape(len(H), -1, H.shape[-1] ** 2)[..., :: H.shape[-1] + 1]
    diagonal = entries.real + problem.ridge
    damping = 32 * problem.eps * diagonal + 1e-280
    if isinstance(problem, EntryProblem):
        # A row whose few entries all meet tiny rows of the other factors would be flung far away.
        damping += 32 * problem.eps * diagonal.mean(axis=1, keepdims=True)
    entries[...] = diagonal + damping
    target = M + damping * old
    if H.ndim == 4:
        X = np.linalg.solve(system, target[..., None])[..., 0]
    else:
        X = np.linalg.solve(system, target.swapaxes(-1, -2)).swapaxes(-1, -2).copy()
    return Update(X, X, M, old, diagonal, damping)


def update_real_factors(problem: Problem, terms: Terms, M: Array, H: Array) -> Terms:
    """Update each real factor in turn from M = T₂Kᵀ and H = KKᵀ (one H a row under a mask)."""
    middle = list(terms[1:-1])
    for mode in range(len(middle)):
        M_mode, H_mode = split_real_mode(middle, mode, M, H)
        middle[mode] = real_factor(problem, mode + 1, H_mode, M_mode, middle[mode])
    return [terms[0], *middle, terms[-1]]


def real_factor(problem: Problem, mode: int, H: Array, M: Array, old: Array) -> Array:
    if mode in problem.fixed:
        return old
    if mode in problem.nonnegative:
        return _nonnegative(H, M, old, problem.ridge)
    return solve_normal(problem, H, M, old).factor


def split_real_mode(middle: Sequence[Array], mode: int, M: Array, H: Array) -> tuple[Array, Array]:
    """The normal equations of one real mode, from those of all real modes merged."""
    if len(middle) == 1:
        return M, H
    others = merged([B for d, B in enumerate(middle) if d != mode])

    def by_row(X: Array) -> Array:
        spread = X.reshape(len(X), *(B.shape[1] for B in middle), *X.shape[2:])
        return np.moveaxis(spread, 1 + mode, 1).reshape(*middle[mode].shape[:2], -1, *X.shape[2:])

    M = np.einsum("bjrf,brf->bjf", by_row(M), others)
    if H.ndim == 3:
        return M, H * real_gram(others)
    return M, np.einsum("bjrfg,brf,brg->bjfg", by_row(H), others, others)


def _nonnegative(H: Array, M: Array, old: Array, ridge: float) -> Array:
    """Hierarchical ALS: each column in turn takes its exact non-negative minimiser."""
    H = (H if H.ndim == 4 else H[:, None]) + ridge * np.eye(H.shape[-1])
    B = np.maximum(old, 0)
    for _ in range(_HALS_SWEEPS):
        for f in range(B.shape[-1]):
            step = (M[..., f] - np.vecdot(B, H[..., f])) / np.maximum(H[..., f, f], 1e-280)
            # A column that reached zero could never return; a trace of it keeps the term alive.
            B[..., f] = np.maximum(B[..., f] + step, 1e-18 * B[..., f].max(axis=-1, keepdims=True))
    return B
