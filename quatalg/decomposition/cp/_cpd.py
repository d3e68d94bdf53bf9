"""Fitting a Q-CPD to one tensor or to many."""

import dataclasses
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core._checks import Seed
from ...core._errors import QuatalgError
from ...core._kernels import Array
from ...core._qarray import QArray
from ...streaming._tiles import Source, tensor_argument
from ...tensor._cp import CPModel, model_of
from ...tensor._normal_form import normal_form
from ...tensor._terms import Terms, to_factors
from .._fit import Fit, model_axes, warn_about
from .._monitor import CONVERGED, Monitor
from ._arguments import (
    Options,
    checked_mask,
    given_starts,
    open_source,
    problem_of,
    require_fit_memory,
)
from ._compression import is_small
from ._multistart import Plan, best_runs
from .solvers._least_squares import Problem, Run, as_batch, column_lengths, packed_axes, pick

# A batch is solved in groups of about this many bytes of tensors, which stay in cache.
_GROUP_BYTES = 2**23


def cpd(
    T: Any,
    rank: int,
    *,
    method: str = "auto",
    init: str | CPModel = "auto",
    max_iter: int = 500,
    tol: float = 1e-8,
    n_starts: int | None = None,
    mask: Any = None,
    nonnegative: bool = False,
    ridge: float = 0.0,
    quaternion_modes: tuple[int, int] = (0, -1),
    rng: Seed = None,
    progress: bool = False,
) -> Fit[CPModel]:
    """Fit a quaternion canonical polyadic decomposition by least squares.

    Parameters
    ----------
    T
        A QArray of order 3 or more, in memory or made by `from_components` from a memory-mapped
        or Dask array.
    rank
        The number of terms.
    method
        `"q-als"` and `"c-als"` are the paper's algorithms, `"e-als"` is extrapolated ALS and
        `"lm"` is Levenberg–Marquardt. `"auto"` runs the last two in turn from several starts,
        on a compressed core if T is large.
    init
        `"random"`, `"svd"`, `"algebraic"`, a `CPModel`, or `"auto"` for those that apply in turn.
    max_iter
        The limit for each start.
    tol
        Stop when the cost changes by less than this fraction. 0 runs exactly `max_iter`.
    n_starts
        The most starts to try; they end sooner once they agree. None means 10 for `"auto"`
        and 1 for the other methods.
    mask
        True where an entry is observed. What lies elsewhere is ignored, even NaN.
    nonnegative
        Keep the real factors non-negative.
    ridge
        Add this times the squared norms of all factors to the cost.
    quaternion_modes
        The axes that are the left and the right quaternion mode.
    rng
        A seed or a Generator.
    progress
        Show a progress bar on standard error.

    Examples
    --------
    >>> import quatalg as qa
    >>> T = qa.random_model((6, 5, 4), 3, rng=1).to_tensor()
    >>> fit = cpd(T, 3, rng=0)
    >>> fit.converged, fit.relative_error < 1e-12
    (True, True)
    """
    options = Options(rank, method, init, max_iter, tol, n_starts, nonnegative, ridge)
    with Monitor().showing(progress) as monitor:
        fit, growth = fit_one(T, options, mask, quaternion_modes, rng, monitor)
    warn_about([fit], tol, [growth])
    return fit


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
    axes = model_axes(quaternion_modes, members[0].ndim)
    results: list[tuple[Fit[CPModel], float]] = []
    with Monitor().showing(progress) as monitor:
        plan = options.plan(members[0].transpose(axes).shape, rng, monitor)
        plan = dataclasses.replace(plan, agreement=1)
        size = max(1, _GROUP_BYTES // (32 * members[0].size)) if is_small(members[0].shape) else 1
        for start in range(0, len(members), size):
            group = range(start, min(start + size, len(members)))
            opened = [_open(members[n], masks[n], axes, f"tensors[{n}]: ") for n in group]
            results += _fit_group(opened, [inits[n] for n in group], options, plan, axes)
    fits = [fit for fit, _ in results]
    warn_about(fits, tol, [growth for _, growth in results])
    return fits


def fit_one(
    T: Any, options: Options, mask: Any, quaternion_modes: Any, rng: Seed, monitor: Monitor
) -> tuple[Fit[CPModel], float]:
    """The fit, and the norm of its largest term over ‖T‖."""
    tensor = tensor_argument(T)
    axes = model_axes(quaternion_modes, tensor.ndim)
    shape = tuple(tensor.shape[axis] for axis in axes)
    plan = options.plan(shape, rng, monitor)
    require_fit_memory(shape, tensor.dtype.itemsize, plan.rank, mask is not None, mask is not None)
    return _fit_group([_open(tensor, mask, axes)], [options.init], options, plan, axes)[0]


Opened = tuple[Source, Array | None]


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


def _open(T: QArray, mask: Any, axes: tuple[int, ...], label: str = "") -> Opened:
    try:
        observed = None if mask is None else checked_mask(mask, T.shape)
        source = open_source(T, observed).transposed(axes)
    except QuatalgError as error:
        raise QuatalgError(f"{label}{error}") from None
    return source, None if observed is None else observed.transpose(axes)


def _fit_group(
    group: list[Opened], inits: list[Any], options: Options, plan: Plan, axes: tuple[int, ...]
) -> list[tuple[Fit[CPModel], float]]:
    """Solve tensors together; one that is zero or rescaled is solved alone."""
    sources = [source for source, _ in group]
    shape, dtype = sources[0].shape, sources[0].dtype
    if len(group) > 1 and any(source.energy == 0 or source.scale != 1 for source in sources):
        alone = zip(group, inits, strict=True)
        return [_fit_group([one], [init], options, plan, axes)[0] for one, init in alone]
    scale = sources[0].scale
    if not isinstance(options.init, str):
        starts = given_starts(inits, shape, plan.rank, [scale] * len(group))
        plan = dataclasses.replace(plan, init=starts)
    if sources[0].energy == 0:
        ends = (0, len(shape) - 1)
        zero = [np.zeros((n, plan.rank, *[4] * (d in ends)), dtype) for d, n in enumerate(shape)]
        fit = Fit(model_of(zero), 0.0, np.zeros(0), 0, True, "exact fit", plan.method, 0, axes)
        return [(fit, 0.0)]

    problem = options.constrain(_problem(group, plan), scale)
    outcomes = best_runs(problem, plan)
    terms = _cleared(as_batch(*(run.terms for run, _ in outcomes)), group)
    errors = np.sqrt(problem.residual(terms) / problem.energy)
    weights = math.prod(column_lengths(X).reshape(len(X), -1) for X in terms)
    growths = np.max(weights, axis=1) / np.sqrt(problem.energy)
    factors = normal_form(to_factors(terms), sort=isinstance(plan.init, str))
    factors[-1] = factors[-1] / scale
    factors = [X.astype(dtype, copy=False) for X in factors]

    def result(n: int, run: Run, tried: int) -> Fit[CPModel]:
        history = np.sqrt(np.maximum(run.costs, 0) / problem.energy[n])
        history[-1] = history[-1] if problem.ridge else errors[n]
        reason = "interrupted" if plan.stopping.monitor.cancelled else run.stop_reason
        return Fit(
            model_of(pick(factors, n)), float(errors[n]), history, len(history),
            reason in CONVERGED, reason, plan.method, tried, axes,
        )  # fmt: skip

    return [(result(n, *outcome), float(growths[n])) for n, outcome in enumerate(outcomes)]


def _problem(group: list[Opened], plan: Plan) -> Problem:
    if len(group) == 1:
        return problem_of(*group[0], plan)
    shape = group[0][0].shape
    axes = packed_axes(len(shape))
    data = np.stack([source.read(axes) for source, _ in group])
    masks = [observed.transpose(axes) for _, observed in group if observed is not None]
    return Problem.packed(data, shape, np.stack(masks).astype(data.dtype) if masks else None)


def _cleared(terms: Terms, group: list[Opened]) -> Terms:
    """Zero the rows of slices without an observed entry, which would keep their start."""
    for n, (_, observed) in enumerate(group):
        for mode, X in enumerate(terms if observed is not None else ()):
            assert observed is not None
            X[n, ~np.moveaxis(observed, mode, 0).reshape(X.shape[1], -1).any(axis=1)] = 0
    return terms
