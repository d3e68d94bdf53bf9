"""What the book spelling means, given which operands are scalars, columns and matrices.

A vector is a column there, and a 1×1 matrix is a scalar.
"""

from collections.abc import Sequence

from ....core._errors import QuatalgError
from .. import _build as build
from .._book_printing import as_book
from .._tree import Expr, is_number, reshaped


def settled(expr: Expr) -> Expr:
    if len(expr._ones) == 1:
        expr = reshaped(expr, "column")
    return reshaped(expr, ()) if expr._ones == (True, True) else expr


def as_matrix(expr: Expr) -> Expr:
    """A scalar as a 1×1 matrix."""
    return expr if expr._ones else reshaped(expr, "column")


def as_vector(expr: Expr) -> Expr:
    """A column, or a scalar, with one axis."""
    return reshaped(expr, "vector") if expr._ones in ((), (False, True)) else expr


def times(left: Expr, right: Expr, reverse: bool = False) -> Expr:
    if left._ones and right._ones:
        return build.matmul(left, right, reverse)
    return right * left if reverse else left * right


def product(factors: Sequence[Expr]) -> Expr:
    """Factors side by side. A row that follows a matrix opens a scalar, as in A xᴴy."""
    stack = [factors[0]]
    for factor in factors[1:]:
        if stack[-1]._ones[1:] == (False,) and factor._ones == (True, False):
            stack.append(factor)
            continue
        stack[-1] = settled(times(stack[-1], factor))
        if len(stack) > 1 and not stack[-1]._ones:
            stack[-2:] = [stack[-2] * stack[-1]]
    while len(stack) > 1:
        stack[-2:] = [times(stack[-2], stack[-1])]
    return stack[0]


def times_identity(scalar: Expr, beside: Expr) -> Expr:
    """The scalar as a multiple of the identity, to stand beside a matrix."""
    if scalar._op == "neg":
        return -times_identity(scalar._args[0], beside)
    if is_number(scalar, 0):
        return Expr("zeros") if len(beside._ones) == 2 else scalar
    if beside._ones != (False, False):
        raise QuatalgError(
            f"{as_book(scalar)[:60]} is a scalar, and {as_book(beside)[:60]} is no square matrix; "
            "declare a vector as in b: H[n]"
        )
    return build.eye() if is_number(scalar, 1) else scalar * build.eye()


def beside_matrices(terms: Sequence[Expr]) -> list[Expr]:
    """The terms of a sum, or the blocks of a matrix, with each scalar made a matrix if one is."""
    matrix = next((term for term in terms if term._ones), None)
    return [t if matrix is None or t._ones else times_identity(t, matrix) for t in terms]
