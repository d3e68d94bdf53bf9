"""Fits and models whose right verdict is known, for the tests and the benchmarks."""

import numpy as np

import quatalg as qa
from tests.helpers import noisy


def one_term_too_many(shape, rank, rng):
    return qa.cpd(noisy(shape, rank, 20, rng)[1], rank + 1, rng=rng, n_starts=2)


def one_iteration(shape, rank, rng):
    return qa.cpd(noisy(shape, rank, 20, rng)[1], rank, max_iter=1, rng=rng)


def vanished_term(shape, rank, rng):
    return qa.cpd(qa.random_model(shape, rank, rng=rng).to_tensor(), rank + 1, rng=rng)


def few_entries(shape, rank, rng):
    model, T = noisy(shape, rank, 30, rng)
    mask = rng.permutation(T.size).reshape(shape) < model.n_parameters // 5
    return qa.cpd(T, rank, mask=mask, rng=rng)


def twins(mode):
    def fit(shape, rank, rng):
        factors = list(qa.random_model(shape, rank, rng=rng).factors)
        q = qa.random((), rng)
        # Above order 3, columns must be proportional in all modes but two.
        for d in {mode % len(shape), *range(2, len(shape) - 1)}:
            X = factors[d]
            X[:, 1] = X[:, 0] * q if d == 0 else q * X[:, 0] if d == len(shape) - 1 else -X[:, 0]
        return qa.cpd(qa.add_noise(qa.cp_tensor(*factors), 20, rng=rng), rank, rng=rng, n_starts=2)

    return fit


def well_posed(shape, rank, rng):
    return qa.cpd(noisy(shape, rank, 20, rng)[1], rank, rng=rng)


def faint_term(shape, rank, rng):
    model = qa.random_model(shape, rank, rng=rng).normalized()
    scale = np.ones(rank)
    scale[-1] = 5e-4 * model.weights[0] / model.weights[-1]
    T = qa.cp_tensor(model.factors[0] * scale, *model.factors[1:])
    return qa.cpd(qa.add_noise(T, 100, rng=rng), rank, rng=rng)


DOUBTFUL = {
    "a term too many, 20 dB": one_term_too_many,
    "stopped after one iteration": one_iteration,
    "a term too many, no noise": vanished_term,
    "fewer numbers than parameters": few_entries,
    **{
        f"proportional columns in {X}, 20 dB": twins(d)
        for X, d in zip("ABC", (0, 1, -1), strict=True)
    },
}
SOUND = {"well posed, 20 dB": well_posed, "a term of relative size 5e-4, 100 dB": faint_term}
REACHES = [
    *[((16, n, p), "minors-A", F) for n, p, F in [(3, 3, 5), (4, 4, 9), (8, 3, 15), (5, 5, 15)]],
    *[((m, 14, p), "minors-B", F) for m, p, F in [(2, 2, 4), (2, 3, 7), (3, 3, 12)]],
    *[((n, n, n), "hessian", F) for n, F in [(3, 4), (4, 8), (5, 12), (6, 17)]],
    ((3, 8, 4), "hessian", 12),
]


def planted(rng):
    """Generic terms beside a few that span so little that they have a second decomposition."""
    small, count = [
        ((2, 2, 6), 3),
        ((6, 2, 2), 3),
        ((2, 3, 2), 4),
        ((1, 4, 4), 2),
        ((4, 1, 4), 2),
        ((4, 4, 1), 2),
        ((2, 5, 2), 6),
    ][rng.integers(7)]
    shape = [max(n, size) for n, size in zip(small, rng.integers(2, 9, 3), strict=True)]
    A, B, C = qa.random_model(small, count, rng=rng).factors
    hidden = [
        qa.random((shape[0], small[0]), rng) @ A,
        rng.standard_normal((shape[1], small[1])) @ B,
        qa.matmul(qa.random((shape[2], small[2]), rng), C, reverse=True),
    ]
    others = qa.random_model(shape, rng.integers(1, 3), rng=rng).factors
    return qa.CPModel([qa.concatenate(pair, axis=1) for pair in zip(hidden, others, strict=True)])


def same_terms(model, other):
    return max(qa.align(model, other).nmse) < 1e-6
