"""Fitting a Q-CPD to many tensors of one shape together."""

import dataclasses
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core._checks import Seed, check_flags
from ...core._errors import QuatalgError
from ...core._qarray import QArray
from ...tensor._cp import CPModel
from .._arguments import tensor_argument
from .._fit import Fit, warn_about
from .._monitor import Monitor
from ._arguments import Options, Plan, checked_plan
from ._compression import is_small
from ._cpd import fit_together
from ._opening import Opened, open_tensor
from ._report import Reported

# A batch is solved in groups of about this many bytes of tensors, which stay in cache.
_GROUP_BYTES = 2**23


def cpd_batch(
    tensors: Any,
    rank: int,
    *,
    method: str = "auto",
    init: str | CPModel | Sequence[CPModel] = "auto",
    max_iter: int = 500,
    tol: float = 1e-8,
    n_starts: int | None = None,
    mask: Any = None,
    nonnegative: bool = False,
    ridge: float = 0.0,
    quaternion_modes: tuple[int, int] = (0, -1),
    rng: Seed = None,
    progress: bool = False,
) -> list[Fit[CPModel]]:
    """Fit many tensors of one shape together; each stops by itself.

    `tensors` is a sequence of QArrays, or a QArray whose first axis counts them. `init` and
    `mask` are one for all, or one for each. The other arguments are those of `cpd`, except that
    one start is enough here when its residual looks like white noise.
    """
    check_flags(nonnegative=nonnegative, progress=progress)
    members = _members(tensors)
    if not members:
        return []
    inits = list(init) if isinstance(init, list | tuple) else [init] * len(members)
    each = mask is not None and np.ndim(mask) > members[0].ndim
    masks = list(mask) if each else [mask] * len(members)
    for name, values in (("init", inits), ("mask", masks)):
        if len(values) != len(members):
            raise QuatalgError(f"{name} has {len(values)} items for {len(members)} tensors")
    named = init if isinstance(init, str) else None
    options = Options(rank, method, named, max_iter, tol, n_starts, nonnegative, ridge)
    results: list[Reported] = []
    with Monitor().showing(progress) as monitor:
        plan = checked_plan(members[0], options, quaternion_modes, rng, monitor)
        plan = dataclasses.replace(plan, agreement=1)
        size = max(1, _GROUP_BYTES // (32 * members[0].size)) if is_small(plan.shape) else 1
        for start in range(0, len(members), size):
            numbers = range(start, min(start + size, len(members)))
            group = [_open_member(n, members[n], masks[n], plan) for n in numbers]
            results += _fit_group(group, [inits[n] for n in numbers], plan)
    fits = [fit for fit, _ in results]
    warn_about(fits, tol, [growth for _, growth in results])
    return fits


def _members(tensors: Any) -> list[QArray]:
    if isinstance(tensors, np.ndarray) or not hasattr(tensors, "__iter__"):
        tensors = tensor_argument(tensors, "tensors")
    members = [tensor_argument(T, f"tensors[{n}]") for n, T in enumerate(tensors)]
    kinds = list(dict.fromkeys((T.shape, T.dtype.name) for T in members))
    if len(kinds) > 1:
        raise QuatalgError(
            f"the tensors must have one shape and type, got {kinds[0]} and {kinds[1]}"
        )
    return members


def _open_member(n: int, T: QArray, mask: Any, plan: Plan) -> Opened:
    try:
        return open_tensor(T, mask, plan)
    except QuatalgError as error:
        raise QuatalgError(f"tensors[{n}]: {error}") from None


def _fit_group(group: list[Opened], inits: list[Any], plan: Plan) -> list[Reported]:
    if all(source.energy > 0 and source.scale == 1 for source, _ in group):
        return fit_together(group, inits, plan)
    return [fit_together([one], [init], plan)[0] for one, init in zip(group, inits, strict=True)]
