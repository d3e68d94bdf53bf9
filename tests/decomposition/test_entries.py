"""Fits of observed entries, with known factors, and with a chosen ridge."""

import numpy as np
import pytest

import quatalg as qa
from quatalg import symbolic as sym
from quatalg.decomposition import _arguments
from tests.decomposition.tucker.rigs import sampled
from tests.helpers import (
    assert_close,
    assert_orthonormal,
    distance,
    noisy,
    peak_memory,
    random_whole,
    refuses,
)


@pytest.fixture(params=["dense", "sparse"])
def path(request, monkeypatch):
    monkeypatch.setattr(_arguments, "_is_sparse", lambda *_: request.param == "sparse")


def observed(T, share=0.35):
    return qa.Entries.from_tensor(T, np.random.default_rng(0).random(T.shape) < share)


@pytest.mark.parametrize(
    ("indices", "values", "message"),
    [
        ([[0, 0, 2]], [1], r"row 0 .* out of range"),
        ([[0, -1, 0]], [1], "count from 0"),
        ([[0.0, 0, 0]], [1], "integers"),
        ([[0, 0, 0]], [np.nan], "NaN"),
        ([[1, 0, 0], [0, 0, 0], [1, 0, 0]], [1, 2, 3], "rows 0 and 2"),
        ([[0, 0, 0]], np.ones((1, 4)), "from_components"),
    ],
)
def test_bad_entries(indices, values, message):
    with refuses(message):
        qa.Entries(indices, values, (2, 2, 2))


@pytest.mark.parametrize("shape", [(10, 9, 8), (7, 4, 5, 6)])
@pytest.mark.parametrize("method", ["auto", "lm"])
def test_cp_recovers_the_hidden_entries(shape, method, path):
    T = qa.random_model(shape, 2, rng=0).to_tensor()
    fit = qa.cpd(observed(T).transpose(), 2, method=method, quaternion_modes=(-1, 0), rng=0)
    assert_close(fit.to_tensor().T, T, 1e-8)
    assert qa.uniqueness(fit).verdict == "unique"


@pytest.mark.parametrize(
    ("shape", "ranks"), [((12, 11, 10), (3, 2, 3)), ((8, 6, 5, 7), (2, 3, 2, 2))]
)
def test_tucker_recovers_the_hidden_entries(shape, ranks):
    T = qa.hosvd(qa.random(shape, 0), ranks).to_tensor()
    entries = observed(T)
    fit = qa.tucker(entries, ranks, rng=0)
    assert_close(fit.to_tensor(), T, 1e-8)
    assert (np.diff(fit.history) <= 1e-14).all()
    assert_orthonormal(fit.factors[-1], reverse=True)
    gaps = entries.to_tensor()
    assert qa.tucker(gaps, ranks, mask=~np.isnan(gaps.real), init=fit.model).n_iter <= 25


def test_a_tucker_start():
    T = noisy((6, 5, 4), 2)[1]
    fits = [qa.tucker(T, 2, init="random", rng=0) for _ in range(2)]
    assert fits[0] == fits[1]
    assert fits[0].relative_error == pytest.approx(qa.tucker(T, 2).relative_error)
    with refuses("init must have shape"):
        qa.tucker(T, 3, init=fits[0].model)


def test_a_prediction_is_the_symbolic_layers():
    rng = np.random.default_rng(0)
    values = {k: random_whole((3, 2), rng, real=k in "BD") for k in "ABDC"}
    factors, at = list(values.values()), sampled((3,) * 4, 20, rng)
    values["S"] = random_whole((2,) * 4, rng)
    models = {
        "cp_tensor(": qa.CPModel(factors),
        "tucker_tensor(S, ": qa.TuckerModel(values["S"], factors),
    }
    for call, model in models.items():
        exact = sym.evaluate_exact(f"{call}A, B, D, C)", values, "B, D: R; S: H[f,f,f,f]")
        assert exact[tuple(at.T)] == model.predict(at)


