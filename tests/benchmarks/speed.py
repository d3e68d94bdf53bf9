"""quatalg beside its peers and beside bare BLAS."""

import tempfile
from pathlib import Path

import numpy as np
import pyttb
from quatica.decomp.qsvd import classical_qsvd_full
from quatica.utils import quat_matmat
from tensorly.decomposition import parafac

import quatalg as qa
from tests.benchmarks.measure import against, at_least, at_most, per_iteration, side_by_side, timed
from tests.helpers import distance, noisy, reads_of


def rows():
    for size, rank, count in ((50, 10, 200), (100, 10, 60), (200, 20, 16)):
        yield from iterations(size, rank, count)
    yield from batch()
    yield default_solver()
    yield from matrices()
    yield file_reads()


def iterations(size, rank, count):
    _, T = noisy((size,) * 3, rank, snr=0)
    start, real = qa.random_model(T.shape, rank, rng=1), T.components.reshape(size, size, -1)
    theirs, flat = pyttb.tensor(np.asfortranarray(real)), real.reshape(size, -1)
    weights, Y = np.ones((rank, size)), np.ones((rank, flat.shape[1]))

    def gemms(n):
        for _ in range(n):
            np.matmul(weights, flat, out=Y)
            flat @ Y.T

    q_als, c_als, bare, *peers = per_iteration(
        [
            lambda n: qa.cpd(T, rank, method="q-als", init=start, max_iter=n, tol=0),
            lambda n: qa.cpd(T, rank, method="c-als", init=start, max_iter=n, tol=0),
            gemms,
            lambda n: parafac(real, rank, n_iter_max=n, init="random", tol=0, random_state=0),
            lambda n: pyttb.cp_als(theirs, rank, stoptol=0, maxiters=n, printitn=0),
        ],
        count,
    )
    case, peer = f"N={size}, F={rank}", ("TensorLy", "pyttb")[np.argmin(peers)]
    work = f"Q-ALS iteration, {case}: speed over the faster peer, {peer}"
    yield at_least(work, min(peers) / q_als, 2, detail=against(q_als, min(peers)))
    if size >= 100:
        work = f"Q-ALS iteration, {case}: time over its two bare GEMMs"
        yield at_most(work, q_als / bare, 1.3, detail=against(q_als, bare))
    work = f"C-ALS iteration, {case}: time over Q-ALS"
    yield at_most(work, c_als / q_als, 1.5, detail=against(c_als, q_als))
    if size == 100:
        [printed] = side_by_side([lambda: qa.reference.q_als_step(T, *start.factors)])
        work = f"Q-ALS iteration, {case}: speed over the printed updates"
        yield at_least(work, printed / q_als, 8, detail=against(q_als, printed))


def printed_als(T, factors):
    cost = np.inf
    for _ in range(500):
        factors = qa.reference.q_als_step(T, *factors)
        previous, cost = cost, distance(qa.cp_tensor(*factors), T) ** 2
        if abs(previous - cost) <= 1e-8 * cost:
            break
    return cost**0.5


def batch():
    models, tensors = zip(*(noisy((10,) * 3, 5, seed=seed) for seed in range(500)), strict=True)
    starts = [qa.random_model((10,) * 3, 5, rng=500 + seed).factors for seed in range(500)]
    noise = [distance(m.to_tensor(), T) for m, T in zip(models, tensors, strict=True)]
    slow, errors = timed(lambda: list(map(printed_als, tensors, starts)))
    [fast] = side_by_side([lambda: qa.cpd_batch(tensors, 5, rng=0)], 3)
    ours = [fit.relative_error for fit in qa.cpd_batch(tensors, 5, rng=0)]
    work = "`cpd_batch`, 500 tensors: speed over the printed updates in a loop"
    yield at_least(work, slow / fast, 15, detail=against(fast, slow))
    success = [np.mean(np.less_equal(found, noise)) for found in (ours, errors)]
    yield at_least("its success; the target is that of the loop", *success, "{:.1%}")


def default_solver():
    """Q-ALS is timed only until it first comes within 1e-6 of the default's error."""
    ratios, times = [], []
    for seed in range(5):
        _, T = noisy((200,) * 3, 20, snr=20, seed=seed)
        options = {"method": "q-als", "init": "random", "rng": 100 + seed}
        ours, fit = timed(lambda T=T, seed=seed: qa.cpd(T, 20, rng=seed))
        history = qa.cpd(T, 20, max_iter=100, **options).history
        reached = np.flatnonzero(history <= fit.relative_error * (1 + 1e-6))
        n = int(reached[0]) + 1 if len(reached) else len(history)
        theirs, _ = timed(lambda T=T, n=n, o=options: qa.cpd(T, 20, max_iter=n, tol=0, **o))
        ratios.append(theirs / ours)
        times.append(f"{theirs / ours:.1f}" + "+" * (len(reached) == 0))
    work = "default `cpd`, N=200, F=20, 20 dB: speed over Q-ALS from a random start"
    return at_least(work, np.median(ratios), 3.5, detail=f"median of {', '.join(times)}")


def matrices():
    A, B, S = (
        qa.random((1000, 1000), rng=0),
        qa.random((1000, 1000), rng=1),
        qa.random((300, 300), rng=2),
    )
    a, b, s = map(qa.to_numpy_quaternion, (A, B, S))
    ours, theirs = side_by_side([lambda: A @ B, lambda: quat_matmat(a, b)])
    work = "matrix product, n=1000: speed over QuatIca"
    yield at_least(work, theirs / ours, 1.5, detail=against(ours, theirs))
    ours, theirs = side_by_side([lambda: qa.svd(S), lambda: classical_qsvd_full(s)])
    yield at_least(
        "SVD, n=300: speed over QuatIca", theirs / ours, 2.2, detail=against(ours, theirs)
    )


def file_reads():
    model, T = noisy((100, 400, 100), 10)
    with tempfile.TemporaryDirectory() as folder:
        np.save(path := Path(folder, "T.npy"), T.components)
        stored = qa.from_components(np.load(path, mmap_mode="r"))
        short, long = (
            reads_of(
                lambda n=n: qa.cpd(stored, 10, method="q-als", init=model, max_iter=n, tol=0), T
            )
            for n in (2, 6)
        )
    return at_most("a streamed Q-ALS iteration: reads of the file", (long - short) / 4, 1)
