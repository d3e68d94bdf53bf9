"""A second decomposition by numerical search, where the Jacobian is deficient."""

import math

import numpy as np

from ...core import _kernels as kernels
from ...core._kernels import Array
from ...linalg._qr import factor_qr
from ...tensor._entrywise import all_indices, cp_values, jacobian
from ...tensor._gramian import GaugedModel, flatten, gramian, unflatten
from ...tensor._terms import Terms, term_norms
from ._witness import is_new

# With this many parameters, after each mode is reduced to its factor's span, it takes seconds.
MAX_PARAMETERS = 2000
_MAX_ENTRIES = 20_000
_STEPS = (0.4, 0.15, 0.8)


def walk_to_witness(terms: Terms, eps: float) -> Terms | None:
    """Step along the kernel of the Jacobian, and return to the tensor by Gauss–Newton."""
    weights = term_norms(terms)
    bases, short = zip(*(_factored(kernels.unit_columns(X)[0]) for X in terms), strict=True)
    shape = tuple(map(len, short))
    small = sum(X.size for X in short) <= MAX_PARAMETERS and math.prod(shape) <= _MAX_ENTRIES
    # A faint term could change within the rounding error of the others.
    if not small or weights.min() < 1e-4 * weights.max():
        return None
    roots = (weights / weights.max()) ** (1 / len(terms))
    start = [X * roots.reshape(-1, *[1] * (X.ndim - 2)) for X in short]
    values, vectors = np.linalg.eigh(GaugedModel(list(short), shorten=False).gauged_gramian())
    kernel = vectors[:, values < 1e-10]
    indices, rng = all_indices(shape), np.random.default_rng(0)
    target = cp_values(start, indices).ravel()
    for step in _STEPS if kernel.size else ():
        direction = unflatten(kernel @ rng.standard_normal(kernel.shape[1]), start)
        # The kernel is that of unit terms: a lighter term must move further to match a heavier one.
        ratios = [(weights.min() / weights).reshape(-1, *[1] * (X.ndim - 2)) for X in start]
        moves = [dX * ratio for dX, ratio in zip(direction, ratios, strict=True)]
        size = step / max(kernels.unit_columns(dX)[1].max() for dX in moves)
        moved = [
            (X + size * dX) * roots.reshape(-1, *[1] * (X.ndim - 2))
            for X, dX in zip(short, moves, strict=True)
        ]
        found = _returned(moved, target, indices, 16 * eps * np.linalg.norm(target))
        if found is not None and any(is_new(found, f, start) for f in range(len(weights))):
            lifted = [
                kernels.matmul(Q, X) if X.ndim == 3 else Q @ X
                for Q, X in zip(bases, found, strict=True)
            ]
            return [lifted[0] * weights.max(), *lifted[1:]]
    return None


def _factored(X: Array) -> tuple[Array, Array]:
    Q, R = factor_qr(X) if X.ndim == 3 else np.linalg.qr(X)
    return Q, R


def _returned(terms: Terms, target: Array, indices: Array, tolerance: float) -> Terms | None:
    from scipy.linalg import cho_factor, cho_solve

    for _ in range(25):
        residual = target - cp_values(terms, indices).ravel()
        error = float(np.linalg.norm(residual))
        if error <= tolerance or not error < 1e3:
            return terms if error <= tolerance else None
        G = gramian(terms)
        G[np.diag_indices(len(G))] += max(0.1 * error**2, 1e-12 * G.diagonal().max())
        step = cho_solve(cho_factor(G, overwrite_a=True), jacobian(terms, indices).T @ residual)
        terms = unflatten(flatten(terms) + step, terms)
    return None
