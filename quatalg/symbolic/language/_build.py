"""Building expressions. Each function mirrors the one of the same name in the numeric layer."""

import numbers
from collections.abc import Sequence
from typing import Any

from ...core._checks import check_flags, choice, is_left
from ...core._errors import QuatalgError
from ._tree import (
    NAME,
    Atom,
    Axis,
    Expr,
    Shape,
    alias,
    as_expr,
    is_number,
    raised,
    reshaped,
    symbol,
)

FIELDS = ("R", "C", "H")
MAX_SIZE = 10**6
MAX_ORDER = 8

Size = int | str


def scalar(name: str, field: str = "H") -> Expr:
    """An unknown scalar; `field` is `"R"`, `"C"` or `"H"`."""
    return symbol(name, choice(field, "field", FIELDS), ())


def vector(name: str, size: Size | None = None, field: str = "H") -> Expr:
    """An unknown vector. A size is a number, a name such as `"n"`, or a product `"2*n"`."""
    return tensor(name, [size], field)


def matrix(name: str, shape: Sequence[Size | None] = (None, None), field: str = "H") -> Expr:
    """An unknown matrix. A size left as None takes the most general value that fits.

    Examples
    --------
    >>> A, B = matrix("A", ("m", "n")), matrix("B")
    >>> (A @ B).H
    (A @ B).H
    """
    if not isinstance(shape, list | tuple) or len(shape) != 2:
        raise QuatalgError(f'shape must be two sizes, such as ("m", "n"); got {shape!r}')
    return tensor(name, shape, field)


def tensor(name: str, shape: Sequence[Size | None] = (None, None, None), field: str = "H") -> Expr:
    """An unknown tensor with one mode for each size in `shape`."""
    if not isinstance(shape, list | tuple) or len(shape) > MAX_ORDER:
        raise QuatalgError(
            f'shape must be at most {MAX_ORDER} sizes, such as ("m", "n", "p"); got {shape!r}'
        )
    axes: Shape = tuple(
        (f"?{name}.{mode}",) if size is None else axis_of(size) for mode, size in enumerate(shape)
    )
    return symbol(name, choice(field, "field", FIELDS), axes)


def permutation(name: str, size: Size | None = None) -> Expr:
    """An unknown permutation matrix."""
    axis = (f"?{name}.0",) if size is None else axis_of(size)
    return symbol(name, "Perm", (axis, axis))


def axis_of(size: Any) -> Axis:
    atoms: list[Atom] = []
    for part in size.replace(" ", "").split("*") if isinstance(size, str) else [size]:
        if isinstance(part, str) and NAME.fullmatch(part):
            atoms.append(part)
        elif str(part).isdecimal() and len(str(part)) < 8 and 1 <= int(part) <= MAX_SIZE:
            atoms.append(int(part))
        else:
            raise QuatalgError(
                f"a size is a name, a whole number from 1 to {MAX_SIZE:,} or a product of them; "
                f"got {size!r}"
            )
    return tuple(atoms)


def _call(op: str, *operands: Any, **options: Any) -> Expr:
    for name, value in options.items():
        if name == "mode" and (isinstance(value, bool) or not isinstance(value, numbers.Integral)):
            raise QuatalgError(f"the mode of {op} must be a whole number, got {value!r}")
        if name != "mode" and not isinstance(value, bool):
            raise QuatalgError(f"{name} of {op} must be True or False, got {value!r}")
    return Expr(op, tuple(map(as_expr, operands)), options)


def eye(n: Size | None = None) -> Expr:
    """The identity matrix, of the size that fits if none is given."""
    return Expr("eye", (), {"size": None if n is None else axis_of(n)})


def conj(q: Any) -> Expr:
    """The element-wise conjugate."""
    return _call("conj", q)


def real(q: Any) -> Expr:
    """The scalar part."""
    return _call("real", q)


def trace(A: Any) -> Expr:
    """The trace."""
    return _call("trace", A)


def diag(x: Any) -> Expr:
    """The diagonal matrix of a vector, or the diagonal of a square matrix."""
    return _call("diag", x)


def inv(A: Any, reverse: bool = False) -> Expr:
    """The inverse of a scalar or a square matrix."""
    check_flags(reverse=reverse)
    return _call("inv", A, reverse=reverse)


def pinv(A: Any) -> Expr:
    """The Moore–Penrose inverse of a scalar or a matrix."""
    return _call("pinv", A)


def matrix_power(A: Any, exponent: int) -> Expr:
    """A whole power of a square matrix; `A ** n` is entry by entry."""
    return raised("matrix_power", as_expr(A), exponent)


def norm(A: Any) -> Expr:
    """The Frobenius norm, which for a scalar is the modulus."""
    return _call("norm", A)


def rank(A: Any, side: str = "right") -> Expr:
    """The right or the left rank of a matrix."""
    return _call("rank", A, reverse=is_left(side))


