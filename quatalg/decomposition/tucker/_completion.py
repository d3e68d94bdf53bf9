"""A Tucker model of observed entries, by alternating least squares."""

import functools

import numpy as np

from ...core import _kernels as kernels
from ...core._kernels import Array
from ...linalg._qr import factor_qr
from ...streaming._rows import EntrySource
from ...tensor._entrywise import gathered, real_weights, right_part, tucker_values
from ...tensor._modes import apply_mode
from .._monitor import Stopping

_CORE_STEPS = 4


def complete(
    source: EntrySource, factors: list[Array], stopping: Stopping, given: bool
) -> tuple[Array, list[Array], list[float], str]:
    """From orthonormal factors: the core, the factors, each iteration's cost, and why it ended."""
    core = np.zeros((*(U.shape[1] for U in factors), 4))
    for _ in range(20 if given else 1):
        core = _better_core(source, core, factors)
    energy, eps = np.array([source.energy]), float(np.finfo(float).eps)
    cost, costs, reason = np.array([np.inf]), list[float](), ""
    while not reason:
        for mode in range(len(factors)):
            factors[mode], R = orthonormal(_factor(source, core, factors, mode), mode)
            core = apply_mode(core, R, mode)
        core = _better_core(source, core, factors)
        costs.append(source.residual(functools.partial(tucker_values, core, factors)))
        stopping.monitor.report(len(costs), stopping.max_iter, costs[-1] / (source.energy or 1))
        reason = str(stopping.reasons(cost, cost := np.array(costs[-1:]), energy, eps)[0])
        reason = reason or stopping.forced(len(costs))
    return core, factors, costs, reason


def orthonormal(U: Array, mode: int) -> tuple[Array, Array]:
    """Q and R with U = Q▷R, or on the last mode U = Q◁R."""
    if U.ndim == 2:
        Q, R = np.linalg.qr(U)
        return Q, R
    Q, R = factor_qr(kernels.conjugate(U) if mode else U)
    return (kernels.conjugate(Q), kernels.conjugate(R)) if mode else (Q, R)


def _factor(source: EntrySource, core: Array, factors: list[Array], mode: int) -> Array:
    shape, derivatives = factors[mode].shape, functools.partial(_derivatives, core, factors, mode)
    H, M = source.normal_equations(mode, factors[mode][0].size, derivatives)
    # A slice with too few entries gets the shortest row that fits, and an empty one zeros.
    shift = 1e-15 * np.trace(H, axis1=1, axis2=2)[:, None, None] + 1e-280
    return np.linalg.solve(H + shift * np.eye(H.shape[1]), M[..., None]).reshape(shape)


def _derivatives(core: Array, factors: list[Array], mode: int, indices: Array) -> Array:
    rows, n = gathered(factors, indices), len(indices)
    if mode == 0:
        return kernels.multiply(np.eye(4), right_part(core, rows)[:, :, None]).reshape(n, -1, 4)
    left = kernels.matmul(rows[0], core.reshape(len(core), -1, 4)).reshape(n, -1, *core.shape[-2:])
    if mode == len(factors) - 1:
        part = np.einsum("nqrc,nq->nrc", left, real_weights(rows[1:-1]))
        return kernels.multiply(part[:, :, None], np.eye(4)).reshape(n, -1, 4)
    both = kernels.multiply(left, rows[-1][:, None]).sum(axis=2).reshape(n, *core.shape[1:-2], 4)
    others = [np.ones((n, 1)), *(B for d, B in enumerate(rows[1:-1], start=1) if d != mode)]
    by_row = np.moveaxis(both, mode, 1).reshape(n, core.shape[mode], -1, 4)
    return np.asarray(np.einsum("nqoc,no->nqc", by_row, real_weights(others)))


def _better_core(source: EntrySource, core: Array, factors: list[Array]) -> Array:
    """A few steps of conjugate gradients, which orthonormal factors make effective."""
    from scipy.sparse.linalg import LinearOperator, cg

    def pulled_back(S: Array, data: float) -> Array:
        """Jᵀ(JS − data·t)."""
        total = np.zeros((len(core), core[0].size // 4, 4))
        for indices, values in source.chunks():
            rows, gap = (
                gathered(factors, indices),
                tucker_values(S, factors, indices) - data * values,
            )
            turned = kernels.multiply(gap[:, None], kernels.conjugate(rows[-1]))
            spread = real_weights(rows[1:-1])[:, :, None, None] * turned[:, None]
            total += kernels.matmul(kernels.hermitian(rows[0]), spread.reshape(len(gap), -1, 4))
        return total.ravel()

    gradient = pulled_back(core, 1)
    size = kernels.length(gradient).item()
    if size == 0:
        return core
    product = LinearOperator(
        (core.size,) * 2, lambda x: pulled_back(x.reshape(core.shape), 0), dtype=np.float64
    )
    step = cg(product, gradient / size, rtol=1e-3, maxiter=_CORE_STEPS)[0]
    return np.asarray(core - size * step.reshape(core.shape))
