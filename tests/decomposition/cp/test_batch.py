import numpy as np
import pytest

import quatalg as qa
from tests.helpers import assert_close, distance, noisy, refuses

MODELS, TENSORS = zip(*(noisy((5, 6, 4), 2, seed=seed) for seed in range(8)), strict=True)


@pytest.mark.parametrize("method", ["q-als", "c-als", "e-als", "lm"])
def test_each_member_runs_and_stops_as_it_would_alone(method):
    starts = [qa.random_model((5, 6, 4), 2, rng=100 + seed) for seed in range(8)]
    fits = qa.cpd_batch(TENSORS, 2, method=method, init=starts)
    assert len({fit.n_iter for fit in fits}) > 1
    for fit, T, start in zip(fits, TENSORS, starts, strict=True):
        alone = qa.cpd(T, 2, method=method, init=start)
        assert fit.n_iter == alone.n_iter
        assert_close(fit.to_tensor(), alone.to_tensor(), 1e-9)


def test_the_default_on_a_stacked_array():
    fits = qa.cpd_batch(qa.stack(TENSORS), 2, rng=0)
    for fit, model, T in zip(fits, MODELS, TENSORS, strict=True):
        assert fit.relative_error <= distance(model.to_tensor(), T)


def test_zero_and_huge_members_do_not_disturb_the_others():
    fits = qa.cpd_batch([TENSORS[0], 0 * TENSORS[0], 1e200 * TENSORS[0]], 2, rng=0)
    errors = [fit.relative_error for fit in fits]
    assert errors == pytest.approx([errors[0], 0, errors[0]])


def test_a_mask_for_each():
    masks = np.random.default_rng(0).random((8, 5, 6, 4)) < 0.8
    for fit, T, mask in zip(
        qa.cpd_batch(TENSORS, 2, mask=masks, rng=0), TENSORS, masks, strict=True
    ):
        assert fit.relative_error == pytest.approx(distance(fit.to_tensor()[mask], T[mask]))


def test_a_bad_member_is_named():
    with refuses(r"tensors\[1\].*NaN"):
        qa.cpd_batch([TENSORS[0], TENSORS[0] * np.nan], 2)
    with refuses("one shape"):
        qa.cpd_batch([TENSORS[0], TENSORS[0].T], 2)
