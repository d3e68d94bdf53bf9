"""Step 3 of a CP fit: choosing where each descent starts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core import _kernels as kernels
from ...core._errors import QuatalgError
from ...streaming._passes import PackedPasses
from ...tensor._cp import arrays_of, as_model
from ...tensor._terms import Terms, from_factors, grams, term_products
from ._arguments import STARTS, Plan, has_algebraic_start
from ._compression import Compression, compress, is_small
from ._minor_starts import minor_criterion, minor_start
from ._spectral_starts import algebraic_start, random_start, svd_start
from .solvers._least_squares import EntryProblem, Problem, as_batch, balanced, per_member


@dataclass(frozen=True)
class Starts:
    """The starts of a fit: the `given` terms, or those of a `kind`.

    For a large tensor they are computed on the core of its `compression`.
    """

    kind: str
    given: Terms | None = None
    compression: Compression | None = None

    def draw(self, problem: Problem, attempt: int, plan: Plan) -> Terms:
        if self.given is not None:
            return conditioned(problem, self.given, keep_size=True)
        source = self.compression.core if self.compression else problem
        kind, algebraic = self.kind, has_algebraic_start(source.shape, plan.rank)
        minors = not algebraic and bool(minor_criterion(source.shape, plan.rank))
        if kind == "auto":
            usable = (algebraic or minors) and problem.n_observed == math.prod(problem.shape)
            leading = ["algebraic", "svd", "algebraic"] if usable else ["svd"]
            kind = leading[attempt] if attempt < len(leading) else "random"
        if kind == "algebraic" and algebraic:
            terms = algebraic_start(source, plan.rank, plan.rng if attempt else None)
        elif kind == "algebraic" and minors:
            terms = minor_start(source, plan.rank, plan.rng)
        elif kind == "svd" and (attempt == 0 or self.kind == "auto"):
            terms = svd_start(source, plan.rank, plan.rng)
        else:
            terms = random_start(problem.shape, len(problem), plan.rank, plan.rng)
            return conditioned(problem, terms)
        lifted = self.compression.lift(terms) if self.compression else terms
        return conditioned(problem, lifted, keep_size=True)


def choose_starts(problem: Problem, plan: Plan, models: Sequence[Any], scale: float) -> Starts:
    """`models` holds each tensor's `init`, and `scale` is what the tensors were multiplied by."""
    if plan.init == "given":
        return Starts("given", _given_starts(models, plan.shape, plan.rank, scale))
    if plan.fixed:
        # A start from the data would have its terms in another order than the fixed columns.
        return Starts("random")
    if isinstance(problem, EntryProblem):
        return Starts(plan.init)
    needs_data = problem.energy.any() and (plan.init != "random" or plan.method == "auto")
    if not needs_data or (is_small(problem.shape) and isinstance(problem.passes, PackedPasses)):
        return Starts(plan.init)
    plan.stopping.monitor.stage = "compressing"
    compression = compress(problem, plan.rank, plan.rng)
    return Starts(plan.init, None, compression) if compression.core.energy[0] else Starts("random")


def conditioned(problem: Problem, terms: Terms, keep_size: bool = False) -> Terms:
    """Balanced terms as large as the tensor, and non-negative if they must be.

    With `keep_size`, a model within a factor of 1000 of the tensor keeps its size.
    """
    terms = balanced(terms)
    fraction = (
        problem.n_observed / math.prod(problem.shape) if isinstance(problem, EntryProblem) else 1
    )
    for mode in problem.nonnegative:
        signs = np.where((terms[mode] ** 3).sum(axis=1, keepdims=True) < 0, -1.0, 1.0)
        terms[mode], terms[0] = np.abs(terms[mode]), terms[0] * signs[..., None]
    ratio = term_products(grams(terms)).sum(axis=(1, 2)) * fraction / problem.energy
    kept = (ratio <= 0) | (keep_size & (ratio > 1e-6) & (ratio < 1e6))
    scale = np.where(kept, 1, ratio) ** (-0.5 / len(terms))
    return [problem.fixed.get(mode, X * per_member(scale, X)) for mode, X in enumerate(terms)]


def _given_starts(models: Sequence[Any], shape: tuple[int, ...], rank: int, scale: float) -> Terms:
    starts = []
    for given in models:
        model = as_model(given, f"init, if not one of {STARTS},")
        if (model.shape, model.rank) != (shape, rank):
            raise QuatalgError(f"init must have shape {shape} and rank {rank}, got {model}")
        terms = from_factors([X.astype(np.float64) for X in arrays_of(model)])
        units, lengths = zip(*map(kernels.unit_columns, terms), strict=True)
        roots = np.prod([L ** (1 / len(shape)) for L in (*lengths, np.full(rank, scale))], axis=0)
        # A start far from the tensor's size would overflow before it could be rescaled.
        roots = roots / roots.max() if roots.any() and not 1e-9 < roots.max() < 1e9 else roots
        roots[roots == 0] = 1
        starts.append([X * roots.reshape(-1, *[1] * (X.ndim - 2)) for X in units])
    return as_batch(*starts)
