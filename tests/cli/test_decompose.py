import os
import signal
from pathlib import Path

import numpy as np
import pytest

import quatalg as qa
from quatalg.decomposition._monitor import Monitor
from quatalg.io.arrays import _numpy
from tests.helpers import distance, local_cluster, noisy, shared

_, T = noisy((5, 6, 4), 2)
EXPECTED = qa.cpd(T, 2, rng=0)


@pytest.fixture(autouse=True)
def tensor_file(folder):
    qa.save("t.npy", T)


def test_fit_save_and_ask_again(run):
    result = run("decompose", "t.npy", "--rank", 2, "--seed", 0, "-o", "fit.npz", "--json")
    assert result.status == 0
    assert result.json["relative_error"] == EXPECTED.relative_error
    assert result.json["uniqueness"]["verdict"] == "unique"
    assert "read t.npy as 5×6×4" in result.err
    assert qa.load("fit.npz") == EXPECTED
    assert run("uniqueness", "fit.npz", "--json").json == result.json["uniqueness"]


def test_the_real_mode_and_the_outputs(run):
    qa.save("t.npy", T.transpose(0, 2, 1))
    outputs = ["--plot", "fit.png", "--reconstruction", "r.npy"]
    result = run(
        "decompose", "t.npy", "--rank", "auto", "--max-rank", 3, "--real-mode", 2, *outputs
    )
    assert "Q-CPD of rank 2; axes 0 and 1 are quaternion, 2 real" in result.out
    assert distance(qa.load("r.npy").transpose(0, 2, 1), T) < 0.032
    assert Path("fit.png").read_bytes().startswith(b"\x89PNG")


def test_tucker(run):
    result = run("decompose", "t.npy", "--model", "tucker", "--rank", "2,3,2", "--json")
    assert result.json["relative_error"] == qa.tucker(T, (2, 3, 2)).relative_error


def test_a_series_is_folded(run):
    np.savetxt("s.csv", T.components.reshape(-1, 4), delimiter=",", header="w,x,y,z")
    assert "--shape" in run("decompose", "s.csv", "--rank", 2).err
    result = run("decompose", "s.csv", "--rank", 2, "--shape", "5,6,-1", "--seed", 0, "--json")
    assert result.json["relative_error"] == EXPECTED.relative_error


def test_the_drill_data_with_its_gaps(run):
    drill = shared("data/drill_joint_subject_trial.npy")
    assert "106 NaN entries" in run("decompose", drill, "--rank", 2).err
    result = run("decompose", drill, "--rank", 2, "--mask-nan", "--seed", 0, "--json")
    assert result.json["relative_error"] < 0.65
    assert "--remove-jumps" in result.err
    assert result.json["uniqueness"]["about"] == "data"


def test_ctrl_c_saves_the_best_fit_so_far(run, monkeypatch):
    def report(self, iteration, limit, cost):
        if iteration == 3:
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Monitor, "report", report)
    assert run("decompose", "t.npy", "--rank", 2, "--tol", 0, "-o", "fit.npz").status == 130
    fit = qa.load("fit.npz")
    assert (fit.stop_reason, fit.n_iter, fit.converged) == ("interrupted", 3, False)
    assert distance(fit.to_tensor(), T) == pytest.approx(fit.relative_error)


@pytest.mark.parametrize("stream_from", [1, 10**9])
def test_a_cluster_gives_the_same_fit(run, stream_from, monkeypatch):
    monkeypatch.setattr(_numpy, "STREAM_FROM", stream_from)
    with local_cluster() as cluster:
        address = cluster.scheduler_address
        result = run("decompose", "t.npy", "--rank", 2, "--scheduler", address, "--json")
        assert cluster.scheduler.n_tasks > 0
    assert result.json["relative_error"] == pytest.approx(EXPECTED.relative_error)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("absent.npy --rank 2", "No such file"),
        ("t.npy --rank 0", "rank must be"),
        ("t.npy --rank 2,2,2", "--model tucker"),
        ("t.npy --rank 99999999", "would need"),
        ("t.npy --rank 2 --real-mode 3", "out of range"),
        ("t.npy --rank 2 --model tucker --ridge 1", "for --model cp"),
        ("t.npy --rank 2 -o no/fit.npz", "no folder"),
        ("t.npy --rank 2 -o fit.png", ".npz or .mat"),
        ("t.npy --rank 2 --reconstruction t.npy", "the same file"),
        ("t.npy --rank 2 --plot fit.txt", "a figure is"),
        ("t.npy --rank 2 --order zyxw", "order must be"),
        ("t.npy", "--rank"),
    ],
)
def test_bad_input(run, arguments, cause):
    result = run("decompose", *arguments.split(), "--json")
    assert (result.status, result.out) == (2, "")
    assert cause in result.err
    assert os.listdir() == ["t.npy"]


def test_two_cancelling_terms_in_the_body_data_are_reported(run):
    body = shared("data/body_imu_segment_window_time.npy")
    assert "terms that cancel" in run("decompose", body, "--rank", 3, "--seed", 0).err
