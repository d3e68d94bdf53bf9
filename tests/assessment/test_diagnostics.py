import numpy as np
import pytest

import quatalg as qa
from tests.helpers import noisy, refuses


@pytest.mark.parametrize("shape", [(5, 6, 4), (4, 3, 3, 4)])
def test_the_bound_is_reached_at_high_snr(shape):
    model, rng = qa.random_model(shape, 2, rng=0), np.random.default_rng(1)
    tensors = model.to_tensor() + 0.01 * qa.random((400, *shape), rng)
    errors = [qa.align(fit, model).nmse for fit in qa.cpd_batch(tensors, 2, rng=rng)]
    assert np.mean(errors, axis=0) == pytest.approx(qa.cramer_rao_bound(model, 1e-4).nmse, rel=0.15)


def test_a_model_that_is_not_identifiable_has_no_bound():
    A, B, C = qa.random_model((4, 4, 4), 2, rng=0).factors
    with refuses("not locally unique"):
        qa.cramer_rao_bound(qa.CPModel([A, B[:, [0, 0]], C]), 1)


@pytest.mark.filterwarnings("ignore::quatalg.QuatalgWarning")
def test_core_consistency_falls_past_the_true_rank():
    model, T = noisy((8, 8, 8), 3, snr=20)
    assert qa.core_consistency(model, model.to_tensor()) == pytest.approx(100)
    assert qa.core_consistency(qa.cpd(T, 3, rng=0), T) > 99
    assert qa.core_consistency(qa.cpd(T, 6, rng=0), T) < 90


@pytest.mark.parametrize(("rank", "snr"), [(2, 20), (4, 20), (3, 300)])
def test_select_rank(rank, snr):
    _, T = noisy((8, 7, 6), rank, snr)
    selection = qa.select_rank(T, range(1, 6), rng=0)
    assert selection.rank == selection.fit.model.rank == rank
    assert [row.rank for row in selection.table] == [1, 2, 3, 4, 5]
    assert f"*{rank}" in str(selection)


def test_a_small_experiment_shows_what_the_paper_does():
    rows = qa.experiment(40, ranks=[5], snrs=[20, 30], rng=0)
    at = {(row.algorithm, row.snr_db): row for row in rows}
    assert at["q-als", 30].median_nmse == pytest.approx(at["c-als", 30].median_nmse, rel=1e-4)
    decade = np.divide(at["auto", 20].median_nmse, at["auto", 30].median_nmse)
    assert decade == pytest.approx(10, rel=0.25)
    assert at["auto", 30].cost_over_noise == pytest.approx(0.894, abs=0.01)
    assert at["auto", 30].mean_nmse == pytest.approx(at["bound", 30].mean_nmse, rel=0.2)


def test_cross_validation_sees_through_noise_that_is_not_white():
    rng = np.random.default_rng(0)
    T = qa.random_model((8, 9, 7), 2, rng=rng).to_tensor()
    T = T + qa.random(T.shape, rng) * (0.2 + 4 * (rng.random(T.shape) < 0.02))
    selection = qa.select_rank(T, 5, criterion="cv", rng=0)
    assert [row.rank for row in selection.table] == [1, 2, 3, 4, 5]
    assert (selection.rank, selection.criterion) == (2, "cv")
    assert "hidden error" in str(selection)
