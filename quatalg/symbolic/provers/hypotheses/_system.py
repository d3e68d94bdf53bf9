"""From a statement to polynomial relations: each inverse, norm or angle becomes an unknown."""

import functools
import operator
from collections.abc import Callable, Sequence

from ...language import _build as build
from ...language._book_printing import as_book
from ...language._shapes import expr_of, infer, node_of
from ...language._tree import (
    Expr,
    Shape,
    Symbol,
    as_expr,
    fingerprint,
    is_number,
    rebuilt,
    symbols_of,
)
from .._limits import TooLarge, check_time
from .._normal_form import compare
from .._polynomial import is_non_negative, squared, squared_norm, written_out
from .._question import Link
from ._angles import Angles
from ._certificate import relation

_SIDE_BUDGET = 50_000

_MAX_NODES = 20_000


class System:
    """The relations that hold wherever the hypotheses do and the inverses exist.

    With `real_inverses`, the inverse of a scalar q is conj(q) over an unknown that stands for |q|².
    `is_zero` tells whether a polynomial follows from the relations so far.
    """

    def __init__(
        self,
        hypotheses: Sequence[Link],
        sides: Sequence[Expr],
        real_inverses: bool,
        is_zero: Callable[["System", Expr], bool],
    ) -> None:
        self.relations: list[Expr] = []
        self._real_inverses = real_inverses
        self._unknowns: dict[str, Expr] = {}
        self._sizes: dict[int, tuple[Expr, int]] = {}
        equations = [link for link in hypotheses if link.sign == "="]
        pairs = [(expr_of(link.lhs), expr_of(link.rhs)) for link in equations]
        everything = [*sides, *(side for pair in pairs for side in pair)]
        self._names, self._angles = set(symbols_of(*everything)), Angles(self, everything)
        self.is_zero = functools.partial(is_zero, self)
        for link, (lhs, rhs) in zip(equations, pairs, strict=True):
            self._assume(lhs, rhs, link.said)

    def difference(self, lhs: Expr, rhs: Expr) -> Expr:
        left, right = (self.lowered(written_out(side)) for side in (lhs, rhs))
        return left if is_number(right, 0) or right._op == "zeros" else Expr("add", (left, -right))

    def lowered(self, expr: Expr) -> Expr:
        """A polynomial in the operands and the unknowns that equals the written-out `expr`."""
        check_time()
        result = self._lowered(expr)
        if self._size(result) > _MAX_NODES:
            raise TooLarge
        return result

    def _size(self, expr: Expr) -> int:
        """The nodes of the tree. Shared parts can make that exponential in what is stored."""
        if id(expr) not in self._sizes:
            self._sizes[id(expr)] = expr, 1 + sum(map(self._size, expr._args))
        return self._sizes[id(expr)][1]

    def _lowered(self, expr: Expr) -> Expr:
        if expr._op in ("exp", "cos", "sin", "pi"):
            return self._angles.lowered(expr)
        result = rebuilt(expr, self.lowered)
        match result._op, result._args:
            case "inv", [X] if result._options.get("reverse") and X._ones:
                return self.inverse(X.T).T
            case "inv", [X]:
                return self.inverse(X)
            case "pinv", [X]:
                return self.pseudoinverse(X)
            case "rank", [X]:
                # X X⁺ is the orthogonal projector on the right span of the columns.
                Y = X.conj() if result._options["reverse"] else X
                projector = _times(Y, self.pseudoinverse(Y))
                return (build.trace(projector) if Y._ones else projector).real
            case "norm", [X]:
                return self.root(result, squared_norm(X))
            case "sqrt", [X]:
                return self.root(result, X)
            case "expm" | "min" | "max", _:
                return self.unknown(result, node_of(result).shape, result._field)[0]
        return result

    def unknown(self, meaning: Expr, shape: Shape, field: str) -> tuple[Expr, bool]:
        """The unknown that stands for `meaning`, and whether it is new."""
        key, name = fingerprint(meaning), as_book(meaning)
        if key in self._unknowns:
            return self._unknowns[key], False
        while name in self._names:
            name += "′"
        self._names.add(name)
        self._unknowns[key] = Expr("symbol", (), {"symbol": Symbol(name, field, shape)})
        return self._unknowns[key], True

    def relate(self, zero: Expr, said: str) -> None:
        self.relations.append(relation(zero, said))

    def inverse(self, X: Expr) -> Expr:
        shape, field = node_of(X).shape, _field_of(X)
        if self._real_inverses and not shape and field != "R":
            return X.conj() * self.inverse(squared_norm(X))
        Y, new = self.unknown(build.inv(X), shape, field)
        one = Expr("eye", (), {"size": shape[0]}) if shape else as_expr(1)
        for product in (_times(X, Y), _times(Y, X))[: new * (2 if shape or field == "H" else 1)]:
            self.relate(product - one, f"{as_book(product)} = {'I' if shape else 1}")
        return Y

    def pseudoinverse(self, X: Expr) -> Expr:
        Y, new = self.unknown(build.pinv(X), node_of(X).shape[::-1], _field_of(X))
        XY, YX = _times(X, Y), _times(Y, X)
        penrose = [(_times(XY, X), X), (_times(YX, Y), Y), (XY.H, XY), (YX.H, YX)]
        for left, right in penrose * new:
            self.relate(left - right, f"{as_book(left)} = {as_book(right)} (Penrose)")
        return Y

    def root(self, meaning: Expr, square: Expr) -> Expr:
        r, new = self.unknown(meaning, (), "R")
        if new:
            self.relate(r * r - square, f"{as_book(r)} squared is {as_book(square)}")
        return r

    def _assume(self, lhs: Expr, rhs: Expr, said: str) -> None:
        if fingerprint(lhs) == fingerprint(rhs):
            self.lowered(written_out(lhs))
            return
        self.relate(self.difference(lhs, rhs), said)
        if is_non_negative(lhs) and is_non_negative(rhs) and "norm" in (lhs._op, rhs._op):
            squares = (self.lowered(squared(written_out(side))) for side in (lhs, rhs))
            self.relate(functools.reduce(operator.sub, squares), said)
        if lhs._op == "norm" and (is_number(rhs, 0) or rhs._op == "zeros"):
            self.relate(self.lowered(written_out(lhs._args[0])), said)


def _times(X: Expr, Y: Expr) -> Expr:
    return X @ Y if X._ones else X * Y


def _field_of(X: Expr) -> str:
    """A scalar such as xᴴx is real although its type is not, and then so is its inverse."""
    if X._ones or X._field == "R":
        return X._field
    return "R" if compare(infer(X, X.real)[1], _SIDE_BUDGET) == "equal" else X._field
