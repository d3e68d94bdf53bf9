"""How uncertain each column of a model is in white noise, by the Cramér–Rao bound."""

import numpy as np

from ...core._kernels import Array
from ...tensor._entrywise import jacobian
from ...tensor._gramian import MAX_PARAMETERS, GaugedModel, spans
from ...tensor._terms import Terms

# Under a mask JᵀJ is a sum over the entries; this many products take a few seconds.
MAX_MASKED_WORK = 1.5e9
_AT_ONCE = 20_000


def within_budget(terms: Terms, indices: Array | None) -> bool:
    rank = terms[0].shape[1]
    if indices is None:
        return sum(X[:rank].size for X in terms) <= MAX_PARAMETERS
    work = 4 * len(indices) * sum(X[0].size for X in terms) ** 2
    return sum(X.size for X in terms) <= MAX_PARAMETERS and work <= MAX_MASKED_WORK


def column_variances(terms: Terms, indices: Array | None = None) -> list[Array] | None:
    """For each factor and term, E‖δx‖²/‖x‖² at unit noise variance, for a term of norm 1.

    Only the entries at `indices` count, if given. None means that they do not fix the model.
    """
    from scipy.linalg import lapack

    model = GaugedModel(terms, shorten=indices is None)
    observed = None
    if indices is not None:
        observed = np.zeros((model.n_parameters,) * 2)
        for start in range(0, len(indices), _AT_ONCE):
            J = jacobian(model.terms, indices[start : start + _AT_ONCE])
            observed += (J.T @ J).toarray()
    factor, failed = lapack.dpotrf(model.gauged_gramian(observed).T, overwrite_a=1)
    if failed or not all(lengths.all() for lengths in model.lengths):
        return None
    root = lapack.dtrtri(factor, overwrite_c=1)[0]
    try:
        outside = [
            rows * np.linalg.inv(H).diagonal() if rows else np.zeros(len(H))
            for rows, H in zip(model.dropped, model.normal_matrices(), strict=True)
        ]
    except np.linalg.LinAlgError:
        return None
    diagonal = np.vecdot(root, root)
    everything = np.concatenate([diagonal, *outside])
    if everything.min() < 0 or not everything.max() < 1e13:
        return None
    # With X = (JᵀJ + UUᵀ)⁻¹, the covariance under the constraints U is X − XUUᵀX.
    variances = diagonal - np.square(root @ (root.T @ model.constraints())).sum(axis=1)
    return [
        np.maximum(variances[place].reshape(len(X), -1).sum(axis=0) + extra, 0)
        .reshape(X.shape[1], -1)
        .sum(axis=1)
        for X, place, extra in zip(model.terms, spans(model.terms), outside, strict=True)
    ]
