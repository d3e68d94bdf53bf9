"""The verdict on a model's own tensor: the sufficient conditions, and then a witness."""

import dataclasses
import functools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core import _kernels as kernels
from ...core._kernels import Array
from ...linalg._kruskal import search_columns
from ...linalg._modular import fraction_residues, modular_rank
from ...linalg._qr import triangle
from ...linalg._rational import rational_components, rational_rank
from ...linalg._subsets import ColumnSearch
from ...tensor._cp import CPModel, arrays_of, model_of
from ...tensor._entrywise import all_indices, jacobian
from ...tensor._minors import MODES, has_room
from ...tensor._terms import Terms, from_factors, to_factors
from ._family import walk_to_witness
from ._jacobian import jacobian_rank
from ._minors import CRITERIA, MAX_RANK, minors_hold_exactly, minors_margin
from ._report import RANK_LABELS, Uniqueness
from ._theorem import Theorem, apply_theorem, merge
from ._witness import find_witness

DETERMINED = "so the factors are determined up to scaling and permutation."


class Examination:
    """The ranks of one model's factors, each computed when it is first needed."""

    def __init__(
        self, model: CPModel, tol: float, budget: float, exact: Terms | None = None
    ) -> None:
        self.model, self.tol, self.budget, self.exact = model, tol, budget, exact
        self.terms = from_factors([X.astype(np.float64) for X in arrays_of(model)])
        # Merging is costly in long modes, and the ranks survive a change to shorter coordinates.
        higher = len(self.terms) > 3
        self._short = [triangle(kernels.unit_columns(X)[0]) if higher else X for X in self.terms]
        self.search = functools.cache(self._search)

    def merged(self, modes: tuple[int, ...]) -> Array:
        return merge([self._short[mode] for mode in modes])

    def _fractions(self, modes: tuple[int, ...]) -> Array | None:
        small = math.prod(self.model.shape[mode] for mode in modes) <= 10_000 or len(modes) == 1
        return merge([self.exact[mode] for mode in modes]) if self.exact and small else None

    def _search(self, modes: tuple[int, ...]) -> ColumnSearch:
        return search_columns(self.merged(modes), self.tol, self.budget, self._fractions(modes))

    def tolerance(self, criterion: str, theorem: Theorem) -> float:
        """What the margin of a condition on minors must exceed."""
        return self.tol

    def theorem(self) -> Theorem:
        return apply_theorem(self.model.shape, self.model.rank, self.search)

    def minors(self, theorem: Theorem, names: Sequence[str] = tuple(CRITERIA)) -> tuple[str, float]:
        """The first condition on minors that holds, and its margin; an empty name if none does."""
        F, terms = theorem.rank, list(map(self.merged, theorem.groups))
        fractions = [X for X in map(self._fractions, theorem.groups) if X is not None]
        for name in names:
            full = theorem.bounds[MODES[name][0]].rank == F
            if full and MAX_RANK[name] >= F and has_room(name, tuple(map(len, terms)), F):
                margin = minors_margin(name, terms, self.tolerance(name, theorem))
                if margin or (len(fractions) == 3 and minors_hold_exactly(name, fractions)):
                    return name, margin or 0.0
        return "", 0.0

    def report(self) -> Uniqueness:
        theorem, F = self.theorem(), self.model.rank
        A, B, C = map(self.search, theorem.groups)
        margins = [A.rank_margin, C.rank_margin, A.margin, B.margin, C.margin]
        ends = (kernels.unit_columns(X)[0] for X in (self.terms[0], self.terms[-1]))
        halves = (kernels.pairs(X).reshape(len(X), -1) for X in ends)
        report = theorem_report(
            theorem,
            margins=dict(zip(RANK_LABELS, margins, strict=True)),
            exact=A.exact and B.exact and C.exact,
            real_factor_unique=self.search(tuple(range(1, len(self.terms) - 1))).rank == F
            and all(np.linalg.matrix_rank(X, self.tol) == 2 * F for X in halves),
        )
        if theorem.holding:
            return report
        name, margin = self.minors(theorem)
        if name:
            return as_unique(
                report, name, CRITERIA[name], margins=report.margins | {"minors": margin}
            )
        return self.searched(report)

    def searched(self, report: Uniqueness) -> Uniqueness:
        """With a witness if one is found, and the rank of the Jacobian."""
        dtype = self.model.factors[0].dtype
        eps = float(np.finfo(dtype).eps)
        found = find_witness(self.terms, 32 * eps, self._proportional)
        if found is None:
            rank = jacobian_rank(self.terms)
            too_many = report.n_parameters > 4 * math.prod(self.model.shape)
            local = rank == report.n_parameters if rank is not None or too_many else None
            if local is False and self._has_exactly_full_jacobian(report):
                rank, local = report.n_parameters, True
            report = dataclasses.replace(report, jacobian_rank=rank, locally_unique=local)
            other = (
                walk_to_witness(self.terms, float(np.finfo(float).eps)) if local is False else None
            )
            if other is None:
                return report
            found = other, "the Jacobian is deficient"
        return dataclasses.replace(
            report,
            verdict="not unique",
            criterion="witness",
            reason=f"{found[1]}, and the witness is another decomposition of the same tensor.",
            witness=model_of([X.astype(dtype) for X in to_factors(found[0])]),
            locally_unique=False,
        )

    def _proportional(self, mode: int, f: int, g: int) -> bool:
        return self.exact is None or rational_rank(self.exact[mode][:, [f, g]]) < 2

    def _has_exactly_full_jacobian(self, report: Uniqueness) -> bool:
        shape = self.model.shape
        if not self.exact or len(shape) > 3 or math.prod(shape) * report.n_parameters > 10**6:
            return False
        A, B, D = map(fraction_residues, self.exact)
        if A is None or B is None or D is None:
            return False
        J = jacobian([A, B[..., 0], D], all_indices(shape)).toarray()
        return modular_rank(J) == report.n_parameters


