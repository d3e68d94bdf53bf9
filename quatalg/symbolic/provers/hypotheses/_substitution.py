"""Certificates by substitution, for hypotheses such as Aᴴ = A or X = AB.

Putting (A + Aᴴ)/2 for a Hermitian A leaves a statement without that hypothesis, whatever
operations it has. Each place where A stood gives one term.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ...language._book_printing import as_book
from ...language._tree import Expr, substituted, symbols_of
from ._certificate import Certificate
from ._rewrites import reasons
from ._word_prover import Proof

_INVOLUTIONS = ("hermitian", "transpose", "conj")


def prove_by_substitution(goal: Expr, relations: Sequence[Expr]) -> Proof | None:
    terms, steps, current = list[Expr](), [f"  {as_book(goal)}"], goal
    for zero in relations:
        if solved := _solved(zero):
            name, value, change = solved
            terms += _changes(current, name, value, change)
            current = substituted(current, {name: value})
            steps.append(f"= {as_book(current)}    (since {reasons([zero])[0]})")
    certificate = Certificate(goal, tuple(relations), tuple(terms))
    proved = terms and certificate.confirm()
    return Proof(certificate, (*steps, "= 0    (by algebra)")) if proved else None


def _solved(zero: Expr) -> tuple[str, Expr, Expr] | None:
    """An operand X, a value for it, and X less that value as a multiple of the relation."""
    difference = zero._args[0]
    if difference._op != "add" or len(difference._args) != 2 or difference._args[1]._op != "neg":
        return None
    lhs, rhs = difference._args[0], difference._args[1]._args[0]
    for X, other, sign in ((lhs, rhs, 1), (rhs, lhs, -1)):
        negated = X._op == "neg"
        X, sign = (X._args[0], -sign) if negated else (X, sign)
        if X._op == "symbol":
            name, value = X._options["symbol"].name, -other if negated else other
            if name not in symbols_of(other) and _within(value, X):
                return name, value, zero * sign
            if other._op in _INVOLUTIONS and repr(other._args[0]) == name:
                return name, (X + value) * Fraction(1, 2), zero * Fraction(sign, 2)
    return None


def _within(value: Expr, X: Expr) -> bool:
    return "RCH".index(value._field) <= "RCH".index(X._field)


def _changes(expr: Expr, name: str, value: Expr, change: Expr) -> Iterator[Expr]:
    """Terms whose sum is what the substitution takes away from `expr`."""
    if expr._op == "symbol":
        yield from [change] * (expr._options["symbol"].name == name)
    for n, arg in enumerate(expr._args):
        for term in _changes(arg, name, value, change):
            if expr._op == "add":
                yield term
            else:
                done = (substituted(X, {name: value}) for X in expr._args[:n])
                yield Expr(expr._op, (*done, term, *expr._args[n + 1 :]), expr._options)
