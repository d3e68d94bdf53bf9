"""Step 1 of a CP fit: from its arguments to a checked plan."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core._checks import choice, generator, integer, non_negative
from ...core._errors import QuatalgError
from ...core._qarray import QArray
from .._arguments import model_axes
from .._monitor import Monitor, Stopping
from ._minor_starts import minor_criterion

METHODS = ("auto", "q-als", "c-als", "e-als", "lm")
STARTS = ("auto", "random", "svd", "algebraic")
_DEFAULT_STARTS = 10


@dataclass(frozen=True)
class Options:
    """The arguments of `cpd`, as given."""

    rank: int
    method: str = "auto"
    init: Any = "auto"
    max_iter: int = 500
    tol: float = 1e-8
    n_starts: int | None = None
    nonnegative: bool = False
    ridge: float = 0.0


@dataclass(frozen=True)
class Plan:
    """What to run. Mode d has size `shape[d]`, and is axis `axes[d]` of the tensor as given.

    `init` is the name of a start, or "given" for the user's models.
    `agreement` is how many starts must reach the best cost, to a relative `same_cost`, if its
    residual looks like noise. The search also ends after `patience` starts without a better one.
    `als_first` is the number of ALS iterations before Levenberg–Marquardt.
    """

    shape: tuple[int, ...]
    axes: tuple[int, ...]
    rank: int
    method: str
    init: str
    n_starts: int
    nonnegative: bool
    ridge: float
    stopping: Stopping
    rng: np.random.Generator
    agreement: int = 2
    same_cost: float = 1e-4
    als_first: int | None = None
    patience: float = math.inf


def checked_plan(
    T: QArray, options: Options, quaternion_modes: Any, rng: Any, monitor: Monitor
) -> Plan:
    axes = model_axes(quaternion_modes, T.ndim)
    shape = tuple(T.shape[axis] for axis in axes)
    rank, method = integer(options.rank, "rank"), choice(options.method, "method", METHODS)
    max_iter, tol = integer(options.max_iter, "max_iter"), non_negative(options.tol, "tol")
    ridge, nonnegative = non_negative(options.ridge, "ridge"), bool(options.nonnegative)
    if nonnegative and method == "lm":
        raise QuatalgError('method="lm" cannot keep a factor non-negative; use "auto" or an ALS')
    init = choice(options.init, "init", STARTS) if isinstance(options.init, str) else "given"
    if init == "algebraic" and not (
        has_algebraic_start(shape, rank) or minor_criterion(shape, rank)
    ):
        raise QuatalgError(
            f'init="algebraic" needs a rank of at most {min(shape[0], shape[-1])}, the smaller '
            f"quaternion mode, and two lateral slices, or one mode as long as the rank and enough "
            f"minors in the others; got rank {rank} and shape {shape}"
        )
    default = _DEFAULT_STARTS if method == "auto" else 1
    n_starts = default if options.n_starts is None else integer(options.n_starts, "n_starts")
    return Plan(
        shape, axes, rank, method, init, 1 if init == "given" else n_starts, nonnegative, ridge,
        Stopping(max_iter, tol, monitor), generator(rng),
    )  # fmt: skip


def has_algebraic_start(shape: Sequence[int], rank: int) -> bool:
    return rank <= min(shape[0], shape[-1]) and math.prod(shape[1:-1]) >= min(rank, 2)
