"""Tensors in mapped files and on Dask, and the memory that a fit allocates."""

import numpy as np
import pytest

import quatalg as qa
from quatalg.streaming import _tiles
from tests.helpers import assert_close, local_cluster, noisy, peak_memory, refuses

SOLVERS = {
    "q-als": lambda T: qa.cpd(T, 3, method="q-als", init="random", max_iter=8, tol=0, rng=0),
    "c-als": lambda T: qa.cpd(T, 3, method="c-als", init="svd", max_iter=30, tol=0, rng=0),
    "auto": lambda T: qa.cpd(T, 3, tol=1e-13, rng=0),
    "hosvd": lambda T: qa.hosvd(T, 3),
    "tucker": lambda T: qa.tucker(T, 3),
}
solvers = pytest.mark.parametrize("solve", SOLVERS.values(), ids=SOLVERS)
_, T = noisy((9, 14, 8), 3)


def mapped(tmp_path, x, order="wxyz"):
    np.save(tmp_path / "x.npy", x)
    return qa.from_components(np.load(tmp_path / "x.npy", mmap_mode="r"), order)


@solvers
@pytest.mark.parametrize("shape", [(9, 14, 8), (5, 4, 6, 5)])
def test_a_mapped_file_in_many_tiles(solve, shape, tmp_path, monkeypatch):
    _, tensor = noisy(shape, 3)
    expected = solve(tensor).to_tensor()
    monkeypatch.setattr(_tiles, "_TILE_BYTES", (2000, 2000))
    stored = mapped(tmp_path, qa.to_components(tensor, "xyzw"), "xyzw")
    assert_close(solve(stored).to_tensor(), expected, 1e-6)


@solvers
def test_a_dask_array(solve):
    da = pytest.importorskip("dask.array")
    stored = qa.from_components(da.from_array(T.components, (-1, 5, -1, -1)))
    assert_close(solve(stored).to_tensor(), solve(T).to_tensor(), 1e-6)


def test_a_cluster_that_loses_a_worker(monkeypatch):
    distributed, da = pytest.importorskip("distributed"), pytest.importorskip("dask.array")
    stored = qa.from_components(da.from_array(T.components, (-1, 4, -1, -1)))
    expected, passes, original = SOLVERS["q-als"](T), [], _tiles.Source.accumulate
    with local_cluster() as cluster, distributed.Client(cluster) as client:

        def counted(*arguments):
            passes.append(len(client.nthreads()))
            if len(passes) == 5:
                cluster.sync(cluster.workers[0].close)
            return original(*arguments)

        monkeypatch.setattr(_tiles.Source, "accumulate", counted)
        assert_close(SOLVERS["q-als"](stored).to_tensor(), expected.to_tensor(), 1e-10)
    assert (passes[0], passes[-1]) == (2, 1)


@pytest.mark.parametrize("name", ["q-als", "c-als", "auto", "hosvd"])
def test_extra_memory(name, tmp_path):
    _, tensor = noisy((70, 80, 70), 3)
    size, stored = tensor.components.nbytes, mapped(tmp_path, tensor.components)
    SOLVERS[name](T)
    assert peak_memory(lambda: SOLVERS[name](tensor)) <= 1.3 * size
    assert peak_memory(lambda: SOLVERS[name](stored)) <= 0.4 * size


def test_a_long_mode_with_an_svd_start():
    tensor = qa.random_model((15, 40, 7000), 3, rng=0).to_tensor()
    fits = []
    used = peak_memory(lambda: fits.append(qa.cpd(tensor, 3, init="svd", rng=0)))
    assert used <= 1.3 * tensor.components.nbytes
    assert fits[0].relative_error < 1e-12


def test_what_cannot_fit_is_refused_before_any_pass():
    da = pytest.importorskip("dask.array")
    huge = qa.from_components(da.zeros((10**6, 10, 10**6, 4), chunks=(10**6, 1, 10**6, 4)))
    for work in (lambda: qa.cpd(huge, 5), lambda: huge.components):
        with refuses("would need about .* TB"):
            work()
