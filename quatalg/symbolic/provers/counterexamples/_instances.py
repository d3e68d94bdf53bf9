"""Building values that satisfy the hypotheses exactly.

The operands take values one after another. A hypothesis is met when the last of its operands has
its turn: by solving for that operand if it is linear in it, or else from a family of matrices.
"""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

import numpy as np
from sympy import QQ
from sympy.polys.matrices import DomainMatrix

from ....core._kernels import Array
from ...exact import _definitions as definitions
from ...exact._evaluate import fixed
from ...language._shapes import Node, Typed
from ...language._tree import Symbol
from ...language._units import Exact
from .._normal_form import NOT_POLYNOMIAL
from .._question import Link, Question, surely_holds
from ._families import COMPONENTS, Families

Values = dict[str, Array]
STYLES = ("plain", "structured", "generic")
_MAX_UNKNOWNS = 150


class Builder:
    """`evaluate` gives the value of a node, and `spend` is told of other work."""

    def __init__(
        self,
        source: random.Random,
        evaluate: Callable[[Node, Values], Array],
        spend: Callable[[int], None],
    ) -> None:
        self._source, self._evaluate, self._spend = source, evaluate, spend

    def satisfies(self, links: Sequence[Link], values: Values) -> bool:
        try:
            return all(
                surely_holds(self._evaluate(lhs, values), sign, self._evaluate(rhs, values))
                for lhs, sign, rhs, _ in links
            )
        except ArithmeticError:
            return False

    def build(self, question: Question, style: str) -> Values | None:
        symbols, values = question.typed.symbols(), Values()
        waiting = [
            (link, set(Typed((link.lhs, link.rhs)).symbols())) for link in question.hypotheses
        ]
        # Some claims fail only where all operands are of one kind. The exponential of a matrix
        # can be evaluated for triangular ones, which are last among the kinds.
        favourite = self._source.randrange(-20, 0) if self._source.random() < 0.3 else 0
        if any(node.op == "expm" for node in question.typed.nodes()) and not favourite:
            favourite = -1
        order = self._source.sample(list(symbols), len(symbols))
        if self._source.random() < 0.5:
            order.sort(key=lambda name: -sum(name in names for _, names in waiting))
        for name in order:
            due = [link for link, names in waiting if name in names <= {name, *values}]
            for value in self._candidates(symbols[name], due, values, style, favourite):
                if self.satisfies(due, values | {name: value}):
                    values[name] = value
                    break
            else:
                return None
        ground = [link for link, names in waiting if not names]
        return {name: values[name] for name in symbols} if self.satisfies(ground, values) else None

    def _candidates(
        self, symbol: Symbol, due: list[Link], values: Values, style: str, favourite: int
    ) -> Iterator[Array]:
        shape = fixed(symbol.shape)
        if symbol.field == "Perm":
            for _ in range(10):
                yield definitions.eye(shape[0])[self._source.sample(range(shape[0]), shape[0])]
            return
        rows, size = math.prod(shape[:1]), math.prod(shape)
        families = Families(
            self._source, rows, size // rows, COMPONENTS[symbol.field], style == "plain"
        )
        kinds = families.all()
        liked = (
            kinds[favourite % len(kinds)] if favourite else self._source.choice(kinds[:2] + kinds)
        )
        self._source.shuffle(kinds)
        linear = [link for link in due if link.sign == "=" and _is_linear(link, symbol.name)]
        first = (
            [families.generic] if style == "generic" else [liked, *kinds[: 4 * (style == "plain")]]
        )
        relatives = [X for X in values.values() if X.shape == shape and _fits(X, symbol.field)]
        for n, kind in enumerate([*first, *kinds, *kinds]):
            if n == len(first):
                for _ in range(2 * bool(linear)):
                    yield from self._solved(symbol, linear, values, style == "plain")
                yield from (Y for X in relatives for Y in (definitions.conj(X), X))
            self._spend((4 if style == "plain" else 40) * size * max(rows, size // rows))
            yield kind().reshape(shape)

    def _solved(
        self, symbol: Symbol, links: list[Link], values: Values, plain: bool
    ) -> Iterator[Array]:
        """A random solution of equations that are affine in the operand's real components."""
        shape, count = fixed(symbol.shape), COMPONENTS[symbol.field]
        unknowns = count * math.prod(shape)

        def array(x: Sequence[Fraction | int]) -> Array:
            entries = iter([Exact(*x[n : n + count]) for n in range(0, unknowns, count)])
            return definitions.tabulate(shape, lambda *_: next(entries))

        def defect(x: Sequence[int]) -> Array:
            at = values | {symbol.name: array(x)}
            sides = [(self._evaluate(link.lhs, at), self._evaluate(link.rhs, at)) for link in links]
            gaps = [p - q for X, Y in sides for p, q in zip(X.flat, Y.flat, strict=True)]
            if not all(gap.is_rational for gap in gaps):
                raise ArithmeticError
            return np.array([part for gap in gaps for part in gap.parts], dtype=object)

        if unknowns > _MAX_UNKNOWNS:
            return
        try:
            offset = defect([0] * unknowns)
            columns = [defect(row) - offset for row in np.eye(unknowns, dtype=int).tolist()]
        except ArithmeticError:
            return
        self._spend(len(offset) * unknowns * min(len(offset), unknowns) // 8)
        system = [
            [QQ(x.numerator, x.denominator) for x in row]
            for row in zip(*columns, -offset, strict=True)
        ]
        reduced, pivots = DomainMatrix(system, (len(offset), unknowns + 1), QQ).rref()
        if unknowns in pivots:
            return
        choices = [0, 0, 0, 1, -1] if plain else [-3, -2, -1, 1, 2, 3]
        x = [Fraction(0 if n in pivots else self._source.choice(choices)) for n in range(unknowns)]
        for pivot, row in zip(pivots, reduced.to_list(), strict=False):
            *weights, target = (Fraction(int(v.numerator), int(v.denominator)) for v in row)
            x[pivot] = target - sum(w * v for w, v in zip(weights, x, strict=True) if w)
        scale = 1 if offset.any() else math.lcm(*(v.denominator for v in x))
        yield array([int(v) if v.denominator == 1 else v for v in (scale * v for v in x)])


def _fits(X: Array, field: str) -> bool:
    return not any(any(q.parts[COMPONENTS[field] :]) for q in X.flat)


def _is_linear(link: Link, name: str) -> bool:
    def degree(node: Node) -> int:
        if node.op == "symbol":
            return int(node.options["symbol"].name == name)
        degrees = list(map(degree, node.args))
        if node.op in ("add", "block"):
            return max(degrees)
        curved = node.op in NOT_POLYNOMIAL or node.op in ("inv", "power", "matrix_power")
        return sum(degrees) * (2 if curved else 1)

    return max(degree(link.lhs), degree(link.rhs)) <= 1
