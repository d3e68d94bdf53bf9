"""Writing out the operations that are polynomials in disguise: powers and squared norms."""

from ..language import _build as build
from ..language._tree import Expr, rebuilt, reshaped
from ._limits import TooLarge

MAX_POWER = 200


def written_out(expr: Expr) -> Expr:
    """For a tree from `expr_of`. Raises TooLarge, or QuatalgError past the size of a tree."""
    if expr._op not in ("power", "matrix_power"):
        return rebuilt(expr, written_out)
    [base], exponent = expr._args, expr._options["exponent"]
    if exponent > MAX_POWER:
        raise TooLarge
    if exponent == 0:
        # Its zero multiple has the shape that the result needs.
        return 0 * written_out(base) + (build.eye() if expr._op == "matrix_power" else 1)
    if exponent % 2 == 0 and not base._ones:
        return _repeated(squared(written_out(base)), exponent // 2, "mul")
    return _repeated(written_out(base), exponent, "mul" if expr._op == "power" else "matmul")


def squared(scalar: Expr) -> Expr:
    """The square, without the norms that it can do without."""
    match scalar._op, scalar._args:
        case "norm", [X]:
            return squared_norm(X)
        case "inv", [X]:
            return build.inv(squared(X))
        case "mul", [X, Y] if "R" in (X._field, Y._field):
            return squared(X) * squared(Y)
    return scalar * scalar


def squared_norm(X: Expr) -> Expr:
    if not X._ones:
        return squared(X) if X._field == "R" else (X.conj() * X).real
    matrix = X if len(X._ones) == 2 else reshaped(X, "column")
    return build.trace(matrix.H @ matrix).real


def is_non_negative(scalar: Expr) -> bool:
    """Whether its form shows that a scalar is real and not negative."""
    match scalar._op:
        case "norm" | "sqrt" | "rank" | "pi":
            return True
        case "constant":
            return scalar._field == "R" and scalar._options["value"].parts[0] >= 0
        case "exp":
            return scalar._field == "R"
        case "trace":
            return scalar._args[0]._op == "eye"
        case "power" if scalar._field == "R" and scalar._options["exponent"] % 2 == 0:
            return True
        case "add" | "mul" | "inv" | "power" | "min" | "max":
            return all(map(is_non_negative, scalar._args))
    return False


def _repeated(factor: Expr, count: int, op: str) -> Expr:
    if count == 1:
        return factor
    return Expr(op, (_repeated(factor, count - count // 2, op), _repeated(factor, count // 2, op)))
