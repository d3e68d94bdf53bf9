"""Step 2 of a CP fit: from tensors and masks to a least-squares problem."""

import dataclasses
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core._entries import Entries, checked_mask
from ...core._kernels import Array
from ...core._memory import require_memory
from ...core._qarray import QArray, wrap
from ...streaming._passes import TiledPasses
from ...streaming._rows import EntrySource
from ...streaming._tiles import Source
from .._arguments import MASK_ADVICE
from ._arguments import Plan
from ._compression import OVERSAMPLING, is_small
from .solvers._least_squares import EntryProblem, Problem, packed_axes

_ALWAYS_PACK = 2**22


class Opened(NamedTuple):
    """A finite tensor with its modes in the model's order, and where it is observed."""

    source: Source | EntrySource
    observed: Array | None


def open_tensor(T: QArray | Entries, mask: Any, plan: Plan) -> Opened:
    if isinstance(T, Entries):
        squares = plan.rank**2 * (sum(plan.shape) + 15 * (plan.shape[0] + plan.shape[-1]))
        require_memory(24 * squares, f"fitting rank {plan.rank} to entries of shape {plan.shape}")
        return Opened(EntrySource(T.transpose(plan.axes)), None)
    masked = mask is not None
    require_fit_memory(plan.shape, T.dtype.itemsize, plan.rank, packed=masked, masked=masked)
    if not masked:
        source = Source(T, MASK_ADVICE)
        return Opened(source.transposed(plan.axes), None)
    observed = checked_mask(mask, T.shape)
    filled = wrap(np.where(observed[..., None], T.components, 0))
    source = Source(filled, ", where mask is True; mask must be False there")
    return Opened(source.transposed(plan.axes), observed.transpose(plan.axes))


def problem_of(group: Sequence[Opened], plan: Plan) -> Problem:
    """The problem of tensors that have one scale."""
    source, observed = group[0]
    if isinstance(source, EntrySource):
        problem: Problem = EntryProblem.of(source)
    else:
        pack = len(group) > 1 or observed is not None or _repays_packing(source, plan)
        require_fit_memory(plan.shape, source.dtype.itemsize, plan.rank, pack, observed is not None)
        energy, eps = np.array([source.energy]), float(np.finfo(source.dtype).eps)
        problem = (
            _packed(group, plan.shape)
            if pack
            else Problem(TiledPasses(source), plan.shape, energy, eps)
        )
    # Scaling T by s scales the residual by s² and the balanced penalty by s^(2/D).
    with np.errstate(over="ignore"):
        factor = float(np.float64(source.scale) ** (2 - 2 / (len(plan.shape) - len(plan.fixed))))
    ridge = min(plan.ridge * factor, 1e100) if plan.ridge else 0.0
    return dataclasses.replace(problem, ridge=ridge, nonnegative=plan.nonnegative, fixed=plan.fixed)


def _repays_packing(source: Source, plan: Plan) -> bool:
    # The default solver makes too few passes to repay a copy. With a short real mode the copy
    # and Y together would pass 1.3 times the tensor.
    pays = plan.method != "auto" and 5 * plan.rank <= math.prod(plan.shape[1:-1])
    return not source.is_stored and (pays or source.nbytes <= _ALWAYS_PACK or is_small(plan.shape))


def _packed(group: Sequence[Opened], shape: tuple[int, ...]) -> Problem:
    axes = packed_axes(len(shape))
    tensors = [source.read(axes) for source, _ in group if isinstance(source, Source)]
    data = np.stack(tensors) if len(group) > 1 else tensors[0][None]
    masks = [observed.transpose(axes) for _, observed in group if observed is not None]
    weights = np.array(masks, data.dtype, order="C") if masks else None
    return Problem.packed(data, shape, weights)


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
