import numpy as np
import pytest

import quatalg as qa
from quatalg import plot
from tests.helpers import noisy, refuses

plt = pytest.importorskip("matplotlib.pyplot")
_, T = noisy((5, 6, 4), 2)
FIT = qa.cpd(T, 2, rng=0)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def test_factors():
    given = plt.subplots(1, 3)[1]
    axes = plot.factors(FIT, given)
    assert list(axes) == list(given)
    assert np.allclose(axes[0].lines[1].get_ydata(), abs(FIT.factors[0])[:, 1])
    assert np.allclose(axes[1].lines[0].get_ydata(), FIT.factors[1][:, 0])
    with refuses("needs 3"):
        plot.factors(FIT, given[0])


def test_convergence_and_error_by_rank():
    lines = plot.convergence([FIT, qa.hosvd(T, 2)]).lines
    assert np.array_equal(lines[0].get_ydata(), FIT.history)
    selection = qa.select_rank(T, [1, 2], rng=0)
    curve, chosen = plot.error_by_rank(selection).lines
    assert list(curve.get_ydata()) == [row.relative_error for row in selection.table]
    assert chosen.get_xdata()[0] == 2


@pytest.mark.parametrize("modes", [(0, 1), (2, 0), (1, 0)])
@pytest.mark.parametrize("solver", [qa.cpd, qa.hosvd])
def test_the_reconstruction_shows_the_same_frame(modes, solver):
    shades = np.einsum("i,j,k->ijk", *(np.linspace(0.2, 1, n) for n in (4, 5, 3)))
    clip = shades * qa.asqarray("i+0.5j")
    for ax in plot.reconstruction(clip, solver(clip, 1, quaternion_modes=modes), frame=1):
        assert np.allclose(ax.images[0].get_array(), clip[:, :, 1].components[..., 1:])


def test_the_uniqueness_map():
    bars = plot.uniqueness_map((6, 6, 6)).containers
    lengths = [len(bar) for bar in bars]
    assert (lengths[:6], lengths[-1]) == ([6, 5, 5, 5, 7, 6], 17)


def test_the_experiment():
    rows = qa.experiment(3, 4, [2], [10, 20], rng=0)
    axes = plot.experiment(rows)
    assert [len(ax.lines) for ax in axes.flat] == [4, 4, 4, 4, 3, 3]
    costs = [row.median_cost for row in rows if row.algorithm == "q-als"]
    assert list(axes[1, 0].lines[0].get_ydata()) == costs
