"""The verdict on a fit: whether the data determine it.

Noise makes the factors of any fit generic, so the conditions hold for nearly every fit's own
tensor. Here they must hold by more than the factors' uncertainty.
"""

import dataclasses
import math

import numpy as np

from ...core import _kernels as kernels
from ...core._kernels import Array
from ...decomposition._fit import DIVERGENCE, Fit
from ...linalg._kruskal import search_columns
from ...linalg._subsets import ColumnSearch
from ...tensor._cp import CPModel, arrays_of
from ...tensor._minors import MODES
from ...tensor._terms import cross, from_factors
from ._model import Examination
from ._report import Uniqueness
from ._theorem import Theorem
from ._variances import column_variances, within_budget

# A term must be this many times the largest that noise alone gives.
CLEARANCE = 1.5
# A margin must be this many standard errors.
STANDARD_ERRORS = 3.0


class Evidence:
    """What a fit tells of its data. `noise` is the standard deviation of one real component."""

    def __init__(self, fit: Fit[CPModel], noise: float | None) -> None:
        from scipy.special import chdtri

        self.fit, model = fit, fit.model
        self.indices = fit._observed_indices()
        self.n_data = 4 * fit.n_observed
        self.freedom = self.n_data - model.n_parameters
        self.noise = self._cautious = noise
        if fit.data_norm is not None and self.freedom > 0:
            rounding = 100 * float(np.finfo(model.factors[0].dtype).eps)
            self.residual = max(fit.relative_error, rounding) * fit.data_norm
            if noise is None:
                self.noise = self.residual / math.sqrt(self.freedom)
                # With few degrees of freedom the noise may be well above its estimate.
                self._cautious = self.residual / math.sqrt(chdtri(self.freedom, 0.99))
            else:
                self._cautious = max(noise, rounding * fit.data_norm / math.sqrt(self.n_data))

    def faint_terms(self) -> Array:
        """The terms that noise alone could give; all of them if the noise is unknown."""
        first, *middle, last = shape = self.fit.model.shape
        if self._cautious is None:
            return np.arange(self.fit.model.rank)
        floor = self._cautious * sum(map(math.sqrt, (4 * first, *middle, 4 * last)))
        seen = self.fit.model.weights * math.sqrt(self.n_data / (4 * math.prod(shape)))
        return np.flatnonzero(seen <= CLEARANCE * floor)

    def judged(self, report: Uniqueness, tol: float, budget: float) -> Uniqueness:
        """`report` is the verdict on the model's own tensor."""
        errors, problem = self._standard_errors()
        doubt = self._doubt() or problem
        if not doubt and report.verdict != "unique":
            doubt = f"the model's own tensor is {report.verdict}: {report.reason}"
        if not doubt and errors is not None and not self._robust(errors, tol, budget):
            doubt = (
                f"no condition holds by {STANDARD_ERRORS:g} standard errors, so the data allow "
                "columns that are dependent; try a lower rank, or more or cleaner data."
            )
        clear = "the terms stand clear of the noise, and within their standard errors "
        return dataclasses.replace(
            report,
            verdict="undecided" if doubt else "unique",
            reason=doubt or clear + report.reason,
            criterion="" if doubt else report.criterion,
            about="data",
            noise=self.noise,
            standard_errors=None if errors is None else tuple(tuple(e.tolist()) for e in errors),
            _model_verdict=report.verdict,
        )

    def _doubt(self) -> str:
        fit, weights = self.fit, self.fit.model.weights
        if fit.data_norm is None:
            return (
                "this fit does not record its data, so its mask is unknown; fit the data again, or "
                "read the verdict on the model's own tensor."
            )
        if self.freedom <= 0:
            return (
                f"{self.n_data} observed numbers cannot fix {fit.model.n_parameters} parameters; "
                "try a lower rank, or observe more entries."
            )
        if not fit.converged or self._still_falling():
            return "the fit has not converged; try a larger max_iter or a smaller tol."
        fraction = self.n_data / (4 * math.prod(fit.model.shape))
        if weights.max() * math.sqrt(fraction) > DIVERGENCE * fit.data_norm:
            return "terms diverge and cancel, so a best fit may not exist; try a lower rank."
        if len(faint := self.faint_terms()):
            return f"term {faint[-1]} does not stand clear of the noise; try a lower rank."
        expected = (self._cautious or 0) * (math.sqrt(self.freedom) + 3)
        if self.residual > CLEARANCE * expected:
            return "the residual is far above the given noise; try a higher rank, or more starts."
        return ""

    def _still_falling(self) -> bool:
        """Whether the last step gained more than the variance of one number, under a loose tol."""
        last = self.fit.history[-2:]
        if self.fit.stop_reason != "tolerance" or len(last) < 2:
            return False
        return bool(last[0] ** 2 > last[1] ** 2 * (1 + max(1 / self.freedom, 1e-5)))

    def _standard_errors(self) -> tuple[list[Array] | None, str]:
        terms = from_factors(arrays_of(self.fit.model))
        if self.noise is None or self.fit.data_norm is None or self.freedom <= 0:
            return None, ""
        if not within_budget(terms, self.indices):
            return None, "the fit is too large for its standard errors, which this verdict needs."
        variances = column_variances(terms, self.indices)
        if variances is None:
            return None, (
                "the observed entries do not fix the model, which can move without changing them; "
                "try a lower rank, or observe more entries in each slice."
            )
        return [np.sqrt(v) * (self.noise / self.fit.model.weights) for v in variances], ""

    def _robust(self, errors: list[Array], tol: float, budget: float) -> bool:
        caution = (self._cautious or 0) / self.noise if self.noise else 1
        margins = [STANDARD_ERRORS * caution * error for error in errors]
        examination = _UncertainColumns(self.fit.model, tol, budget, margins)
        theorem = examination.theorem()
        return bool(theorem.holding or examination.minors(theorem)[0])


