"""Proving an equation under hypotheses: which goal to pose, and to which prover."""

import contextlib
import functools
import itertools
from collections.abc import Callable, Iterator, Sequence

from ....core._errors import QuatalgError
from ...language._book_printing import as_book
from ...language._tree import Expr, as_expr, parts_of, symbols_of
from .._entries import Misaligned
from .._limits import TooLarge
from .._polynomial import is_non_negative, squared, squared_norm, written_out
from .._question import Link
from ._component_prover import has_components, prove_in_components
from ._substitution import prove_by_substitution
from ._system import System
from ._word_prover import Proof, prove_in_words

# In operations on terms; this many take about a second.
BUDGET = 500_000
GIVING_UP = (TooLarge, Misaligned, QuatalgError, RecursionError)

Attempt = Callable[[], Proof | None]


def prove_equation(
    lhs: Expr,
    rhs: Expr,
    hypotheses: Sequence[Link],
    context: Sequence[Expr] = (),
    turns: int | None = None,
) -> Proof | None:
    """A confirmed proof, for trees from `expr_of`. The inverses in `context` exist too.

    `turns` limits the number of attempts.
    """
    with contextlib.suppress(*GIVING_UP):
        for remark, attempt in itertools.islice(_attempts(lhs, rhs, hypotheses, context), turns):
            if proof := _tried(attempt):
                return proof._replace(steps=(*remark, *proof.steps))
    return None


def _tried(attempt: Attempt) -> Proof | None:
    with contextlib.suppress(*GIVING_UP):
        return attempt()
    return None


def _attempts(
    lhs: Expr, rhs: Expr, hypotheses: Sequence[Link], context: Sequence[Expr]
) -> Iterator[tuple[list[str], Attempt]]:
    """The cheap and the readable first; then the same with more work, or for an equivalent goal."""
    remark: list[str] = []
    roots = any(
        part._op in ("norm", "sqrt") for X in (lhs, rhs) for part in parts_of(written_out(X))
    )
    inverses = [part for X in (lhs, rhs, *context) for part in parts_of(X) if part._op == "inv"]
    if roots and is_non_negative(lhs) and is_non_negative(rhs):
        remark = ["Neither side is negative, so their squares are compared."]
        lhs, rhs = squared(written_out(lhs)), squared(written_out(rhs))

    def posed(real_inverses: bool) -> tuple[System, Expr]:
        system = System(hypotheses, [lhs, rhs], real_inverses, _is_zero)
        goal = system.difference(lhs, rhs)
        for inverse in inverses:
            system.lowered(written_out(inverse))
        return system, goal

    system, goal = posed(False)
    relations = list(system.relations)
    yield remark, functools.partial(prove_in_words, goal, relations, BUDGET // 5)
    if has_components([goal, *relations]):
        system, goal = posed(True)
        yield remark, functools.partial(prove_in_components, goal, system.relations, BUDGET)
        weight = sum(map(squared_norm, symbols_of(lhs, rhs).values()), as_expr(1))
        said = [*remark, f"The difference is multiplied by {as_book(weight)}, which is positive."]
        larger = weight * goal
        yield said, functools.partial(prove_in_components, larger, system.relations, BUDGET // 2)
        return
    yield remark, functools.partial(prove_by_substitution, goal, relations)
    turned = any(p._op == "transpose" or p._options.get("reverse") for p in parts_of(goal))
    if turned and len(goal._ones) == 2:
        said = [*remark, "Both sides are transposed."]
        yield said, functools.partial(prove_in_words, goal.T, relations, BUDGET // 5)
    if goal._ones:
        said = [*remark, "A matrix is zero if its squared norm is."]
        yield said, functools.partial(prove_in_words, squared_norm(goal), relations, BUDGET // 5)
    # A pseudoinverse always exists, and stands in for the cancellation of AᴴA.
    cancelled = {
        repr(X): X
        for zero in relations
        for part in parts_of(zero)
        if part._op == "hermitian" and len((X := part._args[0])._ones) == 2 and symbols_of(X)
    }
    if hypotheses and cancelled:
        for X in list(cancelled.values())[:3]:
            system.pseudoinverse(X)
        yield remark, functools.partial(prove_in_words, goal, system.relations, BUDGET // 2)
    yield remark, functools.partial(prove_in_words, goal, relations, 2 * BUDGET)


def _is_zero(system: System, scalar: Expr) -> bool:
    """A quick proof of a lemma, such as that two angles are equal."""
    prover = prove_in_components if has_components([scalar, *system.relations]) else prove_in_words
    return bool(_tried(functools.partial(prover, scalar, system.relations, BUDGET // 10)))
