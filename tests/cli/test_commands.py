import csv
import subprocess
import sys
from pathlib import Path

import pytest

import quatalg as qa
from tests.helpers import Z


@pytest.mark.parametrize(
    ("identity", "status"),
    [("-(p*q) == (-p)*q", 0), ("p*q == q*p", 1), ("p^^ == p", 2), ("AB - BA = I => A = B", 3)],
)
def test_the_exit_status_of_check(run, identity, status):
    assert run("check", identity).status == status


def test_the_forms_of_a_verdict(run):
    identity = "(A @ B).T == B.T @ A.T"
    assert run("check", identity, "--json").json["counterexample"] == {"A": [["i"]], "B": [["j"]]}
    assert "Σ_c A[b,c]·B[c,a]" in run("check", identity, "--steps").out
    assert run("check", identity, "--latex").out.startswith(r"\begin{aligned}")
    assert run("check", identity, "--where", "B: R").status == 0


def test_a_teachers_catalogue(run):
    good = '[[claim]]\nname = "[bold]order"\nidentity = "p*q == q*p"\nexpect = "refuted"\n'
    Path("c.toml").write_text(good, encoding="utf-16")
    result = run("verify", "c.toml")
    assert (result.status, "[bold]order" in result.out) == (0, True)
    Path("c.toml").write_text(good + '[[claim]]\nidentity = "A == A.T"\n')
    result = run("verify", "c.toml", "--json")
    assert (result.status, [claim["passed"] for claim in result.json["claims"]]) == (
        1,
        [True, False],
    )


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("c.py", "open('ran', 'w')", "never executed"),
        ("c.toml", "", "no claims"),
        ("c.toml", "[[claim]\n", "TOML"),
        ("c.toml", '[[claim]]\nidentity = "p == p"\nexpected = "refuted"', "its keys are"),
        ("c.toml", '[[claim]]\nname = "mine"\nidentity = "p = "', "claim 'mine'"),
    ],
)
def test_a_bad_catalogue(run, name, content, cause):
    Path(name).write_text(content)
    result = run("verify", name)
    assert (result.status, cause in result.err, Path("ran").exists()) == (2, True, False)


def test_a_part_of_the_built_in_catalogue(run):
    result = run("verify", "proofs_checks.quaternions")
    assert (result.status, "proved for all sizes" in result.out) == (0, True)


def test_rank(run):
    Path("z.txt").write_text("1 i\nj k\n")
    ranks = run("rank", "z.txt", "--json").json
    names = ("right_rank", "left_rank", "right_kruskal_rank", "left_kruskal_rank")
    assert [ranks[name] for name in names] == [2, 1, 2, 1]
    qa.save("wide.npy", qa.random((20, 40), rng=0))
    result = run("rank", "wide.npy", "--budget", 0.001)
    assert (result.status, " to 20" in result.out) == (3, True)


def test_uniqueness(run):
    qa.save("m.npz", qa.CPModel([Z, [[1, 0], [0, 1]], Z]))
    result = run("uniqueness", "m.npz", "--json", "--plot", "map.svg")
    assert (result.status, result.json["verdict"]) == (1, "not unique")
    assert len(result.json["witness"]["factors"]) == 3
    assert Path("map.svg").exists()
    qa.save("m.npz", qa.random_model((2, 8, 2), 5, rng=0))
    assert run("uniqueness", "m.npz").status == 3
    assert run("rank", "m.npz").status == 2


def test_demo(run):
    result = run("demo", "--json").json
    assert [identity["status"] for identity in result["identities"]] == ["proved", "refuted"]
    assert result["score"] > 0.999
    assert "unique: the terms stand clear" in run("demo").out


def test_experiment(run):
    result = run("experiment", "--trials", 3, "--size", 4, "--ranks", 2, "--snrs", "10,20")
    assert result.status == 0
    with open("experiment.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["algorithm"] for row in rows] == ["q-als", "c-als", "auto", "bound"] * 2
    assert f"{float(rows[0]['median_nmse_B']):.2e}" in result.out
    assert Path("experiment.png").exists()


@pytest.mark.parametrize(
    ("code", "absent"),
    [
        ("import quatalg.cli", ["numpy"]),
        ("from quatalg import *", ["sympy", "matplotlib", "scipy", "proofs_checks"]),
    ],
)
def test_heavy_packages_are_not_imported(code, absent):
    script = f"import sys\n{code}\nprint(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not set(absent) & set(loaded)
