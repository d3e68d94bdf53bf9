"""Turning whatever a user passes into an array of components."""

import numbers
from typing import Any

import numpy as np

from . import _kernels as kernels
from ._errors import QuatalgError
from ._kernels import Array
from ._literals import parse_quaternion

_ACCEPTED = "numbers, quaternions or strings like '1+2i-k'"


class HasComponents:
    """An array that holds its own quaternion components."""

    @property
    def components(self) -> Array:
        raise NotImplementedError


def float_type(dtype: Any) -> type[np.floating[Any]]:
    """float32 stays float32; everything else becomes float64."""
    single = np.dtype(dtype).newbyteorder("=") in (np.float32, np.complex64)
    return np.float32 if single else np.float64


def package_of(x: Any) -> str:
    return type(x).__module__.partition(".")[0]


def is_plain(x: Any) -> bool:
    """Whether x is an array, or nested list, of real or complex numbers only."""
    if isinstance(x, list | tuple):
        return all(is_plain(item) for item in x)
    if isinstance(x, HasComponents) or package_of(x) == "quaternionic":
        return False
    kind = getattr(getattr(x, "dtype", None), "kind", "O")
    return isinstance(x, numbers.Complex) or (kind in "biufc" and x.dtype.name != "quaternion")


def components_of(x: Any, name: str = "x") -> Array:
    """The (..., 4) components of x. A plain array is real or complex, never components."""
    if isinstance(x, HasComponents):
        return x.components
    package = package_of(x)
    if package == "quaternionic":
        return np.array(x.ndarray, dtype=float_type(x.dtype))
    if package == "scipy" and hasattr(x, "as_quat"):
        return np.roll(np.asarray(x.as_quat()), 1, axis=-1)
    if hasattr(x, "to_qarray"):
        return components_of(x.to_qarray(), name)
    if package == "sympy":
        return components_of(x.tolist(), name) if hasattr(x, "tolist") else _from_sympy(x, name)
    if isinstance(x, str):
        return _floats(parse_quaternion(x), name)
    if isinstance(x, list | tuple):
        return _from_list(x, name)
    if np.ma.is_masked(x):
        raise QuatalgError(f"{name} has masked entries; fill them, and pass mask= to the fit")
    array = np.asarray(x)
    if array.dtype.name == "quaternion":
        return np.array(array, order="C").reshape(-1).view(np.float64).reshape(*array.shape, 4)
    if array.dtype.kind in "biuf":
        return kernels.from_real(array.astype(float_type(array.dtype), copy=False))
    if array.dtype.kind == "c":
        q = kernels.from_real(array.real.astype(float_type(array.dtype)))
        q[..., 1] = array.imag
        return q
    if array.dtype.kind == "U" or (array.dtype.kind == "O" and array.ndim > 0):
        return components_of(array.tolist(), name)
    if isinstance(x, numbers.Number):
        return _floats([x, 0, 0, 0], name)
    raise QuatalgError(f"{name} must hold {_ACCEPTED}; got {type(x).__name__}")


def _from_list(items: list[Any] | tuple[Any, ...], name: str) -> Array:
    if all(type(item) is float for item in items):
        return kernels.from_real(np.array(items, dtype=np.float64))
    rows = [components_of(item, name) for item in items]
    shapes = sorted({row.shape[:-1] for row in rows})
    if len(shapes) > 1:
        raise QuatalgError(f"{name} is ragged: its items have shapes {shapes[0]} and {shapes[-1]}")
    return np.stack(rows)


def _from_sympy(x: Any, name: str) -> Array:
    if type(x).__name__ == "Quaternion":
        return _floats(x.args, name)
    return _floats([*x.as_real_imag(), 0, 0], name)


def _floats(parts: Any, name: str) -> Array:
    try:
        return np.array([float(part) for part in parts])
    except TypeError:
        raise QuatalgError(f"{name} has a symbolic entry; substitute numbers first") from None
    except OverflowError:
        raise QuatalgError(f"{name} has an entry too large for float64") from None
