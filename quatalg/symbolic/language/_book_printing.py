"""Expressions in the book spelling, as plain text or as LaTeX. The parser reads both back."""

import re
from collections.abc import Sequence
from typing import Any

from ._greek import GREEK_WORDS, stem_and_subscript
from ._printing import (
    ATOM,
    POWER,
    PRODUCT,
    SIGN,
    Printed,
    axis_text,
    block_text,
    bracketed,
    constant_level,
    rows_of,
    settings,
    signed_sum,
)

_LATEX_SIGNS = {
    "▷": r"\rhd", "◁": r"\lhd", "⊗": r"\otimes", "⊙": r"\odot", "∘": r"\circ", "·": r"\cdot",
    "χ": r"\chi", "π": r"\pi", "≤": r"\leq", "≥": r"\geq", "≠": r"\neq", "⇒": r"\Rightarrow",
}  # fmt: skip
_FUNCTIONS = {"real": "Re", "trace": "tr", "expm": "exp"}


def as_book(expr: Any) -> str:
    return BookPrinter(latex=False).show(expr)


def as_latex(expr: Any) -> str:
    return BookPrinter(latex=True, marked=has_reverse_product(expr)).show(expr)


def has_reverse_product(expr: Any) -> bool:
    reverse = expr._op == "matmul" and expr._options.get("reverse")
    return bool(reverse) or any(map(has_reverse_product, expr._args))


def name_latex(name: str) -> str:
    stem, subscript = stem_and_subscript(name)
    if len(stem) > 1:
        return r"\mathit{" + name.replace("_", r"\_") + "}"
    body = f"\\{GREEK_WORDS[stem]}" if stem in GREEK_WORDS else stem
    return f"{{{body}_{{{subscript}}}}}" if subscript else f"{{{body}}}"


