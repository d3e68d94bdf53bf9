"""Shared by the tests: comparisons, strategies and the real data."""

import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import quatalg as qa
from quatalg.streaming import _tiles

ROOT = Path(__file__).parent.parent
Z = [[1, "i"], ["j", "k"]]

sizes = st.integers(1, 3)
seeds = st.integers(0, 2**32 - 1)


def shared(name):
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"../shared/{name} is not distributed with the project")
    return path


def distance(actual, expected):
    """Relative to the size of `expected`, unless that is zero."""
    actual, expected = qa.asqarray(actual), qa.asqarray(expected)
    assert actual.shape == expected.shape
    return qa.norm(actual - expected) / (qa.norm(expected) or 1)


def assert_close(actual, expected, tol=1e-12):
    assert distance(actual, expected) <= tol


def assert_orthonormal(Q, reverse=False, tol=1e-12):
    Q = qa.asqarray(Q)
    assert abs(qa.matmul(Q.H, Q, reverse) - qa.eye(Q.shape[1])).max(initial=0) <= tol


def peak_memory(function):
    """The most bytes that Python and NumPy had allocated at once."""
    tracemalloc.start()
    try:
        function()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def local_cluster(**options):
    """Two Dask workers on free loopback ports, so that tests can run side by side."""
    return pytest.importorskip("distributed").LocalCluster(
        2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0", **options
    )


def refuses(match):
    return pytest.raises(qa.QuatalgError, match=match)


def whole(shape, real=False):
    """Arrays with small whole components, on which float arithmetic is exact."""
    numbers = arrays(np.int64, (*shape, 4), elements=st.integers(-4, 4), fill=st.nothing())
    return numbers.map(lambda x: qa.from_components(x * ([1, 0, 0, 0] if real else 1)))


def random_whole(shape, rng, real=False):
    return qa.from_components(rng.integers(-4, 5, (*shape, 4)) * ([1, 0, 0, 0] if real else 1))


def noisy(shape, rank, snr=30, seed=0, collinearity=0.0):
    """A model, and its tensor with noise."""
    rng = np.random.default_rng(seed)
    model = qa.random_model(shape, rank, collinearity=collinearity, rng=rng)
    return model, qa.add_noise(model.to_tensor(), snr, rng=rng)


def reads_of(function, T):
    """How many times over the function's tiles covered T."""
    sizes, run = [], _tiles._run

    def counted(task, raw, *rest):
        sizes.append(raw.size)
        return run(task, raw, *rest)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_tiles, "_run", counted)
        function()
    return sum(sizes) / (4 * T.size)
