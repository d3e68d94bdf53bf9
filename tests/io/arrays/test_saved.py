import os

import numpy as np
import pytest

import quatalg as qa
from quatalg.io import _save
from tests.helpers import ROOT, noisy, refuses

MODEL, T = noisy((4, 3, 5), 2)
OBJECTS = {
    "tensor": T,
    "float32": T.astype("float32"),
    "vector": T[0, 0],
    "scalar": T[0, 0, 0],
    "empty": qa.zeros((0, 2)),
    "model": MODEL,
    "thin model": qa.random_model((1, 1, 2, 1), 1, rng=0),
    "fit": qa.cpd(T.transpose(0, 2, 1), 2, quaternion_modes=(0, 1), rng=0),
    "hosvd": qa.hosvd(T, (2, 1, 1)),
    "tucker model": qa.hosvd(T, 2).model,
}


@pytest.mark.parametrize("suffix", [".npz", ".mat", ".NPZ"])
@pytest.mark.parametrize("name", OBJECTS)
def test_round_trip(name, suffix, folder):
    saved = OBJECTS[name]
    qa.save(f"x{suffix}", saved)
    loaded = qa.load(f"x{suffix}")
    assert repr(loaded) == repr(saved)
    assert np.all(loaded == saved)
    assert os.listdir() == [f"x{suffix}"]


@pytest.mark.parametrize("suffix", [".npz", ".mat"])
def test_a_file_of_format_version_1_opens_whole(suffix):
    fit = qa.load(ROOT / "tests" / "io" / "arrays" / f"version_1{suffix}")
    model = qa.CPModel([[["1+i"], ["j"]], [[1], [2], [3]], [["k"]]])
    assert fit == qa.Fit(
        model, 0.25, np.array([0.5, 0.25]), 2, True, "tolerance", "auto", 3, (0, 2, 1)
    )


def test_a_newer_or_damaged_file_is_refused(folder):
    qa.save("x.npz", MODEL)
    arrays = dict(np.load("x.npz", allow_pickle=False))
    for change, cause in [
        ({"quatalg_format": 3}, "version 3.*upgrade"),
        ({"shape": [4, 3, 5, 6]}, "missing|damaged"),
        ({"factor_1": np.ones(5)}, "damaged"),
    ]:
        np.savez("bad.npz", **(arrays | change))
        with refuses(cause):
            qa.load("bad.npz")


def test_a_failed_write_leaves_the_old_file(folder, monkeypatch):
    def fail(path, obj):
        path.write_bytes(b"half")
        raise OSError(28, "No space left on device")

    qa.save("x.npz", MODEL)
    monkeypatch.setitem(_save._WRITERS, ".npz", fail)
    with refuses("No space left"):
        qa.save("x.npz", T)
    assert qa.load("x.npz") == MODEL
    assert os.listdir() == ["x.npz"]


@pytest.mark.parametrize(
    ("path", "obj", "cause"),
    [
        ("x.xyz", T, "suffix"),
        ("no/x.npz", T, "no folder"),
        ("x.npy", MODEL, "one array"),
        ("x.npz", np.ones((2, 4)), "from_components"),
        ("x.jpg", T, "image takes a matrix"),
    ],
)
def test_bad_targets(path, obj, cause, folder):
    with refuses(cause):
        qa.save(path, obj)
    assert os.listdir() == []
