"""Fitting a Q-CPD. `fit_one` reads from top to bottom, and each of its steps has a file."""

from collections.abc import Mapping, Sequence
from typing import Any

from ...core._checks import Seed, check_flags, generator
from ...tensor._cp import CPModel
from .._arguments import data_argument, entries_argument, with_observed
from .._fit import Fit, warn_about
from .._monitor import Monitor
from ._arguments import Options, Plan, checked_plan
from ._multistart import best_runs
from ._opening import Opened, open_tensor, problem_of
from ._report import Reported, report, report_zero
from ._ridge import with_chosen_ridge
from ._starts import choose_starts


def cpd(
    T: Any,
    rank: int,
    *,
    method: str = "auto",
    init: str | CPModel = "auto",
    max_iter: int = 500,
    tol: float = 1e-8,
    n_starts: int | None = None,
    mask: Any = None,
    nonnegative: bool | Sequence[int] = False,
    ridge: float | str = 0.0,
    fixed: Mapping[int, Any] | None = None,
    quaternion_modes: tuple[int, int] = (0, -1),
    rng: Seed = None,
    progress: bool = False,
) -> Fit[CPModel]:
    """Fit a quaternion canonical polyadic decomposition by least squares.

    Parameters
    ----------
    T
        A QArray of order 3 or more, in memory or made by `from_components` from a memory-mapped
        or Dask array; or `Entries`.
    rank
        The number of terms.
    method
        `"q-als"` and `"c-als"` are the paper's algorithms, `"e-als"` is extrapolated ALS and
        `"lm"` is Levenberg–Marquardt. `"auto"` runs the last two in turn from several starts,
        on a compressed core if T is large.
    init
        `"random"`, `"svd"`, `"algebraic"`, a `CPModel`, or `"auto"` for those that apply in turn.
    max_iter
        The limit for each start.
    tol
        Stop when the cost changes by less than this fraction. 0 runs exactly `max_iter`.
    n_starts
        The most starts to try; they end sooner once they agree. None means 10 for `"auto"`
        and 1 for the other methods.
    mask
        True where an entry is observed. What lies elsewhere is ignored, even NaN.
    nonnegative
        Keep the real factors non-negative: all of them, or those of the axes listed.
    ridge
        Add this times the squared norms of all factors to the cost. `"auto"` chooses it by the
        error on hidden entries, and `.ridge` of the fit tells which.
    fixed
        Known factors, by their axis of T. They are returned unchanged, and the others unscaled.
    quaternion_modes
        The axes that are the left and the right quaternion mode.
    rng
        A seed or a Generator.
    progress
        Show a progress bar on standard error.

    Examples
    --------
    >>> import quatalg as qa
    >>> T = qa.random_model((6, 5, 4), 3, rng=1).to_tensor()
    >>> fit = cpd(T, 3, rng=0)
    >>> fit.converged, fit.relative_error < 1e-12
    (True, True)
    """
    check_flags(progress=progress)
    options = Options(rank, method, init, max_iter, tol, n_starts, nonnegative, ridge, fixed)
    with Monitor().showing(progress) as monitor:
        fit, growth = fit_one(T, options, mask, quaternion_modes, rng, monitor)
    warn_about([fit], tol, [growth])
    return fit


def fit_one(
    T: Any, options: Options, mask: Any, quaternion_modes: Any, rng: Seed, monitor: Monitor
) -> Reported:
    if isinstance(options.ridge, str) and options.ridge == "auto":
        rng = generator(rng)
        options = with_chosen_ridge(
            entries_argument(T, mask),
            options,
            lambda part, trial: fit_one(part, trial, None, quaternion_modes, rng, monitor).fit,
            rng,
        )
    data, observed = data_argument(T, mask)
    plan = checked_plan(data, options, quaternion_modes, rng, monitor)  # 1. check
    opened = open_tensor(data, observed, plan)  # 2. open
    [(fit, growth)] = fit_together([opened], [options.init], plan)
    return Reported(with_observed(fit, T, mask), growth)


def fit_together(group: Sequence[Opened], inits: Sequence[Any], plan: Plan) -> list[Reported]:
    """Fit one opened tensor, or several that are neither zero nor rescaled."""
    source = group[0].source
    problem = problem_of(group, plan)
    starts = choose_starts(problem, plan, inits, source.scale)  # 3. start
    if source.energy == 0:
        return [report_zero(group[0], plan)]
    runs = best_runs(problem, starts, plan)  # 4. iterate
    return report(runs, problem, group, plan)  # 5. report
