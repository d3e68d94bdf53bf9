"""What follows an operand: exponents, marks such as ^H, and attributes such as .T."""

from typing import TYPE_CHECKING

from .. import _build as build
from .._tree import Expr, raised
from ._scanner import Token

if TYPE_CHECKING:
    from ._parser import Parser

_ATTRIBUTES = "T, H, conj(), real, imag, w, x, y or z"
_MARKS = ("H", "T", "*", "+", "‡", "∘")
_CLOSING = {"{": "}", "(": ")"}
# Books use these for vectors, while the language takes them for scalars unless declared.
VECTOR_NAMES = "xyzuvwb"


def with_marks(parser: "Parser", expr: Expr) -> Expr:
    tokens = parser.tokens
    while True:
        token = tokens.peek()
        if token.text == "." and tokens.peek(1).kind != "end":
            tokens.take()
            expr = _attribute(parser, expr)
        elif tokens.accept("^", "**"):
            expr = _exponent(parser, expr, token)
        elif token.text == "*" and parser.book and parser.is_conjugating_star():
            expr = _marked(parser, expr, tokens.take())
        elif token.text == "'" and expr._ones:
            shown = parser.shown(expr)
            raise tokens.ambiguous(token, f"{shown}'", f"{shown}^T", f"{shown}^H")
        else:
            return expr
        expr = parser.settled(expr)


def is_exponential(parser: "Parser") -> bool:
    """Whether the tokens after an undeclared e are ^ and an exponent that is no mark or number."""
    tokens = parser.tokens
    start = 1 + (tokens.peek(1).text in _CLOSING)
    start += tokens.peek(start).text == "-"
    first, second = tokens.peek(start), tokens.peek(start + 1)
    plain = first.kind == "number" and (start == 1 or second.text in ("}", ")"))
    plain |= first.kind == "number" and tokens.peek(1).text == "-"
    return tokens.peek().text == "^" and not plain and first.text not in _MARKS


def _attribute(parser: "Parser", expr: Expr) -> Expr:
    tokens, token = parser.tokens, parser.tokens.peek()
    if tokens.accept("conj"):
        tokens.expect("(")
        tokens.expect(")")
        return expr.conj()
    if tokens.accept("w", "x", "y", "z"):
        return build.component(expr, token.text)
    if tokens.accept("T", "H"):
        return _marked(parser, expr, token)
    if tokens.accept("real", "imag"):
        return expr.real if token.text == "real" else expr.imag
    raise tokens.unexpected(_ATTRIBUTES)


def _exponent(parser: "Parser", expr: Expr, sign: Token) -> Expr:
    tokens = parser.tokens
    closing = _CLOSING.get(tokens.accept(*_CLOSING))
    entrywise = sign.text == "**" and not parser.book
    while True:
        entrywise |= bool(tokens.accept("∘"))
        negative, token = bool(tokens.accept("-")), tokens.peek()
        if closing and not negative and [tokens.peek(n).text for n in range(3)] == ["1", "/", "2"]:
            expr = build.sqrt(expr)
            for _ in range(3):
                tokens.take()
        elif token.kind == "number" and token.text.isdecimal() and len(token.text) < 20:
            exponent = int(tokens.take().text) * (-1 if negative else 1)
            expr = _power(parser, expr, exponent, entrywise)
        elif token.text in _MARKS[:-1] and not (negative and token.text == "+"):
            expr = _marked(parser, expr, tokens.take())
            expr = _power(parser, expr, -1, False) if negative else expr
        else:
            raise tokens.unexpected("a whole number, H, T, * or + as the exponent")
        if closing is None or tokens.accept(closing):
            break
    if closing is None and token.kind == "number" and tokens.peek().text in ("^", "**"):
        following = tokens.peek(1).text
        if following.isdecimal():
            shown = f"{token.text}^{following}"
            raise tokens.ambiguous(
                token, f"x^{shown}", f"(x^{shown.replace('^', ')^')}", f"x^({shown})"
            )
    return expr


def _power(parser: "Parser", expr: Expr, exponent: int, entrywise: bool) -> Expr:
    if entrywise and expr._ones:
        parser.scope.note("A ** n is entry by entry; A^n is the matrix power.")
    op = "matrix_power" if expr._ones and not entrywise else "power"
    return raised(op, expr, exponent)


def _marked(parser: "Parser", expr: Expr, mark: Token) -> Expr:
    if mark.text == "‡":
        shown = parser.shown(expr)
        raise parser.tokens.ambiguous(
            mark, f"{shown}†", f"{shown}^H", f"the pseudoinverse {shown}^+"
        )
    if mark.text == "+":
        return build.pinv(expr)
    if mark.text == "*":
        if not expr._ones:
            return expr.conj()
        if "^H" in parser.scope.signs:
            parser.scope.note("^* is the entry-wise conjugate, since ^H is used too.")
            return expr.conj()
        parser.scope.note("^* on a matrix is the conjugate transpose; conj(A) is entry by entry.")
        return expr.H
    if mark.text == "T" or parser.shown(expr)[0] in VECTOR_NAMES:
        parser.refuse_undeclared_vector(expr, mark)
    return expr.T if mark.text == "T" else expr.H
