"""From an identity to its verdict."""

import functools
from typing import Any

from ..core._errors import QuatalgError
from ._verdict import Scope, Status, Verdict
from .exact._array import exact_array
from .exact._evaluate import exact_value
from .language._parser import parse_identity
from .language._printing import as_latex, as_text, axis_text
from .language._shapes import Typed, infer
from .language._tree import Expr, Symbol, as_expr
from .provers._counterexamples import Search
from .provers._normal_form import BUDGET, Outcome, compare
from .provers._steps import TOO_LONG, explain

_OBSTACLES: dict[Outcome, str] = {
    "inverse": "The prover does not expand the inverse of a matrix.",
    "misaligned": "The sides split an axis in different ways, which the prover cannot follow.",
    "too large": "The expansion passes the prover's limit on terms.",
    "different": "The normal forms differ, so it probably fails somewhere that was not tried.",
    "equal": "The normal forms agree, but no values were found at which every inverse exists.",
}


def check(text: str, where: str = "") -> Verdict:
    """Prove or refute an identity written as `lhs == rhs`.

    An undeclared capital name is a quaternion matrix of the most general shape that fits, and a
    lower-case one is a quaternion scalar. `where` declares the others, as in
    `"B: R[n,f]; T: H[m,n,p]; t: R"`.

    Examples
    --------
    >>> check("(A @ B).H == B.H @ A.H").status
    'proved'
    >>> check("(A @ B).T == B.T @ A.T").counterexample
    {'A': QArray([[i]]), 'B': QArray([[j]])}
    """
    return prove(*parse_identity(text, where))


def prove(lhs: Any, rhs: Any) -> Verdict:
    """Prove or refute that two expressions are equal.

    Examples
    --------
    >>> from quatalg import symbolic as sym
    >>> p, q = sym.scalar("p"), sym.scalar("q")
    >>> prove((p * q).conj(), q.conj() * p.conj()).status
    'proved'
    """
    if isinstance(lhs, str) and isinstance(rhs, str):
        raise QuatalgError("prove takes expressions; give text to check, as 'lhs == rhs'")
    sides = as_expr(lhs), as_expr(rhs)
    general, typed = infer(*sides)
    outcome = compare(typed)
    verdict = functools.partial(_verdict, sides, outcome)

    # A proof is also tried on small instances: independent code must agree with it.
    inverts = any(node.op == "inv" for node in typed.nodes())
    search = Search(typed, 10_000) if outcome == "equal" and not inverts else Search(typed)
    instance = search.run(2 if outcome == "equal" else 8 if outcome == "different" else 4)
    if instance is None and general.conditions:
        instance = Search(general).run(4)
        typed = general if instance else typed
    if instance is not None:
        left, right = (exact_array(exact_value(s, instance.values)) for s in instance.typed.sides)
        example = {name: exact_array(value).to_qarray() for name, value in instance.values.items()}
        shown = {atom for s in typed.symbols().values() for axis in s.shape for atom in axis}
        others = "".join(f", with {k} = {n}" for k, n in instance.sizes.items() if k not in shown)
        reason = f"The sides differ here{others}, in exact arithmetic."
        return verdict(typed, "refuted", "instances", reason, example, (left, right))

    if outcome == "equal" and (search.agreed or not inverts):
        reason = "Both sides have the same normal form" + ", wherever they are defined" * inverts
        assumed = "; the sizes in a product were matched in order" * bool(general.conditions)
        scope: Scope = "fixed sizes" if _is_fixed(typed) else "all sizes"
        return verdict(typed, "proved", scope, f"{reason}{assumed}.")
    if search.agreed:
        count = f"The sides agree on {search.agreed} exact random instances"
        evidence = count + f" of sizes up to {search.largest}" * bool(typed.variables()) + "."
    else:
        evidence = "No instance could be evaluated: " + (
            "an inverse never existed." if search.undefined else "the arrays are too large."
        )
    if outcome == "misaligned":
        sizes = {name: 2 + n % 2 for n, name in enumerate(typed.variables())}
        if compare(typed.substitute(sizes), BUDGET // 2) == "equal":
            listed = ", ".join(f"{name} = {size}" for name, size in sizes.items())
            reason = f"{_OBSTACLES[outcome]} It holds for all entries when {listed}. {evidence}"
            return verdict(typed, "undecided", "fixed sizes", reason)
    return verdict(typed, "undecided", "instances", f"{_OBSTACLES[outcome]} {evidence}")


def _verdict(
    sides: tuple[Expr, Expr],
    outcome: Outcome,
    typed: Typed,
    status: Status,
    scope: Scope,
    reason: str,
    counterexample: Any = None,
    values: Any = None,
) -> Verdict:
    return Verdict(
        status=status,
        scope=scope,
        reason=reason,
        identity=" == ".join(map(as_text, sides)),
        latex=" = ".join(map(as_latex, sides)),
        shapes={name: _declaration(symbol) for name, symbol in typed.symbols().items()},
        counterexample=counterexample,
        values=values,
        steps=(TOO_LONG,) if outcome == "too large" else explain(typed, status == "proved"),
    )


def _declaration(symbol: Symbol) -> str:
    axes = symbol.shape[:1] if symbol.field == "Perm" else symbol.shape
    sizes = f"[{','.join(map(axis_text, axes))}]"
    return symbol.field + sizes * (bool(axes) or symbol.name[0].isupper())


def _is_fixed(typed: Typed) -> bool:
    """Whether an operand has a size fixed above 1, or has sizes of which none can vary."""
    axes = [axis for symbol in typed.symbols().values() for axis in symbol.shape]
    axes = axes or [axis for node in typed.nodes() if node.op == "eye" for axis in node.shape]
    numeric = [all(isinstance(atom, int) for atom in axis) for axis in axes]
    return bool(axes) and (all(numeric) or any(n and a for n, a in zip(numeric, axes, strict=True)))
