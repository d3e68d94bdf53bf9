"""The fast iterations against the paper's updates."""

import numpy as np
import pytest

import quatalg as qa
from quatalg.core import _kernels as kernels
from quatalg.decomposition import _setup
from quatalg.tensor import _gramian, _terms
from quatalg.tensor._cp import arrays_of
from tests.helpers import assert_close, distance, noisy


@pytest.mark.parametrize("tiled", [False, True])
@pytest.mark.parametrize("method", ["q-als", "c-als"])
@pytest.mark.parametrize("step", [qa.reference.q_als_step, qa.reference.c_als_step])
def test_the_iterates_are_the_papers(method, step, tiled, monkeypatch):
    if tiled:
        monkeypatch.setattr(_terms, "_MATRIX_VECTOR_FROM", 0)
        monkeypatch.setattr(_setup, "_ALWAYS_PACK", 0)
        monkeypatch.setattr(_setup, "is_small", lambda shape: False)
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
    from quatalg.decomposition import _qals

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


@pytest.mark.parametrize("shape", [(3, 4, 2), (2, 3, 2, 3)])
def test_the_gramian_is_that_of_the_jacobian(shape):
    terms = _terms.from_factors(arrays_of(qa.random_model(shape, 2, rng=0)))
    point = _gramian.flatten(terms)

    def tensor(vector):
        A, *middle, D = _gramian.unflatten(vector, terms)
        ends = qa.from_components(A), qa.from_components(kernels.conjugate(D))
        return qa.cp_tensor(ends[0], *middle, ends[1]).components.ravel()

    # The model is linear in each parameter, so a unit difference is the derivative.
    J = np.array([tensor(point + step) - tensor(point) for step in np.eye(len(point))]).T
    assert np.allclose(_gramian.gramian(terms), J.T @ J)
    direction = np.random.default_rng(0).normal(size=len(point))
    parts = _gramian.unflatten(direction, terms)
    product = _gramian.gramian_product(terms, _terms.grams(terms), parts)
    assert np.allclose(_gramian.flatten(product), J.T @ J @ direction)
