"""The normal form of CP factors, for a batch of models at once."""

from collections.abc import Sequence

import numpy as np

from ..core import _kernels as kernels
from ..core._kernels import Array
from ._build import closing_scaling, scale_columns


def normal_form(factors: Sequence[Array], sort: bool) -> list[Array]:
    """See `CPModel.normalized`. Each factor has a leading batch axis."""
    scalings = [_normalising(X) for X in factors[:-1]]
    scaled = scale_columns(factors, [*scalings, closing_scaling(scalings)])
    alive = np.all([X.any(axis=(1, *range(3, X.ndim))) for X in factors], axis=0)[:, None]
    scaled = [X * (alive if X.ndim == 3 else alive[..., None]) for X in scaled]
    if not sort:
        return scaled
    orders = _descending(scaled)
    return [
        np.take_along_axis(X, orders.reshape(len(X), 1, -1, *[1] * (X.ndim - 3)), axis=2)
        for X in scaled
    ]


def _normalising(X: Array) -> Array:
    """The scaling that gives each column unit length and a real positive pivot."""
    q = X if X.ndim == 4 else kernels.from_real(X)
    lengths = kernels.length(q, axis=(1, 3))
    lengths[lengths == 0] = 1
    sizes = np.square(q / lengths).sum(axis=-1, keepdims=True)
    pivots = (sizes >= (1 - 1e-5) * sizes.max(axis=1, keepdims=True)).argmax(axis=1, keepdims=True)
    scaling = kernels.conjugate(kernels.phase(np.take_along_axis(q, pivots, axis=1))) / lengths
    return np.asarray(scaling if X.ndim == 4 else scaling[..., 0])


def _descending(factors: Sequence[Array]) -> Array:
    """The order of the terms by weight; the entries break ties that only rounding would."""
    lengths = kernels.length(factors[-1], axis=(1, 3))
    weights = lengths[:, 0, :, 0]
    orders = np.argsort(-weights, axis=1)
    ranked = np.take_along_axis(weights, orders, axis=1)
    digits = 4 if weights.dtype == np.float32 else 9
    distinct = ranked[:, 1:] < (1 - 10.0**-digits) * ranked[:, :-1]
    for n in np.flatnonzero(~distinct.all(axis=1)):
        units = [
            *(X[n] for X in factors[:-1]),
            factors[-1][n] / np.where(lengths[n], lengths[n], 1),
        ]
        entries = np.vstack([np.moveaxis(X, 1, -1).reshape(-1, X.shape[1]) for X in units])
        levels = np.concatenate([[0], np.cumsum(distinct[n])])
        orders[n] = orders[n][np.lexsort([*-entries[::-1, orders[n]].round(digits), levels])]
    return orders
