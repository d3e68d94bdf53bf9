import dataclasses

import numpy as np
import pytest

import quatalg as qa
from tests.assessment.uniqueness.cases import DOUBTFUL, SOUND
from tests.helpers import ROOT, noisy, refuses

pytestmark = pytest.mark.filterwarnings("ignore::quatalg.QuatalgWarning")


@pytest.mark.parametrize("case", DOUBTFUL | SOUND)
def test_the_verdict_is_about_the_data(case):
    rng = np.random.default_rng(0)
    for _ in range(3):
        report = qa.uniqueness((DOUBTFUL | SOUND)[case]((9, 8, 7), 3, rng))
        assert (report.verdict, report.about) == (
            "unique" if case in SOUND else "undecided",
            "data",
        )
        assert case in SOUND or "try" in report.reason


def test_the_models_own_verdict_stays():
    report = qa.uniqueness(qa.cpd(noisy((9, 8, 7), 3, 20)[1], 4, rng=0))
    assert (report.verdict, report.model_verdict) == ("undecided", "unique")


def test_a_loose_tolerance_is_no_convergence():
    T = noisy((9, 8, 7), 3, 40, collinearity=0.6)[1]
    fit = qa.cpd(T, 3, method="q-als", init="random", tol=0.5, rng=0)
    assert fit.converged
    assert "not converged" in qa.uniqueness(fit).reason


@pytest.mark.parametrize("fraction", [1, 0.5])
def test_the_standard_errors_are_the_errors_seen(fraction):
    model, rng = qa.random_model((6, 7, 5), 2, rng=0).normalized(), np.random.default_rng(1)
    mask = rng.random(model.shape) < fraction
    fits = qa.cpd_batch(
        model.to_tensor() + 0.02 * qa.random((200, 6, 7, 5), rng), 2, mask=mask, init=model
    )
    gaps = [qa.norm(qa.align(fit, model).model.factors[0] - model.factors[0], 0) for fit in fits]
    report = qa.uniqueness(fits[0])
    assert report.noise == pytest.approx(0.02, rel=0.15)
    assert np.sqrt(np.mean(np.square(gaps), axis=0)) == pytest.approx(
        report.standard_errors[0], rel=0.2
    )


def test_a_given_noise_level():
    fit = qa.cpd(noisy((6, 7, 5), 2)[1], 2, rng=0)
    estimate = qa.uniqueness(fit).noise
    assert qa.uniqueness(fit, noise=estimate).verdict == "unique"
    assert "clear of the noise" in qa.uniqueness(fit, noise=1000 * estimate).reason
    assert "above the given noise" in qa.uniqueness(fit, noise=estimate / 100).reason
    with refuses("noise goes with a fit"):
        qa.uniqueness(fit.model, noise=1)


@pytest.mark.parametrize("suffix", ["npz", "mat"])
def test_a_saved_fit_keeps_its_mask(suffix, folder):
    T, mask = noisy((5, 7, 6), 2)[1].T, np.ones((6, 7, 5), bool)
    mask[:, :, 3] = False
    fit = qa.cpd(T, 2, mask=mask, quaternion_modes=(2, 0), rng=0)
    qa.save(f"fit.{suffix}", fit)
    again = qa.load(f"fit.{suffix}")
    assert again == fit
    assert np.array_equal(again.mask, mask)
    assert "do not fix" in qa.uniqueness(again).reason
    assert qa.uniqueness(dataclasses.replace(again, mask=None)).model_verdict == "unique"


def test_a_fit_of_format_1_says_that_its_mask_is_unknown():
    report = qa.uniqueness(qa.load(ROOT / "tests/compatibility/releases/83e41f2/npz/cp_fit.npz"))
    assert (report.verdict, report.model_verdict) == ("undecided", "unique")
    assert "mask is unknown" in report.reason
