import numpy as np
import pytest

import quatalg as qa
from tests.helpers import assert_close, distance, noisy, refuses, shared

methods = pytest.mark.parametrize("method", ["auto", "q-als", "c-als", "e-als", "lm"])
quiet = pytest.mark.filterwarnings("ignore::quatalg.QuatalgWarning")
_, T = noisy((5, 6, 4), 2)


@methods
@pytest.mark.parametrize("shape", [(6, 5, 4), (4, 3, 3, 4), (3, 3, 2, 3, 4)])
def test_an_exact_fit(method, shape):
    model = qa.random_model(shape, 3, rng=0)
    fit = qa.cpd(model.to_tensor(), 3, method=method, rng=0)
    assert fit.converged
    assert fit.relative_error < 1e-14
    assert max(qa.align(fit.model, model).nmse) < 1e-24


@quiet
@methods
@pytest.mark.parametrize(
    ("tensor", "rank"),
    [
        (qa.from_components(np.ones((3, 4, 5, 4))), 3),
        (qa.zeros((3, 4, 5)), 2),
        (qa.random_model((5, 4, 3), 2, rng=0).to_tensor(), 4),
        (qa.random((2, 3, 2), rng=0), 30),
        (qa.random((1, 4, 3), rng=0), 4),
        (qa.random((3, 1, 3), rng=0), 3),
        (qa.random((1, 1, 1), rng=0), 2),
        (qa.from_components(np.ones((40, 30, 40, 4))), 3),
    ],
    ids=["ones", "zeros", "over", "far over", "one row", "one slice", "scalar", "large ones"],
)
def test_degenerate_problems_fit_exactly(method, tensor, rank):
    fit = qa.cpd(tensor, rank, method=method, rng=0)
    assert fit.relative_error < 1e-6
    assert distance(fit.to_tensor(), tensor) < 1e-6
    assert np.isfinite(fit.history).all()


@methods
@pytest.mark.parametrize("scale", [1e-150, 1e150, 1e-300, 1e300])
def test_the_scale_does_not_matter(method, scale):
    fit = qa.cpd(T * scale, 2, method=method, rng=0)
    assert fit.relative_error == pytest.approx(qa.cpd(T, 2, method=method, rng=0).relative_error)
    assert distance(fit.to_tensor(), T * scale) == pytest.approx(fit.relative_error)


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_entries_that_are_not_finite(bad):
    damaged = T.copy()
    damaged.components[[1, 3], 2, 0, 1] = bad
    with refuses(r"2 NaN.*\(1, 2, 0\).*mask"):
        qa.cpd(damaged, 2)


@pytest.mark.parametrize("fit", [qa.cpd, qa.tucker, qa.hosvd])
def test_a_plain_array_is_refused(fit):
    with refuses("from_components"):
        fit(T.components, 2)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"rank": 0}, "rank"),
        ({"rank": 2.0}, "rank"),
        ({"rank": 10**7}, "would need about"),
        ({"method": "als"}, "'q-als'"),
        ({"tol": -1}, "tol"),
        ({"rng": "a"}, "rng"),
        ({"init": qa.random_model((5, 6, 3), 2, rng=0)}, r"init must have shape \(5, 6, 4\)"),
        ({"init": "algebraic", "rank": 12}, "at most 4"),
        ({"mask": np.ones((5, 6), bool)}, "mask"),
        ({"quaternion_modes": (0, 0)}, "different"),
    ],
)
def test_bad_arguments(options, cause):
    with refuses(cause):
        qa.cpd(T, **({"rank": 2} | options))


@methods
def test_inputs_are_left_unchanged_and_nothing_is_printed(method, capsys):
    start, tensor = qa.random_model(T.shape, 2, rng=1), T.copy()
    qa.cpd(tensor, 2, method=method, init=start)
    assert start == qa.random_model(T.shape, 2, rng=1)
    assert (tensor == T).all()
    assert capsys.readouterr() == ("", "")


def test_progress_goes_to_standard_error(capsys):
    qa.cpd(T, 2, rng=0, progress=True)
    out, err = capsys.readouterr()
    assert (out, "error" in err) == ("", True)


@pytest.mark.parametrize("init", ["auto", "random", "svd", "algebraic"])
@pytest.mark.parametrize("shape", [(5, 6, 4), (40, 30, 35)])
def test_the_same_seed_gives_the_same_factors(init, shape):
    _, tensor = noisy(shape, 2)
    first, second = (qa.cpd(tensor, 2, init=init, rng=3) for _ in range(2))
    assert first == second
    assert first.relative_error < 10**-1.5


@quiet
def test_the_layout_of_the_data_does_not_matter():
    x = np.random.default_rng(0).integers(0, 256, (4, 10, 3, 4), dtype=np.uint8)[:, ::2]
    frozen = x.astype(float)
    frozen.flags.writeable = False
    expected = qa.cpd(qa.from_components(frozen.copy()), 2, rng=0)
    for form in (x, x.astype(int), np.asfortranarray(x), frozen):
        assert qa.cpd(qa.from_components(form), 2, rng=0) == expected


