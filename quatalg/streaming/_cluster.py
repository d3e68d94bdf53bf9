"""Handing a tensor from a file to a Dask cluster."""

import contextlib
import logging
import threading
import time
from collections.abc import Callable, Iterator
from concurrent import futures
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


class _Watched:
    """A Dask scheduler that does not wait for ever on a cluster that has stopped."""

    def __init__(self, client: Any, on_loss: Callable[[str], None]) -> None:
        self._client, self._on_loss, self._lost = client, on_loss, False

    def __call__(self, graph: Any, keys: Any, **_: Any) -> Any:
        if not self._lost:
            work, alive = _started(lambda: self._client.get(graph, keys)), time.monotonic()
            while time.monotonic() - alive < _CONNECT_SECONDS:
                futures.wait([work], timeout=1)
                if work.done() and (work.exception() is None or self._has_workers()):
                    return work.result()
                time.sleep(0.2 * work.done())
                alive = time.monotonic() if self._has_workers() else alive
            self._lost = True
            self._on_loss(
                f"the Dask cluster had no workers, or gave no answer, for {_CONNECT_SECONDS} s"
            )
        return optional_module("dask.threaded", "a Dask cluster", extra="dask").get(graph, keys)

    def _has_workers(self) -> bool:
        answer = _started(self._client.nthreads)
        futures.wait([answer], timeout=2)
        return answer.done() and answer.exception() is None and bool(answer.result())


def _started(call: Callable[[], Any]) -> "futures.Future[Any]":
    """The call in a thread that cannot keep the program from ending."""
    outcome: futures.Future[Any] = futures.Future()

    def run() -> None:
        try:
            outcome.set_result(call())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return outcome


def _close(client: Any) -> None:
    with contextlib.suppress(OSError):
        client.close(timeout=2)


@contextlib.contextmanager
def connected(address: str, on_loss: Callable[[str], None]) -> Iterator[None]:
    """Send Dask's work to the scheduler at `address` while the block runs.

    If the cluster stops, `on_loss` is told why, and what is still asked for is computed here.
    """
    dask = optional_module("dask", "a Dask cluster", extra="dask")
    distributed = optional_module("distributed", "a Dask cluster", extra="dask")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise QuatalgError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with contextlib.ExitStack() as stack:
        # Dask logs a traceback for each connection that it loses.
        for logger in map(logging.getLogger, ("distributed", "distributed.client")):
            stack.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL + 1)
        stack.callback(_close, client)
        try:
            client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
        except TimeoutError:
            raise QuatalgError(
                f"the Dask scheduler at {address} has no workers after {_CONNECT_SECONDS} s"
            ) from None
        try:
            with dask.config.set(scheduler=_Watched(client, on_loss)):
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
