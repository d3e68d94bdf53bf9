"""What the property tests in tests/symbolic cannot reach: large sizes, stacks and inverses."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import quatalg as qa
from quatalg import symbolic as sym
from quatalg.core import _kernels as kernels
from tests.helpers import assert_close, random_whole, refuses, sizes, whole


@pytest.mark.parametrize("kernel", [kernels.matmul_eight, kernels._matmul_wide])
@given(st.data(), sizes, sizes, sizes)
def test_the_kernels_for_large_sizes_are_exact_on_integers(kernel, data, m, n, p):
    A, B = data.draw(whole((m, n))), data.draw(whole((n, p)))
    expected = sym.evaluate_exact("A @ B", {"A": A, "B": B})
    assert expected == qa.from_components(kernel(A.components, B.components))


@pytest.mark.parametrize("shape", [(450, 451, 452), (3, 70, 90)])
@pytest.mark.parametrize("reverse", [False, True])
def test_large_products_are_exact_on_integers(shape, reverse):
    rng = np.random.default_rng(0)
    A, B = random_whole(shape[:2], rng), random_whole(shape[1:], rng)
    corner = {"A": A[-2:], "B": B[:, :2]}
    expected = sym.evaluate_exact(f"matmul(A, B, reverse={reverse})", corner)
    assert expected == qa.matmul(A, B, reverse)[-2:, :2]


def test_eight_products_meet_their_error_bound():
    rng = np.random.default_rng(0)
    A, B = (
        qa.from_components(rng.normal(size=(40, 40, 4)) * 10.0 ** rng.integers(-4, 4, (40, 40, 4)))
        for _ in "AB"
    )
    single = kernels.matmul_eight(A.components.astype("f"), B.components.astype("f"))
    error = abs(qa.from_components(single) - A @ B)
    assert (error <= 5 * (40 + 10) * np.finfo("f").eps * (abs(A) @ abs(B))).all()


def test_stacks_and_vectors():
    A, B = qa.random((5, 2, 3), rng=0), qa.random((3, 4), rng=1)
    assert_close((A @ B)[3], A[3] @ B)
    assert_close(A[0] @ B[:, 1], (A[0] @ B)[:, 1])


@given(whole((2, 3)), st.booleans(), st.booleans())
def test_from_adjoint_inverts_adjoint(A, reverse, columnwise):
    assert (qa.from_adjoint(qa.adjoint(A, reverse, columnwise), reverse, columnwise) == A).all()


def test_a_matrix_that_is_no_adjoint_is_refused():
    with refuses("not a direct adjoint"):
        qa.from_adjoint(np.arange(4).reshape(2, 2))


def test_a_product_too_large_for_memory_is_refused():
    with refuses("would need about"):
        qa.kron(qa.zeros((1000, 1000)), qa.zeros((1000, 1000)))
