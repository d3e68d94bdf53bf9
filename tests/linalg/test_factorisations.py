import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import quatalg as qa
from tests.helpers import Z, assert_close, assert_orthonormal, refuses, seeds

SPECTRA = {
    "distinct": lambda n: np.linspace(2, 1, n),
    "repeated": lambda n: np.where(np.arange(n) < n / 2, 3.0, 1.0),
    "clustered": lambda n: 1 + 1e-9 * np.arange(n)[::-1],
    "tightly clustered": lambda n: 1 + 3e-12 * np.arange(n)[::-1],
    "close pairs": lambda n: 2 - np.arange(n) // 2 / n - 3e-5 * (np.arange(n) % 2),
    "graded": lambda n: np.logspace(0, -15, n),
    "deficient": lambda n: np.where(np.arange(n) < 2, 1.0, 0.0),
    "zero": np.zeros,
}
lengths = st.integers(1, 12) | st.sampled_from([40, 45])
spectra = pytest.mark.parametrize("spectrum", SPECTRA.values(), ids=SPECTRA)


def planted(m, n, values, seed, reverse=False):
    rng = np.random.default_rng(seed)
    U, V = (qa.qr(qa.random((size, len(values)), rng), reverse=reverse)[0] for size in (m, n))
    return qa.matmul(U * values, V.H, reverse)


def is_upper(R):
    return not np.tril(abs(R), -1).any()


@spectra
@given(lengths, lengths, seeds, st.booleans(), st.booleans())
def test_svd(spectrum, m, n, seed, reverse, full):
    k = min(m, n)
    A = planted(m, n, spectrum(k), seed, reverse)
    U, s, Vh = qa.svd(A, full, reverse=reverse)
    assert (U.shape, Vh.shape) == (((m, m), (n, n)) if full else ((m, k), (k, n)))
    assert np.abs(s - spectrum(k)).max() <= 1e-12
    assert_close(qa.matmul(U[:, :k] * s, Vh[:k], reverse), A)
    assert_orthonormal(U, reverse)
    assert_orthonormal(Vh.H, reverse)


@spectra
@given(lengths, lengths, seeds, st.booleans(), st.booleans())
def test_qr_and_lu(spectrum, m, n, seed, reverse, full):
    A = planted(m, n, spectrum(min(m, n)), seed, reverse)
    Q, R = qa.qr(A, full, reverse=reverse)
    assert_close(qa.matmul(Q, R, reverse), A)
    assert_orthonormal(Q, reverse)
    P, L, U = qa.lu(A, reverse=reverse)
    assert_close(P @ qa.matmul(L, U, reverse), A)
    assert all(map(is_upper, (R, U, L.T)))
    assert abs(L).max() <= 1 + 1e-12


@spectra
@given(lengths, seeds, st.booleans())
def test_eigh(spectrum, n, seed, reverse):
    Q = qa.qr(qa.random((n, n), seed), reverse=reverse)[0]
    values = spectrum(n) * np.where(np.arange(n) % 3, 1, -1)
    A = qa.matmul(Q * values, Q.H, reverse)
    w, V = qa.eigh(A, reverse=reverse)
    assert np.abs(w - np.sort(values)).max() <= 1e-12
    assert_close(qa.matmul(V * w, V.H, reverse), A)
    assert_orthonormal(V, reverse)


@pytest.mark.parametrize(
    "A",
    [planted(5, 5, np.ones(5), 0), qa.eye(5), planted(5, 5, np.array([2, 1]), 0), qa.zeros((5, 5))],
    ids=["unitary", "identity", "rank 2", "zero"],
)
def test_the_matrices_that_break_other_libraries(A):
    (U, s, Vh), (Q, R), (w, V) = qa.svd(A), qa.qr(A), qa.eigh(A @ A.H)
    for factor in (U, Vh.H, Q, V):
        assert_orthonormal(factor)
    assert_close((U * s) @ Vh, A)
    assert_close(Q @ R, A)
    assert_close((V * w) @ V.H, A @ A.H)


@pytest.mark.parametrize("randomized", [False, True])
def test_a_truncated_svd_past_the_rank_stays_orthonormal(randomized):
    A = planted(40, 30, np.array([3, 2]), 0)
    U, s, Vh = qa.svd(A, rank=5, randomized=randomized, rng=0)
    assert s == pytest.approx([3, 2, 0, 0, 0], abs=1e-12)
    assert_orthonormal(U)
    assert_orthonormal(Vh.H)
    assert_close((U * s) @ Vh, A)


def test_known_values():
    A = qa.asqarray(Z)
    assert qa.svd(A)[1] == pytest.approx([2**0.5, 2**0.5])
    assert qa.svd(A.T)[1] == pytest.approx([2, 0])
    assert qa.eigvals([[0, "i"], ["j", 0]]) == pytest.approx(np.array([-1 + 1j, 1 + 1j]) / 2**0.5)


def test_eigvals_survive_a_similarity():
    values, S = np.array([-2, -2, 1 + 1j, 3 + 0.5j]), qa.random((4, 4), rng=0)
    assert qa.eigvals(S @ qa.diag(values) @ qa.inv(S)) == pytest.approx(values, abs=1e-10)


@given(seeds, st.booleans())
def test_cholesky(seed, reverse):
    X = qa.random((4, 7), seed)
    A = qa.matmul(X, X.H, reverse)
    L = qa.cholesky(A, reverse=reverse)
    assert is_upper(L.T)
    assert_close(qa.matmul(L, L.H, reverse), A)


def test_the_study_determinant_is_multiplicative_and_sees_the_side():
    A, B = qa.random((3, 3), rng=0), qa.random((3, 3), rng=1)
    product = qa.study_determinant(A) * qa.study_determinant(B)
    assert qa.study_determinant(A @ B) == pytest.approx(product)
    assert qa.study_determinant(Z, reverse=True) == pytest.approx(0)


def test_bad_matrices():
    with refuses("Hermitian"):
        qa.eigh(Z)
    with refuses("positive definite"):
        qa.cholesky(-qa.eye(2))
    with refuses(r"NaN.*\(0, 1\)"):
        qa.svd([[1, np.nan]])
