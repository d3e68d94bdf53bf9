"""Comparing two CP models across their ambiguities."""

from dataclasses import dataclass

import numpy as np

from ..core import _kernels as kernels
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
        Term f of `model` is term `permutation[f]` of the estimate.
    nmse
        For each factor, ‖reference − model‖² / ‖reference‖².
    score
        The mean over terms of the product of the columns' cosines: 1 when all are parallel.
    """

    model: CPModel
    permutation: tuple[int, ...]
    nmse: tuple[float, ...]
    score: float


def align(estimate: CPModel, reference: CPModel) -> Alignment:
    """Remove the permutation and scaling that separate an estimate from a reference.

    In every factor but the last, each column takes the length and phase of its reference. The
    last factor takes the inverse scalings, so an error in a term's weight shows there.
    """
    from scipy.optimize import linear_sum_assignment

    estimate, reference = as_model(estimate, "estimate"), as_model(reference, "reference")
    if (estimate.shape, estimate.rank) != (reference.shape, reference.rank):
        raise QuatalgError(
            f"the models must have one shape and rank, got {estimate} and {reference}"
        )
    targets = arrays_of(reference)
    overlaps = column_overlaps(from_factors(arrays_of(estimate)), from_factors(targets))
    similarity = np.prod([kernels.modulus(overlap) for overlap in overlaps], axis=0)
    places, order = linear_sum_assignment(similarity.T, maximize=True)
    factors = [X[:, order] for X in arrays_of(estimate)]

    scalings = []
    for X, target, overlap in zip(factors[:-1], targets, overlaps, strict=False):
        have, want = kernels.unit_columns(X)[1], kernels.unit_columns(target)[1]
        ratio = np.divide(want, have, out=np.ones(len(have)), where=(have > 0) & (want > 0))
        scaling = kernels.phase(overlap[order, places]) * ratio[:, None]
        scalings.append(scaling if X.ndim == 3 else scaling[:, 0])
    factors = scale_columns(factors, [*scalings, closing_scaling(scalings)])
    return Alignment(
        model=model_of([X.astype(estimate.factors[0].dtype) for X in factors]),
        permutation=tuple(order.tolist()),
        nmse=tuple(map(_nmse, factors, targets)),
        score=min(float(similarity[order, places].mean()), 1.0),
    )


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
