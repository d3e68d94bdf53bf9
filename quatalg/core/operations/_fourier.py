"""One-sided quaternion Fourier transforms.

With ν a pure unit orthogonal to μ, an entry is a + bν (left) or a + νb (right), where a and b
commute with μ. The transform is then two complex ones, of a and of b.
"""

from typing import Any

import numpy as np

from .. import _kernels as kernels
from .._checks import Side, axis_index, choice, integer, is_left
from .._coerce import components_of
from .._errors import QuatalgError
from .._kernels import Array
from .._qarray import QArray, wrap


def fft(
    x: Any,
    n: int | None = None,
    axis: int = -1,
    norm: str | None = None,
    *,
    mu: Any = "i",
    side: Side = "left",
) -> QArray:
    """Xₖ = Σₘ exp(−2πμ·km/n)·xₘ, or with the exponential on the right of xₘ.

    Parameters
    ----------
    n, axis, norm
        As in `numpy.fft.fft`.
    mu
        The axis μ: a pure quaternion, which is scaled to unit modulus.
    side
        Where the exponential stands.

    Examples
    --------
    >>> fft([0, "j", 0, 0])
    QArray([j, -k, -j, k])
    >>> fft([0, "j", 0, 0], side="right")
    QArray([j, k, -j, -k])
    """
    return _transform("fftn", x, None if n is None else [n], [axis], norm, mu, side)


def ifft(
    x: Any,
    n: int | None = None,
    axis: int = -1,
    norm: str | None = None,
    *,
    mu: Any = "i",
    side: Side = "left",
) -> QArray:
    """The inverse of `fft` with the same `mu` and `side`."""
    return _transform("ifftn", x, None if n is None else [n], [axis], norm, mu, side)


def fft2(
    x: Any,
    s: Any = None,
    axes: Any = (-2, -1),
    norm: str | None = None,
    *,
    mu: Any = "i",
    side: Side = "left",
) -> QArray:
    """`fft` along two axes, with both exponentials on the same side."""
    return _transform("fftn", x, s, axes, norm, mu, side)


def ifft2(
    x: Any,
    s: Any = None,
    axes: Any = (-2, -1),
    norm: str | None = None,
    *,
    mu: Any = "i",
    side: Side = "left",
) -> QArray:
    """The inverse of `fft2` with the same `mu` and `side`."""
    return _transform("ifftn", x, s, axes, norm, mu, side)


def _transform(
    name: str, x: Any, sizes: Any, axes: Any, norm: str | None, mu: Any, side: Side
) -> QArray:
    import scipy.fft

    q = components_of(x)
    places = [axis_index(axis, q.ndim - 1) for axis in np.ravel(axes).tolist()]
    sizes = [q.shape[axis] for axis in places] if sizes is None else np.ravel(sizes).tolist()
    if len(set(places)) != len(places) or len(sizes) != len(places):
        raise QuatalgError(f"axes must differ and have one length each, got {axes} and {sizes}")
    lengths = [integer(size, "the length of a transform") for size in sizes]
    scaling = choice(norm or "backward", "norm", ("backward", "ortho", "forward"))
    basis = _basis(mu, is_left(side)).astype(q.dtype)
    spectrum = getattr(scipy.fft, name)(kernels.pairs(q @ basis.T), lengths, places, scaling)
    return wrap(kernels.from_pairs(spectrum) @ basis)


def _basis(mu: Any, left: bool) -> Array:
    """The rows 1, μ, ν, and μν or νμ."""
    axis = components_of(mu, "mu").astype(np.float64)
    size = float(kernels.length(axis).item())
    if axis.ndim != 1 or not 0 < size < np.inf or abs(axis[0]) > 1e-7 * size:
        raise QuatalgError(f"mu must be one pure quaternion, such as 'i+j+k'; got {wrap(axis)}")
    axis = kernels.phase(axis * [0, 1, 1, 1])
    across = np.eye(4)[1 + np.abs(axis[1:]).argmin()]
    across = kernels.phase(across - (across @ axis) * axis)
    return np.stack(
        [np.eye(4)[0], axis, across, kernels.multiply(axis, across) * (1 if left else -1)]
    )
