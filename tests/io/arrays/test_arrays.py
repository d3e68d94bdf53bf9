""".npy, .npz and .mat files from other programs."""

import pickle
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest
from scipy.io import savemat

import quatalg as qa
from quatalg.io.arrays import _numpy
from tests.helpers import refuses

pytestmark = pytest.mark.usefixtures("folder")
Q = qa.random((5, 6), rng=0)
X = Q.components
PARTS = np.moveaxis(X, -1, 0)


def assert_reads(path, expected=Q, **options):
    assert np.array_equal(qa.load(path, **options).components, expected.components)


def write_mat(version, variables):
    pytest.importorskip("matio").save_to_mat("x.mat", variables, version=version)


def header(shape):
    fields = {"descr": "<f8", "fortran_order": False, "shape": shape}
    with open("x.npy", "wb") as file:
        np.lib.format.write_array_header_1_0(file, fields)


versions = pytest.mark.parametrize("version", ["v7", "v7.3"])


@pytest.mark.parametrize("stream", [False, True])
@pytest.mark.parametrize(
    ("array", "options"),
    [
        (X, {}),
        (np.asfortranarray(X), {}),
        (X.astype(">f8"), {}),
        (np.roll(X, -1, -1), {"order": "xyzw"}),
        (PARTS, {"component_axis": 0}),
    ],
)
def test_npy_layouts(array, options, stream, monkeypatch):
    monkeypatch.setattr(_numpy, "STREAM_FROM", 1 if stream else 10**9)
    np.save("x.npy", array)
    assert_reads("x.npy", **options)
    assert ("streamed" in qa.describe("x.npy", **options)) == stream


def test_other_kinds_of_entries():
    fields = np.rec.fromarrays([*PARTS[1:], PARTS[0]], names="qx,qy,qz,qw")
    for array, expected, options in [
        (X[..., 1:], Q.imag, {}),
        (X, qa.asqarray(X), {"order": "real"}),
        (np.array([1j, 2]), qa.asqarray(["i", 2]), {}),
        (np.array(["j", "1-k"]), qa.asqarray(["j", "1-k"]), {}),
        (fields, Q, {}),
    ]:
        np.save("x.npy", array)
        assert_reads("x.npy", expected, **options)


def test_a_doubtful_component_axis():
    np.save("x.npy", PARTS)
    with refuses(r"component_axis= \(--component-axis\) to 0"):
        qa.load("x.npy")
    np.save("x.npy", PARTS[..., :3])
    with pytest.warns(qa.QuatalgWarning, match="component_axis"):
        qa.load("x.npy")


def test_npz_variables():
    np.savez("x.npz", time=np.arange(5), q=X, position=X[..., :3], meta=np.array([{}]))
    assert_reads("x.npz")
    np.savez("x.npz", first=X, second=-X)
    with refuses("'first', 'second'.*variable="):
        qa.load("x.npz")
    assert_reads("x.npz", -Q, variable="second")
    with refuses(r"no variable 'third'.*first \(5×6×4\)"):
        qa.load("x.npz", variable="third")


@versions
@pytest.mark.parametrize(
    "variables",
    [
        {"q": X},
        {"q": X, "fs": np.array([[100.0]]), "acc": X[:, 0, :3], "note": "text", "gain": X[:1, 0]},
        {"data": {"imu": {"quat": X}, "rate": np.array([[1.0]])}},
        dict(zip("wxyz", PARTS, strict=True)),
        dict(zip(["Q0", "Q1", "Q2", "Q3"], PARTS, strict=True)),
        {"s": dict(zip("zyxw", PARTS[::-1], strict=True))},
    ],
    ids=["plain", "among others", "struct", "letters", "digits", "struct of letters"],
)
def test_mat_variables(version, variables):
    write_mat(version, variables)
    assert_reads("x.mat")


@versions
def test_component_variables_with_four_columns_are_not_quaternions_themselves(version):
    write_mat(version, dict(zip("wxyz", PARTS[..., :4], strict=True)))
    assert_reads("x.mat", Q[:, :4])


@versions
@pytest.mark.parametrize("letters", ["abcd", "wxyz"])
def test_quaternion_objects(version, letters):
    MatlabOpaque = pytest.importorskip("matio.utils.matclass").MatlabOpaque
    properties = dict(zip(letters, PARTS.copy(), strict=True))
    write_mat(version, {"q": MatlabOpaque(properties, "quaternion"), "t": X[:, :, 0]})
    assert_reads("x.mat")
    properties[letters[0]] = np.zeros((0, 0))
    write_mat(version, {"s": {"q": MatlabOpaque(properties, "quaternion")}})
    assert_reads("x.mat", Q.imag, variable="s.q")


def test_an_old_style_qtfm_object_and_a_cell():
    from scipy.io.matlab import MatlabObject

    record = np.empty((1, 1), [(letter, object) for letter in "wxyz"])
    record[0, 0] = tuple(PARTS)
    cell = np.empty(2, object)
    cell[0], cell[1] = "text", -X
    savemat("x.mat", {"q": MatlabObject(record, "quaternion"), "c": cell})
    assert_reads("x.mat", variable="q")
    assert_reads("x.mat", -Q, variable="c{2}")


def test_v73_reverses_all_axes():
    h5py, square = pytest.importorskip("h5py"), Q[:, :5]
    with h5py.File("x.mat", "w", userblock_size=512) as file:
        file["image"] = square.components.T
    assert_reads("x.mat", square)


def test_numbered_variables_need_their_order():
    savemat("x.mat", dict(zip(["q1", "q2", "q3", "q4"], PARTS, strict=True)))
    with refuses("first or last.*order="):
        qa.load("x.mat")
    assert_reads("x.mat", order="wxyz")


def test_pickles_are_never_loaded():
    class Trap:
        def __reduce__(self):
            return Path.touch, (Path("sprung"),)

    np.save("x.npy", np.array([Trap()]))
    np.savez("x.npz", q=np.array([Trap()]))
    Path("y.npy").write_bytes(pickle.dumps(Trap()))
    for path in ("x.npy", "x.npz", "y.npy"):
        with refuses("pickle"):
            qa.load(path)
    assert not Path("sprung").exists()


@pytest.mark.parametrize("name", ["x.npy", "x.npz", "x.mat", "v7.3"])
def test_every_truncation_is_refused(name):
    if name == "v7.3":
        write_mat(name, {"q": X})
    else:
        qa.save(name, Q)
    [path] = Path().iterdir()
    data = path.read_bytes()
    for size in [0, 3, 100, *range(130, len(data), 97), len(data) - 1]:
        path.write_bytes(data[:size])
        with refuses("empty|truncated|no MATLAB header"):
            qa.load(path)


def test_headers_that_claim_too_much():
    header((10**6, 10**6, 4))
    with refuses("truncated.*32.0 TB"):
        qa.load("x.npy")
    with zipfile.ZipFile("x.npz", "w") as archive:
        archive.write("x.npy")
    with refuses("the limit is 4.0 GB"):
        qa.load("x.npz")
    with pytest.importorskip("h5py").File("x.mat", "w") as file:
        file.create_dataset("q", (4, 10**5, 10**5), "f8", chunks=True)
    with refuses("the limit is 4.0 GB"):
        qa.load("x.mat")


def test_a_missing_file_or_extra(monkeypatch):
    with refuses("No such file"):
        qa.load("x.mat")
    savemat("x.mat", {"q": X})
    monkeypatch.setitem(sys.modules, "matio", None)
    with refuses(r"pip install .*\[io\]"):
        qa.load("x.mat")
