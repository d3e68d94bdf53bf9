"""The functions of the language, by name."""

from collections.abc import Callable
from typing import Any

from ....core._errors import QuatalgError
from .. import _build as build
from .._tree import Expr


def _imaginary(q: Expr) -> Expr:
    if q._field == "C":
        raise QuatalgError(
            "Im of a complex number z is ambiguous: it may mean the real number z.x or the pure "
            "part z.imag"
        )
    return build.pure_part(q)


def _extreme(op: str) -> Callable[..., Expr]:
    return lambda first, second, *others: Expr(op, (first, second, *others))


_RESERVED: list[Callable[..., Any]] = [
    build.conj, build.real, build.trace, build.diag, build.inv, build.matmul, build.kron,
    build.khatri_rao, build.adjoint, build.cayley_dickson, build.block, build.eye,
    build.unfold, build.mode_product, build.evaluate_form, build.cp_tensor, build.tucker_tensor,
]  # fmt: skip
_OTHERS: list[Callable[..., Any]] = [
    build.pinv, build.matrix_power, build.norm, build.rank, build.vec, build.dot, build.cross,
    build.exp, build.expm, build.cos, build.sin, build.sqrt,
]  # fmt: skip
# These can never name an operand. The others are functions only where they are called.
RESERVED = {function.__name__ for function in _RESERVED}
FUNCTIONS: dict[str, Callable[..., Any]] = {f.__name__: f for f in _RESERVED + _OTHERS} | {
    "Re": build.real,
    "re": build.real,
    "Im": _imaginary,
    "im": _imaginary,
    "imag": build.pure_part,
    "tr": build.trace,
    "Tr": build.trace,
    "Diag": build.diag,
    "transpose": lambda A: A.T,
    "abs": abs,
    "χ": build.adjoint,
    "chi": build.adjoint,
    "min": _extreme("min"),
    "max": _extreme("max"),
    "entrywise_sum": lambda first, *others: sum(others, first),
    **{f"rank_{form}": lambda A: build.rank(A, "left") for form in ("L", "{L}")},
    **{f"rank_{form}": lambda A: build.rank(A, "right") for form in ("R", "{R}")},
}
# In the book spelling these need no brackets, as in cos θ.
BARE = ("Re", "Im", "tr", "Tr", "rank", "cos", "sin", "exp", "vec", "sqrt")
