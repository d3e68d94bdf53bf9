import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import quatalg as qa
from tests.helpers import assert_close, refuses, sizes


@given(st.lists(sizes, min_size=3, max_size=5), st.integers(-3, 2), st.booleans())
def test_fold_inverts_unfold(shape, mode, row_major):
    T = qa.random(shape, rng=0)
    M = qa.unfold(T, mode, row_major=row_major)
    assert (qa.fold(M, mode, shape, row_major=row_major) == T).all()


@pytest.mark.parametrize("mode", range(4))
def test_both_column_orders(mode):
    X = np.random.default_rng(0).normal(size=(2, 3, 4, 5))
    moved = np.moveaxis(X, mode, 0)
    assert np.array_equal(qa.unfold(X, mode).real, moved.reshape(len(moved), -1, order="F"))
    tensorly = pytest.importorskip("tensorly")
    assert np.array_equal(qa.unfold(X, mode, row_major=True).real, tensorly.unfold(X, mode))


def test_a_quaternion_on_a_real_mode_is_refused_with_the_reason():
    with refuses("must be real.*would not commute"):
        qa.mode_product(qa.zeros((2, 2, 2)), qa.random((2, 2), rng=0), 1)


def test_a_form_is_linear_on_the_left_and_on_the_right():
    T, x, z = qa.random((2, 3, 4), rng=0), qa.random(2, rng=1), qa.random(4, rng=2)
    y, (p, q) = np.array([1.0, -2, 3]), qa.random(2, rng=3)
    assert_close(qa.evaluate_form(T, p * x, 2 * y, z * q), 2 * p * qa.evaluate_form(T, x, y, z) * q)


def test_a_change_of_basis_is_the_tensor_of_the_form_in_those_bases():
    T, bases = qa.random((2, 3, 2), rng=0), qa.random_model((2, 3, 2), 3, rng=1).factors
    bases = [U[:, : len(U)] for U in bases]
    expected = qa.form_tensor(lambda *vectors: qa.evaluate_form(T, *vectors), *bases)
    assert_close(qa.change_basis(T, *bases), expected)
    with refuses("singular"):
        qa.change_basis(T, bases[0], np.ones((3, 3)), bases[2])


def test_multilinear_rank_counts_components_on_a_real_mode():
    factors = qa.random((6, 2), rng=0), qa.random((7, 5), rng=1).real, qa.random((5, 2), rng=2)
    T = qa.tucker_tensor(qa.random((2, 5, 2), rng=3), *factors)
    assert qa.multilinear_rank(T) == (2, 5, 2)
    assert qa.multilinear_rank(qa.random((1, 6, 1), rng=0)) == (1, 4, 1)
