"""Expressions in the code spelling, as the parser reads it."""

from collections.abc import Callable, Sequence
from typing import Any

SUM, PRODUCT, SIGN, POWER, ATOM = range(5)
Printed = tuple[str, int]


def as_text(expr: Any) -> str:
    return _text(expr)[0]


def axis_text(axis: Sequence[int | str]) -> str:
    return "*".join(map(str, axis)) or "1"


def bracketed(printed: Printed, level: int, brackets: str = "({})") -> str:
    return printed[0] if printed[1] >= level else brackets.format(printed[0])


def signed_sum(expr: Any, printer: Callable[[Any], Printed], brackets: str = "({})") -> Printed:
    text = bracketed(printer(expr._args[0]), PRODUCT, brackets)
    for term in expr._args[1:]:
        sign, term = ("-", term._args[0]) if term._op == "neg" else ("+", term)
        text += f" {sign} {bracketed(printer(term), PRODUCT, brackets)}"
    return text, SUM


def constant_level(value: Any) -> int:
    text = value.text()
    if sum(1 for part in value.parts if part) > 1 or text[0] == "-":
        return SUM
    return ATOM if text.isdecimal() or text.isalpha() else PRODUCT if "/" in text else POWER


def rows_of(cells: Sequence[str], columns: int) -> list[Sequence[str]]:
    return [cells[start : start + columns] for start in range(0, len(cells), columns)]


def block_text(cells: Sequence[str], columns: int) -> str:
    return f"[{', '.join('[' + ', '.join(row) + ']' for row in rows_of(cells, columns))}]"


def settings(expr: Any) -> list[str]:
    """The arguments of a call that are not operands."""
    options = expr._options
    if expr._op == "rank":
        return ["left"] * options["reverse"]
    flags = [f"{name}=True" for name in ("reverse", "columnwise", "row_major") if options.get(name)]
    return [str(options[name]) for name in ("mode", "exponent") if name in options] + flags


def _text(expr: Any) -> Printed:
    op, options = expr._op, expr._options
    if op == "add":
        return signed_sum(expr, _text)
    args = [_text(arg) for arg in options.get("operands", expr._args)]
    match op:
        case "symbol":
            return options["symbol"].name, ATOM
        case "constant":
            return options["value"].text(), constant_level(options["value"])
        case "zeros" | "pi":
            return {"zeros": "0", "pi": "π"}[op], ATOM
        case "reshape":
            return args[0]
        case "neg":
            return f"-{bracketed(args[0], POWER)}", SIGN
        case "mul" | "matmul" if not options.get("reverse"):
            # An entry-wise product beside a matrix product depends on its brackets.
            first = expr._args[0]
            mixed = first._op == {"mul": "matmul", "matmul": "mul"}[op] and all(
                arg._ones for arg in (expr._args[1], *first._args)
            )
            left = bracketed(args[0], SIGN if mixed else PRODUCT)
            return f"{left} {'*' if op == 'mul' else '@'} {bracketed(args[1], SIGN)}", PRODUCT
        case "power":
            return f"{bracketed(args[0], ATOM)}**{options['exponent']}", POWER
        case "transpose" | "hermitian":
            return f"{bracketed(args[0], ATOM)}.{op[0].upper()}", ATOM
        case "cayley_dickson":
            return f"cayley_dickson({args[0][0]})[{options['part']}]", ATOM
        case "eye":
            size = options["size"]
            return f"eye({'' if size is None else axis_text(size)})", ATOM
        case "block":
            return f"block({block_text([text for text, _ in args], options['columns'])})", ATOM
        case "alias" if not args:
            return options["name"], ATOM
        case "alias" if options["name"][0] == ".":
            return bracketed(args[0], ATOM) + options["name"], ATOM
    listed = ", ".join([text for text, _ in args] + settings(expr))
    return f"{options.get('name', op)}({listed})", ATOM
