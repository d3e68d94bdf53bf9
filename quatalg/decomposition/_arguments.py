"""The arguments that every fit takes: the tensor, its quaternion modes and its mask."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core._checks import axis_index
from ..core._coerce import is_plain
from ..core._convert import asqarray
from ..core._errors import QuatalgError
from ..core._kernels import Array
from ..core._qarray import QArray


def tensor_argument(T: Any, name: str = "T") -> QArray:
    """A tensor to fit. A plain array is refused: its last axis may be components."""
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


def model_axes(quaternion_modes: Any, order: int) -> tuple[int, ...]:
    """The axes in the model's order: the left quaternion mode, the real ones, the right one."""
    if not isinstance(quaternion_modes, Sequence) or len(quaternion_modes) != 2:
        raise QuatalgError(f"quaternion_modes must be two axes, got {quaternion_modes!r}")
    left, right = (axis_index(mode, order, "quaternion mode") for mode in quaternion_modes)
    if left == right:
        raise QuatalgError(f"quaternion_modes must be two different axes, got {quaternion_modes!r}")
    return (left, *(axis for axis in range(order) if axis not in (left, right)), right)


def checked_mask(mask: Any, shape: tuple[int, ...]) -> Array:
    observed = np.asarray(mask)
    if observed.shape != shape:
        raise QuatalgError(f"mask must have the tensor's shape {shape}, got {observed.shape}")
    if observed.dtype.kind not in "biuf" or not np.isin(observed, (0, 1)).all():
        raise QuatalgError("mask must be True where an entry is observed and False elsewhere")
    if not observed.any():
        raise QuatalgError("mask is False everywhere; it must be True where an entry is observed")
    return observed.astype(bool)
