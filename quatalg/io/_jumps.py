"""Jumps between q and −q, which are one rotation, in series of unit quaternions."""

from typing import Any

import numpy as np

from ..core._checks import axis_index
from ..core._coerce import components_of
from ..core._kernels import Array
from ..core._qarray import QArray, wrap
from ._reading import are_units

# Along a series, neighbours are typically turned by less than about 50 degrees.
_SMOOTH = 0.9
# Unrelated orientations have a median of 0.4: this is a turn of about 105 degrees.
_RELATED = 0.6


def remove_sign_jumps(q: Any, axis: int | None = None) -> QArray:
    """Negate entries so that neighbours along a series point the same way.

    The first entry keeps its sign, and NaN entries are stepped over. Without `axis`, every axis
    along which the orientations vary smoothly is treated, the smoothest first. Failing
    those, the only axis is, or the smoothest if its steps are typically under 105 degrees.

    Examples
    --------
    >>> remove_sign_jumps(["i", "-i", "-i", "i"])
    QArray([i, i, i, i])
    """
    result = components_of(q, "q").copy()
    if axis is None:
        alone = sum(size > 1 for size in result.shape[:-1]) == 1
        axes = _series_axes(result) or _series_axes(result, -1 if alone else _RELATED)[:1]
    else:
        axes = [axis_index(axis, result.ndim - 1)]
    for n, along in enumerate(axes):
        # Series that are already continuous are negated whole.
        agreement = np.nansum(_neighbour_products(result, along), tuple(axes[:n]), keepdims=True)
        signs = np.cumprod(np.where(agreement < 0, -1, 1), axis=along)
        np.moveaxis(result, along, 0)[1:] *= np.moveaxis(signs, along, 0)[..., None]
    return wrap(result)


def count_sign_jumps(q: Array) -> tuple[int, int]:
    """How many jumps the smoothest axis has, and which it is. Only unit quaternions can jump."""
    if not are_units(q):
        return 0, 0
    for axis in _series_axes(q)[:1]:
        return int((_neighbour_products(q, axis) < 0).sum()), axis
    return 0, 0


def _series_axes(q: Array, least: float = _SMOOTH) -> list[int]:
    lengths = np.sqrt(np.vecdot(q, q))[..., None]
    unit = q / np.where(lengths > 0, lengths, np.nan)
    smoothness = {}
    for axis in range(q.ndim - 1):
        products = np.abs(_neighbour_products(unit, axis))
        if np.isfinite(products).any():
            smoothness[axis] = float(np.nanmedian(products))
    smooth = [axis for axis, value in smoothness.items() if value > least]
    return sorted(smooth, key=lambda axis: -smoothness[axis])


def _neighbour_products(q: Array, axis: int) -> Array:
    """The inner product of each entry but the first with the last one present before it."""
    series = np.moveaxis(q, axis, 0)
    steps = np.arange(len(series)).reshape(-1, *[1] * (q.ndim - 1))
    present = np.isfinite(series).all(axis=-1, keepdims=True) & series.any(axis=-1, keepdims=True)
    earlier = np.take_along_axis(series, np.maximum.accumulate(steps * present), axis=0)
    return np.moveaxis(np.asarray(np.vecdot(series[1:], earlier[:-1])), 0, axis)