class _UncertainColumns(Examination):
    """Counts columns as independent only if changes as large as `errors` leave them so."""

    def __init__(self, model: CPModel, tol: float, budget: float, errors: list[Array]) -> None:
        super().__init__(model, tol, budget)
        self._errors = errors

    def _error(self, modes: tuple[int, ...]) -> Array:
        return np.asarray(np.linalg.norm([self._errors[mode] for mode in modes], axis=0))

    def tolerance(self, criterion: str, theorem: Theorem) -> float:
        modes = [mode for n in MODES[criterion][1:] for mode in theorem.groups[n]]
        return max(self.tol, float(max(self._errors[mode].max() for mode in modes)))

    def _search(self, modes: tuple[int, ...]) -> ColumnSearch:
        X, error = kernels.unit_columns(self.merged(modes))[0], self._error(modes)
        rows, F = math.prod(self.model.shape[mode] for mode in modes), X.shape[1]
        search = search_columns(X, max(self.tol, error.max()), self.budget)
        # Two tests are sharper than the largest error: that of all columns, and those of pairs.
        if len(X) >= F:
            _, values, vectors = np.linalg.svd(kernels.embed(X), full_matrices=False)
            shares = np.square(np.abs(vectors[-1])).reshape(F, 2).sum(axis=1)
            # Only the part of an error outside the other columns' span can hide a dependency.
            spread = math.sqrt(shares @ error**2 * (rows - F + 1) / rows)
            if values[-1] > max(self.tol, spread):
                search.rank = search.lower = search.upper = F
        apart = 1 - kernels.modulus(cross(X, X)) > np.maximum(
            np.add.outer(error**2, error**2) / 2, self.tol**2
        )
        if search.lower < 2 <= F and apart[np.triu_indices(F, 1)].all():
            search.lower, search.upper = 2, max(search.upper, 2)
        return search