class BookPrinter:
    """With `marked`, the direct product has its sign, to stand beside the reverse one."""

    def __init__(self, latex: bool, marked: bool = False) -> None:
        self.latex, self.marked = latex, marked
        self._brackets = r"\left({}\right)" if latex else "({})"

    def show(self, expr: Any) -> str:
        return self._print(expr)[0]

    def sign(self, sign: str) -> str:
        return _LATEX_SIGNS.get(sign, sign) if self.latex else sign

    def name(self, name: str) -> str:
        if self.latex:
            return name_latex(name)
        stem, subscript = stem_and_subscript(name)
        return f"{stem}_{{{subscript}}}" if len(subscript) > 1 and "_" in name else name

    def _print(self, expr: Any) -> Printed:
        op, options = expr._op, expr._options
        operands = options.get("operands", expr._args)
        if op == "add" and len({bool(arg._ones) for arg in operands}) == 1:
            return signed_sum(expr, self._print, self._brackets)
        args = [self._print(arg) for arg in operands]
        reverse = bool(options.get("reverse"))
        match op:
            case "symbol":
                name = options["symbol"].name
                # The provers name an inverse by its formula, which takes brackets under a mark.
                return self.name(name), POWER if "^" in name else ATOM
            case "constant":
                level = constant_level(options["value"])
                return options["value"].text(self.latex), PRODUCT if level == POWER else level
            case "zeros" | "pi":
                return {"zeros": "0", "pi": self.sign("π")}[op], ATOM
            case "eye":
                return self._identity(options["size"])
            case "reshape":
                return args[0]
            case "relation":
                return f"[{args[0][0]}]", ATOM
            case "neg":
                return (
                    f"-{self._tight(args[0], PRODUCT if _is_plain(operands[0]) else POWER)}",
                    SIGN,
                )
            case "mul" | "matmul" | "kron" | "khatri_rao":
                return self._product(expr, *args)
            case "transpose" if len(expr._ones) == 1:
                return args[0]
            case "conj" | "hermitian" if op == "conj" or len(expr._ones) < 2:
                overline = (rf"\overline{{{args[0][0]}}}", ATOM)
                return overline if self.latex else self._call("conj", args)
            case "transpose" | "hermitian":
                return self._marked(args[0], op[0].upper())
            case "inv" | "pinv" if not reverse:
                return self._marked(args[0], "-1" if op == "inv" else "+")
            case "power" | "matrix_power":
                entrywise = self.sign("∘") + " " if op == "power" and expr._ones else ""
                return self._marked(args[0], f"{entrywise}{options['exponent']}")
            case "norm":
                bar = "‖" if operands[0]._ones else "|"
                latex = r"\left{0} {1}\right{0}".format(bar.replace("‖", r"\|"), args[0][0])
                inner = f"({args[0][0]})" if bar in args[0][0] else args[0][0]
                return latex if self.latex else f"{bar}{inner}{bar}", ATOM
            case "block":
                return self._block([text for text, _ in args], options["columns"]), ATOM
            case "adjoint":
                side = f"_{{{self.sign('◁')}}}" if self.latex else "_◁"
                mark = f"^{{{self.sign('π')}}}" * bool(options.get("columnwise"))
                return self.sign("χ") + side * reverse + mark + self._tight(args[0], ATOM + 1), ATOM
            case "cayley_dickson":
                return f"{self._call(op, args)[0]}[{options['part']}]", ATOM
            case "alias" if not args:
                return self.name(options["name"]), ATOM
            case "alias" if options["name"][0] == ".":
                return self._tight(args[0], ATOM) + options["name"], ATOM
        name = options.get("name") or {**_FUNCTIONS, "add": "entrywise_sum"}.get(op, op)
        return self._call(name, args, settings(expr))

    def _tight(self, printed: Printed, level: int) -> str:
        return bracketed(printed, level, self._brackets)

    def _call(self, name: str, args: Sequence[Printed], others: Sequence[str] = ()) -> Printed:
        if self.latex:
            name = r"\operatorname{" + name.replace("_", r"\_") + "}"
            others = [r"\text{" + other.replace("_", r"\_") + "}" for other in others]
        return name + self._brackets.format(", ".join([*(t for t, _ in args), *others])), ATOM

    def _marked(self, base: Printed, mark: str) -> Printed:
        if self.latex:
            mark = rf"\mathsf{{{mark}}}" if mark.isalpha() else mark
        mark = f"{{{mark}}}" if self.latex or " " in mark else mark
        return f"{self._tight(base, ATOM)}^{mark}", POWER

    def _identity(self, size: Any) -> Printed:
        if size is None:
            return "I", ATOM
        atoms = [str(atom) for atom in size] or ["1"]
        if any(len(atom) > 1 and not atom.isdecimal() for atom in atoms) or any(
            atom.isdecimal() for atom in atoms[1:]
        ):
            return self._call("eye", [], [axis_text(size)])
        subscript = "".join(atoms)
        return f"I_{{{subscript}}}" if self.latex or len(subscript) > 1 else f"I_{subscript}", ATOM

    def _block(self, cells: list[str], columns: int) -> str:
        if not self.latex:
            return block_text(cells, columns)
        body = r" \\ ".join(" & ".join(row) for row in rows_of(cells, columns))
        return rf"\begin{{bmatrix}}{body}\end{{bmatrix}}"

    def _product(self, expr: Any, left: Printed, right: Printed) -> Printed:
        first, second = expr._args
        if expr._op == "mul" and second._op == "constant" and first._op != "constant":
            value = second._options["value"].text()
            if value.startswith("1/") and value[2:].isdecimal():
                fraction = rf"\frac{{{left[0]}}}{{{value[2:]}}}"
                return fraction if self.latex else f"{self._tight(left, SIGN)}/{value[2:]}", PRODUCT
        # A vector is a column in this spelling, so on the left of a product it is turned.
        row = expr._op == "matmul" and len(first._ones) == 1
        left = self._marked(left, "T") if row else left
        sign = self._sign_of(expr)
        # Mixed products do not associate, so only a chain of one kind drops its brackets.
        first = _unwrapped(first)
        chain = first._op in ("mul", "matmul") and self._sign_of(first) == sign and not row
        chain = chain and not re.search(r"/[0-9]+$", left[0])
        if not sign and right[0][0].isdigit():
            sign = self.sign("·")
        gap = f" {sign} " if sign else r" \, " if self.latex else " "
        level = PRODUCT if chain else SIGN if first._op == "neg" and not sign else POWER
        text = self._tight(left, level) + gap + self._tight(right, POWER)
        printed = (text, PRODUCT)
        return self._marked(printed, "T") if row and len(second._ones) == 2 else printed

    def _sign_of(self, expr: Any) -> str:
        reverse = expr._options.get("reverse")
        if expr._op == "mul":
            return self.sign("∘") if all(arg._ones for arg in expr._args) else ""
        if expr._op == "matmul":
            return self.sign("◁" if reverse else "▷") if reverse or self.marked else ""
        side = f"_{{{self.sign('◁')}}}" if self.latex else "_◁"
        return self.sign("⊗" if expr._op == "kron" else "⊙") + side * bool(reverse)


def _unwrapped(expr: Any) -> Any:
    return expr._args[0] if expr._op == "reshape" and expr._options["to"] != () else expr


def _is_plain(expr: Any) -> bool:
    """Whether a minus sign before this product needs no brackets."""
    return bool(expr._op in ("mul", "matmul") and expr._args[0]._op != "neg")
