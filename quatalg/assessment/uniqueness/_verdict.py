"""Uniqueness of the Q-CPD, with evidence."""

import dataclasses
import functools
import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core import _kernels as kernels
from ...core._checks import Seed, generator, integer, integers, non_negative
from ...core._errors import QuatalgError
from ...core._kernels import Array
from ...linalg._kruskal import search_columns
from ...linalg._qr import triangle
from ...linalg._rational import rational_components, rational_rank
from ...linalg._subsets import ColumnSearch
from ...tensor._cp import CPModel, arrays_of, as_model, model_of
from ...tensor._terms import Terms, from_factors, to_factors
from ._conditions import Bounds, KnownRank, decide
from ._jacobian import jacobian_rank
from ._report import RANK_LABELS, Uniqueness, Verdict
from ._witness import Confirm, find_witness

Groups = tuple[tuple[int, ...], ...]

BUDGET = 20_000_000
_MAX_GROUPINGS = 20
_MAX_MERGED_ENTRIES = 2_000_000


def uniqueness(*factors: Any, tol: float | None = None, budget: float = BUDGET) -> Uniqueness:
    """Test whether the Q-CPD with these factors (or this `CPModel`, or this fit) is unique.

    The verdict is `"unique"` when one of the five sufficient conditions of Flamant, Luciani,
    Miron and Zniyed holds, and `"not unique"` only with a witness. Above order 3, real modes are
    merged to reach order 3. Integers, fractions and strings are decided exactly.

    Parameters
    ----------
    tol
        Unit columns count as independent only if their smallest singular value exceeds this.
        The default is √eps; for a fit, whose factors are less accurate, it is the square root of
        its relative error, up to 0.001.
    budget
        The work allowed for each Kruskal rank, as in `kruskal_rank`.

    Examples
    --------
    >>> Z, I = [[1, "i"], ["j", "k"]], [[1, 0], [0, 1]]
    >>> uniqueness(Z, I, I).verdict, uniqueness(I, I, Z).verdict
    ('unique', 'not unique')
    """
    model = as_model(factors[0], "a single argument") if len(factors) == 1 else CPModel(factors)
    eps = float(np.finfo(model.factors[0].dtype).eps)
    floor = 16 * max(*model.shape, model.rank) * eps
    error = getattr(factors[0], "relative_error", None)
    if tol is None:
        threshold = math.sqrt(max(eps, min(error or 0, 1e-6)))
    else:
        threshold = max(non_negative(tol, "tol"), min(floor, 1e-3))
    budget = non_negative(budget, "budget")
    terms = from_factors([X.astype(np.float64) for X in arrays_of(model)])
    exact = _exact_terms(model.factors if len(factors) == 1 else factors)
    # Merging is costly in long modes, and the ranks survive a change to shorter coordinates.
    short = [triangle(kernels.unit_columns(X)[0]) for X in terms] if len(terms) > 3 else terms

    @functools.cache
    def search(modes: tuple[int, ...]) -> ColumnSearch:
        small = math.prod(model.shape[mode] for mode in modes) <= 10_000 or len(modes) == 1
        fractions = _merge([exact[mode] for mode in modes]) if exact and small else None
        return search_columns(_merge([short[mode] for mode in modes]), threshold, budget, fractions)

    def confirm(mode: int, f: int, g: int) -> bool:
        return exact is None or rational_rank(exact[mode][:, [f, g]]) < 2

    theorem = _apply_theorem(model.shape, model.rank, search)
    # A solver leaves the columns of a superfluous term arbitrary, and so independent.
    faint = np.flatnonzero(model.weights <= threshold * model.weights.max())
    doubt = int(faint[0]) if error is not None and theorem.holding and len(faint) else None
    A, B, C = (search(modes) for modes in theorem.groups)
    margins = [A.rank_margin, C.rank_margin, A.margin, B.margin, C.margin]
    halves = (
        kernels.pairs(kernels.unit_columns(X)[0]).reshape(len(X), -1) for X in (terms[0], terms[-1])
    )
    report = _report(
        model,
        theorem,
        confirm,
        margins=dict(zip(RANK_LABELS, margins, strict=True)),
        exact=A.exact and B.exact and C.exact,
        real_factor_unique=model.rank == search(tuple(range(1, len(terms) - 1))).rank
        and all(np.linalg.matrix_rank(X, threshold) == 2 * model.rank for X in halves),
    )
    if doubt is None:
        return report
    reason = (
        f"term {doubt} is too faint to tell from zero at the accuracy of this fit, and a zero term "
        "is never unique; try a lower rank."
    )
    return dataclasses.replace(report, verdict="undecided", reason=reason, locally_unique=False)


def generic_uniqueness(shape: Sequence[int], rank: int, *, rng: Seed = 0) -> Uniqueness:
    """The verdict for almost all factors of this shape and rank.

    The conditions follow from the sizes alone, since a generic N×F matrix has Kruskal rank
    min(N, F). The witness and the Jacobian come from one random model, drawn with `rng`.

    Examples
    --------
    >>> generic_uniqueness((10, 10, 10), 14).verdict, generic_uniqueness((3, 3, 3), 5).verdict
    ('unique', 'undecided')
    """
    shape, rank, random = integers(shape, "shape"), integer(rank, "rank"), generator(rng)
    theorem = generic_theorem(shape, rank)
    if theorem.holding:
        sample = None
    elif rank * sum(shape) > _MAX_MERGED_ENTRIES or rank > 2000:
        raise QuatalgError(
            f"no condition holds at rank {rank}, and a random model of shape {shape} is too large "
            f"to examine (the limits are rank 2000 and {_MAX_MERGED_ENTRIES:,} entries)"
        )
    else:
        tails = [(4,), *[()] * (len(shape) - 2), (4,)]
        sample = model_of(
            [random.standard_normal((n, rank, *t)) for n, t in zip(shape, tails, strict=True)]
        )
    return _report(
        sample,
        theorem,
        lambda *_: True,
        margins={},
        exact=False,
        real_factor_unique=math.prod(shape[1:-1]) >= rank and min(shape[0], shape[-1]) >= 2 * rank,
    )


