"""The paper's theorem for a model of any order, whose real modes are merged to reach order 3."""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ...core import _kernels as kernels
from ...core._errors import QuatalgError
from ...core._kernels import Array
from ...linalg._qr import triangle
from ._conditions import Bounds, KnownRank, decide

Groups = tuple[tuple[int, ...], ...]

_MAX_GROUPINGS = 20
MAX_MERGED_ENTRIES = 2_000_000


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

    return apply_theorem(shape, rank, known)


def apply_theorem(
    shape: tuple[int, ...], rank: int, bounds_of: Callable[[tuple[int, ...]], Bounds]
) -> Theorem:
    """The first grouping that meets a condition; failing that, all real modes merged into B."""
    last = len(shape) - 1
    attempts: list[Theorem] = []
    for targets in itertools.islice(itertools.product((1, 0, 2), repeat=last - 1), _MAX_GROUPINGS):
        owners = (0, *targets, 2)
        groups = tuple(tuple(d for d in range(last + 1) if owners[d] == n) for n in range(3))
        rows = max(math.prod(min(shape[d], rank) for d in modes) for modes in groups)
        if groups[1] and (not attempts or rows * rank <= MAX_MERGED_ENTRIES):
            bounds = [bounds_of(modes) for modes in groups]
            outer = math.prod(shape[d] for d in groups[0] + groups[2])
            attempts.append(Theorem(shape, rank, groups, bounds, decide(bounds, rank, outer)))
            if attempts[-1].holding:
                return attempts[-1]
    return attempts[0]


def merge(matrices: Sequence[Array]) -> Array:
    """The Khatri–Rao product of matrices of which at most one is not real, as (N, F, 4)."""
    full = [X if X.ndim == 3 else kernels.from_real(X) for X in matrices]
    product, *reals = sorted(full, key=lambda X: not X[..., 1:].any())
    for B in reals:
        product = (product[:, None] * B[None, :, :, :1]).reshape(-1, *product.shape[1:])
        if product.dtype != object and len(product) > 4 * product.shape[1]:
            product = triangle(product)
    return product
