"""Reading identities and declarations. The text is parsed, and nothing in it is executed."""

import inspect
import operator
import re
from collections.abc import Callable
from typing import Any

from ...core._errors import QuatalgError
from . import _build as build
from ._tokens import Token, Tokens
from ._tree import Expr, as_expr

MAX_NESTING = 40
MAX_DIGITS = 30

FUNCTIONS: dict[str, Callable[..., Any]] = {
    function.__name__: function
    for function in (
        build.conj, build.real, build.trace, build.diag, build.inv, build.matmul, build.kron,
        build.khatri_rao, build.adjoint, build.cayley_dickson, build.block, build.eye,
        build.unfold, build.mode_product, build.evaluate_form, build.cp_tensor, build.tucker_tensor,
    )
}  # fmt: skip
_OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "@": operator.matmul,
}
_UNITS = ("i", "j", "k")


def parse(text: str, where: str = "") -> Expr:
    """The tree of one expression, in the language of `check`.

    Examples
    --------
    >>> parse("conj(p*q) - 2i")
    conj(p * q) - 2i
    """
    parser = _Parser(text, parse_declarations(where), "expression")
    expr = parser.sum()
    parser.finish("")
    return expr


def parse_identity(text: str, where: str) -> tuple[Expr, Expr]:
    parser = _Parser(text, parse_declarations(where), "identity")
    lhs = parser.sum()
    parser.finish("==")
    rhs = parser.sum()
    parser.finish("")
    return lhs, rhs


def parse_declarations(where: str) -> dict[str, Expr]:
    """Read `A, B: H[m,n]; t: R`."""
    tokens = Tokens(where, "where")
    declared: dict[str, Expr] = {}
    while tokens.peek().kind != "end":
        names = [tokens.name("a name")]
        while tokens.accept(","):
            names.append(tokens.name("a name"))
        tokens.expect(":", "':' and a type, as in B: R[n,f]")
        if not (field := tokens.accept(*build.FIELDS, "Perm")):
            raise tokens.unexpected("R, C, H or Perm")
        sizes = _sizes(tokens) if tokens.accept("[") else None
        for name in names:
            if name.text in declared or name.text in FUNCTIONS:
                taken = "declared twice" if name.text in declared else "a function"
                raise tokens.error(f"{name.text} is {taken}", name)
            try:
                declared[name.text] = _declare(name.text, field, sizes)
            except QuatalgError as error:
                raise tokens.error(str(error), name) from None
        if not tokens.accept(";", ",") and tokens.peek().kind not in ("end", "name"):
            raise tokens.unexpected("';' before the next declaration")
    return declared


def _declare(name: str, field: str, sizes: list[str] | None) -> Expr:
    if field == "Perm":
        if sizes is not None and len(sizes) != 1:
            raise QuatalgError("a permutation matrix takes one size, as in Perm[n]")
        return build.permutation(name, sizes[0] if sizes else None)
    if sizes is not None:
        return build.tensor(name, sizes, field)
    return build.matrix(name, field=field) if name[0].isupper() else build.scalar(name, field)


def _sizes(tokens: Tokens) -> list[str]:
    sizes: list[str] = []
    while not tokens.accept("]"):
        if sizes:
            tokens.expect(",", "',' or ']'")
        sizes.append(_size(tokens))
    return sizes


def _size(tokens: Tokens) -> str:
    parts: list[str] = []
    while not parts or tokens.accept("*"):
        if tokens.peek().kind not in ("name", "number"):
            raise tokens.unexpected("a size, such as n, 3 or 2*n")
        parts.append(tokens.take().text)
    return "*".join(parts)


