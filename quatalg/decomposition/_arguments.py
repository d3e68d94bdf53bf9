"""The arguments that every fit takes: the tensor, its quaternion modes and its mask."""

import dataclasses
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core._checks import axis_index
from ..core._coerce import is_plain
from ..core._convert import asqarray
from ..core._entries import Entries, checked_mask
from ..core._errors import QuatalgError
from ..core._qarray import QArray
from ..streaming._tiles import Source
from ._fit import Fit

MASK_ADVICE = "; pass mask=, True where observed, to fit the other entries"
# Past this many entries, a tensor of which less than this share is observed is never built.
_ALWAYS_DENSE, _SPARSE_BELOW = 30_000, 0.1


def tensor_argument(T: Any, name: str = "T") -> QArray:
    """A tensor to fit. A plain array is refused: its last axis may be components."""
    if isinstance(T, Entries):
        raise QuatalgError(f"{name} must be a whole tensor here; cpd and tucker take Entries")
    if is_plain(T):
        raise QuatalgError(
            f"{name} is a plain array of shape {np.shape(T)}, not a QArray. If its last axis holds "
            "components, pass from_components(x); to fit it as real numbers, pass asqarray(x)"
        )
    tensor = asqarray(T)
    if tensor.ndim < 3 or tensor.size == 0:
        raise QuatalgError(
            f"{name} must have at least 3 modes and no empty one, got shape {tensor.shape}"
        )
    return tensor


def data_argument(T: Any, mask: Any) -> tuple[QArray | Entries, Any]:
    """The data and its mask, as `Entries` if it is sparse and as a tensor if it is not."""
    if isinstance(T, Entries):
        entries = entries_argument(T, mask)
        if _is_sparse(len(entries), entries.shape):
            return entries, None
        tensor = entries.to_tensor()
        return tensor, ~np.isnan(tensor.real)
    tensor = tensor_argument(T)
    if mask is not None and _is_sparse(checked_mask(mask, tensor.shape).sum(), tensor.shape):
        return Entries.from_tensor(tensor, mask), None
    return tensor, mask


def entries_argument(T: Any, mask: Any) -> Entries:
    """The observed entries of a tensor to fit."""
    if not isinstance(T, Entries):
        tensor = tensor_argument(T)
        if mask is None:
            Source(tensor, MASK_ADVICE)
        return Entries.from_tensor(tensor, mask)
    if mask is not None:
        raise QuatalgError("mask goes with a whole tensor; to leave out some Entries, index them")
    if T.ndim < 3:
        raise QuatalgError(f"T must have at least 3 modes, got shape {T.shape}")
    return T


def with_observed(fit: Fit[Any], T: Any, mask: Any) -> Fit[Any]:
    """The fit, recording what was observed in the form in which it was given."""
    if isinstance(T, Entries):
        return dataclasses.replace(fit, mask=None, indices=T.indices)
    return (
        fit if mask is None else dataclasses.replace(fit, mask=np.array(mask, bool), indices=None)
    )


def _is_sparse(count: int, shape: tuple[int, ...]) -> bool:
    return math.prod(shape) > max(_ALWAYS_DENSE, count / _SPARSE_BELOW)


def model_axes(quaternion_modes: Any, order: int) -> tuple[int, ...]:
    """The axes in the model's order: the left quaternion mode, the real ones, the right one."""
    if not isinstance(quaternion_modes, Sequence) or len(quaternion_modes) != 2:
        raise QuatalgError(f"quaternion_modes must be two axes, got {quaternion_modes!r}")
    left, right = (axis_index(mode, order, "quaternion mode") for mode in quaternion_modes)
    if left == right:
        raise QuatalgError(f"quaternion_modes must be two different axes, got {quaternion_modes!r}")
    return (left, *(axis for axis in range(order) if axis not in (left, right)), right)
