"""The result of a uniqueness test, and its explanation."""

import html
from dataclasses import dataclass
from typing import Any, Literal

from ...core._records import Record
from ...tensor._cp import CPModel
from ._conditions import STATEMENTS

Verdict = Literal["unique", "not unique", "undecided"]

RANK_LABELS = {
    "right_rank_A": "rank(A), right",
    "left_rank_C": "rank(C), left",
    "right_kruskal_rank_A": "k(A), right",
    "kruskal_rank_B": "k(B)",
    "left_kruskal_rank_C": "k(C), left",
}


@dataclass(frozen=True, eq=False, repr=False)
class Uniqueness(Record):
    """Whether a Q-CPD is unique up to scaling and permutation. Print it for the explanation.

    Attributes
    ----------
    verdict
        `"unique"` if a condition holds, `"not unique"` if there is a witness, else `"undecided"`.
    reason
        Why, in a sentence.
    rank
        The number of terms, F.
    conditions
        For each of the theorem's conditions 1 to 5, whether it was shown to hold.
    open_conditions
        The conditions that were neither shown to hold nor shown to fail.
    ranks, upper_bounds
        The ranks behind the conditions. The two differ where a Kruskal rank was only bounded.
    margins
        For each rank, a lower bound on the smallest singular value that it counts as non-zero,
        with unit columns. A smaller change of the columns cannot lower the rank.
    exact
        Whether the input was exact and no rank depended on a tolerance.
    witness
        A second, inequivalent model of the same tensor, or None.
    locally_unique
        Whether the Jacobian has the full rank that proves local uniqueness; True also when the
        verdict is `"unique"`, and None when the model is too large to test.
    jacobian_rank, n_parameters
        That rank, if it was computed, and the value it must reach.
    real_factor_unique
        Whether B, [A₁ A₂] and [C₂ C̄₁] have full column rank, in which case one Cayley–Dickson
        part of the tensor alone determines B.
    groups
        The modes that were merged into A, B and C: ((0,), (1,), (2,)) at order 3.
    """

    verdict: Verdict
    reason: str
    rank: int
    conditions: dict[int, bool]
    open_conditions: tuple[int, ...]
    ranks: dict[str, int]
    upper_bounds: dict[str, int]
    margins: dict[str, float]
    exact: bool
    witness: CPModel | None
    locally_unique: bool | None
    jacobian_rank: int | None
    n_parameters: int
    real_factor_unique: bool
    groups: tuple[tuple[int, ...], ...]

    def __str__(self) -> str:
        lines = [f"{self.verdict}: {self.reason}"]
        if sum(map(len, self.groups)) > 3:
            lines.append("Modes merged into A: {}, B: {}, C: {}.".format(*map(list, self.groups)))
        lines.append(f"Ranks, with F = {self.rank}{' (exact)' * self.exact}:")
        for key, label in RANK_LABELS.items():
            low, high = self.ranks[key], self.upper_bounds[key]
            value = str(low) if low == high else f"{low} to {high}"
            margin = f"margin {self.margins[key]:.2g}" if low and key in self.margins else ""
            lines.append(f"  {label:<15} {value:<9}{margin}".rstrip())
        lines.append("Sufficient conditions:")
        for number, holds in self.conditions.items():
            state = "holds" if holds else "open" if number in self.open_conditions else "fails"
            lines.append(f"  {number} {state:<6} {STATEMENTS[number]}")
        if self.jacobian_rank is not None:
            outcome = "locally unique" if self.locally_unique else "local uniqueness is not shown"
            lines.append(f"Jacobian rank {self.jacobian_rank} of {self.n_parameters}: {outcome}.")
        elif self.locally_unique is None:
            lines.append("The model is too large for the Jacobian test of local uniqueness.")
        if self.real_factor_unique:
            lines.append("One Cayley–Dickson part of the tensor already determines B.")
        return "\n".join(lines)

    def _summary(self) -> list[tuple[str, Any]]:
        holding = [number for number, holds in self.conditions.items() if holds]
        return [
            ("verdict", self.verdict),
            ("holding", holding),
            ("locally_unique", self.locally_unique),
        ]

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(str(self))}</pre>"
