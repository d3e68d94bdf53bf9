"""Sums, over indices of symbolic range, of products of entries.

An index is an int: 0 and up is a fixed position, and a negative one is a variable.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from ..language._units import PRODUCT, Exact
from ._limits import Budget, TooLarge

DELTA, SIZE = "#delta", "#size"
# Canonical summation indices count down from here, clear of every variable in use.
BOUND = -(10**9)
_MAX_TIES = 200


class Factor(NamedTuple):
    """An entry of an operand, a Kronecker delta, or a size.

    `kind` is "R" or "Perm" (real), "1" or "2" (a Cayley–Dickson part), or "H" (a whole
    quaternion, whose place among the other "H" factors matters).
    """

    name: str
    kind: str
    conjugated: bool
    indices: tuple[int, ...]


class Term(NamedTuple):
    """The product of `factors` and then of a unit, summed over the `bound` variables."""

    factors: tuple[Factor, ...]
    bound: frozenset[int]
    unit: int


Sum: TypeAlias = dict[Term, int | Fraction]


class Algebra(Budget):
    """Arithmetic on sums whose factors all commute: the real and Cayley–Dickson components.

    The only rules are the table of the units and jz = z̄j for complex z.
    """

    def __init__(self, budget: int) -> None:
        super().__init__(budget)
        self.ranges: dict[int, str] = {}

    def variable(self, size: str) -> int:
        index = -1 - len(self.ranges)
        self.ranges[index] = size
        return index

    def constant(self, value: Exact) -> Sum:
        return {Term((), frozenset(), unit): part for unit, part in enumerate(value.parts) if part}

    def entry(self, name: str, field: str, indices: tuple[int, ...]) -> Sum:
        kinds = {"H": (("1", 0), ("2", 2)), "C": (("1", 0),)}.get(field, ((field, 0),))
        return {Term((Factor(name, kind, False, indices),), frozenset(), u): 1 for kind, u in kinds}

    def delta(self, a: int, b: int) -> Sum:
        if a >= 0 or a == b:
            return {Term((), frozenset(), 0): 1} if a == b else {}
        return {Term((Factor(DELTA, "R", False, (a, b)),), frozenset(), 0): 1}

    def collect(self, terms: Iterable[tuple[Term, int | Fraction]]) -> Sum:
        total: Sum = {}
        for term, weight in terms:
            self.spend(1 + len(term.factors) // 4)
            total[term] = total.get(term, 0) + weight
        return {term: weight for term, weight in total.items() if weight}

    def add(self, sums: Iterable[Sum]) -> Sum:
        return self.collect(item for one in sums for item in one.items())

    def scale(self, p: Sum, number: int | Fraction) -> Sum:
        return self.collect((term, number * weight) for term, weight in p.items())

    def arrange(self, factors: Iterable[Factor]) -> tuple[Factor, ...]:
        return tuple(sorted(factors))

    def multiply(self, p: Sum, q: Sum) -> Sum:
        """Their bound variables must differ, as they do when each came from its own expansion."""
        if len(p) * len(q) > self.budget:
            raise TooLarge
        right = [(term, _conjugated(term.factors), weight) for term, weight in q.items()]

        def products() -> Iterable[tuple[Term, int | Fraction]]:
            for (s, a), (t, turned, b) in itertools.product(p.items(), right):
                sign, unit = PRODUCT[s.unit][t.unit]
                factors = self.arrange(s.factors + (turned if s.unit >= 2 else t.factors))
                yield Term(factors, s.bound | t.bound, unit), sign * a * b

        return self.collect(products())

    def conj(self, p: Sum) -> Sum:
        """conj(zu) = ū·z̄, which is ±z̄u for u in {1, i} and −zu for u in {j, k}."""
        return self.collect(
            (
                t if t.unit >= 2 else t._replace(factors=self.arrange(_conjugated(t.factors))),
                -weight if t.unit else weight,
            )
            for t, weight in p.items()
        )

    def part(self, p: Sum, part: int) -> Sum:
        """q₁ or q₂ of q = q₁ + q₂j; since k = ij, the units j and k become 1 and i."""
        return {t._replace(unit=t.unit % 2): w for t, w in p.items() if t.unit // 2 == part}

    def summed(self, p: Sum, variables: Iterable[int]) -> Sum:
        """The sum over the variables, with every index that a rule can remove removed."""
        added = frozenset(variables)
        if not added:
            return p
        return self.collect(
            (self._reduce(t._replace(bound=t.bound | added)), w) for t, w in p.items()
        )

    def _reduce(self, term: Term) -> Term:
        factors, bound = list(term.factors), set(term.bound)
        while (step := self._remove_one(factors, bound)) is not None:
            index, factors = step
            bound.remove(index)
        return Term(self.arrange(factors), frozenset(bound), term.unit)

    def _remove_one(
        self, factors: list[Factor], bound: set[int]
    ) -> tuple[int, list[Factor]] | None:
        self.spend(len(factors) // 4)
        users: dict[int, list[Factor]] = {index: [] for index in bound}
        for factor in factors:
            for index in bound.intersection(factor.indices):
                users[index].append(factor)
        for index, using in users.items():
            if not using:
                return index, [*factors, Factor(SIZE + self.ranges[index], "R", False, ())]
            for factor in using:
                if factor.name == DELTA:
                    other = factor.indices[factor.indices[0] == index]
                    return index, _renamed(factors, {index: other})
            # Each row and each column of a permutation matrix holds a single 1.
            places = {(f.name, f.kind, tuple(n == index for n in f.indices)) for f in using}
            if (
                len(places) == 1
                and using[0].kind == "Perm"
                and sum(places.pop()[2]) == 1 == len(using[0].indices) - 1
            ):
                first, *rest = (f.indices[f.indices[0] == index] for f in using)
                deltas = [Factor(DELTA, "R", False, (first, n)) for n in rest if n != first]
                return index, [f for f in factors if f not in using] + deltas
        return None

    def normal_form(self, p: Sum) -> Sum:
        """The same sum, with summation indices named so that equal terms look the same."""
        return self.collect((self._canonical(term), weight) for term, weight in p.items())

    def _canonical(self, term: Term) -> Term:
        factors = _merge_equal_indices(term.factors)
        # Tag whole quaternions with their place, so that renaming cannot reorder them.
        places = itertools.count()
        tagged = [(next(places) if f.kind == "H" else -1, f) for f in factors]
        pieces = sorted(
            self._name_indices(piece, term.bound) for piece in _connected(tagged, term.bound)
        )
        named, used = [], 0
        for piece in pieces:
            count = len({n for _, f in piece for n in f.indices if n <= BOUND})
            shift = {BOUND - n: BOUND - n - used for n in range(count)}
            named += [(place, _renamed([f], shift)[0]) for place, f in piece]
            used += count
        ordered = tuple(f for _, f in sorted(named))
        return Term(ordered, frozenset(range(BOUND, BOUND - used, -1)), term.unit)

    def _name_indices(
        self, piece: list[tuple[int, Factor]], bound: frozenset[int]
    ) -> list[tuple[int, Factor]]:
        """Number a connected product's indices in the order that spells it lexically first.

        Any numbering is sound. Dropping ties past a limit can only hide a proof.
        """
        states: list[tuple[dict[int, int], list[tuple[int, Factor]]]] = [({}, piece)]
        spelled = []
        for _ in piece:
            options = defaultdict(list)
            for names, rest in states:
                self.spend(1 + len(rest) // 2)
                for place, factor in dict.fromkeys(rest):
                    if names and not any(n in names for n in factor.indices):
                        continue
                    extended = dict(names)
                    for n in factor.indices:
                        if n in bound:
                            extended.setdefault(n, BOUND - len(extended))
                    indices = tuple([extended.get(n, n) for n in factor.indices])
                    options[place, *factor[:3], indices].append((extended, rest, (place, factor)))
            best = min(options)
            spelled.append((best[0], Factor(*best[1:])))
            states = []
            for names, rest, chosen in options[best][:_MAX_TIES]:
                remaining = list(rest)
                remaining.remove(chosen)
                states.append((names, remaining))
        return spelled


class ComponentAlgebra(Algebra):
    """Sums of products of real components. Those of q are the real operands q.w, q.x, q.y, q.z."""

    def entry(self, name: str, field: str, indices: tuple[int, ...]) -> Sum:
        letters = {"H": "wxyz", "C": "wx"}.get(field)
        if letters is None:
            return super().entry(name, field, indices)
        factors = (Factor(f"{name}.{letter}", "R", False, indices) for letter in letters)
        return {Term((factor,), frozenset(), unit): 1 for unit, factor in enumerate(factors)}


class WordAlgebra(Algebra):
    """Sums whose quaternion factors stay whole and in order: what a student would write."""

    def constant(self, value: Exact) -> Sum:
        if not any(value.parts[1:]):
            return super().constant(value)
        text = value.text()
        return self.entry(text if text.isalpha() else f"({text})", "H", ())

    def entry(self, name: str, field: str, indices: tuple[int, ...]) -> Sum:
        kind = "H" if field == "C" else field
        return {Term((Factor(name, kind, False, indices),), frozenset(), 0): 1}

    def arrange(self, factors: Iterable[Factor]) -> tuple[Factor, ...]:
        return tuple(sorted(factors, key=lambda f: (1,) if f.kind == "H" else (0, f)))

    def conj(self, p: Sum) -> Sum:
        return {
            t._replace(factors=self.arrange(_conjugated(t.factors[::-1]))): w for t, w in p.items()
        }


def _conjugated(factors: tuple[Factor, ...]) -> tuple[Factor, ...]:
    return tuple(
        [
            f if f.kind in ("R", "Perm") else Factor(f.name, f.kind, not f.conjugated, f.indices)
            for f in factors
        ]
    )


def _renamed(factors: Iterable[Factor], names: dict[int, int]) -> list[Factor]:
    moved = (Factor(*f[:3], tuple([names.get(n, n) for n in f.indices])) for f in factors)
    return [f for f in moved if f.name != DELTA or f.indices[0] != f.indices[1]]


def _merge_equal_indices(factors: tuple[Factor, ...]) -> list[Factor]:
    """Where deltas make free indices equal, use the first of them everywhere."""
    classes: dict[int, set[int]] = {}
    for a, b in (f.indices for f in factors if f.name == DELTA):
        joined = classes.get(a, {a}) | classes.get(b, {b})
        classes.update(dict.fromkeys(joined, joined))
    names = {n: max(members) for n, members in classes.items() if n != max(members)}
    deltas = [Factor(DELTA, "R", False, (first, n)) for n, first in names.items()]
    return _renamed((f for f in factors if f.name != DELTA), names) + deltas


def _connected(
    tagged: list[tuple[int, Factor]], bound: frozenset[int]
) -> list[list[tuple[int, Factor]]]:
    """The groups of factors that summation indices link."""
    groups: list[tuple[frozenset[int], list[tuple[int, Factor]]]] = []
    for item in tagged:
        indices, members, apart = bound.intersection(item[1].indices), [item], []
        for group in groups:
            if group[0].isdisjoint(item[1].indices):
                apart.append(group)
            else:
                indices, members = indices | group[0], members + group[1]
        groups = [*apart, (indices, members)]
    return [members for _, members in groups]
