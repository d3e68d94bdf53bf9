"""A model at chosen entries: its values and derivatives, without the rest of the tensor."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..core import _kernels as kernels
from ..core._kernels import Array
from ._gramian import spans
from ._terms import Terms, merged


def all_indices(shape: tuple[int, ...]) -> Array:
    return np.indices(shape).reshape(len(shape), -1).T


def gathered(terms: Terms, indices: Array) -> Terms:
    """Each factor's rows at the n×D indices."""
    return [X[indices[:, mode]] for mode, X in enumerate(terms)]


def term_values(rows: Terms) -> Array:
    """(n, F, 4): a·b…·conj(d) for each entry and term."""
    weights = functools.reduce(np.multiply, rows[1:-1])
    return np.asarray(kernels.multiply(rows[0], kernels.conjugate(rows[-1])) * weights[..., None])


def cp_values(terms: Terms, indices: Array) -> Array:
    """(n, 4): the entries of the model."""
    return np.asarray(term_values(gathered(terms, indices)).sum(axis=1))


def tucker_values(core: Array, factors: Sequence[Array], indices: Array) -> Array:
    """(n, 4): the entries Σ a_p·b_q·S_pqr·c_r of a Tucker model."""
    rows = gathered(list(factors), indices)
    return np.asarray(kernels.multiply(rows[0], right_part(core, rows)).sum(axis=1))


def real_weights(rows: Sequence[Array]) -> Array:
    """(n, Q): for each entry, the Kronecker product of its rows of the real factors."""
    return np.asarray(merged([B.T for B in rows]).T)


def right_part(core: Array, rows: Terms) -> Array:
    """(n, P, 4): Σ b_q·S_pqr·c_r."""
    first, last = core.shape[0], core.shape[-2]
    turned = kernels.matmul(core.reshape(-1, last, 4), rows[-1].swapaxes(0, 1))
    by_entry = turned.reshape(first, -1, len(rows[0]), 4)
    return np.asarray(np.einsum("pqnc,nq->npc", by_entry, real_weights(rows[1:-1])))


def in_chunks(values: Callable[[Array], Array], indices: Array) -> Array:
    return np.concatenate(
        [values(part) for part in np.array_split(indices, 1 + len(indices) // 4096)]
    )


def row_derivatives(rows: Terms, mode: int) -> Array:
    """(n, width, 4): the derivative of each entry by the numbers in its row of one factor."""
    A, *middle, D = rows
    others = [B for d, B in enumerate(middle, start=1) if d != mode]
    weights = functools.reduce(np.multiply, others, np.ones(A.shape[:2]))[..., None]
    if 0 < mode < len(rows) - 1:
        return np.asarray(kernels.multiply(A, kernels.conjugate(D)) * weights)
    # Row s of the table turns x into e_s·conj(x), and its conjugate is x·conj(e_s).
    table = kernels.multiply(np.eye(4), kernels.conjugate(np.eye(4))[:, None])
    table = table if mode == 0 else kernels.conjugate(table)
    scaled = (D if mode == 0 else A) * weights
    return np.asarray(scaled.reshape(-1, 4) @ table.reshape(4, 16)).reshape(len(A), -1, 4)


def jacobian(terms: Terms, indices: Array) -> Any:
    """The sparse real matrix with four rows for each entry, and a column for each parameter."""
    from scipy.sparse import csr_array

    rows, places = gathered(terms, indices), spans(terms)
    data = np.concatenate([row_derivatives(rows, mode) for mode in range(len(terms))], axis=1)
    columns = np.hstack(
        [
            place.start + indices[:, [mode]] * X[0].size + np.arange(X[0].size)
            for mode, (X, place) in enumerate(zip(terms, places, strict=True))
        ]
    )
    starts = np.arange(4 * len(indices) + 1) * columns.shape[1]
    parts = (data.swapaxes(1, 2).ravel(), np.repeat(columns, 4, axis=0).ravel(), starts)
    return csr_array(parts, shape=(4 * len(indices), places[-1].stop))