def vec(A: Any) -> Expr:
    """The columns of a matrix, one under the other, as a vector."""
    return alias("vec", (as_expr(A),), reshaped(as_expr(A).T, "vector"))


def dot(p: Any, q: Any) -> Expr:
    """The real inner product Re(p·conj(q)) of two quaternions, or that of two real vectors."""
    left, right = as_expr(p), as_expr(q)
    if not left._ones and not right._ones:
        return alias("dot", (left, right), (left * right.conj()).real)
    if (left._field, right._field) != ("R", "R") or not (left._ones and right._ones):
        raise QuatalgError("dot takes two scalars or two real vectors; write x^H y or Re(x^H y)")
    return alias("dot", (left, right), trace(diag(reshaped(left * right, "vector"))))


def cross(p: Any, q: Any) -> Expr:
    """The cross product (pq − qp)/2 of the pure parts of two quaternions."""
    left, right = as_expr(p), as_expr(q)
    if left._ones or right._ones:
        raise QuatalgError("cross takes two quaternions; declare them as in u, v: pure")
    return alias("cross", (left, right), (left * right - right * left) / 2)


def exp(q: Any) -> Expr:
    """The exponential of a scalar."""
    return _call("exp", q)


def expm(A: Any) -> Expr:
    """The exponential of a square matrix."""
    return _call("expm", A)


def cos(t: Any) -> Expr:
    """The cosine of a real scalar."""
    return _call("cos", t)


def sin(t: Any) -> Expr:
    """The sine of a real scalar."""
    return _call("sin", t)


def sqrt(t: Any) -> Expr:
    """The square root of a scalar, wherever that is real and not negative."""
    return _call("sqrt", t)


def pure_part(q: Expr) -> Expr:
    return alias("Im", (q,), q.imag)


def component(q: Expr, letter: str) -> Expr:
    """The real coefficient that `q.w`, `q.x`, `q.y` or `q.z` names."""
    unit = {"w": "1", "x": "-i", "y": "-j", "z": "-k"}[letter]
    return alias(f".{letter}", (q,), (q * unit).real)


def size_value(name: str) -> Expr:
    """A size, as a number in a formula."""
    return alias(name, (), trace(eye(name)))


def matmul(A: Any, B: Any, reverse: bool = False) -> Expr:
    """The direct or reverse matrix product."""
    check_flags(reverse=reverse)
    return _call("matmul", A, B, reverse=reverse)


def kron(A: Any, B: Any, reverse: bool = False) -> Expr:
    """The direct or reverse Kronecker product."""
    check_flags(reverse=reverse)
    return _call("kron", A, B, reverse=reverse)


def khatri_rao(A: Any, B: Any, reverse: bool = False) -> Expr:
    """The direct or reverse Khatri–Rao product."""
    check_flags(reverse=reverse)
    return _call("khatri_rao", A, B, reverse=reverse)


def adjoint(A: Any, reverse: bool = False, columnwise: bool = False) -> Expr:
    """The direct or reverse complex adjoint."""
    check_flags(reverse=reverse, columnwise=columnwise)
    return _call("adjoint", A, reverse=reverse, columnwise=columnwise)


def cayley_dickson(q: Any) -> tuple[Expr, Expr]:
    """The parts (q₁, q₂) of q = q₁ + q₂j."""
    first, second = (Expr("cayley_dickson", (as_expr(q),), {"part": part}) for part in (0, 1))
    return first, second


def block(rows: Sequence[Sequence[Any]]) -> Expr:
    """A matrix of blocks that all have one shape; 0 is a block of zeros."""
    lists = isinstance(rows, list | tuple) and all(isinstance(row, list | tuple) for row in rows)
    if not lists or len({len(row) for row in rows}) != 1 or not rows[0]:
        raise QuatalgError("block takes rows of equal length, as in block([[A, B], [C, D]])")
    cells = tuple(as_expr(cell) for row in rows for cell in row)
    if all(not cell._ones for cell in cells):
        cells = tuple(reshaped(cell, "column") for cell in cells)
    cells = tuple(Expr("zeros") if is_number(cell, 0) else cell for cell in cells)
    return Expr("block", cells, {"columns": len(rows[0])})


def unfold(T: Any, mode: int, *, row_major: bool = False) -> Expr:
    """The unfolding along a mode."""
    check_flags(row_major=row_major)
    return _call("unfold", T, mode=mode, row_major=row_major)


def mode_product(T: Any, U: Any, mode: int) -> Expr:
    """The product on a mode with a matrix, or with a vector that contracts the mode."""
    return _call("mode_product", T, U, mode=mode)


def evaluate_form(T: Any, *vectors: Any) -> Expr:
    """The form of T at one vector for each mode."""
    return _call("evaluate_form", T, *vectors)


def cp_tensor(*factors: Any) -> Expr:
    """The Q-CPD of the factors."""
    return _call("cp_tensor", *factors)


def tucker_tensor(core: Any, *factors: Any) -> Expr:
    """The core multiplied on each mode by its factor."""
    return _call("tucker_tensor", core, *factors)
