"""exp, cos and sin as polynomials.

A real argument is a sum of whole multiples of a few base quantities t. Each has unknowns for cos t
and sin t, or for eᵗ and its inverse, and the addition formulas give the rest.
"""

import functools
import math
import operator
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from ...language import _build as build
from ...language._book_printing import as_book
from ...language._tree import Expr, as_expr, parts_of
from .._limits import TooLarge
from .._polynomial import squared_norm

if TYPE_CHECKING:
    from ._system import System

_MAX_MULTIPLE = 12
# cos²(π/n)
_SQUARED_COSINES = {2: Fraction(0), 3: Fraction(1, 4), 4: Fraction(1, 2), 6: Fraction(3, 4)}

# Rational multiples of products of factors.
Terms = list[tuple[Fraction, list[Expr]]]


class Angles:
    def __init__(self, system: "System", sides: Sequence[Expr]) -> None:
        self._system, self._bases = system, list[Expr]()
        calls = (p for side in sides for p in parts_of(side) if p._op in ("exp", "cos", "sin"))
        weights = (weight for call in calls for weight, _ in _terms(call._args[0]))
        self._denominator = math.lcm(*(weight.denominator for weight in weights))

    def lowered(self, expr: Expr) -> Expr:
        if expr._op == "pi":
            return self._system.unknown(expr, (), "R")[0]
        terms = _terms(expr._args[0])
        if expr._op != "exp":
            cosine, sine = self._turn(terms)
            return cosine if expr._op == "cos" else sine
        whole = [(weight, self._product(factors)) for weight, factors in terms]
        growth = self._growth([(w, X if X._field == "R" else X.real) for w, X in whole])
        pure = [term for term in terms if any(X._field != "R" for X in term[1])]
        return growth * self._rotation(pure) if pure else growth

    def _count(self, weight: Fraction) -> int:
        """The weight, in steps of the smallest fraction of a base that the statement has."""
        count = weight * self._denominator
        if count.denominator != 1:
            raise TooLarge
        return count.numerator

    def _product(self, factors: Sequence[Expr]) -> Expr:
        return self._system.lowered(functools.reduce(operator.mul, factors or [as_expr(1)]))

    def _rotation(self, terms: Terms) -> Expr:
        """The exponential of the pure part of a sum."""
        system = self._system
        axes = [self._product([X for X in factors if X._field != "R"]).imag for _, factors in terms]
        one_axis = all(system.is_zero(axis - axes[0]) for axis in axes[1:])
        if one_axis and system.is_zero(squared_norm(axes[0]) - 1):
            cosine, sine = self._turn([(w, [X for X in f if X._field == "R"]) for w, f in terms])
            return cosine + axes[0] * sine
        # With θ = |v|, exp(nv) is (cos θ + v·sin(θ)/θ)ⁿ, and the ratio is an unknown of its own.
        step = Fraction(math.gcd(*(self._count(w) for w, _ in terms)) or 1)
        parts = [self._product(factors) * (w * self._denominator / step) for w, factors in terms]
        v = functools.reduce(operator.add, parts).imag
        base, sign = self._base(squared_norm(v))
        squares = base if sign > 0 else -base
        if system.is_zero(squares):
            return as_expr(1)
        angle = system.root(build.sqrt(squares), squares)
        cosine, sine = self._circle(angle)
        ratio, new = system.unknown(sine / angle, (), "R")
        if new:
            system.relate(ratio * angle - sine, f"{as_book(ratio)} is that quotient")
        return _power(cosine + v * ratio, int(step))

    def _turn(self, terms: Terms) -> tuple[Expr, Expr]:
        """The cosine and the sine of a real sum."""
        turn = as_expr(1)
        for weight, factors in terms:
            if [X._op for X in factors] == ["pi"] and weight.denominator in (1, *_SQUARED_COSINES):
                cosine, sine = self._part_of_pi(weight.denominator)
                count = weight.numerator % (2 * weight.denominator)
            else:
                base, sign = self._base(self._product(factors))
                if self._system.is_zero(base):
                    continue
                cosine, sine = self._circle(base)
                count = sign * self._count(weight)
            turn = turn * _power(cosine + sine * ("i" if count > 0 else "-i"), abs(count))
        return turn.real, (turn * "-i").real

    def _part_of_pi(self, n: int) -> tuple[Expr, Expr]:
        if n == 1:
            return as_expr(-1), as_expr(0)
        roots = {Fraction(0): 0, Fraction(1, 4): Fraction(1, 2), Fraction(1): 1}
        cosine, sine = (
            as_expr(roots[x])
            if x in roots
            else self._system.lowered(build.sqrt(int(4 * x))) * Fraction(1, 2)
            for x in (_SQUARED_COSINES[n], 1 - _SQUARED_COSINES[n])
        )
        return cosine, sine

    def _circle(self, base: Expr) -> tuple[Expr, Expr]:
        angle = base / self._denominator if self._denominator > 1 else base
        (cosine, new), (sine, _) = (
            self._system.unknown(function(angle), (), "R") for function in (build.cos, build.sin)
        )
        if new:
            said = f"{as_book(cosine)}^2 + {as_book(sine)}^2 = 1"
            self._system.relate(cosine * cosine + sine * sine - 1, said)
        return cosine, sine

    def _growth(self, terms: Sequence[tuple[Fraction, Expr]]) -> Expr:
        """The exponential of a real sum."""
        result = as_expr(1)
        for weight, real in terms:
            if not self._system.is_zero(real):
                base, sign = self._base(real)
                step = self._system.unknown(build.exp(base / self._denominator), (), "R")[0]
                inverse, count = self._system.inverse(step), sign * self._count(weight)
                result = result * _power(step if count > 0 else inverse, abs(count))
        return result

    def _base(self, real: Expr) -> tuple[Expr, int]:
        """An earlier quantity that is proved equal to this one or to its negative, or this one."""
        for base in self._bases:
            for sign in (1, -1):
                if self._system.is_zero(real - base * sign):
                    return base, sign
        self._bases.append(real)
        return real, 1


def _power(factor: Expr, count: int) -> Expr:
    if count > _MAX_MULTIPLE:
        raise TooLarge
    return functools.reduce(operator.mul, [factor] * count or [as_expr(1)])


def _terms(expr: Expr) -> Terms:
    match expr._op:
        case "constant" if expr._field == "R":
            return [(Fraction(expr._options["value"].parts[0]), [])]
        case "constant" if sum(map(bool, parts := expr._options["value"].parts)) == 1:
            size = Fraction(sum(parts))
            return [(size, [expr / size])]
        case "neg":
            return [(-weight, factors) for weight, factors in _terms(expr._args[0])]
        case "add":
            return [term for arg in expr._args for term in _terms(arg)]
        case "mul":
            left, right = map(_terms, expr._args)
            if len(left) * len(right) > 50:
                raise TooLarge
            return [(v * w, first + second) for v, first in left for w, second in right]
    return [(Fraction(1), [expr])]
