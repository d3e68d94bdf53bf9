"""Matrices as letters, and the operations that take words to words.

Every letter is a matrix: a vector is a column, and a scalar is a multiple of an identity matrix
of one size. A real scalar is a central letter. What no rule takes apart gets a letter of its own.
"""

import functools
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction

from ...language import _build as build
from ...language._outline import widest
from ...language._tree import Axis, Expr, as_expr, reshaped
from ._groebner import ONE, Basis, Number, Poly, Word, monomial, plus, scaled

Size = tuple[Axis, Axis]
SCALAR: Size = ((), ())


@dataclass
class Letter:
    """`expr` is a matrix, or a scalar that multiplies the identity. `dagger` gives Xᴴ."""

    key: tuple[Hashable, ...]
    expr: Expr
    size: Size
    field: str
    dagger: Callable[[], Poly]


def identity(axis: Axis) -> Expr:
    return Expr("eye", (), {"size": axis})


def commute(first: str, second: str) -> bool:
    """Whether entries of these two fields commute."""
    return "R" in (first, second) or "H" not in (first, second)


def product(factors: Iterable[Expr]) -> Expr:
    """Of matrices and scalars; the empty product is 1."""
    listed = list(factors) or [as_expr(1)]
    return functools.reduce(lambda X, Y: X @ Y if X._ones and Y._ones else X * Y, listed)


def as_matrix(expr: Expr, rows: Axis) -> Expr:
    if expr._ones:
        return expr if len(expr._ones) == 2 else reshaped(expr, "column")
    return expr * identity(rows) if rows else reshaped(expr, "column")