@dataclass(frozen=True)
class Theorem:
    """The theorem applied to one way of merging the modes into three."""

    shape: tuple[int, ...]
    rank: int
    groups: Groups
    bounds: Sequence[Bounds]
    outcomes: dict[int, bool | None]

    @property
    def holding(self) -> list[int]:
        return [number for number, outcome in self.outcomes.items() if outcome]


def generic_theorem(shape: tuple[int, ...], rank: int) -> Theorem:
    if len(shape) < 3:
        raise QuatalgError(f"shape must have at least 3 modes, got {shape}")

    def known(modes: tuple[int, ...]) -> Bounds:
        generic = min(rank, math.prod(shape[mode] for mode in modes))
        return KnownRank(generic, generic, generic)

    return _apply_theorem(shape, rank, known)


def _apply_theorem(
    shape: tuple[int, ...], rank: int, bounds_of: Callable[[tuple[int, ...]], Bounds]
) -> Theorem:
    """The first grouping that meets a condition; failing that, all real modes merged into B."""
    last = len(shape) - 1
    attempts: list[Theorem] = []
    for targets in itertools.islice(itertools.product((1, 0, 2), repeat=last - 1), _MAX_GROUPINGS):
        owners = (0, *targets, 2)
        groups = tuple(tuple(d for d in range(last + 1) if owners[d] == n) for n in range(3))
        rows = max(math.prod(min(shape[d], rank) for d in modes) for modes in groups)
        if groups[1] and (not attempts or rows * rank <= _MAX_MERGED_ENTRIES):
            bounds = [bounds_of(modes) for modes in groups]
            outer = math.prod(shape[d] for d in groups[0] + groups[2])
            attempts.append(Theorem(shape, rank, groups, bounds, decide(bounds, rank, outer)))
            if attempts[-1].holding:
                return attempts[-1]
    return attempts[0]


def _report(
    model: CPModel | None, theorem: Theorem, confirm: Confirm, **evidence: Any
) -> Uniqueness:
    shape, F = theorem.shape, theorem.rank
    n_parameters = F * (3 * (shape[0] + shape[-1]) + sum(shape) - len(shape) - 2)
    unsettled = tuple(number for number, outcome in theorem.outcomes.items() if outcome is None)
    verdict: Verdict = "unique"
    witness, jacobian = None, None
    local: bool | None = True
    if theorem.holding or model is None:
        numbers = ", ".join(map(str, theorem.holding))
        plural = len(theorem.holding) > 1
        reason = f"conditions {numbers} hold" if plural else f"condition {numbers} holds"
        reason += ", so the factors are determined up to scaling and permutation."
    else:
        dtype = model.factors[0].dtype
        terms = from_factors([X.astype(np.float64) for X in arrays_of(model)])
        found = find_witness(terms, 32 * float(np.finfo(dtype).eps), confirm)
        if found:
            verdict, local = "not unique", False
            witness = model_of([X.astype(dtype) for X in to_factors(found[0])])
            reason = f"{found[1]}, and the witness is another decomposition of the same tensor."
        else:
            verdict, reason = "undecided", _why_undecided(unsettled)
            jacobian = jacobian_rank(terms)
            too_many = n_parameters > 4 * math.prod(shape)
            local = jacobian == n_parameters if jacobian is not None or too_many else None
    A, B, C = theorem.bounds
    return Uniqueness(
        verdict=verdict,
        reason=reason,
        rank=F,
        conditions={number: bool(outcome) for number, outcome in theorem.outcomes.items()},
        open_conditions=unsettled,
        ranks=dict(zip(RANK_LABELS, [A.rank, C.rank, A.lower, B.lower, C.lower], strict=True)),
        upper_bounds=dict(
            zip(RANK_LABELS, [A.rank, C.rank, A.upper, B.upper, C.upper], strict=True)
        ),
        witness=witness,
        locally_unique=local,
        jacobian_rank=jacobian,
        n_parameters=n_parameters,
        groups=theorem.groups,
        **evidence,
    )


def _why_undecided(unsettled: tuple[int, ...]) -> str:
    if unsettled:
        return (
            f"the Kruskal ranks for condition {', '.join(map(str, unsettled))} take more work than "
            "the budget allows; a larger budget= may decide it."
        )
    return "no condition holds and no witness was found; the conditions are only sufficient."


def _exact_terms(factors: Sequence[Any]) -> Terms | None:
    """The terms as fractions, each (N, F, 4), if every factor is exact."""
    exact = [X for X in map(rational_components, factors) if X is not None]
    return from_factors(exact) if len(exact) == len(factors) else None


def _merge(matrices: Sequence[Array]) -> Array:
    """The Khatri–Rao product of matrices of which at most one is not real, as (N, F, 4)."""
    full = [X if X.ndim == 3 else kernels.from_real(X) for X in matrices]
    product, *reals = sorted(full, key=lambda X: not X[..., 1:].any())
    for B in reals:
        product = (product[:, None] * B[None, :, :, :1]).reshape(-1, *product.shape[1:])
        if product.dtype != object and len(product) > 4 * product.shape[1]:
            product = triangle(product)
    return product
