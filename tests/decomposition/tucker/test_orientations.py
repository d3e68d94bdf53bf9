import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import quatalg as qa
from quatalg import symbolic as sym
from quatalg.core.operations._rotations import matrices_of
from tests.decomposition.tucker.rigs import camera_errors, measured, rig, rotations, sampled, split
from tests.helpers import assert_close, random_whole, refuses, shared


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def test_an_exact_rig_in_its_normal_form(rng):
    (a, m, c), entries, _ = rig((4, 30, 5), 300, rng)
    fit = qa.fit_orientations(entries, rng=0)
    truth = a[:, None, None] * m[:, None] * c
    assert fit.determined
    assert fit.model.ranks == (1, 4, 1)
    assert qa.rotation_angle(fit.to_tensor(), truth).max() < 1e-9
    assert_close([fit.left[0], fit.right[0]], [1, 1])
    assert_close(fit.predict(entries), fit.model.predict(entries))


def test_signs_and_the_form_of_the_input_have_no_effect(rng):
    _, entries, _ = rig((4, 30, 5), 300, rng, degrees=2)
    T = entries.to_tensor()
    fit = qa.fit_orientations(qa.Entries.from_tensor(T), rng=0)
    assert (
        qa.fit_orientations(T * rng.choice([-1, 1], T.shape), mask=~np.isnan(T.real), rng=0) == fit
    )


@pytest.mark.parametrize("known", [False, True])
def test_outliers_are_resisted_and_named(known, rng):
    (a, m, _), entries, replaced = rig((6, 200, 8), 1600, rng, degrees=1, outliers=0.1)
    fit, plain = (
        qa.fit_orientations(entries, middle=m if known else None, robust=r, rng=0)
        for r in (True, False)
    )
    assert camera_errors(fit.left, a).max() < 1 < camera_errors(plain.left, a).max()
    assert (fit.outliers == replaced).mean() > 0.99
    assert not plain.outliers.any()
    assert not known or qa.rotation_angle(fit.left, a, degrees=True).max() < 1


def test_cameras_that_share_no_tag_are_linked_by_the_motion(rng):
    a, m, c = (rotations(n, rng) for n in (3, 40, 3))
    indices = np.array([(i, j, i) for i in range(3) for j in range(40)])
    fit = qa.fit_orientations(measured(a, m, c, indices, rng, 0.5)[0], rng=0)
    assert fit.determined
    assert camera_errors(fit.left, a).max() < 1
    planar = qa.exp("k" * qa.asqarray(rng.uniform(0, 3, 40)))
    for middle in (None, planar):
        fit = qa.fit_orientations(
            measured(a, planar, c, indices, rng, 0.5)[0], middle=middle, rng=0
        )
        assert not fit.determined
        assert "single axis" in fit.reason


def test_parts_that_share_no_entries(rng):
    indices = sampled((2, 20, 2), 70, rng)
    factors = [rotations(n, rng) for n in (4, 40, 4)]
    entries, _ = measured(*factors, np.vstack([indices, indices + np.array([2, 20, 2])]), rng)
    fit = qa.fit_orientations(entries, rng=0)
    assert (fit.determined, fit.angles.max() < 1e-6) == (False, True)
    assert "share no entries" in fit.reason


def test_bad_input(rng):
    _, entries, _ = rig((2, 5, 2), 20, rng)
    with refuses("modulus 2"):
        qa.fit_orientations(entries.to_tensor() * 2)
    with refuses("middle must be 5"):
        qa.fit_orientations(entries, middle=rotations(4, rng))
    with refuses("robust must be True or False"):
        qa.fit_orientations(entries, robust=0.5)


def test_rotation_matrices_and_angles(rng):
    values = {"q": random_whole((), rng), "v": random_whole((), rng).imag}
    turned = sym.evaluate_exact("q * v * conj(q)", values).to_qarray()
    assert (
        matrices_of(values["q"].components) @ values["v"].components[1:] == turned.components[1:]
    ).all()
    p, q = Rotation.random(9, rng), Rotation.random(9, rng)
    assert qa.rotation_angle(p, -3 * qa.asqarray(q)) == pytest.approx((q * p.inv()).magnitude())


@pytest.mark.parametrize("suffix", ["npz", "mat"])
def test_from_a_table_to_a_saved_fit(suffix, run, folder, rng):
    (_, m, _), entries, _ = rig((3, 12, 4), 100, rng, degrees=1)
    rows = zip(entries.indices, entries.values.components, strict=True)
    lines = [f"cam{i},{j + 10},$tag{k},{','.join(map(str, q))}" for (i, j, k), q in rows]
    (folder / "rig.csv").write_text("\n".join(["camera,pose,tag,w,x,y,z", *lines]))
    poses = [f"{j + 10},{','.join(map(str, m.components[j]))}" for j in rng.permutation(12)]
    (folder / "poses.csv").write_text("\n".join(["pose,w,x,y,z", *poses]))
    command = ["decompose", "rig.csv", "--model", "orientations", "--seed", 0]
    result = run(*command, "-o", f"fit.{suffix}", "--plot", "fit.png")
    assert "±camera·pose·tag" in result.out
    assert "cam2" in result.out
    assert qa.load(f"fit.{suffix}") == qa.fit_orientations(qa.load("rig.csv", sparse=True), rng=0)
    assert run(*command, "--middle", "poses.csv", "--json").json["median_angle"] < 1.5
    assert "for --model cp or tucker" in run(*command, "--rank", 2).err


def test_the_real_rig(rng):
    entries = qa.load(shared("data/rig_camera_pose_tag.csv"), sparse=True)
    reference = qa.fit_orientations(
        entries, middle=qa.load(shared("data/rig_motion_capture.csv"), remove_jumps=True)
    )
    seen, hidden = split(entries, rng)
    fit = qa.fit_orientations(seen, rng=0)
    assert fit.determined
    assert np.median(qa.rotation_angle(fit.predict(hidden), hidden.values, degrees=True)) <= 2
    assert np.median(camera_errors(fit.left, reference.left)) <= 1.2
