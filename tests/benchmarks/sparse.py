"""Orientations on the real rig and on made-up ones, and completion from entries."""

import numpy as np
from tensorly.cp_tensor import cp_to_tensor
from tensorly.decomposition import parafac

import quatalg as qa
from tests.benchmarks.measure import against, at_most, side_by_side, timed
from tests.decomposition.tucker.rigs import camera_errors, rig, sampled, split
from tests.helpers import ROOT, distance, peak_memory

DATA = ROOT.parent / "shared" / "data"


def rows():
    rng = np.random.default_rng()
    yield from real_rig(rng) if DATA.exists() else ()
    rigs = [rig((8, 1000, 16), 4000, rng, degrees=1, outliers=0.1) for _ in range(50)]
    worst = max(camera_errors(qa.fit_orientations(E).left, truth[0]).max() for truth, E, _ in rigs)
    yield at_most(
        "1° of noise, 10% random entries: worst camera error in 50 rigs", worst, 1, "{:.2f}°"
    )
    small, large = (
        rig((30, n // 5, 200), n, rng, degrees=1, outliers=0.1)[1] for n in (50_000, 500_000)
    )
    short, long = side_by_side([lambda E=E: qa.fit_orientations(E) for E in (small, large)], 3)
    yield at_most("30×100,000×200, 500,000 entries: time", long, 60, "{:.1f} s")
    yield at_most(
        "its memory", peak_memory(lambda: qa.fit_orientations(large)) / 1e6, 1000, "{:.0f} MB"
    )
    yield at_most(
        "its time over a tenth of the entries", long / short, 13, "{:.1f}×", against(long, short)
    )
    shape = (1000, 5000, 1000)
    parts = [
        qa.Entries(sampled(shape, n, rng), qa.random(n, rng), shape) for n in (50_000, 500_000)
    ]
    options = {"method": "q-als", "init": "random", "max_iter": 3, "tol": 0}
    short, long = side_by_side([lambda E=E: qa.cpd(E, 3, **options) for E in parts], 3)
    yield at_most(
        "`cpd` of entries: time at ten times as many",
        long / short,
        13,
        "{:.1f}×",
        against(long, short),
    )
    for name, solve in (("CP", qa.cpd), ("Tucker", qa.tucker)):
        tensors = [qa.random_model((12, 11, 10), 3, rng=rng).to_tensor() for _ in range(50)]
        fits = [solve(qa.Entries.from_tensor(T, rng.random(T.shape) < 0.35), 3) for T in tensors]
        worst = max(distance(fit.to_tensor(), T) for fit, T in zip(fits, tensors, strict=True))
        yield at_most(f"{name}, no noise, 35% observed: worst error of 50", worst, 1e-8, "{:.0e}")


def real_rig(rng):
    entries = qa.load(DATA / "rig_camera_pose_tag.csv", sparse=True)
    reference = qa.fit_orientations(entries, middle=qa.load(DATA / "rig_motion_capture.csv"))
    results = []
    for seen, hidden in (split(entries, rng) for _ in range(20)):
        seconds, fit = timed(lambda seen=seen: qa.fit_orientations(seen, rng=rng))
        cameras = np.median(camera_errors(fit.left, reference.left))
        results.append((median_angle(fit.predict(hidden), hidden), cameras, seconds))
    errors, cameras, seconds = np.transpose(results)
    peers = [
        min(median_angle(f(seen, hidden, r), hidden) for r in ranks)
        for f, ranks in ((real_completion, (3, 4, 5)), (real_cp, (4, 8)))
    ]
    detail = (
        "{:.2f}° on the last split, where real matrix completion has {:.1f}° and real CP {:.0f}°"
    )
    work = "the real rig: median angle on hidden entries, worst of 20 splits and seeds"
    yield at_most(work, errors.max(), 2, "{:.2f}°", detail.format(errors[-1], *peers))
    yield at_most(
        "its cameras against the motion capture: worst median", cameras.max(), 1.2, "{:.2f}°"
    )
    yield at_most("its slowest fit", seconds.max(), 5, "{:.2f} s")


def median_angle(predicted, hidden):
    """A prediction of zero counts as no rotation."""
    return np.median(qa.rotation_angle(predicted + 1e-12, hidden.values, degrees=True))


def signed(seen):
    """The real methods get consistent signs for free, from the quaternion fit."""
    fitted = qa.fit_orientations(seen, rng=0).predict(seen)
    signs = np.sign(np.vecdot(fitted.components, seen.values.components))
    return qa.Entries(seen.indices, seen.values * signs, seen.shape).to_tensor().components


def real_cp(seen, hidden, rank):
    X = signed(seen)
    model = parafac(
        np.nan_to_num(X), rank, mask=~np.isnan(X), init="random", n_iter_max=200, random_state=0
    )
    return qa.from_components(cp_to_tensor(model)[tuple(hidden.indices.T)])


def real_completion(seen, hidden, rank):
    """Alternating ridge regressions on the matrix of poses by (camera, tag, component)."""
    X = np.moveaxis(signed(seen), 1, 0).reshape(seen.shape[1], -1)
    W, X = (~np.isnan(X)).astype(float), np.nan_to_num(X)

    def solved(W, X, V, ridge):
        H = (W @ (V[:, :, None] * V[:, None]).reshape(len(V), -1)).reshape(-1, rank, rank)
        return np.linalg.solve(H + ridge * np.eye(rank), (X @ V)[..., None])[..., 0]

    V = np.linalg.svd(X, full_matrices=False)[2][:rank].T
    for ridge in np.geomspace(1, 1e-3, 600):
        U = solved(W, X, V, ridge)
        V = solved(W.T, X.T, U, ridge)
    i, j, k = hidden.indices.T
    return qa.from_components((U @ V.T).reshape(len(U), seen.shape[0], -1, 4)[j, i, k])