@pytest.mark.filterwarnings("ignore::quatalg.QuatalgWarning")
def test_the_cost_follows_the_entries():
    shape, rng = (1000, 1000, 1000, 1000), np.random.default_rng(0)
    entries = qa.Entries(sampled(shape, 3000, rng), qa.random(3000, rng), shape)
    for fit in (qa.cpd, qa.tucker):
        assert peak_memory(lambda fit=fit: fit(entries, 2, max_iter=2, rng=0)) < 60e6


def test_an_empty_slice_has_a_zero_row(path):
    entries = observed(noisy((6, 5, 4), 1)[1], 0.8)
    entries = entries[entries.indices[:, 1] != 2]
    for fit in (qa.cpd(entries, 1, rng=0), qa.tucker(entries, 1, rng=0)):
        assert abs(fit.to_tensor()[:, 2]).max() < 1e-12


def test_the_rank_of_entries(path):
    entries = observed(noisy((9, 8, 7), 2)[1], 0.5)
    assert [qa.select_rank(entries, 3, criterion=c, rng=0).rank for c in ("bic", "cv")] == [2, 2]


@pytest.mark.parametrize("modes", [[0], [1], [2], [0, 2]])
@pytest.mark.parametrize("share", [1, 0.6])
def test_fixed_factors_come_back_unchanged(modes, share, path):
    model = qa.random_model((6, 5, 4), 2, rng=0)
    T, fixed = model.to_tensor() * 1e60, {mode: model.factors[mode] for mode in modes}
    fit = qa.cpd(observed(T, share) if share < 1 else T, 2, fixed=fixed, rng=0)
    assert all((fit.factors[mode] == X).all() for mode, X in fixed.items())
    assert_close(fit.to_tensor(), T, 1e-8)


def test_one_real_mode_is_kept_non_negative(path):
    A, B, D, C = qa.random_model((5, 4, 6, 4), 2, rng=0).factors
    fit = qa.cpd(observed(qa.cp_tensor(A, B, abs(D), C), 0.7), 2, nonnegative=[2], rng=0)
    assert fit.factors[1].min() < 0 <= fit.factors[2].min()
    assert fit.relative_error < 1e-6
    with refuses("the real axes are"):
        qa.cpd(fit.to_tensor(), 2, nonnegative=[0])


@pytest.mark.filterwarnings("ignore::quatalg.QuatalgWarning")
def test_a_chosen_ridge_predicts_better():
    model, T = noisy((9, 8, 7), 3, snr=3)
    plain, chosen = (qa.cpd(observed(T, 0.3), 3, ridge=r, n_starts=2, rng=0) for r in (0, "auto"))
    assert chosen.ridge > 0
    errors = [distance(fit.to_tensor(), model.to_tensor()) for fit in (chosen, plain)]
    assert errors[0] < 0.9 * errors[1]


def test_the_flags(run):
    model, T = noisy((6, 5, 4), 2)
    np.save("B.npy", model.factors[1])
    qa.save("A.npy", model.factors[0])
    qa.save("T.npz", entries := observed(T, 0.8))
    assert qa.load("T.npz") == entries
    flags = ["--fixed", "1=B.npy", "--fixed", "0=A.npy", "--ridge", "auto", "-o", "fit.npz"]
    assert run("decompose", "T.npz", "--rank", 2, *flags).status == 0
    assert (qa.load("fit.npz").factors[1] == model.factors[1]).all()
    assert (
        run("decompose", "T.npz", "--rank", 2, "--nonnegative-modes", 1, "-o", "fit.npz").status
        == 0
    )
    assert qa.load("fit.npz").factors[1].min() >= 0
    result = run(
        "decompose",
        "T.npz",
        "--model",
        "tucker",
        "--rank",
        2,
        "--init",
        "random",
        "--seed",
        0,
        "--json",
    )
    assert result.json["n_observed"] == len(entries)
