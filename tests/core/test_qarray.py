import copy
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import quatalg as qa
from tests.helpers import Z, assert_close, refuses, whole


def test_a_matrix_times_a_scalar_keeps_the_order():
    row, j = qa.asqarray(["i"]), qa.asqarray("j")
    assert (row * j == ["k"]).all()
    assert (j * row == ["-k"]).all()


def test_division_is_by_the_right_inverse():
    p, q = qa.random(5, rng=0), qa.random(5, rng=1)
    assert_close((p / q) * q, p)
    assert_close((1 / q) * q, np.ones(5))
    assert_close(p / 2, p * 0.5)


@pytest.mark.parametrize(
    "index", [1, (0, 1), (..., 0), (None, slice(1, None)), ([0, 1], slice(None), [1, 0]), ()]
)
def test_indexing_follows_numpy(index):
    T = qa.random((2, 3, 4), rng=0)
    for c in range(4):
        assert np.array_equal(T[index].components[..., c], T.components[..., c][index])


def test_indexing_never_reaches_the_components():
    with pytest.raises(IndexError, match="shape"):
        qa.random((2, 3), rng=0)[0, 0, 0]


def test_assignment_by_mask():
    q = qa.zeros(3)
    q[np.array([True, False, True])] = "1+k"
    assert (q == ["1+k", 0, "1+k"]).all()


def test_numpy_functions_give_quaternions_or_refuse():
    A, X = qa.random((2, 3), rng=0), np.arange(6.0).reshape(2, 3)
    assert np.array_equal(np.sum(A).components, A.components.sum(axis=(0, 1)))
    assert np.array_equal(np.mean(A, axis=-1).components, A.components.mean(axis=1))
    assert np.array_equal((X * A).components, X[..., None] * A.components)
    assert_close(X.T @ A, qa.from_components(np.einsum("mn,mpc->npc", X, A.components)))
    for function in (np.asarray, np.tan, np.linalg.det, np.median, lambda q: np.dot(X.T, q)):
        with pytest.raises(TypeError):
            function(A)


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_copies_are_equal(duplicate):
    model = qa.random_model((3, 4, 3), 2, rng=0)
    T = model.to_tensor()
    assert (duplicate(T) == T).all()
    fit = qa.cpd(T, 2, rng=0)
    results = [fit, qa.hosvd(T, 2), qa.uniqueness(model), qa.align(fit, model), model.to_confac()]
    for result in [model, qa.symbolic.check("p*q == q*p"), *results]:
        assert duplicate(result) == result
    assert model != model.permuted([1, 0])


def test_float32_stays_float32_and_integers_widen():
    A = qa.random((3, 3), rng=0, dtype=np.float32)
    results = [A @ A, A * 2, A * "i", A / 3, 1 - A, A.H, qa.kron(A, A), qa.inv(A), qa.exp(A)]
    assert {result.dtype for result in results} == {np.dtype(np.float32)}
    assert qa.from_components(np.ones((2, 4), np.uint8)).dtype == np.float64


def test_shape_errors_name_both_shapes():
    with refuses("2×3 by 2×3"):
        qa.zeros((2, 3)) @ qa.zeros((2, 3))
    with refuses(r"\(2, 3\) and \(3, 2\)"):
        qa.zeros((2, 3)) * qa.zeros((3, 2))


def test_display():
    assert str(qa.asqarray(Z)) == "[[1, i],\n [j, k]]"
    assert r"\mathbf{k}" in qa.asqarray(Z)._repr_latex_()
    assert len(repr(qa.zeros((300, 300)))) < 500


@given(st.data())
def test_a_printed_entry_reads_back(data):
    q = data.draw(whole(())) / 8
    assert qa.asqarray(str(q)) == q


@pytest.mark.parametrize("text", ["", "1+", "2q", "ij", "1/0", "2024-03-10", "__import__('os')"])
def test_bad_literals_are_refused(text):
    with refuses("1\\+2i-k"):
        qa.asqarray(text)
