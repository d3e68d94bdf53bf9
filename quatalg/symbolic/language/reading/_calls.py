"""Reading the arguments of a function."""

import inspect
import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from .. import _build as build
from .._tree import Expr, symbols_of
from . import _meaning as meaning
from ._functions import BARE, FUNCTIONS
from ._scanner import Token
from ._tokens import Tokens

if TYPE_CHECKING:
    from ._parser import Parser

_CLOSING = {"(": ")", "{": "}", "[": "]"}
_NEED_MATRICES = (build.kron, build.khatri_rao, build.matmul, build.unfold, build.cp_tensor)


def call(parser: "Parser", name: Token) -> Expr:
    function, tokens = FUNCTIONS[name.text], parser.tokens
    options = _adjoint_marks(tokens) if function is build.adjoint else {}
    if name.text in ("cos", "sin", "Re", "tr") and tokens.accept("^"):
        if not tokens.peek().text.isdecimal() or len(tokens.peek().text) > 9:
            raise tokens.unexpected("a positive whole number")
        exponent = int(tokens.take().text)
        return call(parser, name) ** exponent
    signature = inspect.signature(function)
    if tokens.peek().text not in _CLOSING and name.text in BARE:
        args: list[Any] = [_bare_argument(parser, name)]
    else:
        args = _arguments(parser, name, signature, options)
    try:
        signature.bind(*args, **options)
    except TypeError as error:
        usage = ", ".join(signature.parameters)
        raise tokens.error(f"{name.text} takes ({usage}): {error}", name) from None
    operands = [arg for arg in args if isinstance(arg, Expr)]
    if function in (build.cos, build.sin):
        parser.scope.angles |= symbols_of(*(x for x in operands if _is_bare_angle(x))).keys()
    if function is build.rank and len(args) == 1 and not options:
        parser.scope.note("rank is the right rank of the columns; rank(A, left) is the other.")
    if function is build.block and args:
        return parser.block(name, args[0])
    if parser.book and len(operands) == len(args[: len(operands)]) > 0:
        function, args[: len(operands)] = _for_book(function, operands, args, options)
    result = parser.at(name, function, *args, **options)
    if function is build.cayley_dickson:
        tokens.expect("[", "[0] or [1], to choose a part")
        if not (part := tokens.accept("0", "1")):
            raise tokens.unexpected("0 or 1")
        tokens.expect("]")
        result = result[int(part)]
    return parser.settled(result)


def size_text(tokens: Tokens) -> str:
    parts: list[str] = []
    while not parts or tokens.accept("*", "·") or tokens.peek().kind in ("name", "word", "letter"):
        if tokens.peek().kind not in ("name", "word", "letter", "number"):
            raise tokens.unexpected("a size, such as n, 3 or 2*n")
        token = tokens.take()
        text = re.sub("[{}]", "", token.text)
        parts += [parts.pop() + text if token.kind == "letter" and parts else text]
    return "*".join(parts)


def _is_bare_angle(expr: Expr) -> bool:
    ops = ("symbol", "constant", "pi", "add", "neg", "mul", "power")
    return expr._op in ops and not expr._ones and all(map(_is_bare_angle, expr._args))


def _for_book(
    function: Callable[..., Any], operands: list[Expr], args: list[Any], options: dict[str, Any]
) -> tuple[Callable[..., Any], list[Expr]]:
    """The function and operands that say the same of columns and of 1×1 matrices."""
    first, *rest = operands
    if function is build.exp and first._ones:
        return build.expm, operands
    if function is abs and first._ones[1:] == (True,):
        return build.norm, operands
    if function in (build.diag, build.evaluate_form):
        return function, [meaning.as_vector(x) for x in operands]
    if function is build.mode_product and rest and first._ones:
        mode = options.get("mode", args[-1])
        short = isinstance(mode, int) and first._ones[mode % len(first._ones)]
        return function, [first, *map(meaning.as_matrix if short else meaning.as_vector, rest)]
    if function in (*_NEED_MATRICES, build.trace, build.tucker_tensor, build.expm):
        return function, [meaning.as_matrix(x) for x in operands]
    return function, operands


