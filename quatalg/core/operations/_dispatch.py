"""NumPy's own functions on a QArray. Whatever is not listed here is a TypeError."""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from .. import _elementwise as elementwise
from .. import _kernels as kernels
from .._checks import axis_index
from .._convert import asqarray
from .._kernels import Array
from .._qarray import QArray, wrap
from . import _create, _functions

_UNARY: dict[np.ufunc, Callable[[QArray], Any]] = {
    np.negative: QArray.__neg__,
    np.positive: QArray.__pos__,
    np.absolute: QArray.__abs__,
    np.conjugate: QArray.conj,
    np.exp: _functions.exp,
    np.log: _functions.log,
    np.sqrt: _functions.sqrt,
    np.square: lambda q: q * q,
    np.reciprocal: lambda q: 1 / q,
    np.isnan: lambda q: np.isnan(q.components).any(axis=-1),
    np.isinf: lambda q: np.isinf(q.components).any(axis=-1),
    np.isfinite: lambda q: np.isfinite(q.components).all(axis=-1),
}
# The method for a QArray on the left, and for one on the right.
_BINARY: dict[np.ufunc, tuple[str, str]] = {
    np.add: ("__add__", "__radd__"),
    np.subtract: ("__sub__", "__rsub__"),
    np.multiply: ("__mul__", "__rmul__"),
    np.divide: ("__truediv__", "__rtruediv__"),
    np.power: ("__pow__", "__rpow__"),
    np.matmul: ("__matmul__", "__rmatmul__"),
    np.equal: ("__eq__", "__eq__"),
    np.not_equal: ("__ne__", "__ne__"),
}
# These only move entries, so NumPy does them itself, on entries that it sees as opaque.
_MOVING = {
    np.moveaxis, np.swapaxes, np.roll, np.flip, np.squeeze, np.expand_dims, np.ravel, np.tile,
    np.repeat, np.take, np.delete, np.broadcast_to, np.diagonal, np.zeros_like,
}  # fmt: skip
_JOINING = {np.stack, np.concatenate, np.vstack, np.hstack, np.column_stack}


def call_ufunc(_: QArray, ufunc: np.ufunc, method: str, *inputs: Any, **kwargs: Any) -> Any:
    if method != "__call__" or kwargs:
        return NotImplemented
    if ufunc in _UNARY:
        return _UNARY[ufunc](inputs[0])
    if ufunc not in _BINARY:
        return NotImplemented
    side = 0 if isinstance(inputs[0], QArray) else 1
    return getattr(inputs[side], _BINARY[ufunc][side])(inputs[1 - side])


def call_function(function: Any, args: Sequence[Any], kwargs: Mapping[str, Any]) -> Any:
    options = {name: value for name, value in kwargs.items() if name not in ("out", "dtype")}
    if any(kwargs[name] is not None for name in kwargs.keys() - options.keys()):
        return NotImplemented
    if function in _COMPUTED:
        return _COMPUTED[function](*args, **options)
    if function not in _MOVING | _JOINING:
        return NotImplemented
    data = ("a", "m", "A", "arr", "array", "arrays", "tup")
    first, *rest = args or [options.pop(name) for name in data if name in options]
    if any(isinstance(x, QArray | type | np.dtype) for x in (*rest, *options.values())):
        return NotImplemented
    parts = _opaque(list(first) if function in _JOINING else [first])
    return _restored(function(parts if function in _JOINING else parts[0], *rest, **options))


def _opaque(arrays: Sequence[Any]) -> list[Array]:
    """Each quaternion as one item of raw bytes. A Python scalar does not widen float32."""
    parts = [asqarray(x).components for x in arrays]
    weak = [isinstance(x, int | float | complex | str) for x in arrays]
    dtype = np.result_type(*(q for q, w in zip(parts, weak, strict=True) if not w))
    item = f"V{4 * dtype.itemsize}"
    return [kernels.pairs(q.astype(dtype, copy=False)).view(item)[..., 0] for q in parts]


def _restored(items: Any) -> QArray:
    array = np.asarray(items)
    return wrap(array[..., None].view(f"f{array.itemsize // 4}"))


