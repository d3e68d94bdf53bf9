"""`uniqueness`: of a model's own tensor, or of a fit given its data."""

import dataclasses
import math
from typing import Any

import numpy as np

from ...core._checks import non_negative
from ...core._errors import QuatalgError
from ...decomposition._fit import Fit
from ...tensor._cp import CPModel, as_model
from ._data import Evidence
from ._model import Examination, exact_terms
from ._report import Uniqueness

BUDGET = 20_000_000


def uniqueness(
    *factors: Any, tol: float | None = None, budget: float = BUDGET, noise: float | None = None
) -> Uniqueness:
    """Test whether the Q-CPD with these factors, or this `CPModel`, or this fit, is unique.

    A model is `"unique"` when a sufficient condition holds, and `"not unique"` only with a witness.
    Above order 3, real modes are merged. Integers, fractions and strings are decided exactly.

    For a fit the verdict is about the data. It is `"unique"` if the fit converged, its terms stand
    clear of the noise, a condition holds by more than the columns' standard errors, and the
    observed entries fix the model. Otherwise it is `"undecided"`.

    Parameters
    ----------
    tol
        Unit columns count as independent only if their smallest singular value exceeds this.
        The default is √eps; for a fit, whose factors are less accurate, it is the square root of
        its relative error, up to 0.001.
    budget
        The work allowed for each Kruskal rank, as in `kruskal_rank`.
    noise
        For a fit: the standard deviation of the noise in one real component. By default it is
        estimated from the residual.

    Examples
    --------
    >>> Z, I = [[1, "i"], ["j", "k"]], [[1, 0], [0, 1]]
    >>> uniqueness(Z, I, I).verdict, uniqueness(I, I, Z).verdict
    ('unique', 'not unique')
    """
    model = as_model(factors[0], "a single argument") if len(factors) == 1 else CPModel(factors)
    fit = factors[0] if isinstance(factors[0], Fit) else None
    if noise is not None and fit is None:
        raise QuatalgError("noise goes with a fit; the verdict on a model is about its own tensor")
    eps = float(np.finfo(model.factors[0].dtype).eps)
    if tol is None:
        threshold = math.sqrt(max(eps, min(fit.relative_error if fit else 0, 1e-6)))
    else:
        floor = min(16 * max(*model.shape, model.rank) * eps, 1e-3)
        threshold = max(non_negative(tol, "tol"), floor)
    budget = non_negative(budget, "budget")
    exact = exact_terms(model.factors if len(factors) == 1 else factors)
    report = Examination(model, threshold, budget, exact).report()

    # A solver leaves the columns of a superfluous term arbitrary, and so independent.
    relative = model.weights / (model.weights.max() or 1)
    vanished = (relative <= threshold) & (exact is None)
    if fit is None:
        return _without_vanished_terms(report, vanished)
    evidence = Evidence(fit, None if noise is None else non_negative(noise, "noise"))
    vanished &= np.isin(range(model.rank), evidence.faint_terms()) | (relative <= math.sqrt(eps))
    return evidence.judged(_without_vanished_terms(report, vanished), threshold, budget)


def _without_vanished_terms(report: Uniqueness, vanished: Any) -> Uniqueness:
    if report.verdict != "unique" or not vanished.any():
        return report
    reason = (
        f"term {vanished.argmax()} is too faint to tell from zero, which is never unique; "
        "try a lower rank."
    )
    return dataclasses.replace(
        report, verdict="undecided", reason=reason, criterion="", locally_unique=False
    )
