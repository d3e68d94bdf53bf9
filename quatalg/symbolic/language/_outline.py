"""What the declarations alone tell of an expression: its axes, which of them are 1, and its field.

The meaning of book notation depends on these, before any size is inferred. An ill-formed tree gets
some answer here, and its error from shape inference.
"""

from typing import Any

_SCALAR = ("constant", "pi", "trace", "evaluate_form", "norm", "rank", "min", "max")
_REAL = ("real", "norm", "rank", "sqrt", "cos", "sin", "min", "max", "pi", "eye", "zeros")


def ones_of(expr: Any) -> tuple[bool, ...]:
    op, options = expr._op, expr._options
    args: list[tuple[bool, ...]] = [arg._ones for arg in expr._args]
    first = args[0] if args else ()
    match op:
        case _ if op in _SCALAR:
            return ()
        case "symbol":
            return _literal(options["symbol"].shape)
        case "eye":
            return _literal([("?",) if options["size"] is None else options["size"]] * 2)
        case "zeros":
            return _literal(options.get("shape", [("?",)] * 2))
        case "reshape":
            named = {"column": (all(first), True), "vector": (all(first),)}
            return named.get(options["to"]) or _literal(options["to"])
        case "add" | "mul":
            return tuple(map(any, zip(*filter(None, args), strict=False)))
        case "transpose" | "hermitian" | "pinv":
            return first[::-1]
        case "diag":
            return first * 2 if len(first) == 1 else first[:1]
        case "matmul":
            return first[:-1] + args[1][1:]
        case "kron":
            return tuple(map(all, zip(*args, strict=False)))
        case "khatri_rao":
            return (all(first[:1] + args[1][:1]), any(first[1:] + args[1][1:]))
        case "adjoint":
            return (False, False)
        case "block":
            rows, columns = (any(cell[d : d + 1] == (True,) for cell in args) for d in (0, 1))
            return (rows and len(args) == options["columns"], columns and options["columns"] == 1)
        case "unfold" if first:
            mode = options["mode"] % len(first)
            return (first[mode], all(first[:mode] + first[mode + 1 :]))
        case "mode_product" if first:
            mode = options["mode"] % len(first)
            return first[:mode] + args[1][:-1] + first[mode + 1 :]
        case "cp_tensor" | "tucker_tensor":
            return tuple(any(factor[:1]) for factor in args[op == "tucker_tensor" :])
    return first


def field_of(expr: Any) -> str:
    if expr._op in _REAL:
        return "R"
    if expr._op == "symbol":
        return str(expr._options["symbol"].field).replace("Perm", "R")
    if expr._op == "constant":
        parts = expr._options["value"].parts
        return "H" if any(parts[2:]) else "C" if parts[1] else "R"
    field = widest(*(arg._field for arg in expr._args))
    return "C" if field == "H" and expr._op in ("adjoint", "cayley_dickson") else field


def widest(*fields: str) -> str:
    return max(fields, key="RCH".index, default="R")


def _literal(shape: Any) -> tuple[bool, ...]:
    return tuple(all(atom == 1 for atom in axis) for axis in shape)
