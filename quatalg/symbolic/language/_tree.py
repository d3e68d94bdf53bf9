"""The expression tree."""

import functools
import numbers
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from ...core._errors import QuatalgError
from ...linalg._rational import exact_components
from ._book_printing import as_latex
from ._outline import field_of, ones_of
from ._printing import as_text
from ._units import Exact

# An axis is a product of sizes, the slowest index first. A name that starts with "?" is a size
# that inference may choose; any other stands for every positive integer.
Atom: TypeAlias = int | str
Axis: TypeAlias = tuple[Atom, ...]
Shape: TypeAlias = tuple[Axis, ...]

NAME = re.compile(r"[^\W\d_]\w*")
MAX_DEPTH = 100
MAX_NODES = 2000
MAX_EXPONENT = 10**9


@dataclass(frozen=True)
class Symbol:
    """An operand. `field` is "R", "C", "H", or "Perm" for a permutation matrix."""

    name: str
    field: str
    shape: Shape


@dataclass(frozen=True, eq=False, repr=False)
class Expr:
    """A quaternion expression, built with `+ - * / @ **`, `.T`, `.H` and this module's functions.

    Give two of them to `prove`. `str` gives the text that `check` reads.
    """

    _op: str
    _args: tuple["Expr", ...] = ()
    _options: dict[str, Any] = field(default_factory=dict)
    _depth: int = field(init=False)
    _nodes: int = field(init=False)

    __array_ufunc__ = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "_depth", 1 + max((arg._depth for arg in self._args), default=0))
        object.__setattr__(self, "_nodes", 1 + sum(arg._nodes for arg in self._args))
        if self._depth > MAX_DEPTH or self._nodes > MAX_NODES:
            raise QuatalgError(
                f"the expression is too large: the limits are {MAX_DEPTH} levels of operations "
                f"and {MAX_NODES} operands and operations"
            )

    @functools.cached_property
    def _ones(self) -> tuple[bool, ...]:
        """For each axis, whether the declarations alone give it size 1."""
        return ones_of(self)

    @functools.cached_property
    def _field(self) -> str:
        """The smallest of "R", "C" and "H" that the types alone guarantee."""
        return field_of(self)

    @property
    def T(self) -> "Expr":
        """The transpose."""
        return Expr("transpose", (self,))

    @property
    def H(self) -> "Expr":
        """The conjugate transpose."""
        return Expr("hermitian", (self,))

    @property
    def real(self) -> "Expr":
        """The scalar part."""
        return Expr("real", (self,))

    @property
    def imag(self) -> "Expr":
        """The pure part."""
        return self - self.real

    def conj(self) -> "Expr":
        """The element-wise conjugate."""
        return Expr("conj", (self,))

    def __abs__(self) -> "Expr":
        return Expr("norm", (self,), {"scalar": True})

    def __pow__(self, exponent: int) -> "Expr":
        return raised("power", self, exponent)

    def __neg__(self) -> "Expr":
        return Expr("neg", (self,))

    def __add__(self, other: Any) -> "Expr":
        return Expr("add", (*(self._args if self._op == "add" else (self,)), as_expr(other)))

    def __radd__(self, other: Any) -> "Expr":
        return as_expr(other) + self

    def __sub__(self, other: Any) -> "Expr":
        return self + -as_expr(other)

    def __rsub__(self, other: Any) -> "Expr":
        return as_expr(other) - self

    def __mul__(self, other: Any) -> "Expr":
        return Expr("mul", (self, as_expr(other)))

    def __rmul__(self, other: Any) -> "Expr":
        return as_expr(other) * self

    def __truediv__(self, other: Any) -> "Expr":
        divisor = as_expr(other)
        if divisor._op != "constant":
            return self * Expr("inv", (divisor,), {"scalar": True})
        if not divisor._options["value"]:
            raise QuatalgError("division by zero")
        inverse = divisor._options["value"].inverse()
        if self._op == "constant":
            return constant(self._options["value"] * inverse)
        return self * constant(inverse)

    def __rtruediv__(self, other: Any) -> "Expr":
        return as_expr(other) / self

    def __matmul__(self, other: Any) -> "Expr":
        return Expr("matmul", (self, as_expr(other)))

    def __rmatmul__(self, other: Any) -> "Expr":
        return as_expr(other) @ self

    def __repr__(self) -> str:
        return as_text(self)

    def _repr_latex_(self) -> str:
        return f"${as_latex(self)}$"


