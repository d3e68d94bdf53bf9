"""A least-squares problem as the solvers see it, and what one run of a solver returns."""

import dataclasses
import functools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ....core._kernels import Array
from ....streaming._passes import PackedPasses, Passes, Slices
from ....streaming._rows import EntrySource
from ....streaming._tiles import sum_of_squares
from ....tensor._entrywise import cp_values
from ....tensor._terms import Terms, merged


@dataclass(frozen=True)
class Problem:
    """Minimise ‖T − T̂‖² + ridge·Σ‖factor‖² for each tensor of a batch.

    `energy` holds each ‖T‖², and `eps` is the precision of the passes. `nonnegative` lists the
    modes that are so, and `fixed` holds the terms of those that never change.
    """

    passes: Passes
    shape: tuple[int, ...]
    energy: Array
    eps: float
    ridge: float = 0.0
    nonnegative: tuple[int, ...] = ()
    fixed: Mapping[int, Array] = dataclasses.field(default_factory=dict)

    @classmethod
    def packed(cls, data: Array, shape: Sequence[int], observed: Array | None = None) -> "Problem":
        """The problem of tensors laid out as (b, real modes..., N₁, N₃, 4)."""
        depth = math.prod(shape[1:-1])
        flat = data.reshape(len(data), depth, -1)
        mask = None if observed is None else observed.reshape(len(data), depth, -1)
        energy = sum_of_squares(flat).sum(axis=-1)
        passes = PackedPasses(flat, shape[0], mask)
        return cls(passes, tuple(shape), energy, float(np.finfo(data.dtype).eps))

    def __len__(self) -> int:
        return len(self.energy)

    @property
    def observed(self) -> Array | None:
        return self.passes.observed if isinstance(self.passes, PackedPasses) else None

    @property
    def n_observed(self) -> int:
        """The most entries that one of the tensors has."""
        observed = self.observed
        return math.prod(self.shape) if observed is None else int(observed.sum(axis=(1, 2)).max())

    def take(self, members: Array) -> "Problem":
        """Some of the tensors; `members` is ascending."""
        passes = self.passes.take(members)
        return dataclasses.replace(self, passes=passes, energy=self.energy[members])

    def residual(self, terms: Terms) -> Array:
        return self.passes.residual(merged(terms[1:-1]), Slices.of(terms[0], terms[-1]))

    def penalty(self, terms: Sequence[Array]) -> Array | float:
        if not self.ridge:
            return 0.0
        return np.asarray(self.ridge * sum(sum_of_squares(X.reshape(len(X), -1)) for X in terms))

    def cost(self, terms: Terms) -> Array:
        return np.asarray(self.residual(terms) + self.penalty(terms))


@dataclass(frozen=True, kw_only=True)
class EntryProblem(Problem):
    """The problem of one sparse tensor. It has no passes over the whole."""

    source: EntrySource

    @classmethod
    def of(cls, source: EntrySource) -> "EntryProblem":
        passes: Any = None
        eps = float(np.finfo(np.float64).eps)
        return cls(passes, source.shape, np.array([source.energy]), eps, source=source)

    @property
    def n_observed(self) -> int:
        return len(self.source.indices)

    def take(self, members: Array) -> "Problem":
        return self

    def residual(self, terms: Terms) -> Array:
        return np.array([self.source.residual(functools.partial(cp_values, pick(terms, 0)))])


@dataclass(frozen=True)
class Run:
    """One descent on one tensor: its terms (without a batch axis) and the cost at each step."""

    terms: Terms
    costs: list[float]
    stop_reason: str

    @property
    def cost(self) -> float:
        return self.costs[-1]

    def then(self, later: "Run") -> "Run":
        return Run(later.terms, self.costs + later.costs, later.stop_reason)


def packed_axes(order: int) -> list[int]:
    return [*range(1, order - 1), 0, order - 1]


def as_batch(*members: Terms) -> Terms:
    return [np.stack(factors) for factors in zip(*members, strict=True)]


def pick(terms: Terms, members: Array | int) -> Terms:
    return [X[members] for X in terms]


def per_member(values: Array, like: Array) -> Array:
    """One value for each tensor, shaped to broadcast against a batched array."""
    return values.reshape(-1, *[1] * (like.ndim - 1))


def column_lengths(X: Array) -> Array:
    """The lengths of a batched factor's columns, shaped to broadcast against it."""
    return np.asarray(np.sqrt(np.square(X).sum(axis=(1, *range(3, X.ndim)), keepdims=True)))


def balanced(terms: Terms) -> Terms:
    """The same batched models, with columns of equal length in all factors of a term."""
    lengths = [column_lengths(X) for X in terms]
    common = np.prod([L.reshape(len(L), -1) ** (1 / len(terms)) for L in lengths], axis=0)
    return [
        X
        * np.divide(
            common.reshape(L.shape), L, out=np.ones_like(L), where=common.reshape(L.shape) > 0
        )
        for X, L in zip(terms, lengths, strict=True)
    ]
