import numpy as np
import pytest

from quatalg.decomposition.cp._spectral_starts import random_start
from quatalg.decomposition.cp.solvers._least_squares import pick
from quatalg.decomposition.cp.solvers._levenberg_marquardt import _DirectSolver
from quatalg.tensor._gramian import flatten, gramian, gramian_product, real_form, unflatten
from quatalg.tensor._terms import grams, merged, normal_matrix, outer_products
from tests.helpers import assert_close


def jacobian(terms):
    """Central differences are exact, since the model is linear in each parameter."""

    def model(vector):
        A, *middle, D = unflatten(vector, terms)
        return (merged(middle) @ outer_products(A, D).reshape(A.shape[1], -1)).ravel()

    point = flatten(terms)
    return np.array([model(point + e) - model(point - e) for e in np.eye(len(point))]).T / 2


@pytest.mark.parametrize("shape", [(4, 3, 2), (2, 11, 2), (2, 3, 4), (2, 3, 10, 2)])
def test_the_normal_equations_are_those_of_the_jacobian(shape):
    rng = np.random.default_rng(0)
    terms = pick(random_start(shape, 1, 3, rng), 0)
    blocks = [real_form(normal_matrix(grams(terms), mode)) for mode in range(len(shape))]
    J = jacobian(terms)
    b = rng.standard_normal(J.shape[1])
    assert_close(gramian(terms), J.T @ J)
    assert_close(flatten(gramian_product(terms, grams(terms), unflatten(b, terms))), J.T @ J @ b)
    x = _DirectSolver(terms, blocks).solve(b, 0.01)
    assert_close(J.T @ J @ x + 0.01 * x, b, 1e-9)