def _adjoint_marks(tokens: Tokens) -> dict[str, Any]:
    options: dict[str, Any] = {}
    while sign := tokens.accept("_", "^"):
        if not (mark := tokens.accept(*(("▷", "◁") if sign == "_" else ("π", "pi")))):
            raise tokens.unexpected("▷ or ◁ under χ, or π above it")
        options["reverse" if sign == "_" else "columnwise"] = mark != "▷"
    return options


def _bare_argument(parser: "Parser", name: Token) -> Expr:
    """The argument of `cos 2θ` or `tr AB`, which ends at the next function or sign."""
    tokens = parser.tokens
    factors, spaced = [parser.nested(parser.factor)], False
    while parser.starts_factor() and not parser.starts_call():
        spaced |= not tokens.peek().glued and factors[-1]._op != "constant"
        spaced |= tokens.peek().kind == "sign"
        factors.append(parser.nested(parser.factor))
    whole = name.text in ("tr", "Tr", "rank", "vec")
    if (spaced and not whole) or tokens.peek().text == "/":
        first, *others = map(parser.shown, factors)
        rest = f" {' '.join(others)}" if others else f"/{tokens.peek(1).text}"
        readings = f"{name.text}({first}){rest}", f"{name.text}({first}{rest})"
        raise tokens.ambiguous(name, f"{name.text} {first}{rest}", *readings)
    return parser.side_by_side(factors, name)


def _arguments(
    parser: "Parser", name: Token, signature: inspect.Signature, options: dict[str, Any]
) -> list[Any]:
    tokens = parser.tokens
    parameters = [
        p.name for p in signature.parameters.values() if p.kind == p.POSITIONAL_OR_KEYWORD
    ]
    if not (closing := _CLOSING.get(tokens.accept(*_CLOSING))):
        raise tokens.unexpected(f"'(' after the function {name.text}")
    args: list[Any] = []
    named = False
    with parser.brackets():
        while not tokens.accept(closing):
            if tokens.peek().kind == "name" and tokens.peek(1).text == "=":
                keyword, named = tokens.take(), True
                tokens.take()
                if keyword.text in options:
                    raise tokens.error(f"{keyword.text} is given twice", keyword)
                options[keyword.text] = _argument(parser, keyword.text)
            elif named:
                raise tokens.error("an operand cannot follow a named argument", tokens.peek())
            else:
                args.append(_argument(parser, "".join(parameters[len(args) : len(args) + 1])))
            if not tokens.accept(",") and tokens.peek().text != closing:
                raise tokens.unexpected(f"an operator or {closing!r}")
    return args


def _argument(parser: "Parser", parameter: str) -> Any:
    tokens = parser.tokens
    if parameter in ("reverse", "columnwise", "row_major"):
        if not (flag := tokens.accept("True", "False")):
            raise tokens.unexpected(f"True or False for {parameter}")
        return flag == "True"
    if parameter == "side":
        quote = tokens.accept("'", '"')
        if not (side := tokens.accept("left", "right")) or (quote and not tokens.accept(quote)):
            raise tokens.unexpected("left or right")
        return side
    if parameter in ("mode", "exponent"):
        sign = tokens.accept("-")
        if not re.fullmatch(
            "[0-9]{1,2}" if parameter == "mode" else "[0-9]{1,9}", tokens.peek().text
        ):
            wanted = "a mode number, counted from 0" if parameter == "mode" else "a whole number"
            raise tokens.unexpected(wanted)
        return int(sign + tokens.take().text)
    if parameter == "rows":
        return parser.listed(lambda: parser.listed(parser.sum))
    return size_text(tokens) if parameter == "n" else parser.sum()
