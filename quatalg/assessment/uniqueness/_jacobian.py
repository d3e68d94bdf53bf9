"""Local uniqueness, from the rank of the Jacobian."""

import numpy as np

from ...core._kernels import Array
from ...tensor._gramian import MAX_PARAMETERS, GaugedModel
from ...tensor._terms import Terms

# Pivots of JᵀJ are squares: this separates singular values of J over 1e-5 from rounding.
PIVOT_FLOOR = 1e-10


def jacobian_rank(terms: Terms) -> int | None:
    """The rank of the Jacobian of a model without zero columns; None if it is too large."""
    model = GaugedModel(terms)
    if model.n_parameters > MAX_PARAMETERS:
        return None
    scalings = terms[0].shape[1] * (len(terms) + 2)
    dropped = zip(model.dropped, model.normal_matrices(), strict=True)
    outside: int = sum(rows * _rank(H.copy()) for rows, H in dropped if rows)
    return int(_rank(model.gauged_gramian()) - scalings + outside)


def _rank(symmetric: Array) -> int:
    from scipy.linalg import lapack

    # Without pivoting Cholesky is twice as fast, and its success on the shifted matrix shows
    # that no pivot is near the floor. It leaves the upper triangle for the pivoted one.
    matrix, diagonal = np.asfortranarray(symmetric.T), symmetric.diagonal().copy()
    np.fill_diagonal(matrix, diagonal - 100 * PIVOT_FLOOR)
    if lapack.dpotrf(matrix, lower=1, clean=0, overwrite_a=1)[1] == 0:
        return len(matrix)
    np.fill_diagonal(matrix, diagonal)
    return int(lapack.dpstrf(matrix, tol=PIVOT_FLOOR, lower=0, overwrite_a=1)[2])
