"""The multiplication of quaternions, as SymPy defines it.

The symbolic layer multiplies with this table alone, and never with the NumPy kernels.
"""

from fractions import Fraction
from typing import Any

import sympy

from ...core._literals import UNITS, format_quaternion


def _unit_product(a: int, b: int) -> tuple[int, int]:
    left, right = (sympy.Quaternion(*(int(n == unit) for n in range(4))) for unit in (a, b))
    [(unit, sign)] = [(n, int(part)) for n, part in enumerate((left * right).args) if part]
    return sign, unit


# PRODUCT[a][b] is (sign, unit) for the product of units a and b, numbered 1, i, j, k.
PRODUCT = [[_unit_product(a, b) for b in range(4)] for a in range(4)]


def sign_of(x: Any) -> int:
    """The certain sign of a real number; 0 if a hundred digits cannot tell it from zero."""
    try:
        value = x if isinstance(x, int | Fraction) else x.evalf(15, maxn=100, strict=True)
    except sympy.PrecisionExhausted:
        return 0
    return 1 if value > 0 else -1 if value < 0 else 0


class Exact:
    """One quaternion whose components are integers, fractions or SymPy expressions.

    It does what `sympy.Quaternion` does, a hundred times as fast on rationals.
    """

    __slots__ = ("parts",)

    def __init__(self, w: Any = 0, x: Any = 0, y: Any = 0, z: Any = 0) -> None:
        self.parts = (w, x, y, z)

    def __add__(self, other: "Exact") -> "Exact":
        p, q = self.parts, other.parts
        return Exact(p[0] + q[0], p[1] + q[1], p[2] + q[2], p[3] + q[3])

    def __neg__(self) -> "Exact":
        return Exact(*(-part for part in self.parts))

    def __sub__(self, other: "Exact") -> "Exact":
        return self + -other

    def __mul__(self, other: "Exact") -> "Exact":
        parts = [0, 0, 0, 0]
        for p, row in zip(self.parts, PRODUCT, strict=True):
            if p:
                for q, (sign, unit) in zip(other.parts, row, strict=True):
                    parts[unit] += sign * p * q
        return Exact(*parts)

    def conjugate(self) -> "Exact":
        w, x, y, z = self.parts
        return Exact(w, -x, -y, -z)

    def inverse(self) -> "Exact":
        """Raises ZeroDivisionError at zero."""
        if not self:
            raise ZeroDivisionError
        square = sum(part * part for part in self.parts)
        return self.conjugate() * Exact(Fraction(1) / square)

    @property
    def is_rational(self) -> bool:
        return all(isinstance(part, int | Fraction) for part in self.parts)

    def __bool__(self) -> bool:
        if self.is_rational:
            return any(self.parts)
        if all(sympy.sympify(part).is_number for part in self.parts):
            return any(map(sign_of, self.parts))
        return any(sympy.cancel(sympy.expand(part)) != 0 for part in self.parts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Exact) and (self.parts == other.parts or not self - other)

    def __hash__(self) -> int:
        return hash(self.parts)

    def text(self, latex: bool = False) -> str:
        if self.is_rational:
            return format_quaternion([Fraction(part) for part in self.parts], latex=latex)
        units = [sympy.Symbol(unit, commutative=False) if unit else 1 for unit in UNITS]
        total = sum(sympy.expand(part) * unit for part, unit in zip(self.parts, units, strict=True))
        return str(sympy.latex(total) if latex else total)


ZERO, ONE = Exact(), Exact(1)
