import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import quatalg as qa
from tests.helpers import assert_close, assert_orthonormal, distance, refuses, seeds

CASES = [((6, 7, 5), (2, 4, 3)), ((4, 5, 3, 4), (2, 3, 2, 2)), ((30, 3, 2), (3, 2, 2))]


def of_ranks(shape, ranks, seed):
    factors = qa.random_model(shape, max(ranks), rng=seed).factors
    parts = (U[:, :rank] for U, rank in zip(factors, ranks, strict=True))
    return qa.tucker_tensor(qa.random(ranks, seed + 1), *parts)


def assert_orthonormal_factors(fit):
    for mode, U in enumerate(fit.factors):
        assert_orthonormal(U, reverse=mode > 0)


@given(st.sampled_from(CASES), seeds)
def test_exact_ranks_are_recovered(case, seed):
    T = of_ranks(*case, seed)
    for fit in (qa.hosvd(T, case[1]), qa.hosvd(T, error=1e-10), qa.tucker(T, case[1])):
        assert fit.model.ranks == case[1]
        assert_close(fit.to_tensor(), T)
        assert_orthonormal_factors(fit)


def test_graded_data_is_recovered():
    T = of_ranks((6, 7, 5), (1, 1, 1), 0) + 1e-9 * of_ranks((6, 7, 5), (1, 1, 1), 5)
    assert_close(qa.hosvd(T, 2).to_tensor(), T, 1e-14)


@given(st.sampled_from(CASES), seeds)
def test_hosvd_is_quasi_optimal_and_hooi_only_descends(case, seed):
    T = qa.add_noise(of_ranks(*case, seed), 5, rng=seed)
    direct, refined = qa.hosvd(T, case[1]), qa.tucker(T, case[1], tol=1e-5)
    assert direct.relative_error == pytest.approx(distance(direct.to_tensor(), T))
    assert refined.relative_error == pytest.approx(distance(refined.to_tensor(), T))
    assert (np.diff([direct.relative_error, *refined.history]) <= 0).all()
    # No model of these ranks beats the truncated SVD of any one unfolding.
    tails = [qa.svd(qa.unfold(T, 0))[1][case[1][0] :]]
    tails.append(qa.svd(qa.unfold(T, -1), reverse=True)[1][case[1][-1] :])
    for mode in range(1, T.ndim - 1):
        M = qa.unfold(T, mode).components
        tails.append(np.linalg.svd(M.reshape(len(M), -1), compute_uv=False)[case[1][mode] :])
    best = max(map(np.linalg.norm, tails)) / qa.norm(T)
    assert best <= refined.relative_error + 1e-12
    assert direct.relative_error <= T.ndim**0.5 * best


@pytest.mark.parametrize("error", [0.8, 0.3, 0.01])
def test_a_target_error_is_met(error):
    assert qa.hosvd(qa.random((6, 7, 5), rng=0), error=error).relative_error <= error


@pytest.mark.parametrize("T", [of_ranks((5, 6, 4), (1, 1, 1), 0), qa.zeros((5, 6, 4))])
@pytest.mark.parametrize("solver", [qa.hosvd, qa.tucker])
def test_more_than_the_true_rank_stays_orthonormal(T, solver):
    fit = solver(T, (4, 5, 3))
    assert_orthonormal_factors(fit)
    assert_close(fit.to_tensor(), T)


def test_real_data_agrees_with_tensorly():
    tensorly = pytest.importorskip("tensorly")
    X, ranks = np.random.default_rng(0).normal(size=(6, 7, 5)), [3, 4, 2]
    U = [np.linalg.svd(tensorly.unfold(X, mode))[0][:, :r] for mode, r in enumerate(ranks)]
    direct = tensorly.tenalg.multi_mode_dot(X, [u @ u.T for u in U])
    assert_close(qa.hosvd(qa.asqarray(X), ranks).to_tensor(), direct)
    theirs = tensorly.decomposition.tucker(X, ranks, n_iter_max=5, tol=0)
    ours = qa.tucker(qa.asqarray(X), ranks, max_iter=5, tol=0)
    assert_close(ours.to_tensor(), tensorly.tucker_to_tensor(theirs), 1e-10)


def test_ranks_follow_the_given_axes():
    T = of_ranks((6, 7, 5), (2, 4, 3), 0).transpose(0, 2, 1)
    assert_close(qa.tucker(T * 1e150, (2, 3, 4), quaternion_modes=(0, 1)).to_tensor(), T * 1e150)


def test_bad_ranks():
    with refuses("none larger"):
        qa.hosvd(qa.zeros((2, 2, 2)), (3, 1, 1))
    with refuses("either ranks"):
        qa.hosvd(qa.zeros((2, 2, 2)))
