"""A statement whose shapes are known, and whether its relations hold at exact values."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import sympy

from ...core._errors import QuatalgError
from ...core._kernels import Array
from ..exact._array import exact_array
from ..language._shapes import Node, Typed, infer
from ..language._statement import Statement
from ..language._units import Exact, sign_of

_SIGNS = {"≤": (-1, 0), "≥": (0, 1), "<": (-1,), ">": (1,)}


class Link(NamedTuple):
    """One relation, and its wording."""

    lhs: Node
    sign: str
    rhs: Node
    said: str


@dataclass(frozen=True)
class Question:
    """The sides of `typed` are those of the statement: its claims, and then its hypotheses."""

    statement: Statement
    typed: Typed
    wording: tuple[str, ...]
    sizes: Mapping[str, int] = dataclasses.field(default_factory=dict)

    @property
    def claims(self) -> list[Link]:
        return self._links()[: len(self.statement.claims)]

    @property
    def hypotheses(self) -> list[Link]:
        return self._links()[len(self.statement.claims) :]

    def _links(self) -> list[Link]:
        sides, relations = self.typed.sides, self.statement.claims + self.statement.hypotheses
        signs = (relation.sign for relation in relations)
        return list(map(Link, sides[::2], signs, sides[1::2], self.wording))

    def at(self, sizes: Mapping[str, int]) -> "Question":
        return dataclasses.replace(self, typed=self.typed.substitute(sizes), sizes=sizes)


def questions_of(statement: Statement) -> tuple[Question, Question]:
    """With the most general typing, and with one that has no conditions, as `infer` gives them."""
    wording = tuple(map(str, statement.claims + statement.hypotheses))
    general, typed = infer(*statement.sides, book=statement.claims[0].book)
    return Question(statement, general, wording), Question(statement, typed, wording)


def surely_holds(left: Array, sign: str, right: Array) -> bool:
    """Irrational sides that merely agree to many digits do not count as equal."""
    gaps = [p - q for p, q in zip(left.flat, right.flat, strict=True)]
    if all(_is_zero(gap) for gap in gaps):
        return sign == "=" or (0 in _SIGNS[sign] and _is_real(left))
    real = sign != "=" and _is_real(left) and _is_real(right)
    return real and sign_of(gaps[0].parts[0]) in set(_SIGNS[sign]) - {0}


def surely_fails(left: Array, link: Link, right: Array) -> bool:
    if link.sign == "=":
        return any(p != q for p, q in zip(left.flat, right.flat, strict=True))
    for name, side in (("left", left), ("right", right)):
        if not _is_real(side):
            raise QuatalgError(
                f"{link.sign} compares real numbers, but the {name} side of {link.said} can be "
                f"{exact_array(side)}; take Re or the modulus, or declare an operand as in t: R"
            )
    gap = left.item() - right.item()
    return sign_of(gap.parts[0]) not in _SIGNS[link.sign] and (bool(gap) or _is_zero(gap))


def _is_zero(q: Exact) -> bool:
    return not q and (q.is_rational or all(sympy.expand(part) == 0 for part in q.parts))


def _is_real(scalar: Array) -> bool:
    return not Exact(0, *scalar.item().parts[1:])
