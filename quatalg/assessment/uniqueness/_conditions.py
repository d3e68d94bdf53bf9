"""The five sufficient conditions of the uniqueness theorem, decided from bounds on ranks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

STATEMENTS = {
    1: "rank(A) = F, rank(C) = F, no proportional columns in B",
    2: "k(B) = F, k(A) + k(C) ≥ F + 2",
    3: "k(A) = F, k(B) + k(C) ≥ F + 2",
    4: "k(C) = F, k(A) + k(B) ≥ F + 2",
    5: "N₁N₃ ≥ F, k(A) + k(B) + k(C) ≥ 2F + 2",
}
# Once the verdict is known, only steps this cheap are taken to complete the report.
_CHEAP_STEP = 300_000


class Bounds(Protocol):
    """The rank of a factor, and bounds on its Kruskal rank that steps can tighten."""

    rank: int
    lower: int
    upper: int

    @property
    def step_cost(self) -> float: ...

    def step(self) -> None: ...


@dataclass
class KnownRank:
    """The bounds of a generic matrix, whose rank and Kruskal rank are equal."""

    rank: int
    lower: int
    upper: int
    step_cost: float = math.inf

    def step(self) -> None:
        raise AssertionError("the bounds already meet")


def decide(factors: Sequence[Bounds], F: int, outer_size: int) -> dict[int, bool | None]:
    """Each condition as True, False, or None where the budget left it open."""
    A, B, C = factors
    # A Kruskal rank of F is a rank of F, so each condition needs the search for one sum only.
    parts: dict[int, tuple[bool, Sequence[Bounds], int]] = {
        1: (A.rank == F and C.rank == F, [B], min(2, F)),
        2: (B.rank == F, [A, C], F + 2),
        3: (A.rank == F, [B, C], F + 2),
        4: (C.rank == F, [A, B], F + 2),
        5: (outer_size >= F, [A, B, C], 2 * F + 2),
    }

    def outcomes(limit: float) -> dict[int, bool | None]:
        results: dict[int, bool | None] = {}
        for number, (premise, summed, target) in parts.items():
            results[number] = premise and _sum_reaches(summed, target, limit)
            limit = min(limit, _CHEAP_STEP) if results[number] else limit
        return results

    for factor in factors:
        while factor.step_cost < _CHEAP_STEP:
            factor.step()
    if not any(outcomes(0).values()):
        outcomes(math.inf)
    return outcomes(0)


def _sum_reaches(factors: Sequence[Bounds], target: int, limit: float) -> bool | None:
    while sum(factor.lower for factor in factors) < target:
        if sum(factor.upper for factor in factors) < target:
            return False
        cheapest = min(factors, key=lambda factor: factor.step_cost)
        if cheapest.step_cost >= limit:
            return None
        cheapest.step()
    return True
