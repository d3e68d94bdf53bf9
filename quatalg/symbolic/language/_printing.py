"""Expressions as the text that the parser reads, and as LaTeX."""

from collections.abc import Callable, Sequence
from typing import Any

_SUM, _PRODUCT, _SIGN, _ATOM = range(4)
_GREEK = {
    "alpha",
    "beta",
    "gamma",
    "delta",
    "lambda",
    "mu",
    "nu",
    "phi",
    "psi",
    "theta",
    "Pi",
    "Phi",
    "Psi",
}
_DIRECT, _REVERSE = r"\rhd", r"\lhd"

Printed = tuple[str, int]


def as_text(expr: Any) -> str:
    return _text(expr)[0]


def as_latex(expr: Any) -> str:
    return _latex(expr)[0]


def axis_text(axis: Sequence[int | str]) -> str:
    return "*".join(map(str, axis)) or "1"


def name_latex(name: str) -> str:
    stem = name.rstrip("0123456789")
    letters = stem.replace("_", r"\_")
    body = (
        f"\\{stem}" if stem in _GREEK else letters if len(stem) == 1 else rf"\mathit{{{letters}}}"
    )
    return f"{{{body}_{{{name[len(stem) :]}}}}}" if stem != name else f"{{{body}}}"


def _bracketed(printed: Printed, level: int, latex: bool = False) -> str:
    if printed[1] >= level:
        return printed[0]
    return rf"\left({printed[0]}\right)" if latex else f"({printed[0]})"


def _constant(expr: Any, latex: bool) -> Printed:
    text = expr._options["value"].text(latex)
    terms = sum(1 for part in expr._options["value"].parts if part)
    return text, _SUM if terms > 1 or text[0] == "-" else _PRODUCT if "/" in text else _ATOM


def _sum(expr: Any, printer: Callable[[Any], Printed], latex: bool) -> Printed:
    text = _bracketed(printer(expr._args[0]), _PRODUCT, latex)
    for term in expr._args[1:]:
        sign, term = ("-", term._args[0]) if term._op == "neg" else ("+", term)
        text += f" {sign} {_bracketed(printer(term), _PRODUCT, latex)}"
    return text, _SUM


def _rows(cells: Sequence[str], columns: int) -> list[Sequence[str]]:
    return [cells[start : start + columns] for start in range(0, len(cells), columns)]


def _text(expr: Any) -> Printed:
    op, options = expr._op, expr._options
    if op == "add":
        return _sum(expr, _text, latex=False)
    args = [_text(arg) for arg in expr._args]
    match op:
        case "symbol":
            return options["symbol"].name, _ATOM
        case "constant":
            return _constant(expr, latex=False)
        case "neg":
            return f"-{_bracketed(args[0], _ATOM)}", _SIGN
        case "mul" | "matmul" if not options.get("reverse"):
            sign = "*" if op == "mul" else "@"
            return f"{_bracketed(args[0], _PRODUCT)} {sign} {_bracketed(args[1], _SIGN)}", _PRODUCT
        case "transpose" | "hermitian":
            return f"{_bracketed(args[0], _ATOM)}.{op[0].upper()}", _ATOM
        case "cayley_dickson":
            return f"cayley_dickson({args[0][0]})[{options['part']}]", _ATOM
        case "eye":
            return f"eye({axis_text(options['size']) if options['size'] else ''})", _ATOM
        case "block":
            rows = _rows([text for text, _ in args], options["columns"])
            return f"block([{', '.join('[' + ', '.join(row) + ']' for row in rows)}])", _ATOM
    parts = [text for text, _ in args] + ([str(options["mode"])] if "mode" in options else [])
    flags = [f"{name}=True" for name in ("reverse", "columnwise", "row_major") if options.get(name)]
    return f"{op}({', '.join(parts + flags)})", _ATOM


def _latex(expr: Any) -> Printed:
    op, options = expr._op, expr._options
    if op == "add":
        return _sum(expr, _latex, latex=True)
    args = [_latex(arg) for arg in expr._args]
    tight = [_bracketed(arg, _ATOM, latex=True) for arg in args]
    listed = ", ".join(text for text, _ in args)
    side = _REVERSE if options.get("reverse") else _DIRECT
    match op:
        case "symbol":
            return name_latex(options["symbol"].name), _ATOM
        case "constant":
            return _constant(expr, latex=True)
        case "neg":
            return f"-{tight[0]}", _SIGN
        case "mul" | "matmul" | "kron" | "khatri_rao":
            # Mixed products do not associate, so only a chain of one kind drops its brackets.
            first = expr._args[0]
            chain = first._op == op and bool(first._options.get("reverse")) == (side == _REVERSE)
            sign = {"mul": r"\cdot", "matmul": side, "kron": rf"\otimes_{{{side}}}"}
            operator = sign.get(op, rf"\odot_{{{side}}}")
            return f"{args[0][0] if chain else tight[0]} {operator} {tight[1]}", _PRODUCT
        case "transpose" | "hermitian":
            return rf"{{{tight[0]}}}^{{\mathsf{{{op[0].upper()}}}}}", _ATOM
        case "inv":
            return f"{{{tight[0]}}}^{{-1}}" + rf"_{{{side}}}" * (side == _REVERSE), _ATOM
        case "conj":
            return rf"\overline{{{listed}}}", _ATOM
        case "cayley_dickson":
            return f"{{{tight[0]}}}_{{{options['part'] + 1}}}", _ATOM
        case "eye":
            size = " ".join(
                name_latex(a) if isinstance(a, str) else str(a) for a in options["size"] or ()
            )
            return f"{{I_{{{size}}}}}" if size else "I", _ATOM
        case "block":
            rows = _rows([text for text, _ in args], options["columns"])
            body = r" \\ ".join(" & ".join(row) for row in rows)
            return rf"\begin{{bmatrix}}{body}\end{{bmatrix}}", _ATOM
        case "adjoint":
            mark = r"^{\pi}" if options.get("columnwise") else ""
            return rf"\chi_{{{side}}}{mark}\left({listed}\right)", _ATOM
        case "unfold":
            mark = r"^{\mathrm{row}}" if options.get("row_major") else ""
            return f"{{{tight[0]}}}_{{({options['mode']})}}{mark}", _ATOM
        case "mode_product":
            return rf"{tight[0]} \times_{{{options['mode']}}} {tight[1]}", _PRODUCT
        case "cp_tensor":
            return rf"[\![{listed}]\!]", _ATOM
        case "tucker_tensor":
            return rf"[\![{args[0][0]}; {', '.join(text for text, _ in args[1:])}]\!]", _ATOM
        case "evaluate_form":
            return (
                rf"f_{{{args[0][0]}}}\left({', '.join(text for text, _ in args[1:])}\right)",
                _ATOM,
            )
    name = {"real": "Re", "trace": "tr"}.get(op, op)
    return rf"\operatorname{{{name}}}\left({listed}\right)", _ATOM
