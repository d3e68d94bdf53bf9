import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import quatalg as qa
from quatalg import symbolic as sym
from tests.helpers import Z, assert_close, distance, refuses, seeds, whole

sides = st.sampled_from(["left", "right"])


def test_the_inverse_of_Z_exists_for_one_product_only():
    A = qa.asqarray(Z)
    assert_close(qa.inv(A), A.H / 2)
    with refuses("singular for the reverse product"):
        qa.inv(A, reverse=True)
    with refuses("singular for the direct product"):
        qa.inv(A.T)


def test_the_pseudo_inverse_of_huang_wang_and_zhang():
    expected = [
        ["94+21i+11j", "-21-22i-11k"],
        ["-126-56i+21j-101k", "61+21i-12j+42k"],
        ["114+49i+77k", "42-21i-33k"],
    ]
    assert_close(694 * qa.pinv([[1, "i+2k", 3], ["i", "6+j", 7]]), expected)


@given(whole((3, 3)), st.booleans())
def test_the_inverse_agrees_with_exact_elimination(A, reverse):
    exact = sym.ExactArray(A)
    if exact.rank("left" if reverse else "right") == 3:
        assert_close(qa.inv(A, reverse), exact.inv(reverse).to_qarray(), 1e-10)
    else:
        with refuses("singular"):
            qa.inv(A, reverse)


@given(seeds, st.booleans())
def test_the_penrose_equations_at_deficient_rank(seed, reverse):
    def times(X, Y):
        return qa.matmul(X, Y, reverse)

    A = times(qa.random((5, 2), seed), qa.random((2, 4), seed + 1))
    X = qa.pinv(A, reverse)
    assert_close(times(times(A, X), A), A)
    assert_close(times(times(X, A), X), X)
    assert_close(times(A, X).H, times(A, X))
    assert_close(times(X, A).H, times(X, A))


@given(seeds, st.booleans(), sides)
def test_solve(seed, reverse, side):
    A, B = qa.random((3, 3), seed), qa.random((3, 3), seed + 1)
    X = qa.solve(A, B, reverse, side=side)
    assert_close(qa.matmul(*((X, A) if side == "left" else (A, X)), reverse), B, 1e-10)
    assert qa.solve(A, B[0], reverse, side=side).shape == (3,)


@given(seeds, st.booleans(), sides, st.booleans())
def test_least_squares_is_stationary(seed, reverse, side, real):
    rng, left = np.random.default_rng(seed), side == "left"
    A, B = (qa.random((n, 6) if left else (6, n), rng) for n in (3, 2))

    def error(X):
        return distance(qa.matmul(*((X, A) if left else (A, X)), reverse), B)

    X = qa.lstsq(A, B, reverse, side=side, real=real)
    step = qa.random(X.shape, rng).real if real else qa.random(X.shape, rng)
    assert error(X + step) == pytest.approx(error(X - step), rel=1e-10)
    assert bool(abs(X.imag).any()) != real


def test_badly_scaled_rows_are_not_singular():
    A = qa.diag([1e-150, 1e150]) @ qa.asqarray(Z)
    assert_close(qa.inv(A) @ A, qa.eye(2))