@methods
@pytest.mark.parametrize("shape", [(5, 6, 4), (40, 30, 35)])
def test_float32(method, shape):
    _, tensor = noisy(shape, 2)
    fit = qa.cpd(tensor.astype("float32"), 2, method=method, rng=0)
    assert {X.dtype for X in fit.factors} == {np.dtype("float32")}
    assert fit.converged
    assert fit.relative_error == pytest.approx(qa.cpd(tensor, 2, rng=0).relative_error, rel=1e-4)


def test_the_algebraic_start_is_exact_without_noise():
    tensor = qa.random_model((6, 3, 7), 6, rng=0).to_tensor()
    assert (
        qa.cpd(tensor, 6, method="q-als", init="algebraic", max_iter=1, tol=0).relative_error
        < 1e-11
    )


@quiet
@pytest.mark.parametrize(
    ("rank", "snr", "collinearity"), [(10, 30, 0), (14, 40, 0), (5, 50, 0.9), (5, 80, 0.99)]
)
def test_the_default_reaches_the_noise_on_hard_problems(rank, snr, collinearity):
    for seed in range(3):
        model, tensor = noisy((10, 10, 10), rank, snr, seed, collinearity)
        assert qa.cpd(tensor, rank, rng=seed).relative_error <= distance(model.to_tensor(), tensor)


@pytest.mark.filterwarnings("ignore::quatalg.DegeneracyWarning")
def test_starts_end_early_among_minima_that_all_leave_noise():
    assert qa.cpd(noisy((6, 6, 6), 6, snr=-5)[1], 6, rng=0).n_starts <= 4


def test_levenberg_marquardt_with_conjugate_gradients():
    model, tensor = noisy((40, 12, 40), 6, 60, collinearity=0.9)
    fit = qa.cpd(tensor, 6, method="lm", rng=0)
    assert fit.relative_error <= distance(model.to_tensor(), tensor)


def test_other_quaternion_modes():
    turned = T.transpose(2, 0, 1)
    fit = qa.cpd(turned, 2, quaternion_modes=(1, 0), rng=0)
    assert (fit.axes, fit.model.shape) == ((1, 2, 0), T.shape)
    assert_close(fit.to_tensor(), qa.cpd(T, 2, rng=0).to_tensor().transpose(2, 0, 1), 1e-6)


def test_the_iteration_limit_warns():
    with pytest.warns(qa.ConvergenceWarning, match="max_iter=2"):
        fit = qa.cpd(T, 2, init="random", max_iter=2, rng=0)
    assert (fit.converged, fit.stop_reason, fit.n_iter) == (False, "max_iter", 2)


@pytest.mark.filterwarnings("ignore::quatalg.ConvergenceWarning")
def test_a_tensor_without_a_best_fit_warns_and_a_ridge_cures_it():
    W = np.zeros((2, 2, 2))
    W[0, 0, 1] = W[0, 1, 0] = W[1, 0, 0] = 1
    with pytest.warns(qa.DegeneracyWarning, match="cancel"):
        qa.cpd(qa.asqarray(W), 2, rng=0)
    assert qa.cpd(qa.asqarray(W), 2, ridge=0.01, rng=0).model.weights.max() < 5


@quiet
def test_the_video():
    video = qa.load(shared("data/cars_video_rgb.npy"))
    assert qa.cpd(video, 10, quaternion_modes=(0, 1), rng=0).relative_error <= 0.178


@pytest.mark.parametrize(
    ("shape", "rank"), [((3, 12, 3), 10), ((14, 7, 3), 12), ((3, 4, 6), 6), ((2, 3, 2, 3), 5)]
)
def test_the_algebraic_start_is_exact_with_one_factor_of_full_rank(shape, rank):
    T = qa.random_model(shape, rank, rng=0).to_tensor()
    fit = qa.cpd(T, rank, method="q-als", init="algebraic", max_iter=1, tol=0, rng=0)
    assert fit.relative_error < 1e-9


@pytest.mark.filterwarnings("ignore::quatalg.QuatalgWarning")
def test_a_singular_step_is_a_rejected_step(monkeypatch):
    from quatalg.decomposition.cp.solvers._levenberg_marquardt import _DirectSolver

    solve, calls = _DirectSolver.solve, iter(range(10**6))

    def often_singular(*arguments):
        return solve(*arguments) if next(calls) % 2 else np.linalg.inv([[0]])

    monkeypatch.setattr(_DirectSolver, "solve", often_singular)
    assert qa.cpd(noisy((5, 4, 3), 2)[1], 2, method="lm", rng=0).relative_error < 0.04
    monkeypatch.undo()
    assert qa.cpd(qa.load(shared("data/singular_step.npy")), 5, rng=0).relative_error < 0.3


@pytest.mark.filterwarnings(
    "ignore::quatalg.ConvergenceWarning", "ignore::quatalg.DegeneracyWarning"
)
def test_too_few_entries_get_a_warning_and_one_start():
    mask = np.random.default_rng(0).permutation(504).reshape(9, 8, 7) < 40
    with pytest.warns(qa.QuatalgWarning, match="160 observed numbers cannot fix 201"):
        assert qa.cpd(noisy((9, 8, 7), 3)[1], 3, mask=mask, rng=0).n_starts == 1
