"""The operations whose values may be irrational, as SymPy numbers, or very long."""

import functools
import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import sympy

from ...core._kernels import Array
from ..language._units import ONE, Exact, sign_of
from . import _definitions as definitions

MAX_BITS = 20_000
_MAX_ARGUMENT = 10_000


class Unevaluable(ArithmeticError):
    """The value does not exist, or has no exact form of a reasonable length."""


def short(X: Array) -> Array:
    for q in X.flat:
        for part in q.parts:
            if isinstance(part, int | Fraction):
                if part.numerator.bit_length() + part.denominator.bit_length() > MAX_BITS:
                    raise Unevaluable(f"a number passes the limit of {MAX_BITS:,} bits")
            elif part.is_number and _size(part) > 5000:
                raise Unevaluable("an irrational number is too long to write")
    return X


def rationalised(X: Array) -> Array:
    """With SymPy's rationals, such as the square of √2, as fractions again."""
    return definitions.each(lambda q: Exact(*map(_plain, q.parts)), X)


def power(X: Array, exponent: int) -> Array:
    ones = definitions.each(lambda _: ONE, X)
    return rationalised(_by_squaring(X, exponent, definitions.mul, ones))


def matrix_power(X: Array, exponent: int) -> Array:
    return _by_squaring(X, exponent, definitions.matmul, definitions.eye(len(X)))


def norm(X: Array) -> Array:
    return _scalar(_root(sum(part * part for q in X.flat for part in q.parts)))


def sqrt(X: Array) -> Array:
    q = X.item()
    if Exact(0, *q.parts[1:]) or sign_of(q.parts[0]) < 0:
        raise Unevaluable("sqrt needs a real number that is not negative")
    return _scalar(_root(q.parts[0]))


def cos(X: Array) -> Array:
    return _scalar(_apply(sympy.cos, X.item().parts[0]))


def sin(X: Array) -> Array:
    return _scalar(_apply(sympy.sin, X.item().parts[0]))


def exp(X: Array) -> Array:
    """eʷ(cos|v| + sin|v|·v/|v|) of q = w + v."""
    w, *v = X.item().parts
    angle, size = _root(sum(part * part for part in v)), _apply(sympy.exp, w)
    ratio = _apply(sympy.sin, angle) * (Fraction(1) / angle) if sign_of(angle) else 0
    return _scalar(size * _apply(sympy.cos, angle), *(size * ratio * part for part in v))


def expm(X: Array) -> Array:
    """Only a diagonal or a nilpotent matrix has an exponential that is easy to write."""
    if not any(X[m, n] for m in range(len(X)) for n in range(len(X)) if m != n):
        entries = [exp(definitions.tabulate((), lambda q=q: q)).item() for q in X.diagonal()]
        return definitions.diag(definitions.tabulate((len(X),), entries.__getitem__))
    powers = [matrix_power(X, n) for n in range(len(X) + 1)]
    if any(powers.pop().flat):
        raise Unevaluable("expm is exact only for a diagonal or a nilpotent matrix")
    weights = (_scalar(Fraction(1, math.factorial(n))) for n in range(len(X)))
    return definitions.add(*map(definitions.mul, weights, powers))


def _extreme(sign: int, *scalars: Array) -> Array:
    return functools.reduce(
        lambda X, Y: X if sign * sign_of((X.item() - Y.item()).parts[0]) >= 0 else Y, scalars
    )


OPERATIONS: dict[str, Callable[..., Array]] = {
    "power": power, "matrix_power": matrix_power, "norm": norm, "sqrt": sqrt, "cos": cos,
    "sin": sin, "exp": exp, "expm": expm, "pi": lambda: _scalar(sympy.pi),
    "min": functools.partial(_extreme, -1), "max": functools.partial(_extreme, 1),
}  # fmt: skip


def _by_squaring(X: Array, n: int, times: Callable[[Array, Array], Array], one: Array) -> Array:
    result = one
    for digit in f"{n:b}":
        result = times(result, result)
        result = short(times(result, X) if digit == "1" else result)
    return result


def _size(x: Any) -> int:
    """The nodes of a SymPy tree, counted up to a little past the limit."""
    return sum(1 for _ in zip(sympy.preorder_traversal(x), range(5001), strict=False))


def _scalar(*parts: Any) -> Array:
    return definitions.tabulate((), lambda: Exact(*map(_plain, parts)))


def _plain(x: Any) -> Any:
    return Fraction(x.p, x.q) if isinstance(x, sympy.Rational) else x


def _root(x: Any) -> Any:
    if not isinstance(x, int | Fraction):
        return _plain(sympy.sqrt(x)) if not x.is_number or sign_of(x) else 0
    root = Fraction(math.isqrt(x.numerator), math.isqrt(x.denominator))
    # SymPy would try to factor a long number.
    small = x.numerator * x.denominator < 10**12
    return root if root * root == x else sympy.sqrt(sympy.Rational(x), evaluate=small)


def _apply(function: Any, x: Any) -> Any:
    argument = sympy.sympify(x)
    # SymPy raises its precision at each level of a tower of functions.
    tower = argument.is_number and argument.has(sympy.Function, sympy.E)
    if tower and (_size(argument) > 100 or abs(argument.evalf(5)) > 100):
        raise Unevaluable(f"the argument of {function} is too long or too large to follow")
    if argument.is_number and abs(argument.evalf(5)) > _MAX_ARGUMENT:
        raise Unevaluable(f"the argument of {function} passes the limit of {_MAX_ARGUMENT:,}")
    return _plain(function(argument))
