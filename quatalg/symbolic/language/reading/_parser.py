"""Reading one side of a statement, by recursive descent.

From the loosest bond to the tightest: sums; ⊗, ⊙, ∘ and ×; products with a sign; factors side by
side; a minus sign; marks such as ^H. Where books do not agree on a reading, both are named.
"""

import contextlib
import functools
import operator
import re
from collections.abc import Callable, Iterator
from typing import Any

from ....core._errors import QuatalgError
from .. import _build as build
from .._book_printing import as_book
from .._printing import as_text
from .._tree import Expr, as_expr, is_number, parts_of, symbols_of
from . import _meaning as meaning
from ._calls import call
from ._marks import VECTOR_NAMES, is_exponential, with_marks
from ._names import UNITS, Scope
from ._scanner import Token
from ._tokens import Tokens

MAX_NESTING = 40
MAX_DIGITS = 30

_OUTER = ("⊗", "⊗◁", "⊙", "⊙◁", "∘", "×")
_INNER = ("*", "/", "@", "·", "▷", "◁")
_OPENING = ("(", "[", "{", "⎡", "⟦", "‾", "⌿")
_BARS = ("|", "‖")

# Factors side by side, and the sign that stands before them.
Run = tuple[Token, list[Expr]]


class Parser:
    def __init__(self, tokens: Tokens, scope: Scope, book: bool) -> None:
        self.tokens, self.scope, self.book = scope.split(tokens, book), scope, book
        self._nesting, self._open_bar = 0, ""

    def shown(self, expr: Expr) -> str:
        return (as_book if self.book else as_text)(expr)[:60]

    def settled(self, expr: Expr) -> Expr:
        return meaning.settled(expr) if self.book else expr

    def at(self, token: Token, function: Callable[..., Any], *args: Any, **options: Any) -> Any:
        """Build a node, and blame the token if that fails."""
        try:
            return function(*args, **options)
        except QuatalgError as error:
            raise self.tokens.error(str(error), token) from None

    def nested(self, read: Callable[[], Expr]) -> Expr:
        self._nesting += 1
        if self._nesting > MAX_NESTING:
            raise self.tokens.error(f"nested more than {MAX_NESTING} deep", self.tokens.peek())
        value = read()
        self._nesting -= 1
        return value

    @contextlib.contextmanager
    def brackets(self, bar: str = "") -> Iterator[None]:
        """Inside, this bar closes what is open, and any other opens a new pair."""
        outer, self._open_bar = self._open_bar, bar
        yield
        self._open_bar = outer

    def sum(self) -> Expr:
        first, terms = self.tokens.peek(), [self._term()]
        while sign := self.tokens.accept("+", "-"):
            terms.append(self._term() if sign == "+" else -self._term())
        if len({bool(term._ones) for term in terms}) > 1:
            added = "a multiple of the identity" if self.book else "added to every entry"
            self.scope.note(f"A scalar in a sum with a matrix is {added}.")
            terms = self.at(first, meaning.beside_matrices, terms) if self.book else terms
        result: Expr = self.at(first, functools.reduce, operator.add, terms)
        return result

    def _term(self) -> Expr:
        tokens = self.tokens
        signs = (*_OUTER, "·") if "×" in self.scope.signs else _OUTER
        expr, compound = self._product(signs)
        previous, before = "", ""
        while (token := tokens.peek()).text in signs:
            sign = tokens.take().text
            right, other_compound = self._product(signs)
            if previous and (previous != sign or sign in ("×", "·")):
                a, b = before.split("\n")
                c = f"{sign} {self.shown(right)}"
                written, readings = f"{a} {b} {c}", (f"({a} {b}) {c}", f"{a} ({b} {c})")
                raise tokens.ambiguous(token, written, *readings)
            if sign == "∘" and (compound or other_compound):
                raise tokens.ambiguous(token, "A B ∘ C", "(A B) ∘ C", "A (B ∘ C)")
            previous, before = sign, f"{self.shown(expr)} {sign}\n{self.shown(right)}"
            expr = self.settled(self._outer_product(token, expr, right))
        return expr

    def _outer_product(self, token: Token, left: Expr, right: Expr) -> Expr:
        sign, reverse = token.text[0], token.text.endswith("◁")
        if sign in ("×", "·"):
            vector_product = build.cross if sign == "×" else build.dot
            if self._is_pure(left) and self._is_pure(right):
                self.scope.note("× and · between pure quaternions are the cross and dot products.")
                return vector_product(left, right)
            if sign == "×" and "R" not in (left._field, right._field):
                a, b = self.shown(left), self.shown(right)
                raise self.tokens.ambiguous(token, f"{a} × {b}", f"{a} {b}", f"cross({a}, {b})")
            return meaning.times(left, right)
        if sign == "∘":
            return left * right
        if sign == "⊙":
            self.scope.note("⊙ is the Khatri–Rao product; ∘ is entry by entry.")
        if not (left._ones and right._ones):
            return meaning.times(left, right, reverse)
        return (build.kron if sign == "⊗" else build.khatri_rao)(left, right, reverse)

    def _is_pure(self, expr: Expr) -> bool:
        """Whether the writer seems to think of this scalar as a vector in space."""
        made_pure = any(part._options.get("name") in ("Im", "cross") for part in parts_of(expr))
        vector_like = made_pure or bool(self.scope.pure & symbols_of(expr).keys())
        return vector_like and not expr._ones and expr._field != "R"

    def _product(self, outer: tuple[str, ...]) -> tuple[Expr, bool]:
        """A product, and whether it has several matrices."""
        runs: list[Run] = [(self.tokens.peek()._replace(text=""), self._run())]
        while (sign := self.tokens.peek().text) in _INNER and sign not in outer:
            token = self.tokens.take()
            runs += self._quotient(token, runs[-1][1]) if sign == "/" else [(token, self._run())]
        compound = sum(bool(factor._ones) for _, run in runs for factor in run) > 1
        groups = [[runs[0]]]
        for token, run in runs[1:]:
            groups += [[]] * (token.text == "◁")
            groups[-1] = [*groups[-1], (token, run)]
        for group in groups if len(groups) > 1 else ():
            if sum(factor._field != "R" for _, run in group for factor in run) > 1:
                raise self.tokens.ambiguous(groups[1][0][0], "A B ◁ C", "(A B) ◁ C", "A (B ◁ C)")
        direct = map(self._book_product if self.book else self._code_product, groups)
        return functools.reduce(
            lambda X, Y: self.settled(meaning.times(X, Y, True)), direct
        ), compound

    def _quotient(self, token: Token, before: list[Expr]) -> list[Run]:
        numbers = not symbols_of(before[-1]) and self.tokens.peek().kind == "number"
        apart = not self.tokens.peek(1).glued or self.tokens.peek(1).kind == "sign"
        divisor, *others = self._run()
        if others and not (numbers and apart):
            a, b, c = (self.shown(X) for X in (before[-1], divisor, others[0]))
            a, b, c = (f"({x})" if " " in x else x for x in (a, b, c))
            raise self.tokens.ambiguous(token, f"{a}/{b} {c}", f"({a}/{b}) {c}", f"{a}/({b} {c})")
        return [(token, [divisor]), *[(token._replace(text=""), others)] * bool(others)]

    def _divided(self, token: Token, top: Expr, bottom: Expr) -> Expr:
        if self.book and "R" not in (top._field, bottom._field):
            self.scope.note("A quotient p/q is p q^-1, with the inverse on the right.")
        quotient: Expr = self.at(token, operator.truediv, top, bottom)
        inverts = self.book and is_number(top, 1) and quotient._op == "mul"
        return quotient._args[1] if inverts else quotient

    def _code_product(self, runs: list[Run]) -> Expr:
        """Python's operators, from left to right."""
        expr = self.side_by_side(runs[0][1], runs[0][0])
        for token, run in runs[1:]:
            right = self.side_by_side(run, token)
            if token.text == "/":
                expr = self._divided(token, expr, right)
            elif token.text in ("*", "@"):
                if token.text == "*" and expr._ones and right._ones:
                    self.scope.note(
                        "* between two arrays is entry by entry; @ is the matrix product."
                    )
                if token.text == "@" and len(expr._ones) == len(right._ones) == 1:
                    self.scope.note("A vector has one axis, so @ between two of them is a number.")
                expr = self.at(
                    token, operator.mul if token.text == "*" else operator.matmul, expr, right
                )
            else:
                expr = self.at(token, meaning.times, expr, right)
        return expr

    def _book_product(self, runs: list[Run]) -> Expr:
        factors = list(runs[0][1])
        for token, run in runs[1:]:
            left, right = (self.side_by_side(part, token) for part in (factors, run))
            a, b = self.shown(left), self.shown(right)
            if token.text == "*" and left._ones and right._ones:
                raise self.tokens.ambiguous(token, f"{a} * {b}", f"{a}{b}", f"{a} ∘ {b}")
            if token.text == "·" and self._is_pure(factors[-1]) and self._is_pure(run[0]):
                raise self.tokens.ambiguous(token, f"{a} · {b}", f"{a} {b}", f"dot({a}, {b})")
            factors = [self._divided(token, left, right)] if token.text == "/" else factors + run
        return self.side_by_side(factors, runs[0][0])

    def side_by_side(self, factors: list[Expr], token: Token) -> Expr:
        for left, right in zip(factors, factors[1:], strict=False):  # noqa: RUF007
            if left._ones == (False, False) and self.shown(right)[0] in VECTOR_NAMES:
                self.refuse_undeclared_vector(right, token)
        if self.book:
            return self.settled(self.at(token, meaning.product, factors))
        return self.settled(self.at(token, functools.reduce, meaning.times, factors))

    def refuse_undeclared_vector(self, expr: Expr, token: Token) -> None:
        if self.book and not expr._ones and not self.scope.is_declared(expr):
            x = self.shown(expr)
            readings = f"a column, declared as {x}: H[n],", f"a scalar, declared as {x}: H"
            raise self.tokens.ambiguous(token, f"the undeclared {x}", *readings)

    def starts_factor(self, ahead: int = 0) -> bool:
        token = self.tokens.peek(ahead)
        opens = token.text in _OPENING or (token.text in _BARS and token.text != self._open_bar)
        return opens or token.kind in ("name", "letter", "number")

    def starts_call(self) -> bool:
        return self.scope.is_function(self.tokens.peek(), self.tokens.peek(1), self.book)

    def is_conjugating_star(self) -> bool:
        """Whether this * is a mark, as in (pq)* = q* p*, and not a product."""
        star, following = self.tokens.peek(), self.tokens.peek(1)
        closes = not self.starts_factor(1) and not (following.text in "+-" and following.glued)
        closes = (closes or following.kind == "end") and star.glued
        trailing = star.glued and not following.glued
        if closes or (trailing and "*" in self.scope.signs):
            return True
        if star.glued and (trailing or "*" in self.scope.signs):
            raise self.tokens.ambiguous(star, "p* q", "the product p q", "p^* q")
        return False

    def _run(self) -> list[Expr]:
        tokens = self.tokens
        factors = [self._signed()]
        while self.starts_factor():
            if (
                tokens.peek().kind == tokens.peek(-1).kind == "number"
                and tokens.peek(-2).text not in "^-"
            ):
                raise tokens.unexpected("an operator between two numbers")
            token = tokens.peek()
            if not self.book and token.kind == "letter" and tokens.peek(1).text in (".", "**"):
                mark = tokens.peek(1).text + tokens.peek(2).text
                a, b = self.shown(factors[-1]), token.text
                raise tokens.ambiguous(token, f"{a}{b}{mark}", f"({a} {b}){mark}", f"{a} {b}{mark}")
            factors.append(self.factor())
        return factors

    def _signed(self) -> Expr:
        if sign := self.tokens.accept("+", "-"):
            expr = self.nested(self._signed)
            return -expr if sign == "-" else expr
        return self.factor()

    def factor(self) -> Expr:
        return with_marks(self, self._primary())

    def _primary(self) -> Expr:
        tokens, token = self.tokens, self.tokens.peek()
        if token.kind == "number":
            return self._number(tokens.take())
        if token.kind in ("name", "letter"):
            return self.nested(self._named) if self.starts_call() else self._named()
        if token.text not in _OPENING + _BARS:
            raise tokens.unexpected("a name, a number or '('")
        with self.brackets(token.text):
            return self.settled(self.nested(lambda: self._enclosed(tokens.take())))

    def _named(self) -> Expr:
        is_call, token = self.starts_call(), self.tokens.take()
        if is_call:
            return call(self, token)
        if token.text == "e" and "e" not in self.scope.declared and is_exponential(self):
            self.tokens.take()
            negative, power = self.tokens.accept("-"), self.nested(self._primary)
            if self.tokens.peek().kind == "letter":
                a, b = self.shown(power), self.tokens.peek().text
                raise self.tokens.ambiguous(token, f"e^{a}{b}", f"e^({a} {b})", f"e^{a} {b}")
            return (build.expm if power._ones else build.exp)(-power if negative else power)
        return self.settled(self.scope.operand(token, self.tokens, self.book))

    def _number(self, token: Token) -> Expr:
        exponent = re.search(r"[eE][+-]?([0-9]+)", token.text)
        if len(token.text) > MAX_DIGITS or (exponent and int(exponent[1]) > MAX_DIGITS):
            raise self.tokens.error(f"a number may have at most {MAX_DIGITS} digits", token)
        unit = self.tokens.peek()
        joined = not self.book and unit.glued and unit.text in UNITS and unit.kind == "name"
        return as_expr(token.text + (self.tokens.take().text if joined else ""))

    def _enclosed(self, opening: Token) -> Expr:
        tokens = self.tokens
        match opening.text:
            case "‾":
                return self._primary().conj()
            case "⌿":
                if re.fullmatch("[0-9]{2}", tokens.peek().text) and tokens.peek().glued:
                    top, bottom = map(as_expr, tokens.take().text)
                    return self._divided(opening, top, bottom)
                return self._divided(opening, self._primary(), self._primary())
            case "|" | "‖":
                return self._norm(opening)
            case "⎡":
                return self.block(opening, self._rows("&", "\\\\", "⎦"))
            case "⟦":
                *core, factors = self._rows(",", ";", "⟧")
                return (
                    build.tucker_tensor(*core[0][:1], *factors)
                    if core
                    else build.cp_tensor(*factors)
                )
            case "[":
                return self._square_brackets(opening)
        expr, closing = self.sum(), {"(": ")", "{": "}"}[opening.text]
        tokens.expect(closing, f"an operator or {closing!r}")
        return expr

    def _norm(self, opening: Token) -> Expr:
        tokens, bar = self.tokens, opening.text
        doubled = bar == "|" and tokens.peek(-2).text == "|" and opening.glued
        expr = self.sum()
        closed_twice = tokens.peek(-1).text == "|" and tokens.peek().glued
        tokens.expect(bar, f"an operator or {bar!r}")
        if (
            bar == "|"
            and not (doubled and tokens.peek().text == "|")
            and expr._ones[1:] == (False,)
        ):
            A = self.shown(expr)
            raise tokens.ambiguous(
                opening, f"|{A}|", f"the norm ‖{A}‖", "a determinant, which is unknown"
            )
        inner = expr._args[0] if closed_twice and expr._op == "norm" else expr
        matrix = inner._ones == (False, False)
        if tokens.accept("_"):
            if not tokens.accept("F", *["2"] * (not matrix)):
                raise tokens.unexpected("F, as only the Frobenius norm is known")
        elif matrix and (bar == "‖" or inner is not expr):
            self.scope.note("The norm of a matrix is the Frobenius norm.")
        return build.norm(inner)

    def _square_brackets(self, opening: Token) -> Expr:
        tokens = self.tokens
        depth, ahead = 0, 0
        while tokens.peek(ahead).kind != "end" and (depth or not ahead):
            depth += {"[": 1, "]": -1}.get(tokens.peek(ahead).text, 0)
            ahead += 1
        if tokens.peek().text == "[" and tokens.peek(ahead).text in (",", "]"):
            rows = [self.listed(self.sum)]
            while tokens.accept(","):
                rows.append(self.listed(self.sum))
            tokens.expect("]", "',' or ']'")
            return self.block(opening, rows)
        rows = self._rows(",", ";", "]")
        if len(rows) == 1 and len(rows[0]) == 2:
            a, b = map(self.shown, rows[0])
            raise tokens.ambiguous(opening, f"[{a}, {b}]", f"{a} {b} - {b} {a}", f"[[{a}, {b}]]")
        if len(rows) > 1 and len(rows[0]) == 1:
            raise tokens.ambiguous(opening, "[A B; C D]", "[[A, B], [C, D]]", "[[A B], [C D]]")
        return rows[0][0] if len(rows[0]) == 1 else self.block(opening, rows)

    def _rows(self, between_cells: str, between_rows: str, closing: str) -> list[list[Expr]]:
        rows = [[self.sum()]]
        while sign := self.tokens.accept(between_cells, between_rows):
            if sign == between_rows and self.tokens.peek().text == closing:
                break
            rows += [[]] * (sign == between_rows)
            rows[-1] = [*rows[-1], self.sum()]
        self.tokens.expect(closing, "an operator or the closing bracket")
        return rows

    def listed(self, item: Callable[[], Any]) -> list[Any]:
        self.tokens.expect("[", "'[', as in [[A, B], [C, D]]")
        items = [item()]
        while self.tokens.accept(","):
            items.append(item())
        self.tokens.expect("]", "an operator, ',' or ']'")
        return items

    def block(self, token: Token, rows: list[list[Expr]]) -> Expr:
        cells = [cell for row in rows for cell in row]
        if self.book and any(cell._ones for cell in cells):
            self.scope.note("The blocks of a matrix all have one shape.")
            remaining = iter(self.at(token, meaning.beside_matrices, cells))
            rows = [[next(remaining) for _ in row] for row in rows]
        return self.settled(self.at(token, build.block, rows))