def theorem_report(theorem: Theorem, **evidence: Any) -> Uniqueness:
    """What the paper's conditions alone give: "unique" or "undecided"."""
    shape, F, (A, B, C) = theorem.shape, theorem.rank, theorem.bounds
    unsettled = tuple(number for number, outcome in theorem.outcomes.items() if outcome is None)
    report = Uniqueness(
        verdict="undecided",
        reason=_why_undecided(unsettled),
        rank=F,
        conditions={number: bool(outcome) for number, outcome in theorem.outcomes.items()},
        open_conditions=unsettled,
        ranks=dict(zip(RANK_LABELS, [A.rank, C.rank, A.lower, B.lower, C.lower], strict=True)),
        upper_bounds=dict(
            zip(RANK_LABELS, [A.rank, C.rank, A.upper, B.upper, C.upper], strict=True)
        ),
        witness=None,
        locally_unique=None,
        jacobian_rank=None,
        n_parameters=F * (3 * (shape[0] + shape[-1]) + sum(shape) - len(shape) - 2),
        groups=theorem.groups,
        **evidence,
    )
    if not theorem.holding:
        return report
    numbers = ", ".join(map(str, theorem.holding))
    plural = len(theorem.holding) > 1
    return as_unique(
        report, "paper", f"conditions {numbers} hold" if plural else f"condition {numbers} holds"
    )


def as_unique(report: Uniqueness, criterion: str, why: str, **more: Any) -> Uniqueness:
    reason = f"{why}, {DETERMINED}"
    return dataclasses.replace(
        report, verdict="unique", criterion=criterion, reason=reason, locally_unique=True, **more
    )


def _why_undecided(unsettled: tuple[int, ...]) -> str:
    if unsettled:
        return (
            f"the Kruskal ranks for condition {', '.join(map(str, unsettled))} take more work than "
            "the budget allows; a larger budget= may decide it."
        )
    return "no condition holds and no witness was found; the conditions are only sufficient."


def exact_terms(factors: Sequence[Any]) -> Terms | None:
    """The terms as fractions, each (N, F, 4), if every factor is exact."""
    exact = [X for X in map(rational_components, factors) if X is not None]
    return from_factors(exact) if len(exact) == len(factors) else None
