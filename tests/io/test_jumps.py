import numpy as np
import pytest

import quatalg as qa
from tests.helpers import shared

SERIES = qa.exp(np.linspace(0, 6, 60) * qa.asqarray("0.6i+0.8k"))
SIGNS = np.where((np.arange(60) // 7) % 2, -1, 1)


def test_jumps_warn_and_can_be_removed(folder):
    qa.save("x.npy", SERIES * SIGNS)
    with pytest.warns(qa.SignJumpWarning, match="8 places.*remove_jumps"):
        assert (qa.load("x.npy") == SERIES * SIGNS).all()
    assert (qa.load("x.npy", remove_jumps=True) == SERIES).all()


def test_gaps_are_stepped_over():
    gappy = SERIES * SIGNS
    gappy[[0, 6, 7]] = np.nan
    present = ~np.isnan(gappy.real)
    assert (qa.remove_sign_jumps(gappy)[present] == SERIES[present]).all()


def test_series_side_by_side():
    sheet = SERIES[:, None] * qa.exp(np.linspace(0, 1, 5) * qa.asqarray("j"))
    signs = np.random.default_rng(0).choice([-1, 1], sheet.shape)
    assert (qa.remove_sign_jumps(sheet * signs) == sheet * signs[0, 0]).all()


@pytest.mark.parametrize("q", [SERIES, 3 * SERIES * SIGNS, qa.exp(qa.random(200, rng=0).imag)])
def test_no_warning_without_a_smooth_unit_series_that_jumps(q, folder, recwarn):
    qa.save("x.npy", q)
    qa.load("x.npy")
    assert not recwarn


def test_the_body_data_has_none(recwarn):
    qa.load(shared("data/body_imu_segment_window_time.npy"))
    assert not recwarn
