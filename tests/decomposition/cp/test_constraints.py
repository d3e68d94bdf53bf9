"""Masks, non-negativity and the ridge."""

import numpy as np
import pytest

import quatalg as qa
from tests.helpers import assert_close, distance, noisy

methods = pytest.mark.parametrize("method", ["auto", "q-als", "c-als", "e-als", "lm"])


@methods
@pytest.mark.parametrize("shape", [(6, 7, 5), (4, 4, 3, 4)])
def test_a_mask_hides_what_lies_under_it(method, shape):
    model, T = noisy(shape, 2)
    mask = np.random.default_rng(0).random(shape) < 0.7
    damaged = T.copy()
    damaged[~mask] = np.nan
    fit = qa.cpd(damaged, 2, method=method, mask=mask, rng=0)
    assert fit == qa.cpd(T, 2, method=method, mask=mask, rng=0)
    assert fit.relative_error == pytest.approx(distance(fit.to_tensor()[mask], T[mask]))
    assert fit.relative_error <= distance(model.to_tensor()[mask], T[mask])
    assert (np.diff(fit.history) <= 1e-12).all()


@pytest.mark.parametrize("seed", range(3))
def test_seventy_percent_missing(seed):
    T = qa.random_model((10, 10, 10), 3, rng=seed).to_tensor()
    mask = np.random.default_rng(seed).random(T.shape) < 0.3
    assert_close(qa.cpd(T, 3, mask=mask, rng=seed).to_tensor()[~mask], T[~mask], 1e-6)


def test_a_slice_without_data_is_zero():
    _, T = noisy((5, 6, 4), 2)
    mask = np.ones(T.shape, bool)
    mask[:, 2] = False
    assert not qa.cpd(T, 2, mask=mask, rng=0).factors[1][2].any()


@pytest.mark.parametrize("method", ["auto", "q-als", "c-als", "e-als"])
@pytest.mark.parametrize("shape", [(6, 8, 5), (35, 30, 35)])
def test_a_non_negative_real_factor(method, shape):
    A, B, C = qa.random_model(shape, 3, rng=0).factors
    clean = qa.cp_tensor(A, np.maximum(B, 0), C)
    T = qa.add_noise(clean, 20, rng=0)
    fit = qa.cpd(T, 3, method=method, nonnegative=True, rng=0)
    assert fit.factors[1].min() >= 0 > qa.cpd(T, 3, rng=0).factors[1].min()
    assert fit.relative_error <= distance(clean, T)


@methods
def test_the_ridge_shrinks_a_term_as_calculus_says(method):
    T = qa.random_model((4, 5, 3), 1, rng=0).to_tensor()
    [weight] = qa.cpd(T, 1, method=method, ridge=2, tol=1e-14, rng=0).model.weights
    # The cost is (‖T‖ − w)² + 3·ridge·w^(2/3).
    assert qa.norm(T) - weight == pytest.approx(2 * weight ** (-1 / 3), rel=1e-5)
