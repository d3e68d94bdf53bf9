"""Element-wise functions, norms and comparison."""

from typing import Any

import numpy as np

from .. import _kernels as kernels
from .._coerce import components_of
from .._convert import asqarray, matrix_of
from .._errors import QuatalgError
from .._kernels import Array
from .._qarray import Axes, QArray, check_broadcast, wrap


def conj(q: Any) -> QArray:
    """The element-wise conjugate."""
    return asqarray(q).conj()


def real(q: Any) -> Array:
    """The scalar part, a real ndarray."""
    return asqarray(q).real


def trace(A: Any) -> QArray:
    """The sum of the diagonal of a square matrix."""
    q = matrix_of(A)
    if q.shape[0] != q.shape[1]:
        raise QuatalgError(f"A must be square, got shape {q.shape[:-1]}")
    return wrap(np.trace(q))


def norm(q: Any, axis: Axes = None) -> Any:
    """The Frobenius norm as a float, or an ndarray of the norms along `axis`."""
    array = asqarray(q)
    axes = (*array._axes(axis), array.ndim)
    lengths = kernels.length(array.components, axes).squeeze(axes)
    return float(lengths) if axis is None else lengths


def allclose(p: Any, q: Any, rtol: float = 1e-5, atol: float = 1e-8) -> bool:
    """Whether |p − q| ≤ atol + rtol·|q| for every entry, as in NumPy but with the modulus."""
    first, second = components_of(p, "p"), components_of(q, "q")
    check_broadcast(first, second)
    with np.errstate(invalid="ignore"):
        gap, size = kernels.modulus(first - second), kernels.modulus(second)
        near = (gap <= atol + rtol * size) & np.isfinite(size)
    return bool((near | (first == second).all(axis=-1)).all())


def cayley_dickson(q: Any) -> tuple[Array, Array]:
    """The complex arrays (q₁, q₂) with q = q₁ + q₂j.

    Examples
    --------
    >>> [complex(part) for part in cayley_dickson("1+2i+3j+4k")]
    [(1+2j), (3+4j)]
    """
    z = kernels.pairs(components_of(q, "q"))
    return z[..., 0].copy(), z[..., 1].copy()


def from_cayley_dickson(q1: Any, q2: Any) -> QArray:
    """The quaternions q₁ + q₂j."""
    return asqarray(q1) + asqarray(q2) * "j"


def polar(q: Any) -> tuple[Array, QArray, Array]:
    """(modulus, axis, angle) with q = modulus·exp(axis·angle) and the angle in [0, π].

    The axis is a pure unit quaternion; a real q has none of its own, and gets i.

    Examples
    --------
    >>> modulus, axis, angle = polar("2j")
    >>> print(modulus, axis, angle / np.pi)
    2.0 j 0.5
    """
    array = asqarray(q)
    pure = array.imag.components
    sine = kernels.modulus(pure)
    axis = np.where(sine[..., None] == 0, np.array([0, 1, 0, 0], pure.dtype), kernels.phase(pure))
    return abs(array), wrap(axis), np.arctan2(sine, array.real)


def exp(q: Any) -> QArray:
    """The element-wise exponential eʷ(cos|v| + sin|v|·v/|v|) of q = w + v."""
    array = asqarray(q)
    angle = kernels.modulus(array.imag.components)
    result = kernels.phase(array.imag.components) * np.sin(angle)[..., None]
    result[..., 0] = np.cos(angle)
    return wrap(np.exp(array.real)[..., None] * result)


def log(q: Any) -> QArray:
    """The element-wise principal logarithm ln|q| + axis·angle."""
    modulus, axis, angle = polar(q)
    result = axis.components * angle[..., None]
    result[..., 0] = np.log(modulus)
    return wrap(result)
