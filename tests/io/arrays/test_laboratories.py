"""HDF5, MATLAB and NumPy files as laboratories save them."""

import subprocess
import sys

import numpy as np
import pytest
import scipy.sparse
from scipy.io import savemat

import quatalg as qa
from tests.helpers import refuses
from tests.io.recordings import same, series

h5py = pytest.importorskip("h5py")
matio = pytest.importorskip("matio")
pytestmark = pytest.mark.usefixtures("folder")
Q = series(6, 4)
SENSORS = dict(zip(["pelvis", "thigh", "shank", "foot"], Q.T.components, strict=True))


def test_plain_hdf5_keeps_its_axes():
    T = qa.random((4, 5, 2), 0)
    with h5py.File("a.h5", "w") as file:
        file["run/data"] = T.components
    same(qa.load("a.h5"), T)
    same(qa.load("a.h5", variable="/run/data"), T)
    assert "HDF5" in qa.describe("a.h5")
    with h5py.File("b.hdf5", "w") as file:
        file.update(acc=np.ones((6, 3)), ref_quat=Q[:, 0].components, note="text", rate=100)
    same(qa.load("b.hdf5"), Q[:, 0])


@pytest.mark.parametrize("order", [None, "wxyz"])
def test_several_sensors(order):
    savemat("a.mat", SENSORS)
    for chosen in ([3, 0], [0, 1, 2], [1, 0, 2, 3]):
        names = [list(SENSORS)[n] for n in chosen]
        same(qa.load("a.mat", variable=names, order=order), Q[:, chosen])
    savemat("b.mat", {"imu": SENSORS | {"rate": 100, "time": np.arange(6), "gain": 2 * np.eye(4)}})
    for path in ("a.mat", "b.mat"):
        same(qa.load(path, variable="*", order=order), Q)


def test_numbered_sensors_are_not_components():
    np.savez("a.npz", **{f"imu{n + 1}": q for n, q in enumerate(SENSORS.values())})
    same(qa.load("a.npz", variable="*"), Q)
    with refuses("imu1.*imu4"):
        qa.load("a.npz", order="wxyz")
    np.savez("b.npz", **dict(zip("wxyz", SENSORS.values(), strict=True)))
    same(
        qa.load("b.npz", variable="w,x,y,z"), qa.from_components(np.stack([*SENSORS.values()], -1))
    )


@pytest.mark.parametrize("version", ["v7", "v7.3"])
def test_a_quaternion_inside_other_objects(version):
    def instance(name, **properties):
        return matio.utils.matclass.MatlabOpaque(
            properties=properties, classname=name, type_system="MCOS"
        )

    parts = dict(zip("abcd", Q[:, :1].components.transpose(2, 0, 1), strict=True))
    legs = np.array(
        [[(instance("leg", Orientation=instance("quaternion", **parts)),)]], [("first", "O")]
    )
    contents = {"route": instance("route", Legs=legs), "position": np.ones((6, 3))}
    matio.save_to_mat("a.mat", contents, version=version)
    same(qa.load("a.mat"), Q[:, :1])
    same(qa.load("a.mat", variable="route.Legs.first.Orientation"), Q[:, :1])


def test_a_large_variable_that_is_not_asked_for():
    savemat("a.mat", {"q": SENSORS["foot"], "links": scipy.sparse.eye(30000, format="csc")})
    same(qa.load("a.mat"), Q[:, 3])


def test_loading_changes_no_global_option():
    savemat("a.mat", {"q": SENSORS["foot"]})
    script = """if True:
        import warnings, numpy, pandas, quatalg
        pandas.options.future.infer_string = False
        load, state = quatalg.load, lambda: (
            pandas.options.future.infer_string, numpy.geterr(), list(warnings.filters))
        before = state()
        load("a.mat")
        print(before == state())
    """
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "True"


def test_arrays_that_may_be_something_else():
    np.save("R.npy", qa.to_rotation(Q[:, 0]).as_matrix())
    with pytest.warns(qa.QuatalgWarning, match="rotation matrices"):
        assert qa.load("R.npy").shape == (6, 3)
    assert qa.load("R.npy", order="xyz").shape == (6, 3)
    np.save("clip.npy", np.ones((5, 6, 3, 4), np.uint8) * 9)
    with pytest.warns(qa.QuatalgWarning, match="component_axis=2"):
        assert qa.load("clip.npy").shape == (5, 6, 3)
    assert qa.load("clip.npy", component_axis=2).shape == (5, 6, 4)
