"""Step 5 of a CP fit: from the best runs to each tensor's `Fit`."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core._kernels import Array
from ...tensor._cp import CPModel, model_of
from ...tensor._normal_form import normal_form
from ...tensor._terms import Terms, to_factors
from .._fit import Fit
from .._monitor import CONVERGED
from ._arguments import Plan
from ._opening import Opened
from .solvers._least_squares import Problem, Run, as_batch, column_lengths, pick


class Reported(NamedTuple):
    """A fit, and the norm of its largest term over ‖T‖."""

    fit: Fit[CPModel]
    growth: float


def report(
    runs: Sequence[tuple[Run, int]], problem: Problem, group: Sequence[Opened], plan: Plan
) -> list[Reported]:
    terms = _cleared(as_batch(*(run.terms for run, _ in runs)), group)
    errors = np.sqrt(problem.residual(terms) / problem.energy)
    weights = math.prod(column_lengths(X).reshape(len(X), -1) for X in terms)
    growths = np.max(weights, axis=1) / np.sqrt(problem.energy)

    source = group[0].source
    factors = normal_form(to_factors(terms), sort=plan.init != "given")
    factors[-1] = factors[-1] / source.scale
    factors = [X.astype(source.dtype, copy=False) for X in factors]

    reports = []
    for n, (run, tried) in enumerate(runs):
        history = np.sqrt(np.maximum(run.costs, 0) / problem.energy[n])
        history[-1] = history[-1] if problem.ridge else errors[n]
        reason = "interrupted" if plan.stopping.monitor.cancelled else run.stop_reason
        fit = Fit(
            model_of(pick(factors, n)), float(errors[n]), history, len(history),
            reason in CONVERGED, reason, plan.method, tried, plan.axes,
            math.sqrt(problem.energy[n]) / source.scale, _mask(group[n], plan),
        )  # fmt: skip
        reports.append(Reported(fit, float(growths[n])))
    return reports


def report_zero(opened: Opened, plan: Plan) -> Reported:
    """The fit of a tensor of zeros."""
    ends = (0, len(plan.shape) - 1)
    dtype = opened.source.dtype
    zero = [np.zeros((n, plan.rank, *[4] * (d in ends)), dtype) for d, n in enumerate(plan.shape)]
    fit = Fit(
        model_of(zero),
        0.0,
        np.zeros(0),
        0,
        True,
        "exact fit",
        plan.method,
        0,
        plan.axes,
        0.0,
        _mask(opened, plan),
    )
    return Reported(fit, 0.0)


def _mask(opened: Opened, plan: Plan) -> Array | None:
    return None if opened.observed is None else opened.observed.transpose(np.argsort(plan.axes))


def _cleared(terms: Terms, group: Sequence[Opened]) -> Terms:
    """Zero the rows of slices without an observed entry, which would keep their start."""
    for n, (_, observed) in enumerate(group):
        for mode, X in enumerate(terms if observed is not None else ()):
            assert observed is not None
            X[n, ~np.moveaxis(observed, mode, 0).reshape(X.shape[1], -1).any(axis=1)] = 0
    return terms