def _where(condition: Any, *choices: Any) -> Any:
    if isinstance(condition, QArray) or len(choices) != 2:
        return NotImplemented
    first, second = _opaque(choices)
    return _restored(np.where(condition, first, second))


def _series(a: Any, axis: int | None) -> tuple[Array, int]:
    """The components with the axis first, and where it was. No axis means all entries, by rows."""
    array = asqarray(a).reshape(-1) if axis is None else asqarray(a)
    place = axis_index(axis or 0, array.ndim)
    return np.moveaxis(array.components, place, 0), place


def _cumsum(a: Any, axis: int | None = None) -> QArray:
    q, place = _series(a, axis)
    return wrap(np.moveaxis(q.cumsum(axis=0), 0, place))


def _cumprod(a: Any, axis: int | None = None) -> QArray:
    """a₀, a₀a₁, a₀a₁a₂, …"""
    q, place = _series(a, axis)
    return wrap(np.moveaxis(_running_products(q), 0, place))


def _running_products(q: Array) -> Array:
    result = q.copy()
    if len(q) > 1:
        result[1::2] = _running_products(elementwise.multiply(q[:-1:2], q[1::2]))
        result[2::2] = elementwise.multiply(result[1:-1:2], q[2::2])
    return result


def _prod(a: Any, axis: int | None = None, *, keepdims: bool = False) -> QArray:
    q, place = _series(a, axis)
    last = (
        _running_products(q)[-1] if len(q) else kernels.from_real(np.ones(q.shape[1:-1], q.dtype))
    )
    kept = tuple(range(a.ndim)) if axis is None else place
    return wrap(np.expand_dims(last, kept) if keepdims else last).copy()


def _diff(a: Any, n: int = 1, axis: int = -1, prepend: Any = None, append: Any = None) -> QArray:
    array = asqarray(a)
    place = axis_index(axis, array.ndim)
    edge = (*array.shape[:place], 1, *array.shape[place + 1 :])
    given = _opaque([x for x in (prepend, array, append) if x is not None])
    joined = np.concatenate([x if x.ndim else np.broadcast_to(x, edge) for x in given], place)
    return wrap(np.diff(_restored(joined).components, n, place))


def _reshape(a: Any, shape: Any = None, order: Any = "C", *, newshape: Any = None) -> Any:
    sizes = newshape if shape is None else shape
    if order == "F":
        return a.T.reshape(np.ravel(sizes)[::-1]).T
    return a.reshape(sizes) if order == "C" else NotImplemented


def _norm(x: Any, ord: Any = None, axis: Any = None, keepdims: bool = False) -> Any:
    return _functions.norm(x, axis, ord=ord, keepdims=keepdims)


def _array_equal(a1: Any, a2: Any, equal_nan: bool = False) -> bool:
    return np.array_equal(asqarray(a1).components, asqarray(a2).components, equal_nan)


def _attribute(name: str, a: Any = None, *, val: Any = None) -> Any:
    return getattr(val if a is None else a, name)


_COMPUTED: dict[Any, Callable[..., Any]] = {
    np.sum: lambda a, axis=None, *, keepdims=False: a.sum(axis, keepdims),
    np.mean: lambda a, axis=None, *, keepdims=False: a.mean(axis, keepdims),
    np.transpose: lambda a, axes=None: a.transpose(axes),
    np.reshape: _reshape,
    np.matrix_transpose: lambda x: x.mT,
    np.copy: lambda a: a.copy(),
    np.round: lambda a, decimals=0: a.round(decimals),
    np.tril: lambda m, k=0: _create.tril(m, k),
    np.triu: lambda m, k=0: _create.triu(m, k),
    np.allclose: lambda a, b, rtol=1e-5, atol=1e-8: _functions.allclose(a, b, rtol, atol),
    np.array_equal: _array_equal,
    np.where: _where,
    np.cumsum: _cumsum,
    np.cumprod: _cumprod,
    np.prod: _prod,
    np.diff: _diff,
    np.linalg.norm: _norm,
    **{
        getattr(np, name): functools.partial(_attribute, name)
        for name in ("shape", "ndim", "size", "real", "imag")
    },
}