class Alphabet:
    def __init__(self, basis: Basis) -> None:
        self.basis = basis
        self.letters: list[Letter] = []
        self.centrals: list[Expr] = []
        self._numbers: dict[Hashable, int] = {}

    def letter(
        self,
        key: tuple[Hashable, ...],
        expr: Callable[[], Expr],
        size: Size,
        field: str,
        dagger: Callable[[], Poly] | None = None,
    ) -> Poly:
        """The letter with this key. Without `dagger`, Xᴴ is another letter."""
        if size == SCALAR and field == "R":
            return self.central(key, lambda: reshaped(X, ()) if (X := expr())._ones else X)
        if key not in self._numbers:
            number = self._numbers[key] = len(self.letters)
            X = expr()
            X = reshaped(X, ()) if size == SCALAR and X._ones else X
            plain = functools.partial(
                self.letter, ("H", key), lambda: X.H, size[::-1], field, lambda: self.of((number,))
            )
            self.letters.append(Letter(key, X, size, field, dagger or plain))
        return self.of((self._numbers[key],))

    def central(self, key: Hashable, expr: Callable[[], Expr]) -> Poly:
        if key not in self._numbers:
            self._numbers[key] = len(self.centrals)
            self.centrals.append(expr())
        return {monomial((), [self._numbers[key]]): 1}

    def of(self, word: Word) -> Poly:
        return {monomial(word): 1}

    def field(self, word: Word) -> str:
        return widest(*(self.letters[n].field for n in word))

    def size(self, word: Word) -> Size:
        return self.letters[word[0]].size[0], self.letters[word[-1]].size[1]

    def expr(self, word: Word) -> Expr:
        return product(self.letters[n].expr for n in word)

    def factors(self, weight: Number, central: Word, word: Word) -> list[Expr]:
        number = [as_expr(Fraction(weight))] * (weight != 1)
        return [
            *number,
            *(self.centrals[n] for n in central),
            *(self.letters[n].expr for n in word),
        ]

    def linear(self, poly: Poly, image: Callable[[Word], Poly]) -> Poly:
        """Extend a map of words to polynomials."""
        self.basis.spend(4 * len(poly))
        return plus(*(scaled(image(m[1]), weight, m[3]) for m, weight in poly.items()))

    def each(self, poly: Poly, image: Callable[[int], Poly], step: int = 1) -> Poly:
        """Extend a map of letters to products, in their order or the opposite one."""
        return self.linear(poly, lambda word: self.basis.times(*map(image, word[::step])))

    def dagger(self, poly: Poly) -> Poly:
        return self.each(poly, lambda n: self.letters[n].dagger(), -1)

    def transpose(self, poly: Poly) -> Poly:
        return self.linear(poly, self._transposed)

    def _transposed(self, word: Word) -> Poly:
        """(XY)ᵀ = YᵀXᵀ only where the entries of X commute with those of Y."""
        for cut in range(1, len(word)):
            if commute(self.field(word[:cut]), self.field(word[cut:])):
                return self.basis.times(self._transposed(word[cut:]), self._transposed(word[:cut]))
        if not word:
            return ONE
        first, size = self.letters[word[0]], self.size(word)
        if size == SCALAR or (len(word) == 1 and not first.expr._ones):
            return self.of(word)
        if len(word) == 1 and first.key[0] == "T":
            return self.of(first.key[1])  # type: ignore[arg-type]
        if len(word) == 1 and first.field == "R":
            return first.dagger()
        return self.letter(
            ("T", word),
            lambda: self.expr(word).T,
            size[::-1],
            self.field(word),
            lambda: self.transpose(self.dagger(self.of(word))),
        )

    def real_part(self, poly: Poly) -> Poly:
        """Of each entry of a matrix; real letters at the ends of a word come out."""

        def image(word: Word) -> Poly:
            if self.field(word) == "R":
                return self.of(word)
            if self.field(word[:1]) == "R":
                return self.basis.times(self.of(word[:1]), image(word[1:]))
            if self.field(word[-1:]) == "R":
                return self.basis.times(image(word[:-1]), self.of(word[-1:]))
            return self.letter(
                ("Re", word),
                lambda: self.expr(word).real,
                self.size(word),
                "R",
                lambda: self.real_part(self.dagger(self.of(word))),
            )

        return self.linear(poly, image)

    def adjoint(self, poly: Poly) -> Poly:
        """χ(XY) = χ(X)χ(Y), and χ(Xᴴ) = χ(X)ᴴ."""

        def image(n: int) -> Poly:
            X = self.letters[n]
            return self.letter(
                ("χ", n),
                lambda: build.adjoint(as_matrix(X.expr, X.size[0])),
                ((2, *X.size[0]), (2, *X.size[1])),
                "R" if X.field == "R" else "C",
                lambda: self.adjoint(X.dagger()),
            )

        return self.each(poly, image)

    def beside(self, poly: Poly, before: Axis, after: Axis) -> Poly:
        """I ⊗ X ⊗ I, with identities of the sizes `before` and `after`."""

        def image(n: int) -> Poly:
            X = self.letters[n]
            if X.key[0] == "⊗":
                _, inner, left, right = X.key
                return self.beside(self.of((inner,)), before + left, right + after)  # type: ignore[arg-type,operator]
            left, right = (before, after) if X.expr._ones else ((), before + after)
            if not X.expr._ones and X.size != SCALAR:
                left, right = before, after
            return self.letter(
                ("⊗", n, left, right),
                lambda: beside(X.expr, left, right),
                (left + X.size[0] + right, left + X.size[1] + right),
                X.field,
                lambda: self.beside(X.dagger(), left, right),
            )

        return self.each(poly, image) if before or after else poly

    def block_column(self, count: int, place: int, axis: Axis) -> Poly:
        """The real matrix that puts a block in its place among `count` of them."""
        zero = Expr("zeros", (), {"shape": (axis, axis)})
        cells = tuple(identity(axis) if n == place else zero for n in range(count))
        size = ((count, *axis), axis)
        if count == 1:
            return ONE
        return self.letter(
            ("E", count, place, axis), lambda: Expr("block", cells, {"columns": 1}), size, "R"
        )


def beside(X: Expr, before: Axis, after: Axis) -> Expr:
    if X._ones and before:
        X = build.kron(identity(before), X)
    return build.kron(X, identity(after)) if X._ones and after else X
