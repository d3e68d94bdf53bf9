"""The fast iterations against the paper's updates."""

import numpy as np
import pytest

import quatalg as qa
from quatalg.decomposition.cp import _opening
from quatalg.tensor import _terms
from tests.helpers import assert_close, distance, noisy


@pytest.mark.parametrize("tiled", [False, True])
@pytest.mark.parametrize("method", ["q-als", "c-als"])
@pytest.mark.parametrize("step", [qa.reference.q_als_step, qa.reference.c_als_step])
def test_the_iterates_are_the_papers(method, step, tiled, monkeypatch):
    if tiled:
        monkeypatch.setattr(_terms, "_MATRIX_VECTOR_FROM", 0)
        monkeypatch.setattr(_opening, "_ALWAYS_PACK", 0)
        monkeypatch.setattr(_opening, "is_small", lambda shape: False)
    _, T = noisy((4, 5, 6), 3, snr=10)
    start = qa.random_model(T.shape, 3, rng=1)
    factors, errors = start.factors, []
    for iterations in range(1, 6):
        factors = step(T, *factors)
        errors.append(distance(qa.cp_tensor(*factors), T))
        fit = qa.cpd(T, 3, method=method, init=start, max_iter=iterations, tol=0)
        assert_close(fit.to_tensor(), qa.cp_tensor(*factors), 1e-9)
        assert fit.history == pytest.approx(errors, rel=1e-9)


def test_c_als_forms_no_quaternion_gram_matrix(monkeypatch):
    from quatalg.decomposition.cp.solvers import _qals

    _, T = noisy((4, 5, 6), 2)
    monkeypatch.setattr(_qals, "cross", None)
    assert qa.cpd(T, 2, method="c-als", init="random", rng=0).converged
    with pytest.raises(TypeError):
        qa.cpd(T, 2, method="q-als", init="random", rng=0)


def test_the_papers_stopping_rule():
    _, T = noisy((6, 5, 4), 3)
    costs = qa.cpd(T, 3, method="q-als", init="random", tol=1e-5, rng=0).history ** 2
    changes = -np.diff(costs) / costs[1:]
    assert changes[-1] <= 1e-5 < changes[:-1].min()
