"""Schur forms and matrix functions on planted spectra, and stacks of matrices."""

import numpy as np
import pytest
import scipy.linalg
from hypothesis import given

import quatalg as qa
from quatalg import symbolic as sym
from tests.helpers import assert_close, assert_orthonormal, refuses, whole


def jordan(*blocks):
    diagonal = qa.diag([value for value, size in blocks for _ in range(size)])
    return diagonal + scipy.linalg.block_diag(*(np.eye(size, k=1) for _, size in blocks))


SPECTRA = {
    "distinct": qa.diag(qa.random(12, 0)),
    "real": qa.diag(np.arange(1.0, 13) - 5.5),
    "repeated": qa.diag([2, 2, 2, "1+i", "1+i", -3, -3, 1]),
    "similar": qa.diag(["1+i", "1-i", "1+j", "1-k", "1+0.6j+0.8k"]),
    "nearly real": qa.diag(["1+1e-9i", "1+1e-7j", "2+1e-12k", "-1+1e-4i", 1]),
    "minus one": -qa.eye(5),
    "one entry": qa.diag(["-2-j"]),
    "Jordan": jordan((2, 3), ("1+j", 3), (2, 2), (1, 1)),
    "negative Jordan": jordan((-1, 3), (-1, 1), (-2, 2), ("i", 2)),
}


@pytest.fixture(params=[False, True], ids=["direct", "reverse"])
def reverse(request):
    return request.param


def product(reverse, first, *rest):
    for X in rest:
        first = qa.matmul(first, X, reverse)
    return first


def planted(name, reverse, seed=0):
    n = len(D := SPECTRA[name])
    V = qa.random_unitary(n, seed) + qa.random((n, n), seed + 1) / (8 * n**0.5)
    return product(reverse, V, D, qa.inv(V, reverse))


@pytest.mark.parametrize("name", SPECTRA)
@pytest.mark.parametrize("seed", range(3))
def test_planted_spectra(name, reverse, seed):
    A = planted(name, reverse, seed)
    for routine, band in ((qa.hessenberg, -2), (qa.schur, -1)):
        T, Z = routine(A, reverse=reverse)
        assert_orthonormal(Z, reverse)
        assert_close(product(reverse, Z, T, Z.H), A)
        assert qa.norm(qa.tril(T, band)) == 0
    w, V = qa.eig(A, reverse=reverse)
    assert (qa.diag(T) == qa.diag(T).w + 1j * abs(qa.diag(T).x)).all()
    assert (w.imag >= 0).all()
    assert_close(product(reverse, A, V), product(reverse, V, qa.diag(w)))
    if "Jordan" not in name:
        assert qa.cond(V, reverse=reverse) < 1e3
        assert_close(np.sort(abs(w)), np.sort(abs(qa.diag(SPECTRA[name]))))
    root = qa.sqrtm(A, reverse=reverse)
    assert_close(product(reverse, root, root), A)
    assert_close(qa.expm(qa.logm(A, reverse=reverse), reverse=reverse), A)


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_extreme_scales(scale):
    A = planted("distinct", False) * scale
    w, V = qa.eig(A)
    assert_close(A @ V, V * w)
    assert_close(qa.matrix_power(qa.sqrtm(A), 2), A)


def test_branches():
    assert_close(qa.logm(-qa.eye(3)), qa.eye(3) * 1j * np.pi)
    A = qa.random((4, 4), 0) / 4
    assert_close(qa.logm(qa.expm(A)), A)
    assert (qa.eigvals(qa.sqrtm(A)).real > 0).all()
    G = A[:, :2] @ A[:, :2].H
    assert_close(qa.sqrtm(G).H, qa.sqrtm(G))
    B = qa.asqarray([[-1, "j"], [0, -1]])
    assert_close(qa.matrix_power(qa.sqrtm(B), 2), B)
    with refuses("no square root"):
        qa.sqrtm([[0, "j"], [0, 0]])
    with refuses("singular"):
        qa.logm(G)


@given(whole((3, 3)))
def test_polynomials_against_the_symbolic_layer(A):
    assert sym.evaluate_exact("A @ A @ A", {"A": A}) == qa.matrix_power(A, 3)
    N = qa.triu(A, 1)
    assert_close(qa.expm(N), sym.evaluate_exact("I + N + N @ N / 2", {"N": N}))


def test_sylvester(reverse):
    A, B, X = planted("Jordan", reverse), qa.random((3, 3), 1), qa.random((9, 3), 2)
    C = product(reverse, A, X) + product(reverse, X, B)
    assert_close(qa.solve_sylvester(A, B, C, reverse=reverse), X)
    for first, second in (([["i"]], [["j"]]), (A, [[-2]])):
        with refuses("share a standard eigenvalue"):
            qa.solve_sylvester(first, second, qa.random((len(first), 1), 0), reverse=reverse)


def test_norms(reverse):
    U, V = (qa.random_unitary(3, seed, reverse=reverse) for seed in range(2))
    A = product(reverse, U * [6, 3, 2], V)
    assert_close(qa.svdvals(A, reverse=reverse), [6, 3, 2])
    assert_close([qa.norm(A, ord=p, reverse=reverse) for p in (2, -2, "nuc", "fro")], [6, 2, 11, 7])
    assert_close(qa.norm(A, ord=np.inf), abs(A).sum(axis=1).max())
    assert_close(qa.cond(A, reverse=reverse), 3)
    assert_close(qa.cond(A, "fro", reverse=reverse), 7 * qa.norm([1 / 6, 1 / 3, 1 / 2]))
    assert_close(qa.log_study_determinant(A * 1e100, reverse=reverse), 2 * np.log(36e300))
    assert_close(product(reverse, qa.matrix_power(A, -2, reverse=reverse), A, A), qa.eye(3))


def test_a_large_entry_does_not_hide_a_block_that_is_not_hermitian():
    with refuses("Hermitian"):
        qa.eigh([[1e12, 0, 0], [0, 1, "i"], [0, "i", 1]])


NAMES = "inv pinv qr svd svdvals eig eigh eigvals schur hessenberg cholesky lu rank cond trace"


@pytest.mark.parametrize("name", [*NAMES.split(), "expm", "logm", "sqrtm", "study_determinant"])
def test_stacks(name):
    X = qa.random((2, 3, 4, 4), 0)
    results = [getattr(qa, name)(A) for A in (X @ X.mH, (X @ X.mH)[1, 2], (X @ X.mH)[:0])]
    for many, one, none in zip(*(r if isinstance(r, tuple) else [r] for r in results), strict=True):
        assert_close(many[1, 2], one)
        assert none.shape == (0, *many.shape[1:])


@pytest.mark.parametrize("name", ["schur", "eig", "hessenberg", "expm", "sqrtm", "logm"])
def test_an_empty_matrix(name):
    result = getattr(qa, name)(qa.zeros((0, 0)))
    assert (result[1] if isinstance(result, tuple) else result).shape == (0, 0)


def test_stacks_broadcast_and_name_their_faults():
    A, B = qa.random((2, 1, 3, 3), 0), qa.random((5, 3, 2), 1)
    assert_close((A @ qa.solve(A, B))[1], B)
    assert qa.solve(A, B[0, :, 0]).shape == (2, 1, 3)
    A[1] = 0
    with refuses(r"matrix \[1, 0\] of the stack: A is singular"):
        qa.inv(A)
    with refuses("from_components"):
        qa.svd(np.ones((3, 3, 4)))
