"""Deciding an identity for all sizes by comparing normal forms."""

import dataclasses
import functools
from collections.abc import Iterator
from typing import Literal

from ..language._shapes import Node, Typed
from ._entries import Expander, Index, Misaligned
from ._limits import TooLarge
from ._sums import Algebra, Sum, WordAlgebra

# In operations on terms; this many take about two seconds.
BUDGET = 1_200_000

Outcome = Literal["equal", "different", "misaligned", "too large", "not polynomial"]
NOT_POLYNOMIAL = frozenset(
    ["pinv", "norm", "sqrt", "rank", "exp", "expm", "cos", "sin", "pi", "min", "max"]
)
BY_PARTS = frozenset(["adjoint", "cayley_dickson"])


def compare(typed: Typed, budget: int = BUDGET, algebra: type[Algebra] = Algebra) -> Outcome:
    """Whether the two sides have one normal form. Only "equal" is a conclusion."""
    nodes = list(typed.nodes())
    if any(node.op in NOT_POLYNOMIAL or (node.op == "inv" and node.shape) for node in nodes):
        return "not polynomial"
    # A proof that treats each fixed size as unknown covers it too, and is far shorter. A size of 2
    # may also be that of an adjoint, and is disguised only for the rules of a permutation matrix.
    numbers = {a for node in nodes for axis in node.shape for a in axis if isinstance(a, int)}
    permutes = any(symbol.field == "Perm" for symbol in typed.symbols().values())
    names = {number: str(number) for number in numbers if number > 2 or permutes}
    disguised = typed.substitute(names)
    # Sums of whole entries are far shorter than those of their parts, and often agree already.
    whole = algebra is Algebra and not any(node.op in BY_PARTS for node in nodes)
    if whole and _compare(disguised, WordAlgebra(budget // 4)) == "equal":
        return "equal"
    if names and _compare(disguised, algebra(budget // 2)) == "equal":
        return "equal"
    return _compare(typed, algebra(budget))


def _compare(typed: Typed, algebra: Algebra) -> Outcome:
    try:
        for _, left, right in normal_forms(_cleared(typed), algebra):
            if left != right:
                return "different"
    except Misaligned:
        return "misaligned"
    except (TooLarge, RecursionError):
        return "too large"
    return "equal"


def normal_forms(typed: Typed, algebra: Algebra) -> Iterator[tuple[list[Index], Sum, Sum]]:
    """The general entry of both sides, once for each combination of fixed positions."""
    expander = Expander(algebra)
    for place in expander.positions(*typed.sides[0].shape)[0]:
        left, right = (algebra.normal_form(expander.entry(side, *place)) for side in typed.sides)
        yield place, left, right


def _cleared(typed: Typed) -> Typed:
    """The identity multiplied through by the real denominators of its scalar inverses."""
    (left, below_left), (right, below_right) = map(_fraction, typed.sides)
    return Typed((_times(left, below_right), _times(right, below_left)))


def _times(node: Node, scalars: list[Node]) -> Node:
    return functools.reduce(lambda x, d: Node("mul", (x, d), {}, x.shape, x.is_real), scalars, node)


def _fraction(node: Node) -> tuple[Node, list[Node]]:
    """A numerator without inverses, and real scalars whose product is the denominator."""
    parts = [_fraction(arg) for arg in node.args]
    below = [d for _, denominators in parts for d in denominators]
    if len(below) > 40:
        raise TooLarge
    if node.op == "inv":
        conjugate = Node("conj", (parts[0][0],), {}, (), False)
        return _times(conjugate, below), [_times(parts[0][0], [conjugate])]
    if not below:
        return node, []
    if node.op in ("add", "block"):
        args = [
            _times(top, [d for m, (_, others) in enumerate(parts) if m != n for d in others])
            for n, (top, _) in enumerate(parts)
        ]
    else:
        # Every other operation is real-linear in each of its operands.
        args = [top for top, _ in parts]
    return dataclasses.replace(node, args=tuple(args)), below
