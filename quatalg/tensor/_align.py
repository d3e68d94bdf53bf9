"""Comparing two CP models across their ambiguities."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..core import _kernels as kernels
from ..core._checks import axis_index
from ..core._errors import QuatalgError
from ..core._kernels import Array
from ..core._records import Record
from ._build import closing_scaling, scale_columns
from ._cp import CPModel, arrays_of, as_model, model_of
from ._terms import Terms, cross, from_factors


@dataclass(frozen=True, eq=False, repr=False)
class Alignment(Record):
    """An estimate matched to a reference.

    Attributes
    ----------
    model
        The estimate, permuted and rescaled; its tensor is unchanged.
    permutation
        Term f of `model` is term `permutation[f]` of the estimate. The matched terms come first,
        in the order of the reference.
    nmse
        For each factor, ‖reference − model‖² / ‖reference‖² over the matched terms; NaN for a
        mode that the models do not share.
    score
        The mean over terms of the product of the columns' cosines: 1 when all are parallel.
    unmatched_estimate, unmatched_reference
        The terms of each that have no partner, if the ranks differ.
    """

    model: CPModel
    permutation: tuple[int, ...]
    nmse: tuple[float, ...]
    score: float
    unmatched_estimate: tuple[int, ...] = ()
    unmatched_reference: tuple[int, ...] = ()


def align(
    estimate: CPModel, reference: CPModel, *, modes: Sequence[int] | None = None
) -> Alignment:
    """Remove the permutation and scaling that separate an estimate from a reference.

    In every factor but the last, each column takes the length and phase of its reference. The
    last factor takes the inverse scalings, so an error in a term's weight shows there.

    The ranks may differ. `modes` lists the modes on which to compare; by default they are those of
    equal size.
    """
    from scipy.optimize import linear_sum_assignment

    estimate, reference = as_model(estimate, "estimate"), as_model(reference, "reference")
    shared = _shared_modes(estimate, reference, modes)
    factors, targets = arrays_of(estimate), arrays_of(reference)
    terms, others = ([X[mode] for mode in shared] for X in map(from_factors, (factors, targets)))
    overlaps = dict(zip(shared, column_overlaps(terms, others), strict=True))
    similarity = np.prod([kernels.modulus(overlap) for overlap in overlaps.values()], axis=0)
    places, order = linear_sum_assignment(similarity.T, maximize=True)
    spare = np.setdiff1d(range(estimate.rank), order)

    factors = [X[:, [*order, *spare]] for X in factors]
    scalings = [kernels.from_real(np.ones(estimate.rank)) for _ in factors]
    for mode, overlap in overlaps.items():
        have = kernels.unit_columns(factors[mode])[1][: len(order)]
        want = kernels.unit_columns(targets[mode])[1][places]
        ratio = np.divide(want, have, out=np.ones(len(have)), where=(have > 0) & (want > 0))
        scalings[mode][: len(order)] = kernels.phase(overlap[order, places]) * ratio[:, None]
    factors = scale_columns(factors, _balanced(scalings, shared))
    errors = {d: _nmse(factors[d][:, : len(order)], targets[d][:, places]) for d in shared}
    return Alignment(
        model=model_of([X.astype(estimate.factors[0].dtype) for X in factors]),
        permutation=(*order.tolist(), *spare.tolist()),
        nmse=tuple(errors.get(mode, np.nan) for mode in range(len(factors))),
        score=min(float(similarity[order, places].mean()), 1.0),
        unmatched_estimate=tuple(spare.tolist()),
        unmatched_reference=tuple(np.setdiff1d(range(reference.rank), places).tolist()),
    )


def _shared_modes(estimate: CPModel, reference: CPModel, modes: Sequence[int] | None) -> list[int]:
    order = len(estimate.shape)
    alike = [d for d in range(order) if estimate.shape[d : d + 1] == reference.shape[d : d + 1]]
    shared = alike if modes is None else sorted({axis_index(d, order, "mode") for d in modes})
    if len(reference.shape) != order or not shared or not set(shared) <= set(alike):
        raise QuatalgError(
            "the models must have one order, and one size in each mode that is compared; "
            f"got {estimate} and {reference}"
        )
    return shared


def _balanced(wishes: list[Array], shared: list[int]) -> list[Array]:
    """Scalings with αβγ = 1. A mode that is not compared gives way, or else the last."""
    alpha, gamma, last = wishes[0], kernels.conjugate(wishes[-1]), len(wishes) - 1
    betas = [wish[:, 0] for wish in wishes[1:-1]]
    free = [mode for mode in range(last) if mode not in shared]
    if last in shared and 0 in free:
        alpha = closing_scaling([gamma, *betas])
    elif last in shared and free:
        rest = kernels.multiply(alpha, gamma) * np.prod(betas, axis=0)[:, None]
        betas[free[0] - 1] = np.copysign(1 / kernels.modulus(rest), rest[:, 0])
    return [alpha, *betas, closing_scaling([alpha, *betas])]


def column_overlaps(terms: Terms, others: Terms) -> list[Array]:
    """For each mode, the (F, F, 4) inner products of the two models' unit columns."""
    overlaps = []
    for pair in zip(terms, others, strict=True):
        X, Y = (kernels.unit_columns(Z.astype(np.float64))[0] for Z in pair)
        overlaps.append(cross(X, Y) if X.ndim == 3 else kernels.from_real(X.T @ Y))
    return overlaps


def _nmse(X: Array, target: Array) -> float:
    error, size = kernels.length(X - target).item(), kernels.length(target).item()
    return float((error / size) ** 2) if size else (np.inf if error else 0.0)
