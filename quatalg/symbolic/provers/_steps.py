"""Showing each side as an index sum, and where the two differ."""

import itertools
from collections import Counter

from ..language._shapes import Typed
from ._entries import Index, Misaligned
from ._limits import TooLarge
from ._normal_form import BY_PARTS, NOT_POLYNOMIAL, normal_forms
from ._sums import BOUND, DELTA, SIZE, Algebra, Factor, Sum, Term, WordAlgebra

TOO_LONG = "The index sums have too many terms to show."
_BUDGET = 150_000
_MAX_TERMS = 8
_MAX_BLOCKS = 4
_LETTERS = "abcdefghuvwxyz"


def explain(typed: Typed, proved: bool) -> tuple[str, ...]:
    operations = {node.op for node in typed.nodes()}
    if operations & NOT_POLYNOMIAL:
        return ("The sides are no finite index sums, so they were compared on instances.",)
    if "inv" in operations:
        return (
            "Each inverse q⁻¹ is conj(q)/|q|². With the real denominators cleared, both sides "
            "expand to the same terms."
            if proved
            else "An inverse is not a finite index sum, so the sides were compared on instances.",
        )
    by_parts = bool(operations & BY_PARTS)
    algebra = Algebra(_BUDGET) if by_parts else WordAlgebra(_BUDGET)
    try:
        forms = list(normal_forms(typed, algebra))
    except Misaligned:
        return ("The sides split an axis in different ways, so they have no common index sum.",)
    except TooLarge:
        return (TOO_LONG,)
    differing = [form for form in forms if form[1] != form[2]]
    printer = _Printer(typed)
    steps = ["Write each entry as q₁ + q₂·j, with complex parts that commute."] * by_parts
    shown = differing[:1] or forms[: _MAX_BLOCKS if len(forms[0][1]) <= 4 else 1]
    for place, left, right in shown:
        position = printer.position(place)
        steps += [
            f"left{position}  = {printer.sum(left)}",
            f"right{position} = {printer.sum(right)}",
        ]
    if not differing:
        more = f" So are those of the other {len(forms) - len(shown)} blocks." * (
            len(forms) > len(shown)
        )
        return (*steps, f"The sums are the same, term by term.{more}")
    if proved:
        return (
            *steps,
            "As written the sums differ. With each entry split into commuting components, "
            "q = q₁ + q₂·j, they expand to the same terms.",
        )
    return (*steps, *_difference(*differing[0][1:], printer))


def _difference(left: Sum, right: Sum, printer: "_Printer") -> list[str]:
    only = [
        {t: w for t, w in a.items() if b.get(t) != w} for a, b in ((left, right), (right, left))
    ]
    lines = [
        f"only on the {side} {printer.sum(terms)}"
        for side, terms in zip(("left: ", "right:"), only, strict=True)
        if terms
    ]
    commuted = [Algebra(_BUDGET).normal_form(_as_commuting(terms)) for terms in only]
    if commuted[0] == commuted[1]:
        lines.append("The same factors stand in a different order, and quaternions do not commute.")
    return lines


def _as_commuting(terms: Sum) -> Sum:
    merged: Counter[Term] = Counter()
    for term, weight in terms.items():
        # Move the summation indices out of the range that the normal form assigns.
        moved = {n: n - BOUND - 10**6 for n in term.bound}
        factors = [
            Factor(f.name, f.kind.lower(), f.conjugated, tuple(moved.get(n, n) for n in f.indices))
            for f in term.factors
        ]
        key = Term(tuple(sorted(factors)), frozenset(moved.values()), term.unit)
        merged.update({key: weight})
    return dict(merged)


class _Printer:
    def __init__(self, typed: Typed) -> None:
        self._symbols = typed.symbols()
        taken = {*self._symbols, *typed.variables()}
        supply = (f"{letter}{n or ''}" for n in itertools.count() for letter in _LETTERS)
        self._supply = (name for name in supply if name not in taken)
        self._names: dict[int, str] = {}

    def _index(self, index: int) -> str:
        if index < 0 and index not in self._names:
            self._names[index] = next(self._supply)
        return self._names.get(index, str(index))

    def _subscript(self, groups: list[list[int]]) -> str:
        parts = [",".join(map(self._index, group)) or "0" for group in groups]
        return f"[{','.join(f'({p})' if ',' in p else p for p in parts)}]" if groups else ""

    def position(self, place: list[Index]) -> str:
        return self._subscript([[n for _, n in index] for index in place])

    def _factor(self, factor: Factor) -> str:
        if factor.name.startswith(SIZE):
            return factor.name.removeprefix(SIZE)
        if factor.name == DELTA:
            return "δ" + self._subscript([[n] for n in factor.indices])
        symbol, indices = self._symbols.get(factor.name), iter(factor.indices)
        groups = [[next(indices) for _ in axis] for axis in symbol.shape] if symbol else []
        part = {"1": "₁", "2": "₂"}.get(factor.kind, "") if symbol and symbol.field == "H" else ""
        text = factor.name + part + self._subscript(groups)
        return f"conj({text})" if factor.conjugated else text

    def sum(self, terms: Sum) -> str:
        text = ""
        for term, weight in sorted(terms.items(), key=lambda item: item[0].factors)[:_MAX_TERMS]:
            bound = ",".join(map(self._index, sorted(term.bound, reverse=True)))
            factors = [*map(self._factor, term.factors), *["", "i", "j", "k"][term.unit]]
            number = f"{abs(weight)} " if abs(weight) != 1 or not factors else ""
            sigma = f"Σ_{{{bound}}} " if "," in bound else f"Σ_{bound} " if bound else ""
            text += f" {'-' if weight < 0 else '+'} {number}{sigma}{'·'.join(factors)}".rstrip()
        more = f" ... ({len(terms)} terms in all)" * (len(terms) > _MAX_TERMS)
        return (text.removeprefix(" + ").strip() or "0") + more
