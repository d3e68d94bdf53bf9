"""The two readers that compute values: exact, and NumPy."""

import math
import operator
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ...core._convert import asqarray
from ...core._errors import QuatalgError
from ...core._kernels import Array
from ...core._qarray import QArray
from ...core.operations import _adjoints, _create, _functions, _products
from ...linalg._matrix_functions import matrix_power
from ...linalg._rank import rank
from ...linalg._solve import inv, pinv
from ...tensor import _build, _forms, _modes
from ..language._shapes import Node, Typed, infer
from ..language._tree import Axis, Expr, as_expr
from ..language._units import ONE, ZERO
from ..language.reading._statements import parse
from . import _analytic as analytic
from . import _definitions as definitions
from ._array import ExactArray, entries_of, exact_array

_NUMERIC: dict[str, Callable[..., Any]] = {
    "add": lambda first, *rest: sum(rest, first),
    "neg": operator.neg,
    "mul": operator.mul,
    "transpose": lambda X: X.T,
    "hermitian": lambda X: X.H,
    "inv": lambda X, reverse=False: inv(X, reverse) if X.ndim else 1 / X,
    "cayley_dickson": lambda X, part: _functions.cayley_dickson(X)[part],
    "block": lambda *X, columns: _create.block(
        [X[n : n + columns] for n in range(0, len(X), columns)]
    ),
    "pinv": lambda X: pinv(X) if X.ndim else pinv(X.reshape(1, 1))[0, 0],
    "rank": lambda X, reverse: rank(X.reshape(X.shape or (1, 1)), "left" if reverse else "right"),
    "power": lambda X, exponent: X**exponent,
    "matrix_power": lambda X, exponent: matrix_power(X, exponent),
    "reshape": lambda X, to: X.reshape({"column": (-1, 1), "vector": (-1,)}.get(to, ())),
    "norm": _functions.norm,
    "exp": _functions.exp,
    "pi": lambda: np.pi,
    **{f.__name__: lambda X, f=f: f(X.real) for f in (np.cos, np.sin, np.sqrt)},
    **{f.__name__: lambda *X, f=f: f(x.real for x in X) for f in (min, max)},
    "conj": _functions.conj,
    "real": _functions.real,
    "trace": _functions.trace,
    "diag": _create.diag,
    "matmul": _products.matmul,
    "kron": _products.kron,
    "khatri_rao": _products.khatri_rao,
    "adjoint": _adjoints.adjoint,
    "unfold": _modes.unfold,
    "mode_product": _modes.mode_product,
    "evaluate_form": _forms.evaluate_form,
    "cp_tensor": _build.cp_tensor,
    "tucker_tensor": _build.tucker_tensor,
}


def evaluate_exact(expr: Expr | str, values: Mapping[str, Any], where: str = "") -> ExactArray:
    """The value of an expression, or of its text, by the definitions and without rounding.

    Examples
    --------
    >>> print(evaluate_exact("A * q", {"A": [["i"]], "q": "j"}))
    [[k]]
    """
    entries = {name: entries_of(value) for name, value in values.items()}
    typed = _typed(expr, where, entries)
    try:
        return exact_array(exact_value(typed.sides[0], entries))
    except ZeroDivisionError:
        raise QuatalgError("the expression inverts something singular at these values") from None
    except analytic.Unevaluable as error:
        raise QuatalgError(f"the expression has no exact value here: {error}") from None


def evaluate_numeric(expr: Expr | str, values: Mapping[str, Any], where: str = "") -> QArray:
    """The value of an expression, or of its text, by the functions of the numeric layer."""
    arrays = {name: asqarray(value) for name, value in values.items()}
    return numeric_value(_typed(expr, where, arrays).sides[0], arrays)


def fixed(shape: tuple[Axis, ...]) -> tuple[int, ...]:
    return tuple(math.prod(map(int, axis)) for axis in shape)


def exact_value(
    node: Node, values: Mapping[str, Array], watch: Callable[[Array], Array] = np.asarray
) -> Array:
    """Raises ZeroDivisionError where an inverse does not exist. `watch` sees each value."""
    match node.op:
        case "symbol":
            return values[node.options["symbol"].name]
        case "constant" | "zeros":
            return definitions.tabulate(
                fixed(node.shape), lambda *_: node.options.get("value", ZERO)
            )
        case "eye":
            return definitions.eye(fixed(node.shape)[0])
    args = [exact_value(arg, values, watch) for arg in node.args]
    operation = analytic.OPERATIONS.get(node.op) or getattr(definitions, node.op)
    return watch(operation(*args, **node.options))


def numeric_value(node: Node, values: Mapping[str, QArray]) -> QArray:
    match node.op:
        case "symbol":
            return values[node.options["symbol"].name]
        case "constant" | "zeros":
            return exact_array(exact_value(node, {})).to_qarray()
        case "eye":
            return _create.eye(fixed(node.shape)[0])
    args = [numeric_value(arg, values) for arg in node.args]
    return asqarray(_NUMERIC[node.op](*args, **node.options))


def _typed(expr: Expr | str, where: str, values: Mapping[str, Any]) -> Typed:
    tree = parse(expr, where) if isinstance(expr, str) else as_expr(expr)
    if any(0 in value.shape for value in values.values()):
        raise QuatalgError("the values must not be empty arrays")
    _, typed = infer(tree, known={name: value.shape for name, value in values.items()})
    if typed.variables():
        raise QuatalgError("the values do not fix the size of an eye(); give it as in eye(3)")
    for name, symbol in typed.symbols().items():
        if symbol.field != "H" and not _belongs(entries_of(values[name]), symbol.field):
            kind = {"R": "real", "C": "complex", "Perm": "a permutation matrix"}[symbol.field]
            raise QuatalgError(f"{name} is declared {kind}, but its value is not")
    return typed


def _belongs(entries: Array, field: str) -> bool:
    if field != "Perm":
        return not any(any(q.parts[1 if field == "R" else 2 :]) for q in entries.flat)
    ones = np.asarray(entries == ONE)
    return bool(
        (ones | (entries == ZERO)).all() and (ones.sum(0) == 1).all() and (ones.sum(1) == 1).all()
    )