class _Parser:
    """Recursive descent with Python's precedence."""

    def __init__(self, text: str, declared: dict[str, Expr], label: str) -> None:
        self.tokens, self.declared, self.nesting = Tokens(text, label), declared, 0

    def finish(self, sign: str) -> None:
        token = self.tokens.peek()
        if token.kind in ("name", "number") or token.text == "(":
            message = f"expected an operator before {token.text[:30]!r}"
            raise self.tokens.error(message, token, "write * or @ between factors")
        self.tokens.expect(sign, f"an operator or {repr(sign) if sign else 'the end'}")

    def sum(self) -> Expr:
        return self._chain(("+", "-"), lambda: self._chain(("*", "/", "@"), self._signed))

    def _chain(self, signs: tuple[str, ...], operand: Callable[[], Expr]) -> Expr:
        expr = operand()
        while self.tokens.peek().text in signs:
            token = self.tokens.take()
            expr = self._at(token, _OPERATORS[token.text], expr, operand())
        return expr

    def _at(self, token: Token, function: Callable[..., Any], *args: Any, **options: Any) -> Any:
        """Build a node, and blame the token if that fails."""
        try:
            return function(*args, **options)
        except QuatalgError as error:
            raise self.tokens.error(str(error), token) from None

    def _nested(self, read: Callable[[], Expr]) -> Expr:
        self.nesting += 1
        if self.nesting > MAX_NESTING:
            raise self.tokens.error(f"nested more than {MAX_NESTING} deep", self.tokens.peek())
        value = read()
        self.nesting -= 1
        return value

    def _signed(self) -> Expr:
        token = self.tokens.peek()
        if sign := self.tokens.accept("+", "-"):
            expr = self._nested(self._signed)
            if sign == "-":
                expr = self._at(token, operator.neg, expr)
            return expr
        expr = self._primary()
        while self.tokens.accept("."):
            token = self.tokens.peek()
            if self.tokens.accept("conj"):
                self.tokens.expect("(")
                self.tokens.expect(")")
                expr = self._at(token, build.conj, expr)
            elif self.tokens.accept("T", "H", "real", "imag"):
                expr = self._at(token, getattr, expr, token.text)
            else:
                raise self.tokens.unexpected("T, H, conj(), real or imag")
        return expr

    def _primary(self) -> Expr:
        if self.tokens.accept("("):
            expr = self._nested(self.sum)
            self.finish(")")
            return expr
        if self.tokens.peek().kind == "number":
            return self._number(self.tokens.take())
        token = self.tokens.name("a name, a number or '('")
        if token.text in FUNCTIONS:
            return self._nested(lambda: self._call(token))
        if self.tokens.peek().text == "(":
            hint = f"write * or @ between factors; the functions are {', '.join(FUNCTIONS)}"
            raise self.tokens.error(f"{token.text[:30]} is not a function", token, hint)
        if token.text in _UNITS:
            return as_expr(token.text)
        if token.text in ("I", "True", "False") and token.text not in self.declared:
            hint = "write eye() for the identity matrix" if token.text == "I" else ""
            raise self.tokens.error(f"{token.text} is not declared", token, hint)
        return self.declared.get(token.text) or _declare(token.text, "H", None)

    def _number(self, token: Token) -> Expr:
        exponent = re.search(r"[eE][+-]?([0-9]+)", token.text)
        if len(token.text) > MAX_DIGITS or (exponent and int(exponent[1]) > MAX_DIGITS):
            raise self.tokens.error(f"a number may have at most {MAX_DIGITS} digits", token)
        return as_expr(token.text)

    def _call(self, name: Token) -> Expr:
        function, tokens = FUNCTIONS[name.text], self.tokens
        signature = inspect.signature(function)
        parameters = [
            p.name for p in signature.parameters.values() if p.kind == p.POSITIONAL_OR_KEYWORD
        ]
        args: list[Any] = []
        options: dict[str, Any] = {}
        tokens.expect("(", f"'(' after the function {name.text}")
        while not tokens.accept(")"):
            if tokens.peek().kind == "name" and tokens.peek(1).text == "=":
                keyword = tokens.take()
                tokens.take()
                if keyword.text in options:
                    raise tokens.error(f"{keyword.text} is given twice", keyword)
                options[keyword.text] = self._argument(keyword.text)
            elif options:
                raise tokens.error("an operand cannot follow a named argument", tokens.peek())
            else:
                args.append(self._argument("".join(parameters[len(args) : len(args) + 1])))
            if not tokens.accept(",") and tokens.peek().text != ")":
                self.finish(")")
        try:
            signature.bind(*args, **options)
        except TypeError as error:
            usage = ", ".join(signature.parameters)
            raise tokens.error(f"{name.text} takes ({usage}): {error}", name) from None
        result = self._at(name, function, *args, **options)
        if function is build.cayley_dickson:
            tokens.expect("[", "[0] or [1], to choose a part")
            if not (part := tokens.accept("0", "1")):
                raise tokens.unexpected("0 or 1")
            tokens.expect("]")
            result = result[int(part)]
        expr: Expr = result
        return expr

    def _argument(self, parameter: str) -> Any:
        tokens = self.tokens
        if parameter in ("reverse", "columnwise", "row_major"):
            if not (flag := tokens.accept("True", "False")):
                raise tokens.unexpected(f"True or False for {parameter}")
            return flag == "True"
        if parameter == "mode":
            sign = tokens.accept("-")
            if not re.fullmatch("[0-9]{1,2}", tokens.peek().text):
                raise tokens.unexpected("a mode number, counted from 0")
            return int(sign + tokens.take().text)
        if parameter == "rows":
            return self._list(lambda: self._list(self.sum))
        return _size(tokens) if parameter == "n" else self.sum()

    def _list(self, item: Callable[[], Any]) -> list[Any]:
        self.tokens.expect("[", "'[', as in block([[A, B], [C, D]])")
        items = [item()]
        while self.tokens.accept(","):
            items.append(item())
        self.finish("]")
        return items
