"""A statement: what is claimed, and what is assumed."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ._book_printing import BookPrinter, has_reverse_product
from ._printing import as_text
from ._tree import Expr


@dataclass(frozen=True)
class Relation:
    """Two sides and their sign: =, ≠, ≤, ≥, < or >.

    `said` is the wording of a hypothesis that was given as a property. That an inverse exists is
    the relation inv(A) = inv(A), which fails where it cannot be evaluated.
    """

    lhs: Expr
    sign: str
    rhs: Expr
    book: bool
    said: str = ""

    def __str__(self) -> str:
        return self.said or _chained([self], *_style(self.book))


@dataclass(frozen=True)
class Statement:
    """`premises` stood before an arrow, and `given` in `where`. `notes` explain the reading."""

    claims: tuple[Relation, ...]
    premises: tuple[Relation, ...] = ()
    given: tuple[Relation, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def hypotheses(self) -> tuple[Relation, ...]:
        return self.given + self.premises

    @property
    def sides(self) -> list[Expr]:
        return [side for r in self.claims + self.hypotheses for side in (r.lhs, r.rhs)]

    def text(self) -> str:
        claims = _chained(self.claims, *_style(self.claims[0].book))
        premises = "; ".join(dict.fromkeys(map(str, self.premises)))
        return f"{premises} ⇒ {claims}" if premises else claims

    def latex(self) -> str:
        """With every hypothesis as a formula before the arrow."""
        printer = BookPrinter(latex=True, marked=any(map(has_reverse_product, self.sides)))
        hypotheses = [
            rf"{printer.show(r.lhs._args[0])} \text{{ is invertible}}"
            if r.lhs is r.rhs
            else _chained([r], printer.show, printer.sign)
            for r in self.hypotheses
        ]
        claims = _chained(self.claims, printer.show, printer.sign)
        return r";\ ".join(hypotheses) + r" \;\Rightarrow\; " * bool(hypotheses) + claims


def _style(book: bool) -> tuple[Callable[[Expr], str], Callable[[str], str]]:
    if book:
        return BookPrinter(latex=False).show, str
    return as_text, lambda sign: "==" if sign == "=" else sign


def _chained(
    relations: Iterable[Relation], show: Callable[[Expr], str], sign: Callable[[str], str]
) -> str:
    text, last = "", None
    for relation in relations:
        left = show(relation.lhs)
        text += "" if left == last else f"; {left}" if text else left
        last = show(relation.rhs)
        text += f" {sign(relation.sign)} {last}"
    return text
