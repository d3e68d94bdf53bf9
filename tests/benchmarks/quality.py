"""How often the default solver succeeds, over fresh seeds."""

import numpy as np

import quatalg as qa
from tests.benchmarks.measure import at_least, at_most, timed
from tests.helpers import distance, noisy

SHAPE = (10, 10, 10)
# Rank, SNR, collinearity, trials, target.
CASES = [
    (5, 30, 0, 500, 0.998),
    (10, 30, 0, 500, 0.998),
    (14, 40, 0, 100, 0.99),
    (5, 50, 0.9, 100, 0.99),
    (5, 80, 0.99, 100, 0.95),
]


def rows():
    rng = np.random.default_rng()
    for case in CASES:
        yield success(rng, *case)
    clean = [qa.random_model(SHAPE, rank, rng=rng) for rank in (3, 5, 10, 14) * 25]
    worst = max(max(qa.align(qa.cpd(m.to_tensor(), m.rank, rng=rng), m).nmse) for m in clean)
    yield at_most("no noise, F=3 to 14: worst factor error of 100", worst**0.5, 1e-12, "{:.0e}")
    worst = max(completion(rng) for _ in range(100))
    yield at_most(
        "70% missing, F=3: worst error on the hidden entries of 100", worst, 1e-6, "{:.0e}"
    )
    found = [
        qa.select_rank(noisy(SHAPE, rank, 20, rng)[1], range(1, 11), rng=rng).rank == rank
        for rank in [*range(2, 9)] * 15
    ]
    yield at_least("`select_rank`, F=2 to 8, 20 dB: right of 105", np.mean(found), 0.95, "{:.1%}")


def success(rng, rank, snr, collinearity, trials, target):
    models, tensors = zip(
        *(noisy(SHAPE, rank, snr, rng, collinearity) for _ in range(trials)), strict=True
    )
    noise = [distance(m.to_tensor(), T) for m, T in zip(models, tensors, strict=True)]
    seconds, fits = timed(lambda: [qa.cpd(T, rank, rng=rng) for T in tensors])
    plain = qa.cpd_batch(tensors, rank, method="q-als", init="random", rng=rng)
    ours, theirs = (
        np.mean(np.less_equal([f.relative_error for f in x], noise)) for x in (fits, plain)
    )
    work = f"F={rank}, {snr} dB" + f", collinearity {collinearity}" * bool(collinearity)
    detail = f"{1000 * seconds / trials:.0f} ms a fit; plain Q-ALS {theirs:.0%}"
    return at_least(f"{work}: success of {trials}", ours, target, "{:.1%}", detail)


def completion(rng):
    T, mask = qa.random_model(SHAPE, 3, rng=rng).to_tensor(), rng.random(SHAPE) >= 0.7
    return distance(qa.cpd(T, 3, mask=mask, rng=rng).to_tensor()[~mask], T[~mask])
