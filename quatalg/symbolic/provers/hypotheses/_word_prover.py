"""Searching for a certificate among noncommutative polynomials."""

import functools
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...language import _build as build
from ...language._shapes import node_of
from ...language._tree import Axis, Expr, reshaped
from ._alphabet import SCALAR, as_matrix, beside, product
from ._certificate import Certificate
from ._groebner import Basis, Combination, Poly, minus
from ._rewrites import Rewrite, rewrite_chain
from ._words import Words

_MAX_DEGREE = 24


class Proof(NamedTuple):
    certificate: Certificate
    steps: tuple[str, ...]


class _Fact(NamedTuple):
    """A polynomial that is, by the rules of algebra alone, the sum of some vanishing terms."""

    poly: Poly
    terms: Callable[[], list[Expr]]


def prove_in_words(goal: Expr, relations: Sequence[Expr], budget: int) -> Proof | None:
    """A confirmed proof that the relations make `goal` zero. Raises TooLarge past the budget."""
    return _Prover(budget).prove(goal, relations)


class _Prover:
    def __init__(self, budget: int) -> None:
        self.basis = Basis(budget)
        self.words = Words(self.basis)
        self.facts: dict[int, _Fact] = {}
        self._given: list[_Fact] = []
        self._remainders: dict[int, Poly] = {}

    def prove(self, goal: Expr, relations: Sequence[Expr]) -> Proof | None:
        node = node_of(goal)
        target = self.words.poly(node)
        for zero in relations:
            part = node_of(zero)
            term = zero if len(part.shape) in (0, 2) else reshaped(zero, "column")
            fact = _Fact(self.words.poly(part), functools.partial(list, [term]))
            turned = self._image(fact, self.words.dagger, lambda X: X.H)
            self._given += [fact, turned]
        for fact in self._given:
            self._add(fact)
        remainder = self._complete(target)
        used = self.basis.in_added(self.basis.reduce(target)[1])
        # A remainder may still vanish by a rule that words do not know, so the check is tried too.
        terms = [self._shaped(term, node.shape) for term in self._terms(used)]
        if remainder and (len(terms) > 12 or len(self.words.pockets) == 0):
            return None
        certificate = Certificate(goal, tuple(relations), tuple(terms))
        if not certificate.confirm():
            return None
        left = self.words.poly(node.args[0]) if _is_difference(goal) else target
        rewrites = [
            Rewrite(self.basis.value(multiple, weight), self.facts[multiple.source].terms())
            for multiple, weight in used.items()
        ]
        return Proof(certificate, rewrite_chain(self.words, goal, left, rewrites))

    def _complete(self, target: Poly) -> Poly:
        """Grow the basis degree by degree, until the target reduces to zero or nothing is left."""
        for degree in range(_MAX_DEGREE):
            while True:
                self._add_consequences()
                grew = False
                while (next_degree := self.basis.next_degree) is not None and next_degree <= degree:
                    if self.basis.step():
                        grew, target = True, self.basis.reduce(target)[0]
                    if not target:
                        return target
                if not grew:
                    break
            if not target or self.basis.next_degree is None:
                break
        return target

    def _add(self, fact: _Fact) -> None:
        if fact.poly and self.words.is_new("fact", frozenset(fact.poly.items())):
            self.facts[self.basis.add(fact.poly)] = fact

    def _image(
        self, fact: _Fact, image: Callable[[Poly], Poly], expr: Callable[[Expr], Expr]
    ) -> _Fact:
        return _Fact(image(fact.poly), lambda: list(map(expr, fact.terms())))

    def _add_consequences(self) -> None:
        words = self.words
        maps = {X.key[:1] + X.key[2:] for X in words.letters if X.key[0] in ("T", "χ", "⊗")}
        for key in sorted(maps, key=repr):
            if words.is_new("map", key):
                for fact in list(self._given):
                    self._add_image(fact, key)
        # The reverse adjoint is χ between two transpositions.
        if {("T",), ("χ",)} <= maps and words.is_new("map", "χ◁"):
            for fact in self._given:
                for first in (fact, self._transposed(fact)):
                    self._add(image := self._adjoint(first))
                    self._add(self._transposed(image))
        for law in words.new_laws():
            self._add(_Fact(law, list))
            self._add(_Fact(words.dagger(law), list))
        for n, pocket in enumerate(list(words.pockets)):
            remainder, used = self.basis.reduce(words.of(pocket.word))
            if used and self._remainders.get(n) != remainder:
                self._remainders[n] = remainder
                inner = _Fact({}, functools.partial(self._expanded_terms, used))
                fact = self._image(inner, dict, pocket.expr)
                fact = fact._replace(poly=minus(pocket.whole, pocket.image(remainder)))
                self._add(fact)
                self._add(self._image(fact, words.dagger, lambda X: X.H))

    def _transposed(self, fact: _Fact) -> _Fact:
        return self._image(fact, self.words.transpose, lambda X: X.T)

    def _adjoint(self, fact: _Fact) -> _Fact:
        return self._image(fact, self.words.adjoint, lambda X: build.adjoint(as_matrix(X, ())))

    def _add_image(self, fact: _Fact, key: tuple[object, ...]) -> None:
        """A relation stays true when transposed, under χ, and beside an identity in ⊗."""
        words = self.words
        if not any(term[1] for term in fact.poly):
            return
        if key[0] in ("T", "χ"):
            self._add(self._transposed(fact) if key[0] == "T" else self._adjoint(fact))
        else:
            before, after = (tuple(axis) for axis in key[1:])  # type: ignore[arg-type,var-annotated]
            # A relation is needed only if its letters have been met beside that identity.
            met = {X.key[1] for X in words.letters if X.key[0] == "⊗" and X.key[2:] == key[1:]}
            letters = {n for term in fact.poly for n in term[1]}
            scalars = all(words.letters[n].size == SCALAR for n in letters)
            if met & letters or (scalars and not before):
                image = functools.partial(words.beside, before=before, after=after)
                expr = functools.partial(beside, before=before, after=after)
                self._add(self._image(fact, image, expr))

    def _expanded_terms(self, used: Combination) -> list[Expr]:
        return self._terms(self.basis.in_added(used))

    def _terms(self, used: Combination) -> list[Expr]:
        terms = []
        for (central, left, source, right), weight in used.items():
            for term in self.facts[source].terms():
                self.basis.spend(20 + 5 * len(left + right))
                before = self.words.factors(weight, central, left)
                terms.append(product([*before, term, *self.words.factors(1, (), right)]))
        return terms

    def _shaped(self, term: Expr, shape: tuple[Axis, ...]) -> Expr:
        if len(term._ones) == len(shape) and len(shape) in (0, 2):
            return term
        return as_matrix(term, shape[0]) if len(shape) == 2 else reshaped(term, shape)


def _is_difference(goal: Expr) -> bool:
    return goal._op == "add" and len(goal._args) == 2 and goal._args[1]._op == "neg"
