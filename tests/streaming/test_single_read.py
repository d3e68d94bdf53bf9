"""A mapped file is read once in each iteration."""

import numpy as np
import pytest

import quatalg as qa
from tests.helpers import assert_close, noisy, reads_of


@pytest.mark.parametrize("options", [{}, {"nonnegative": True}, {"ridge": 0.1}])
def test_one_read_gives_the_same_iterates(tmp_path, options):
    model, T = noisy((6, 200, 60), 2)
    np.save(tmp_path / "T.npy", T.components)
    stored = qa.from_components(np.load(tmp_path / "T.npy", mmap_mode="r"))

    def fit(data, n):
        return qa.cpd(data, 2, method="q-als", init=model, max_iter=n, tol=0, **options)

    assert reads_of(lambda: fit(stored, 5), T) - reads_of(lambda: fit(stored, 2), T) == 3
    assert_close(fit(stored, 5).to_tensor(), fit(T, 5).to_tensor(), 1e-10)
