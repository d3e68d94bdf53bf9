"""Checking the arguments of a CP fit, and turning them into a problem and a plan."""

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core import _kernels as kernels
from ...core._checks import choice, generator, integer, non_negative
from ...core._errors import QuatalgError
from ...core._kernels import Array
from ...core._memory import require_memory
from ...core._qarray import QArray, wrap
from ...streaming._passes import TiledPasses
from ...streaming._tiles import Source
from ...tensor._cp import arrays_of, as_model
from ...tensor._terms import Terms, from_factors
from .._monitor import Monitor, Stopping
from ._compression import OVERSAMPLING, is_small
from ._multistart import Plan
from ._starts import has_algebraic_start
from .solvers._least_squares import Problem, as_batch, packed_axes

METHODS = ("auto", "q-als", "c-als", "e-als", "lm")
STARTS = ("auto", "random", "svd", "algebraic")
_DEFAULT_STARTS = 10
_ALWAYS_PACK = 2**22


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

    def plan(self, shape: tuple[int, ...], rng: Any, monitor: Monitor) -> Plan:
        """The checked plan; starts that were given as models are added by `given_starts`."""
        rank, method = integer(self.rank, "rank"), choice(self.method, "method", METHODS)
        stopping = Stopping(
            integer(self.max_iter, "max_iter"), non_negative(self.tol, "tol"), monitor
        )
        non_negative(self.ridge, "ridge")
        if self.nonnegative and method == "lm":
            raise QuatalgError(
                'method="lm" cannot keep a factor non-negative; use "auto" or an ALS'
            )
        named = isinstance(self.init, str)
        init = choice(self.init, "init", STARTS) if named else "random"
        if init == "algebraic" and not has_algebraic_start(shape, rank):
            raise QuatalgError(
                f'init="algebraic" needs a rank of at most {min(shape[0], shape[-1])}, the smaller '
                f"quaternion mode, and two lateral slices; got rank {rank} and shape {shape}"
            )
        default = _DEFAULT_STARTS if method == "auto" and named else 1
        n_starts = default if self.n_starts is None else integer(self.n_starts, "n_starts")
        return Plan(rank, method, init, n_starts if named else 1, stopping, generator(rng))

    def constrain(self, problem: Problem, scale: float) -> Problem:
        # Scaling T by s scales the residual by s² and the balanced penalty by s^(2/D).
        with np.errstate(over="ignore"):
            factor = float(np.float64(scale) ** (2 - 2 / len(problem.shape)))
        ridge = min(self.ridge * factor, 1e100) if self.ridge else 0.0
        return dataclasses.replace(problem, ridge=ridge, nonnegative=bool(self.nonnegative))


def given_starts(
    models: Sequence[Any], shape: tuple[int, ...], rank: int, scales: Sequence[float]
) -> Terms:
    starts = []
    for given, scale in zip(models, scales, strict=True):
        model = as_model(given, f"init, if not one of {STARTS},")
        if (model.shape, model.rank) != (shape, rank):
            raise QuatalgError(f"init must have shape {shape} and rank {rank}, got {model}")
        terms = from_factors([X.astype(np.float64) for X in arrays_of(model)])
        units, lengths = zip(*map(kernels.unit_columns, terms), strict=True)
        roots = np.prod([L ** (1 / len(shape)) for L in (*lengths, np.full(rank, scale))], axis=0)
        # A start far from the tensor's size would overflow before it could be rescaled.
        roots = roots / roots.max() if roots.any() and not 1e-9 < roots.max() < 1e9 else roots
        roots[roots == 0] = 1
        starts.append([X * roots.reshape(-1, *[1] * (X.ndim - 2)) for X in units])
    return as_batch(*starts)


def checked_mask(mask: Any, shape: tuple[int, ...]) -> Array:
    observed = np.asarray(mask)
    if observed.shape != shape:
        raise QuatalgError(f"mask must have the tensor's shape {shape}, got {observed.shape}")
    if observed.dtype.kind not in "biuf" or not np.isin(observed, (0, 1)).all():
        raise QuatalgError("mask must be True where an entry is observed and False elsewhere")
    if not observed.any():
        raise QuatalgError("mask is False everywhere; it must be True where an entry is observed")
    return observed.astype(bool)


def open_source(T: QArray, observed: Array | None) -> Source:
    if observed is None:
        return Source(T, "; pass mask=, True where observed, to fit the other entries")
    filled = wrap(np.where(observed[..., None], T.components, 0))
    return Source(filled, ", where mask is True; mask must be False there")


def problem_of(source: Source, observed: Array | None, plan: Plan) -> Problem:
    """Pack the tensor if that pays and fits; otherwise meet it where it lies."""
    shape, axes = source.shape, packed_axes(len(source.shape))
    depth = math.prod(shape[1:-1])
    # The default solver makes too few passes to repay a copy. With a short real mode the copy
    # and Y together would pass 1.3 times the tensor.
    pays = plan.method != "auto" and 5 * plan.rank <= depth
    pack = observed is not None or (
        not source.is_stored and (pays or source.nbytes <= _ALWAYS_PACK or is_small(shape))
    )
    require_fit_memory(source.shape, source.dtype.itemsize, plan.rank, pack, observed is not None)
    if not pack:
        eps = float(np.finfo(source.dtype).eps)
        return Problem(TiledPasses(source), shape, np.array([source.energy]), eps)
    weights = None if observed is None else observed.transpose(axes).astype(source.dtype, order="C")
    return Problem.packed(
        source.read(axes)[None], shape, None if weights is None else weights[None]
    )


def require_fit_memory(
    shape: tuple[int, ...], itemsize: int, rank: int, packed: bool, masked: bool
) -> None:
    face = shape[0] * shape[-1]
    need = 4 * itemsize * (face * min(rank + OVERSAMPLING, 2 * rank) + packed * math.prod(shape))
    need += 8 * (64 * rank**2 + 48 * rank * sum(shape) + 3 * rank * math.prod(shape[1:-1]))
    if masked:
        need += 8 * (rank**2 * (2 * face + 24 * sum(shape)) + 12 * math.prod(shape))
    require_memory(
        need,
        f"fitting rank {rank} to a tensor of shape {shape}",
        "lower the rank, or make the longest axis the real mode",
    )
