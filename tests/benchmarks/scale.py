"""Memory, growth with the size, a file larger than the memory used, and a cluster."""

import tempfile
import threading
from pathlib import Path

import dask.array
import distributed
import numpy as np

import quatalg as qa
from tests.benchmarks.measure import against, at_least, at_most, side_by_side, timed
from tests.helpers import distance, local_cluster, noisy, peak_memory

SOLVERS = {
    "Q-ALS": lambda T: qa.cpd(T, 10, method="q-als", init="random", max_iter=10, tol=0, rng=1),
    "default `cpd`": lambda T: qa.cpd(T, 10, rng=1),
    "`hosvd`": lambda T: qa.hosvd(T, 10),
}


def rows():
    yield from growth()
    yield from large_file()
    yield cluster()


def growth():
    small, large = (noisy((100, depth, 100), 10, snr=20)[1] for depth in (100, 1000))
    for name, solve in SOLVERS.items():
        shares = [
            peak_memory(lambda T=T, f=solve: f(T)) / T.components.nbytes for T in (small, large)
        ]
        work = f"{name}: extra memory over the tensor, at 32 MB and 320 MB"
        yield at_most(work, max(shares), 1.3, detail=" and ".join(f"{x:.2f}" for x in shares))
        short, long = side_by_side([lambda T=T, f=solve: f(T) for T in (small, large)], 3)
        yield at_most(f"{name}: time at ten times the entries", long / short, 13, "{:.1f}×")
    single = large.astype("float32")
    fast, slow = side_by_side([lambda T=T: SOLVERS["Q-ALS"](T) for T in (single, large)], 3)
    yield at_least(
        "Q-ALS in float32: speed over float64", slow / fast, 1, detail=against(fast, slow)
    )


def large_file():
    shape, rng = (250, 2000, 250), np.random.default_rng(0)
    A, B, C = qa.random_model(shape, 10, rng=rng).factors
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "large.npy")
        file = np.lib.format.open_memmap(path, "w+", np.float64, (*shape, 4))
        for row in range(shape[0]):
            file[row] = qa.add_noise(qa.cp_tensor(A[row : row + 1], B, C), 20, rng=rng).components
        del file
        for name, solve in SOLVERS.items():
            fits = []
            seconds, used = timed(
                lambda f=solve, fits=fits: peak_memory(lambda: fits.append(f(qa.load(path))))
            )
            detail = f"{seconds:.0f} s, error {fits[0].relative_error:.4f}"
            work = f"{name} on a 4 GB file with 10% noise: allocated"
            yield at_most(work, used / 1e6, 1000, "{:.0f} MB", detail)


def cluster():
    _, T = noisy((60, 400, 60), 5, snr=20)
    options = {"method": "q-als", "init": "random", "max_iter": 30, "tol": 0, "rng": 1}
    workers = local_cluster(silence_logs=60)
    with workers, distributed.Client(workers) as client:
        chunks = dask.array.from_array(T.components, (-1, 50, -1, -1))
        threading.Timer(1, lambda: workers.sync(workers.workers[0].close)).start()
        seconds, fit = timed(lambda: qa.cpd(qa.from_components(chunks), 5, **options))
        detail = f"{len(client.nthreads())} left after {seconds:.0f} s"
    gap = distance(fit.to_tensor(), qa.cpd(T, 5, **options).to_tensor())
    work = "two Dask workers, one stopped after 1 s: distance from the in-memory fit"
    return at_most(work, gap, 1e-9, "{:.0e}", detail)
