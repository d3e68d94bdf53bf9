"""Proving an inequality, by writing the gap between its sides as a sum of squares.

The weights of the squares are guessed from instances. The equation that results is then proved.
"""

import contextlib
import functools
import itertools
import operator
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

import numpy as np

from ...exact._array import exact_array
from ...exact._evaluate import numeric_value
from ...language import _build as build
from ...language._book_printing import as_book
from ...language._shapes import Typed, node_of
from ...language._tree import Expr, as_expr, parts_of, symbols_of
from .._limits import check_time
from .._polynomial import is_non_negative
from .._question import Question
from ..counterexamples._search import Search
from ._alphabet import identity, product
from ._equations import GIVING_UP, prove_equation
from ._word_prover import Proof

_SAMPLES = 60
_MAX_BASES = 8


def prove_inequality(small: Expr, large: Expr, question: Question) -> Proof | None:
    """A confirmed proof of small ≤ large, for trees from `expr_of`."""
    with contextlib.suppress(*GIVING_UP):
        if large._op == "min" or small._op == "max":
            pairs = itertools.product(
                *(X._args if X._op == op else [X] for X, op in ((small, "max"), (large, "min")))
            )
            proofs = [prove_inequality(low, high, question) for low, high in pairs]
            found = [proof for proof in proofs if proof]
            steps = tuple(step for proof in found for step in proof.steps)
            return found[-1]._replace(steps=steps) if len(found) == len(proofs) else None
        return _as_squares(small, large, question)
    return None


def _as_squares(small: Expr, large: Expr, question: Question) -> Proof | None:
    prove = functools.partial(prove_equation, hypotheses=question.hypotheses)
    if not all(X._field == "R" or prove(X, X.real) for X in (small, large)):
        return None
    samples = list(Search(question).samples(_SAMPLES))
    for remark, gap, squares in _ways(small, large, question):
        weights = _weights(gap, squares, samples)
        if weights is not None:
            parts = [X if w == 1 else w * X for w, X in zip(weights, squares, strict=True) if w]
            total = functools.reduce(operator.add, parts or [as_expr(0)])
            if proof := prove(gap, total):
                steps = (*remark, f"{as_book(gap)} = {as_book(total)} ≥ 0:", *proof.steps)
                return proof._replace(steps=steps)
    return None


def _ways(
    small: Expr, large: Expr, question: Question
) -> Iterator[tuple[list[str], Expr, list[Expr]]]:
    """Gaps whose sign is that of large − small, each with the squares to try."""
    squares = [build.norm(X) ** 2 for X in _pool(small, large)]
    moduli = [part for part in parts_of(large - small) if is_non_negative(part) and not part._ones]
    yield [], large - small, [as_expr(1), *squares, *moduli[:_MAX_BASES]]
    if not is_non_negative(large):
        return
    remark, gap = (
        ["The larger side is not negative, so the squares are compared."],
        large**2 - small**2,
    )
    yield remark, gap, [as_expr(1), *squares]
    continuous = not any(part._op in ("inv", "pinv", "rank", "sqrt") for part in parts_of(gap))
    if question.hypotheses or not continuous:
        return
    # A norm of a free operand is positive on a dense set, and the gap is continuous.
    remark = [*remark, "The gap is continuous, so it may be multiplied by norms of the operands."]
    for X, Y in itertools.permutations(list(map(_columns, symbols_of(gap).values()))[:3], 2):
        if node_of(X).shape == node_of(Y).shape:
            x, y = build.norm(X), build.norm(Y)
            yield remark, x * y * gap, [build.norm(y * X + sign * x * Y) ** 2 for sign in (1, -1)]
            inner = [product([X, product([X.H, Y])]), _inner(X, Y) * X]
            yield remark, x**2 * gap, [build.norm(x**2 * Y - Z) ** 2 for Z in inner]


def _columns(X: Expr) -> Expr:
    return Expr("reshape", (X,), {"to": "column"}) if len(X._ones) not in (0, 2) else X


def _inner(X: Expr, Y: Expr) -> Expr:
    return (build.trace(X.H @ Y) if X._ones else X.H * Y).real


def _pool(small: Expr, large: Expr) -> list[Expr]:
    """The expressions whose squared norms may make up the gap."""
    bases: list[Expr] = []
    for part in parts_of(large - small):
        if part._op == "rank" and part._args[0]._ones:
            X = part._args[0].conj() if part._options["reverse"] else part._args[0]
            bases += [X @ build.pinv(X), build.pinv(X) @ X, *map(identity, node_of(X).shape)]
        elif part._op == "norm":
            bases.append(part._args[0])
    operands = list(map(_columns, symbols_of(small, large).values()))
    for X, Y in itertools.permutations(operands[:3], 2):
        for left in (X, X.H) if X._ones and Y._ones else ():
            if node_of(left).shape[1] == node_of(Y).shape[0]:
                bases.append(left @ Y)
    bases = list({(repr(X), node_of(X).shape): X for X in [*operands, *bases]}.values())[
        : 2 * _MAX_BASES
    ]
    pool = list(bases)
    for X, Y in itertools.combinations(bases, 2):
        if node_of(X).shape == node_of(Y).shape:
            pool += [X - Y, X + Y, *[(X * Y.conj()).imag] * (not X._ones)]
    parts: list[Callable[[Expr], Expr]] = [build.real, build.pure_part]
    pool += [part(X) for X in bases for part in parts if not X._ones]
    return pool + [build.component(X, c) for X in operands if not X._ones for c in "xyz"]


def _weights(
    gap: Expr, squares: Sequence[Expr], samples: Sequence[tuple[Question, dict[str, np.ndarray]]]
) -> list[Fraction] | None:
    from scipy.optimize import nnls

    nodes = Typed(tuple(node_of(X) for X in (gap, *squares)))
    rows = []
    for sized, values in samples:
        check_time()
        arrays = {name: exact_array(value).to_qarray() for name, value in values.items()}
        at = nodes.substitute(sized.sizes)
        with contextlib.suppress(*GIVING_UP), np.errstate(all="ignore"):
            rows.append([float(numeric_value(node, arrays).real) for node in at.sides])
    table = np.array([row for row in rows if np.isfinite(row).all()])
    if len(table) < 4:
        return None
    table /= np.abs(table).max(axis=1, keepdims=True) + 1e-300
    with contextlib.suppress(RuntimeError):
        weights, residual = nnls(table[:, 1:], table[:, 0])
        if residual < 1e-8:
            return [Fraction(w).limit_denominator(60) for w in weights]
    return None
