"""Verdicts on fits and models, over fresh seeds and several shapes."""

import itertools

import numpy as np

import quatalg as qa
from quatalg.assessment.uniqueness._generic import reaches
from tests.assessment.uniqueness.cases import DOUBTFUL, REACHES, SOUND, planted, same_terms
from tests.benchmarks.measure import at_least, at_most

SHAPES = [((9, 8, 7), 3), ((10, 10, 10), 5), ((5, 6, 4), 3), ((12, 4, 6), 2), ((6, 4, 3, 5), 3)]
TRIALS = 200


def rows():
    rng = np.random.default_rng()
    for cases, bound, target in ((DOUBTFUL, at_most, 0.02), (SOUND, at_least, 0.98)):
        for name, fit in cases.items():
            shapes = itertools.islice(itertools.cycle(SHAPES), TRIALS)
            unique = [qa.uniqueness(fit(*case, rng)).verdict == "unique" for case in shapes]
            yield bound(f'{name}: "unique" of {TRIALS}', np.mean(unique), target, "{:.1%}")
    right = sum(reaches(shape)[name] == rank for shape, name, rank in REACHES)
    yield at_least("the largest ranks of the table below: reproduced", right, len(REACHES), "{}")
    yield from models(rng)
    yield generic(rng)
    for shape, rank in (((3, 12, 3), 10), ((14, 7, 3), 12)):
        tensors = (qa.random_model(shape, rank, rng=rng).to_tensor() for _ in range(100))
        solved = np.mean([qa.cpd(T, rank, rng=rng).relative_error < 1e-10 for T in tensors])
        yield at_least(f"no noise, {shape}, F={rank}: solved of 100", solved, 0.95, "{:.0%}")


def models(rng):
    wrong = sum(qa.uniqueness(planted(rng)).verdict == "unique" for _ in range(1000))
    yield at_most('1,000 models with a planted second decomposition: "unique"', wrong, 0, "{}")
    unique = solved = others = 0
    for _ in range(1000):
        model = qa.random_model(rng.integers(2, 7, 3), rng.integers(2, 7), rng=rng)
        if qa.uniqueness(model).verdict == "unique":
            options = {"method": "e-als", "init": "random", "max_iter": 300, "rng": rng}
            fits = qa.cpd_batch([model.to_tensor()] * 20, model.rank, **options)
            exact = [fit.model for fit in fits if fit.relative_error < 1e-10]
            unique, solved = unique + 1, solved + len(exact)
            others += sum(not same_terms(other, model) for other in exact)
    detail = f"{unique} unique; {solved:,} of their random starts fitted exactly"
    yield at_most(
        '1,000 random models: other decompositions of a "unique" one', others, 0, "{}", detail
    )


def generic(rng):
    verdicts = [
        qa.generic_uniqueness(shape, rank, rng=rng).verdict
        for shape in itertools.product(range(1, 7), repeat=3)
        for rank in range(1, 4 * np.prod(shape) // (np.dot(shape, [4, 1, 4]) - 5) + 2)
    ]
    decided = np.mean(np.not_equal(verdicts, "undecided"))
    return at_least(
        f"generic cases up to 6×6×6: decided of {len(verdicts):,}", decided, 0.95, "{:.1%}"
    )
