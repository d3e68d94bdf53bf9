import numpy as np
import pytest
import sympy
from scipy.spatial.transform import Rotation

import quatalg as qa
from tests.helpers import assert_close, refuses

P, Q = qa.random((2, 3), rng=0), qa.random((2, 3), rng=1)


@pytest.mark.parametrize(
    ("order", "given", "expected"),
    [
        ("wxyz", [1, 2, 3, 4], "1+2i+3j+4k"),
        ("xyzw", [1, 2, 3, 4], "4+i+2j+3k"),
        ("xyz", [1, 2, 3], "i+2j+3k"),
    ],
)
def test_component_orders(order, given, expected):
    assert qa.from_components(given, order) == expected
    assert qa.to_components(expected, order).tolist() == given


def test_only_from_components_reads_components():
    assert qa.asqarray(np.ones((2, 4))).shape == (2, 4)
    with refuses('order="xyz"'):
        qa.from_components(np.ones((2, 3)))


def test_the_input_is_copied():
    x = np.ones((2, 4))
    qa.from_components(x)[0] = 0
    assert x.all()


@pytest.mark.parametrize(
    ("package", "export"),
    [("quaternion", qa.to_numpy_quaternion), ("quaternionic", qa.to_quaternionic)],
)
def test_round_trip_and_product_with_array_packages(package, export):
    pytest.importorskip(package)
    assert (qa.asqarray(export(P)) == P).all()
    assert qa.asqarray(export(P)[1, 2]) == P[1, 2]
    assert_close(qa.asqarray(export(P) * export(Q)), P * Q)


def test_round_trip_and_product_with_sympy():
    assert_close(qa.asqarray(qa.to_sympy(P)), P)
    assert_close(qa.asqarray(qa.to_sympy(P[0, 0]) * qa.to_sympy(Q[0, 0])), P[0, 0] * Q[0, 0])
    with refuses("symbolic"):
        qa.asqarray(sympy.Quaternion(sympy.Symbol("a"), 0, 0, 0))


def test_scipy_rotations_are_scalar_last():
    rotation = Rotation.from_rotvec([[0, 0, np.pi / 2], [0.3, -0.2, 0.1]])
    q = qa.asqarray(rotation)
    assert_close(q, qa.from_components(rotation.as_quat(), "xyzw"))
    assert_close(q * "i" * q.conj(), qa.from_components(rotation.apply([1, 0, 0]), "xyz"))
    assert np.allclose(qa.to_rotation(q).as_matrix(), rotation.as_matrix())


@pytest.mark.parametrize(("bad", "cause"), [([[1], [1, 2]], "ragged"), (None, "NoneType")])
def test_bad_input(bad, cause):
    with refuses(cause):
        qa.asqarray(bad)
