"""Handing a tensor from a file to a Dask cluster."""

import contextlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ..core._checks import optional_module
from ..core._convert import from_components
from ..core._errors import QuatalgError
from ..core._kernels import Array
from ..core._qarray import QArray
from ..core._stored import StoredQArray

_CONNECT_SECONDS = 10
# A chunk's share of Y = BᵀT is as large as `rank` of its slices, so chunks must be deep.
_REAL_DEPTH = 512


class _MappedFile:
    """A .npy file that each worker maps for itself: only its name travels."""

    def __init__(self, path: Path, component_axis: int) -> None:
        self._path, self._axis = str(path.resolve()), component_axis
        array = self._open()
        self.shape, self.dtype, self.ndim = array.shape, array.dtype, array.ndim

    def _open(self) -> Array:
        mapped: Array = np.load(self._path, mmap_mode="r")
        return np.moveaxis(mapped, self._axis, -1)

    def __getitem__(self, index: Any) -> Array:
        return np.array(self._open()[index])


@contextlib.contextmanager
def connected(address: str) -> Iterator[None]:
    """Send Dask's work to the scheduler at `address` while the block runs."""
    distributed = optional_module("distributed", "a Dask cluster", extra="dask")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise QuatalgError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
        except (TimeoutError, distributed.exceptions.WorkerStartTimeoutError):
            raise QuatalgError(f"the Dask scheduler at {address} has no workers") from None
        try:
            yield
        except (FileNotFoundError, ModuleNotFoundError, distributed.KilledWorker) as error:
            raise QuatalgError(
                f"the workers failed ({error}); each needs quatalg, enough memory for a chunk, "
                "and a streamed file at the same path"
            ) from None


def chunked(T: QArray, path: Path, component_axis: int | None, real_axes: list[int]) -> QArray:
    """T as a Dask array. Workers read a streamed file themselves, and are sent any other."""
    dask_array = optional_module("dask.array", "a Dask cluster", extra="dask")
    chunks: dict[int, Any] = dict.fromkeys(range(T.ndim), "auto")
    chunks |= {real_axes[0]: _REAL_DEPTH, T.ndim: -1}
    if not isinstance(T, StoredQArray):
        return from_components(dask_array.from_array(T.components, chunks))
    file = _MappedFile(path, -1 if component_axis is None else component_axis)
    meta = np.empty((0,) * file.ndim, file.dtype)
    array = dask_array.from_array(file, chunks, name=False, meta=meta, inline_array=True)
    return from_components(array, T.order)
