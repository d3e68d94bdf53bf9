"""`quatalg decompose`: from its options to a call of the solvers."""

import contextlib
import dataclasses
import signal
import threading
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..assessment._rank_selection import RankSelection, choose_rank
from ..core._checks import axis_index, integer, non_negative, shape_text
from ..core._errors import QuatalgError
from ..core._kernels import Array
from ..core._qarray import QArray
from ..core._stored import StoredQArray
from ..decomposition._fit import Fit, warn_about
from ..decomposition._monitor import Monitor, Stopping
from ..decomposition.cp._arguments import Options
from ..decomposition.cp._cpd import fit_one
from ..decomposition.tucker._hosvd import fit_tucker
from ._options import numbers
from ._output import note, on_terminal


class Outcome(NamedTuple):
    fit: Fit[Any]
    selection: RankSelection | None = None


def tensor_of(value: Any, shape: str | None) -> QArray:
    if not isinstance(value, QArray):
        raise QuatalgError("the file holds a fitted model, and decompose needs a tensor")
    T = value if shape is None else value.reshape(numbers(shape, "--shape", int))
    if T.ndim < 3:
        raise QuatalgError(
            f"decompose needs at least 3 axes besides the components, and the data has shape "
            f"{shape_text(T.shape)}; --shape I,J,K folds its {T.size} entries into a tensor"
        )
    return T


def quaternion_axes(real_mode: str | None, order: int) -> tuple[int, int]:
    if real_mode is None:
        return 0, order - 1
    real = {axis_index(n, order, "--real-mode") for n in numbers(real_mode, "--real-mode", int)}
    if len(real) != order - 2:
        example = ",".join(map(str, range(1, order - 1)))
        raise QuatalgError(
            f"--real-mode must list {order - 2} of the {order} axes, such as {example}; "
            "the other two are the quaternion modes"
        )
    left, right = sorted(set(range(order)) - real)
    return left, right


def mask_of(T: QArray, mask_nan: bool) -> Array | None:
    if isinstance(T, StoredQArray) and not mask_nan:
        return None
    missing = np.isnan(T.components).any(axis=-1)
    if missing.any() and not mask_nan:
        raise QuatalgError(
            f"the data has {missing.sum()} NaN entries, the first at index "
            f"{tuple(np.argwhere(missing)[0].tolist())}; --mask-nan fits the other entries"
        )
    return np.asarray(~missing) if missing.any() else None


def cp_outcome(
    T: QArray,
    rank: str,
    auto: tuple[int, str],
    options: Options,
    mask: Array | None,
    modes: tuple[int, int],
    seed: int | None,
) -> Outcome:
    max_rank, criterion = auto
    if rank.lower() == "auto":
        with _interruptible() as monitor:
            ranks = range(1, max_rank + 1)
            selection, growth = choose_rank(
                T, ranks, options, mask, modes, seed, monitor, criterion
            )
        if selection.rank == max_rank:
            note(f"warning: the criterion still falls at --max-rank {max_rank}; read the table")
        warn_about([selection.fit], options.tol, [growth])
        return Outcome(selection.fit, selection)
    if not rank.strip().isdecimal():
        hint = "; a size for each axis goes with --model tucker" * ("," in rank)
        raise QuatalgError(f"--rank must be a number of terms or auto, got {rank[:40]!r}{hint}")
    options = dataclasses.replace(options, rank=numbers(rank, "--rank", int)[0])
    with _interruptible() as monitor:
        fit, growth = fit_one(T, options, mask, modes, seed, monitor)
    warn_about([fit], options.tol, [growth])
    return Outcome(fit)


def tucker_outcome(T: QArray, rank: str, options: Options, modes: tuple[int, int]) -> Outcome:
    sizes = numbers(rank, "--rank for --model tucker", int)
    limits = integer(options.max_iter, "--max-iter"), non_negative(options.tol, "--tol")
    with _interruptible() as monitor:
        ranks = sizes[0] if len(sizes) == 1 else sizes
        fit = fit_tucker(T, ranks, None, modes, Stopping(*limits, monitor))
    warn_about([fit], options.tol)
    return Outcome(fit)


@contextlib.contextmanager
def _interruptible() -> Iterator[Monitor]:
    """The first Ctrl-C ends the fit after its current iteration, and a second one at once."""
    monitor = Monitor()

    def interrupt(*_: object) -> None:
        if monitor.cancelled:
            raise KeyboardInterrupt
        monitor.cancelled = True

    with contextlib.ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            stack.callback(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, interrupt))
        yield stack.enter_context(monitor.showing(on_terminal()))
