"""The command in pipes, in strange folders, and on a cluster that fails."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import quatalg as qa
from quatalg.decomposition._monitor import Monitor
from quatalg.streaming import _cluster
from tests.helpers import local_cluster, noisy, refuses

COMMAND = [sys.executable, "-m", "quatalg"]
FIT = ["decompose", "T.npy", "--rank", "2", "--seed", "0"]


@pytest.fixture(autouse=True)
def _tensor(folder):
    qa.save("T.npy", noisy((6, 5, 4), 2)[1])


def test_a_closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    arguments = [*COMMAND, *FIT, "-o", "f.npz", "--reconstruction", "r.npy"]
    done = subprocess.run(arguments, stdout=writer, stderr=writer, check=False)
    os.close(writer)
    assert done.returncode == 0
    assert qa.load("f.npz").to_tensor().shape == qa.load("r.npy").shape


@pytest.mark.skipif(os.name != "posix", reason="it needs a POSIX shell")
def test_standard_error_closed(run):
    printed = subprocess.check_output(["sh", "-c", '"$@" 2>&-', "sh", *COMMAND, *FIT], text=True)
    assert printed == run(*FIT).out


def test_a_local_catalogue_is_not_run(run):
    Path("proofs_checks").mkdir()
    Path("proofs_checks/__init__.py").write_text("open('ran', 'w'); CLAIMS = []")
    printed = subprocess.check_output([*COMMAND, "verify", "proofs_checks.tucker"], text=True)
    assert "came out as expected" in printed
    assert not Path("ran").exists()
    assert "no claims" in run("verify", "proofs_checks.absent").err


def test_a_mat_file_is_written_without_the_extra(run, monkeypatch):
    for name in ("matio", "h5py"):
        monkeypatch.setitem(sys.modules, name, None)
    assert run(*FIT, "-o", "fit.mat").status == 0
    assert Path("fit.mat").exists()


def test_dask_arrays_that_cannot_be_read():
    da = pytest.importorskip("dask.array")
    x = da.ones((4, 3, 2, 4))
    with refuses("masked Dask array"):
        qa.from_components(da.ma.masked_equal(x, 1))
    with refuses("unknown chunk sizes"):
        qa.from_components(x[da.from_array(np.arange(4)) > 0])


def test_a_cluster_that_stops_in_the_middle(run, monkeypatch):
    monkeypatch.setattr(_cluster, "_CONNECT_SECONDS", 2)
    with local_cluster(processes=False, protocol="tcp") as cluster:
        monkeypatch.setattr(Monitor, "report", lambda _, n, *rest: n == 2 and cluster.scale(0))
        flags = ["--scheduler", cluster.scheduler_address, "--method", "q-als", "--tol", 0]
        result = run(*FIT, *flags, "-o", "fit.npz")
        assert result.status == 2
        assert "for 2 s; the best model so far is in fit.npz" in result.err
        assert qa.load("fit.npz").relative_error < 0.1
        assert "no workers after 2 s" in run(*FIT, *flags).err
