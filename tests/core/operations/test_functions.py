import numpy as np
import pytest
import sympy
from hypothesis import given

import quatalg as qa
from tests.helpers import assert_close, refuses, whole


@given(whole((3,)))
def test_polar_form_rebuilds_the_quaternion(q):
    modulus, axis, angle = qa.polar(q)
    assert_close(modulus * qa.exp(axis * angle), q)
    assert np.allclose(abs(axis), 1)
    assert not axis.real.any()


@given(whole(()).filter(bool))
def test_modulus_exp_and_log_agree_with_sympy(q):
    exact = qa.to_sympy(q)
    assert qa.polar(q)[0] == pytest.approx(float(exact.norm()))
    assert qa.polar(q)[2] == pytest.approx(float(sympy.acos(exact.a / exact.norm())))
    if q.imag:
        assert_close(qa.exp(q), exact.exp())
    assert_close(qa.exp(qa.log(q)), q)


@given(whole((2, 2)))
def test_cayley_dickson_round_trip(q):
    assert (qa.from_cayley_dickson(*qa.cayley_dickson(q)) == q).all()


@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
def test_norms_neither_overflow_nor_underflow(scale):
    q = qa.asqarray(["3i", "4k"]) * scale
    assert qa.norm(q) == pytest.approx(5 * scale, abs=0)
    assert abs(q) == pytest.approx([3 * scale, 4 * scale], abs=0)


def test_allclose_sees_every_component():
    assert qa.allclose("1+k", "1+1.000001k")
    assert not qa.allclose("1+k", "1+1.1k")
    assert not qa.allclose(np.nan, np.nan)


def test_joining():
    A = qa.random((2, 3), rng=0)
    assert qa.stack([A, A], axis=-1).shape == (2, 3, 2)
    assert (qa.concatenate([A, -A], axis=-1)[:, 3:] == -A).all()
    with refuses("cannot be joined"):
        qa.stack([A, A.T])
