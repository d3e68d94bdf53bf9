"""Searching for a certificate among the real components of scalars, which commute."""

import functools
import operator
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from ...language._book_printing import as_book
from ...language._shapes import node_of
from ...language._tree import Expr, Symbol, as_expr
from .._entries import Expander
from .._sums import ComponentAlgebra
from ._alphabet import product
from ._certificate import Certificate
from ._groebner import Basis, Poly, collect, monomial
from ._rewrites import reasons
from ._word_prover import Proof

_UNITS = ("1", "i", "j", "k")
_TERMS_AT_ONCE = 40


def has_components(exprs: Sequence[Expr]) -> bool:
    """Whether these are scalars that are made of scalar operands."""
    nodes = [part for expr in exprs for part in node_of(expr).walk()]
    named = any(isinstance(atom, str) for node in nodes for axis in node.shape for atom in axis)
    arrays = any(node.shape for node in nodes if node.op == "symbol")
    return not (named or arrays or any(expr._ones for expr in exprs))


def components(scalar: Expr, numbers: dict[str, int], budget: int) -> list[Poly]:
    """The four real polynomials of a scalar. `numbers` gives each real unknown its letter."""
    total = Expander(ComponentAlgebra(budget)).entry(node_of(scalar))
    terms = [
        (
            t.unit,
            monomial((), (numbers.setdefault(f.name, len(numbers)) for f in t.factors)),
            weight,
        )
        for t, weight in total.items()
    ]
    return [collect((m, w) for u, m, w in terms if u == unit) for unit in range(4)]


def prove_in_components(goal: Expr, relations: Sequence[Expr], budget: int) -> Proof | None:
    """A confirmed proof that the relations make `goal` zero. Raises TooLarge past the budget."""
    basis, numbers = Basis(budget), dict[str, int]()
    sources = {
        basis.add(poly): (zero * as_expr(_UNITS[unit]).conj() if unit else zero).real
        for zero in relations
        for unit, poly in enumerate(components(zero, numbers, budget))
        if poly
    }
    targets = rest = components(goal, numbers, budget)
    while any(rest) and (degree := basis.next_degree) is not None:
        while basis.next_degree is not None and basis.next_degree <= degree:
            basis.step()
        rest = [basis.reduce(poly)[0] for poly in rest]
    if any(rest):
        return None
    unknowns = [Expr("symbol", (), {"symbol": Symbol(name, "R", ())}) for name in numbers]
    cofactors = defaultdict(list)
    for unit, target in zip(_UNITS, targets, strict=True):
        for multiple, weight in basis.in_added(basis.reduce(target)[1]).items():
            number = as_expr(unit)._options["value"] * as_expr(Fraction(weight))._options["value"]
            factors = [Expr("constant", (), {"value": number})] * (number.text() != "1")
            cofactors[multiple.source].append(
                product(factors + [unknowns[n] for n in multiple.central])
            )
    terms = tuple(
        functools.reduce(operator.add, parts[start : start + _TERMS_AT_ONCE]) * sources[source]
        for source, parts in cofactors.items()
        for start in range(0, len(parts), _TERMS_AT_ONCE)
    )
    certificate = Certificate(goal, tuple(relations), terms, in_components=True)
    return Proof(certificate, _steps(goal, terms)) if certificate.confirm() else None


def _steps(goal: Expr, terms: Sequence[Expr]) -> tuple[str, ...]:
    lines = ["In real components, with each bracket [ ] zero:", f"  {as_book(goal)}"]
    for n, term in enumerate(terms[:8]):
        text = as_book(term)
        text = text if len(text) < 200 else f"(…) {as_book(term._args[1])}"
        lines.append(f"{'+' if n else '='} {text}    (since {reasons([term])[0]})")
    lines += [f"+ ... ({len(terms)} terms in all)"] * (len(terms) > 8)
    return (*lines, "= 0")
