"""Deciding an identity for all sizes by comparing normal forms."""

import dataclasses
import functools
from collections.abc import Iterator
from typing import Literal

from ..language._shapes import Node, Typed
from ._entries import Expander, Index, Misaligned
from ._sums import Algebra, Sum, TooLarge

# In operations on terms; this many take about two seconds.
BUDGET = 1_200_000

Outcome = Literal["equal", "different", "misaligned", "too large", "inverse"]


def compare(typed: Typed, budget: int = BUDGET) -> Outcome:
    """Whether the two sides have one normal form. Only "equal" is a conclusion."""
    if any(node.op == "inv" and node.shape for node in typed.nodes()):
        return "inverse"
    # A proof that treats each fixed size as unknown covers it too, and is far shorter.
    numbers = {
        a for node in typed.nodes() for axis in node.shape for a in axis if isinstance(a, int)
    }
    disguised = typed.substitute({number: str(number) for number in numbers if number > 2})
    if max(numbers, default=0) > 2 and _compare(disguised, budget // 2) == "equal":
        return "equal"
    return _compare(typed, budget)


def _compare(typed: Typed, budget: int) -> Outcome:
    try:
        for _, left, right in normal_forms(_cleared(typed), Algebra(budget)):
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
