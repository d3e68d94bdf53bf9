"""Expressions as polynomials in letters, with the relations that those letters obey."""

import functools
import itertools
import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from ...language import _build as build
from ...language._outline import widest
from ...language._shapes import Node, expr_of
from ...language._tree import Axis, Expr, as_expr, fingerprint, reshaped
from ...language._units import PRODUCT
from ._alphabet import SCALAR, Alphabet, Size, as_matrix, commute, identity
from ._groebner import ONE, Basis, Poly, Word, minus, monomial, plus, scaled

_HALF = Fraction(1, 2)


class Pocket(NamedTuple):
    """A word inside an operation that is linear in it: `whole` is `image` of that word."""

    whole: Poly
    word: Word
    image: Callable[[Poly], Poly]
    expr: Callable[[Expr], Expr]


def size_of(node: Node) -> Size:
    shape = node.shape
    return (shape[0], shape[1]) if len(shape) == 2 else (sum(shape, ()), ())


class Words(Alphabet):
    """`laws` are polynomials that vanish with no hypothesis. They join no certificate."""

    def __init__(self, basis: Basis) -> None:
        super().__init__(basis)
        self.laws: list[Poly] = []
        self.pockets: list[Pocket] = []
        self._traces: list[tuple[Poly, Word]] = []
        self._done: set[Hashable] = set()

    def is_new(self, *key: Hashable) -> bool:
        new = key not in self._done
        self._done.add(key)
        return new

    def poly(self, node: Node) -> Poly:
        op, options, args, times = node.op, node.options, node.args, self.basis.times
        self.basis.spend(4)
        if len(node.shape) > 2 and op in ("mode_product", "tucker_tensor"):
            return self._tucker(node)
        flat = all(len(part.shape) <= 2 for part in (node, *args))
        parts = [self.poly(arg) for arg in args]
        match op:
            case "symbol":
                return self._symbol(node)
            case "constant":
                units = zip(options["value"].parts, (ONE, *map(self._unit, (1, 2, 3))), strict=True)
                real = node.is_real
                value = options["value"].parts[0]
                return plus(scaled(ONE, value)) if real else plus(*(scaled(u, w) for w, u in units))
            case "zeros":
                return {}
            case "eye":
                return ONE
            case "neg":
                return scaled(parts[0], -1)
            case "add" if len({len(arg.shape) for arg in args}) == 1:
                return plus(*parts)
            case "reshape" if size_of(node) == size_of(args[0]):
                return parts[0]
            case "mul" if not (args[0].shape and args[1].shape):
                return self._kron(args, parts, False)
            case "kron":
                return self._kron(args, parts, bool(options.get("reverse")))
            case "khatri_rao":
                spread = self._kron(args, parts, bool(options.get("reverse")))
                return times(spread, self._selection(args[0].shape[1]))
            case "matmul":
                left = self.transpose(parts[0]) if len(args[0].shape) == 1 else parts[0]
                if options.get("reverse"):
                    result = self.transpose(times(*map(self.transpose, (parts[1], left))))
                else:
                    result = times(left, parts[1])
                return self.transpose(result) if len(args[0].shape) == 1 else result
            case "transpose" if flat:
                return self.transpose(parts[0]) if len(node.shape) == 2 else parts[0]
            case "hermitian" | "conj" if flat:
                turned = self.dagger(parts[0])
                return (
                    turned if op == "hermitian" and len(node.shape) == 2 else self.transpose(turned)
                )
            case "real" if flat and args[0].op == "trace":
                inner = args[0].args[0]
                return self._trace(self.poly(inner), inner.shape[0], 1)
            case "real" if flat:
                scalar = size_of(node) == SCALAR
                return self._trace(parts[0], (), 1) if scalar else self.real_part(parts[0])
            case "trace":
                axis = args[0].shape[0]
                both = (self._trace(parts[0], axis, sign) for sign in (1, -1))
                return plus(*both) if axis else parts[0]
            case "adjoint" if not options.get("columnwise"):
                turn = self.transpose if options.get("reverse") else dict
                return turn(self.adjoint(turn(parts[0])))
            case "block":
                return self._block(node, parts)
            case "add":
                key = (fingerprint(expr_of(node)),)
                matrix = functools.partial(as_matrix, expr_of(node), ())
                return self.letter(key, matrix, size_of(node), expr_of(node)._field)
        return self._opaque(op, dict(options), [arg.shape for arg in args], size_of(node), parts)

    def new_laws(self) -> Iterator[Poly]:
        """The laws of the letters so far that have not been given yet."""
        for n, X in enumerate(list(self.letters)):
            for m, q in enumerate(list(self.letters)):
                scalar = q.size == SCALAR and m != n and (X.expr._ones or X.size == SCALAR)
                if scalar and commute(q.field, X.field) and self.is_new("commute", m, n):
                    self._commutation(m, n)
            if X.key[0] in ("T", "Re") and self.is_new("pocket", n):
                image, expr = {
                    "T": (self.transpose, lambda Y: Y.T),
                    "Re": (self.real_part, lambda Y: Y.real),
                }[X.key[0]]
                self.pockets.append(Pocket(self.of((n,)), X.key[1], image, expr))  # type: ignore[arg-type]
        if any(X.key[0] == "χ" for X in self.letters):
            while self._traces:
                self._double_trace(*self._traces.pop())
        while self.laws:
            yield self.laws.pop(0)

    def _double_trace(self, whole: Poly, word: Word) -> None:
        """Re tr χ(X) = 2 Re tr X, and likewise for the transpose of χ(X)."""
        rows, doubled = (2, *self.size(word)[0]), self.adjoint(self.of(word))
        image = functools.partial(self._trace, axis=rows, sign=1)
        for poly in (doubled, self.transpose(doubled)):
            for term, weight in poly.items():
                twice = scaled(whole, 2 * weight)
                self.pockets.append(Pocket(twice, term[1], image, lambda X: build.trace(X).real))

    def _symbol(self, node: Node) -> Poly:
        symbol, expr = node.options["symbol"], expr_of(node)
        matrix = reshaped(expr, "column") if len(node.shape) not in (0, 2) else expr
        X = self.letter(("symbol", symbol.name), lambda: matrix, size_of(node), expr._field)
        if symbol.field == "Perm" and self.is_new("Perm", symbol.name):
            pair = [X, self.dagger(X)]
            self.laws += [minus(self.basis.times(*pair[::step]), ONE) for step in (1, -1)]
        return X

    def _unit(self, a: int) -> Poly:
        """i, j or k, with the table of their products."""

        def unit(n: int) -> Poly:
            name, field = " ijk"[n], "C" if n == 1 else "H"
            value = functools.partial(as_expr, name)
            return (
                self.letter((name,), value, SCALAR, field, lambda: scaled(unit(n), -1))
                if n
                else ONE
            )

        if self.is_new("units"):
            for b, c in itertools.product((1, 2, 3), repeat=2):
                sign, d = PRODUCT[b][c]
                self.laws.append(minus(self.basis.times(unit(b), unit(c)), scaled(unit(d), sign)))
        return unit(a)

    def _kron(self, args: Sequence[Node], parts: Sequence[Poly], reverse: bool) -> Poly:
        """X⊗Y = (X⊗I)(I⊗Y), and the reverse product has those factors in the other order."""
        (m, n), (p, q) = map(size_of, args)
        for a, b in itertools.product(*({x for term in part for x in term[1]} for part in parts)):
            if commute(self.letters[a].field, self.letters[b].field) and self.is_new(
                "commute", a, b
            ):
                self._commutation(a, b)
        if reverse:
            return self.basis.times(self.beside(parts[1], m, ()), self.beside(parts[0], (), q))
        return self.basis.times(self.beside(parts[0], (), p), self.beside(parts[1], n, ()))

    def _commutation(self, a: int, b: int) -> None:
        for X, Y in itertools.product(*((self.of((n,)), self.letters[n].dagger()) for n in (a, b))):
            (m, n), (p, q) = (self.size(max(Z)[1]) for Z in (X, Y))
            one = self.basis.times(self.beside(X, (), p), self.beside(Y, n, ()))
            other = self.basis.times(self.beside(Y, m, ()), self.beside(X, (), q))
            self.laws.append(minus(one, other))

    def _selection(self, axis: Axis) -> Poly:
        """I⊙I, which picks the Khatri–Rao product from the Kronecker product."""
        expr = functools.partial(build.khatri_rao, identity(axis), identity(axis))
        return self.letter(("I⊙I", axis), expr, (axis + axis, axis), "R") if axis else ONE

    def _block(self, node: Node, cells: Sequence[Poly]) -> Poly:
        width, (rows, columns) = node.options["columns"], node.args[0].shape
        left, right = self._places(len(cells) // width, rows), self._places(width, columns)
        places = itertools.product(left, map(self.dagger, right))
        return plus(*(self.basis.times(E, X, F) for (E, F), X in zip(places, cells, strict=True)))

    def _places(self, count: int, axis: Axis) -> list[Poly]:
        columns = [self.block_column(count, place, axis) for place in range(count)]
        if self.is_new("block", count, axis):
            times, rows = self.basis.times, list(map(self.dagger, columns))
            self.laws.append(minus(plus(*map(times, columns, rows)), ONE))
            for (m, row), (n, column) in itertools.product(enumerate(rows), enumerate(columns)):
                self.laws.append(minus(times(row, column), ONE if m == n else {}))
        return columns

    def _trace(self, poly: Poly, axis: Axis, sign: int) -> Poly:
        """The real part of the trace for sign 1, and its pure part for −1."""
        return self.linear(poly, lambda word: self._trace_of_word(word, axis, sign))

    def _trace_of_word(self, word: Word, axis: Axis, sign: int) -> Poly:
        if not word or (sign < 0 and self.field(word) == "R"):
            sizes = (self._size_letter(atom) for atom in axis if isinstance(atom, str))
            count = math.prod(atom for atom in axis if isinstance(atom, int))
            return scaled(self.basis.times(*sizes), count) if sign > 0 else {}
        keys = [self.letters[n].key for n in word]
        if sign > 0 and all(key[0] == "χ" for key in keys):
            inner: Word = tuple(key[1] for key in keys)  # type: ignore[misc]
            return scaled(self._trace_of_word(inner, self.size(inner)[0], 1), 2)
        variants = self._variants(word, sign)
        first = min(variants)[0]
        signs = {weight for other, weight in variants if other == first}
        if len(signs) > 1:
            return {}

        def expr(X: Expr, rows: Axis) -> Expr:
            total = build.trace(as_matrix(X, rows)) if X._ones or rows else X
            return total.real if sign > 0 else (total - total.conj()) * _HALF

        rows, key = self.size(first)[0], ("tr", sign, first)
        whole: Poly = self.letter(
            key,
            lambda: expr(self.expr(first), rows),
            SCALAR,
            "R" if sign > 0 else self.field(word),
            lambda: scaled(whole, -1),
        )
        if sign > 0 and not any(key[0] == "χ" for key in keys) and self.is_new("χ", first):
            self._traces += [(whole, first)] * (self.field(first) == "H")
        for other, weight in self._variants(first, sign) if self.is_new(*key) else ():
            at, X = self.size(other)[0], self.of(other)
            image = functools.partial(self._trace, axis=at, sign=sign)
            self.pockets.append(
                Pocket(scaled(whole, weight), other, image, functools.partial(expr, rows=at))
            )
            if not at:
                halves = scaled(plus(X, scaled(self.dagger(X), sign)), _HALF)
                self.laws.append(minus(halves, scaled(whole, weight)))
        return scaled(whole, signs.pop())

    def _variants(self, word: Word, sign: int) -> list[tuple[Word, int]]:
        """The words whose traces have the same real part, or pure part, up to a sign."""
        self.basis.spend(len(word) ** 2)
        [(term, turned)] = self.dagger(self.of(word)).items() or [(monomial(word), 1)]
        return [
            (letters[cut:] + letters[:cut], weight)
            for letters, weight in ((word, 1), (term[1], sign * int(turned)))
            for cut in range(len(letters))
            if sign > 0 or commute(self.field(letters[:cut]), self.field(letters[cut:]))
        ]

    def _size_letter(self, name: str) -> Poly:
        return self.central(("size", name), lambda: build.trace(identity((name,))))

    def _tucker(self, node: Node) -> Poly:
        """Products on one mode merge: the first from the left, the last as a reverse product."""
        core, factors = node, [ONE] * len(node.shape)
        while len(core.shape) == len(node.shape) and core.op in ("mode_product", "tucker_tensor"):
            if len(core.args[0].shape) != len(node.shape):
                break
            modes = [core.options["mode"]] if core.op == "mode_product" else range(len(factors))
            for mode, U in zip(modes, map(self.poly, core.args[1:]), strict=True):
                if mode == len(factors) - 1:
                    factors[mode] = self.basis.times(self.transpose(U), factors[mode])
                else:
                    factors[mode] = self.basis.times(factors[mode], U)
            core = core.args[0]
        if core is node:
            shapes, parts = [arg.shape for arg in node.args], list(map(self.poly, node.args))
            return self._opaque(node.op, dict(node.options), shapes, size_of(node), parts)
        parts = [self.poly(core), *factors[:-1], self.transpose(factors[-1])]
        shapes = [core.shape, *zip(node.shape, core.shape, strict=True)]
        return self._opaque("tucker_tensor", {}, shapes, size_of(node), parts)

    def _opaque(
        self,
        op: str,
        options: dict[str, object],
        shapes: Sequence[tuple[Axis, ...]],
        size: Size,
        parts: Sequence[Poly],
    ) -> Poly:
        """An operation that is linear in each operand, as a letter for each choice of words."""

        def expr(words: Sequence[Word], place: int = -1, X: Expr | None = None) -> Expr:
            operands = [
                reshaped(
                    as_matrix(X if n == place and X else self.expr(word), (*shape, ())[0]), shape
                )
                for n, (word, shape) in enumerate(zip(words, shapes, strict=True))
            ]
            # A real operand must also look real.
            real = (
                Y.real if self.field(w) == "R" else Y for w, Y in zip(words, operands, strict=True)
            )
            return as_matrix(Expr(op, tuple(real if op != "mul" else operands), options), ())

        def image(words: tuple[Word, ...], place: int, poly: Poly) -> Poly:
            return self.linear(poly, lambda word: one((*words[:place], word, *words[place + 1 :])))

        def one(words: tuple[Word, ...]) -> Poly:
            if op == "tucker_tensor" and not any(words[1:]):
                return self.of(words[0])
            key = (op, repr(sorted(options.items())), tuple(shapes), words)
            field = widest(*map(self.field, words))
            whole = self.letter(key, functools.partial(expr, words), size, field)
            for place, word in enumerate(words if self.is_new(*key) else ()):
                maps = (functools.partial(f, words, place) for f in (image, expr))
                self.pockets.append(Pocket(whole, word, *maps))  # type: ignore[arg-type]
            return whole

        total = []
        for terms in itertools.product(*(part.items() for part in parts)):
            self.basis.spend(20)
            weight = math.prod(Fraction(w) for _, w in terms)
            central = sum((m[3] for m, _ in terms), ())
            total.append(scaled(one(tuple(m[1] for m, _ in terms)), weight, central))
        return plus(*total)