def constant(value: Exact) -> Expr:
    return Expr("constant", (), {"value": value})


def raised(op: str, base: Expr, exponent: Any) -> Expr:
    """The entry-wise "power" or the "matrix_power"; a negative one is a power of the inverse."""
    whole = isinstance(exponent, numbers.Integral) and not isinstance(exponent, bool)
    if not whole or abs(exponent) > MAX_EXPONENT:
        raise QuatalgError(
            f"an exponent must be a whole number within ±{MAX_EXPONENT:,}, got {exponent!r:.40}"
        )
    if exponent < 0:
        base = Expr("inv", (base,), {"scalar": op == "power"})
    return base if abs(exponent) == 1 else Expr(op, (base,), {"exponent": abs(int(exponent))})


def alias(name: str, operands: tuple[Expr, ...], definition: Expr) -> Expr:
    """An operation that is printed by its name, and is its definition in all else."""
    return Expr("alias", (definition,), {"name": name, "operands": operands})


def reshaped(expr: Expr, to: str | Shape) -> Expr:
    """The same entries in row-major order as a "column", a "vector", or in a given shape."""
    return Expr("reshape", (expr,), {"to": to})


def parts_of(expr: Expr) -> Iterator[Expr]:
    """The expression and everything in it."""
    stack = [expr]
    while stack:
        yield (part := stack.pop())
        stack.extend(reversed(part._args))


def fingerprint(expr: Expr) -> str:
    """Equal for two trees only if they are the same, which their printed form does not show."""
    options = (
        p._options["value"].parts if p._op == "constant" else p._options for p in parts_of(expr)
    )
    return repr([(p._op, len(p._args), o) for p, o in zip(parts_of(expr), options, strict=True)])


def symbols_of(*exprs: Expr) -> dict[str, Expr]:
    leaves = (part for expr in exprs for part in parts_of(expr) if part._op == "symbol")
    return {leaf._options["symbol"].name: leaf for leaf in leaves}


def rebuilt(expr: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """The same operation on changed operands."""
    options = dict(expr._options)
    if expr._op == "alias":
        options["operands"] = tuple(map(change, options["operands"]))
    return Expr(expr._op, tuple(map(change, expr._args)), options)


def substituted(expr: Expr, values: dict[str, Expr]) -> Expr:
    if expr._op == "symbol":
        return values.get(expr._options["symbol"].name, expr)
    return rebuilt(expr, lambda arg: substituted(arg, values))


def is_number(expr: Expr, value: int) -> bool:
    return expr._op == "constant" and expr._options["value"] == Exact(value)


def symbol(name: str, field: str, shape: Shape) -> Expr:
    if not isinstance(name, str) or not NAME.fullmatch(name) or name in ("i", "j", "k"):
        raise QuatalgError(
            f"a name is a letter and then letters, digits or _, and not i, j or k; got {name!r}"
        )
    return Expr("symbol", (), {"symbol": Symbol(name, field, shape)})


def as_expr(x: Any) -> Expr:
    """An expression, or a constant scalar. A float stands for the decimal that it prints as."""
    if isinstance(x, Expr):
        return x
    parts = exact_components(repr(float(x)) if isinstance(x, float) else x)
    if parts.ndim > 1:
        raise QuatalgError(
            "an operand must be an expression or one rational quaternion; "
            "make unknowns with scalar, vector, matrix or tensor"
        )
    return constant(Exact(*parts))
