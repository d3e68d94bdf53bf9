"""Constructing a second, inequivalent decomposition of the same tensor."""

from collections.abc import Callable

import numpy as np

from ...core import _kernels as kernels
from ...core._kernels import Array
from ...tensor._align import column_overlaps
from ...tensor._terms import Terms, congruence, term_norms

# Confirms, for exact input, that columns f and g of a mode are proportional.
Confirm = Callable[[int, int, int], bool]


def find_witness(terms: Terms, tol: float, confirm: Confirm) -> tuple[Terms, str] | None:
    """Another decomposition and why it exists, if a term is zero or two terms can be mixed.

    Columns count as proportional when they are so to a relative `tol`.
    """
    zero = np.flatnonzero([not all(X[:, f].any() for X in terms) for f in range(terms[0].shape[1])])
    if len(zero):
        return _replace_zero_term(terms, zero), f"term {zero[0]} is zero"
    cosines = np.array([kernels.modulus(overlap) for overlap in column_overlaps(terms, terms)])
    near = np.triu((cosines > 1 - 1e-6).sum(axis=0) >= len(terms) - 2, 1)
    for f, g in np.argwhere(near).tolist():
        modes = [
            mode
            for mode, X in enumerate(terms)
            if _ratio(X[:, f], X[:, g], tol) is not None and confirm(mode, f, g)
        ]
        witness = _mix(terms, f, g, modes, tol)
        if witness is not None:
            kind = {0: "right-", len(terms) - 1: "left-"}.get(modes[0], "")
            return witness, f"columns {f} and {g} of factor {modes[0]} are {kind}proportional"
    return None


def _ratio(x: Array, y: Array, tol: float) -> Array | None:
    """The quaternion r with y = x·r, if there is one."""
    p, q = (v if v.ndim == 2 else kernels.from_real(v) for v in (x, y))
    size = kernels.length(p).item()
    ratio = kernels.multiply(kernels.conjugate(p / size), q).sum(axis=0) / size
    error = kernels.length(q - kernels.multiply(p, ratio)).item()
    return np.asarray(ratio) if error <= tol * kernels.length(q).item() else None


def _replace_zero_term(terms: Terms, zero: Array) -> Terms:
    witness = [X.copy() for X in terms]
    alive = np.setdiff1d(np.arange(terms[0].shape[1]), zero)
    if len(alive) == 0:
        # The zero tensor: change which columns vanish, which no scaling can do.
        witness = [np.zeros_like(X) for X in terms]
        witness[1] += not any(X.any() for X in terms)
        return witness
    for X in witness:
        X[:, zero[0]] = X[:, alive[0]]
    witness[1][:, [zero[0], alive[0]]] /= 2
    return witness


def _mix(terms: Terms, f: int, g: int, proportional: list[int], tol: float) -> Terms | None:
    """Use x∘y + x′∘y′ = (x + tx′)∘y + x′∘(y′ − ty) on the two modes where f and g differ."""
    last = len(terms) - 1
    base = [X.copy() for X in terms]
    free = [mode for mode in range(last + 1) if mode not in proportional]
    if len(free) > 2:
        return None
    free += [mode for mode in (last, 0, 1) if mode not in free][: 2 - len(free)]
    for mode in (mode for mode in range(last + 1) if mode not in free):
        ratio = _ratio(base[mode][:, f], base[mode][:, g], 2 * tol)
        if ratio is None:
            return None
        base[mode][:, g] = base[mode][:, f]
        # A real ratio may move to any mode, a quaternion one only to the other end.
        if mode == 0 or (mode == last and 0 in free):
            other = base[last - mode]
            other[:, g] = kernels.multiply(other[:, g], kernels.conjugate(ratio))
        elif np.abs(ratio[1:]).max() <= tol * abs(ratio[0]):
            base[free[0]][:, g] *= ratio[0]
        else:
            return None
    p, q = free
    for step in (0.5, -0.3, 0.8):
        witness = [X.copy() for X in base]
        t = step * kernels.length(base[p][:, f]).item() / kernels.length(base[p][:, g]).item()
        witness[p][:, f] += t * base[p][:, g]
        witness[q][:, g] -= t * base[q][:, f]
        if is_new(witness, f, terms):
            return witness
    return None


def is_new(witness: Terms, f: int, terms: Terms) -> bool:
    """Whether term f of the witness is far from every term of the model."""
    new = [X[:, f : f + 1] for X in witness]
    size, sizes = term_norms(new)[0], term_norms(terms)
    ratios = np.minimum(size, sizes) / np.maximum(size, sizes)
    return bool((1 + ratios**2 - 2 * ratios * congruence(new, terms)[0] > 1e-3).all())
