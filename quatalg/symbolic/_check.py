"""From a statement to its verdict."""

from typing import Any

from ..core._errors import QuatalgError
from ..core._kernels import Array
from ..core._qarray import QArray
from ._verdict import Verdict
from .exact._array import ExactArray, exact_array
from .language._book_printing import as_book
from .language._printing import axis_text
from .language._statement import Statement
from .language._tree import Symbol, as_expr, parts_of
from .language.reading._statements import parse_statement, statement_of
from .provers._decision import decide
from .provers._question import questions_of


def check(text: str, where: str = "") -> Verdict:
    """Prove or refute a statement, written as a book prints it or as code with `==`.

    An undeclared capital name is a quaternion matrix of the most general shape that fits, and a
    lower-case one is a quaternion scalar. `where` declares the others and states hypotheses, as in
    `"B: R[n,f]; x: H[n]; u: unit pure; AB = BA"`.

    Examples
    --------
    >>> check("(AB)^H = B^H A^H").status
    'proved'
    >>> check("(AB)^T = B^T A^T").counterexample
    {'A': QArray([[i]]), 'B': QArray([[j]])}
    >>> check("u^2 = -1", where="u: unit pure").assumptions
    ('u has modulus 1', 'u is pure')
    """
    return _verdict(parse_statement(text, where))


def prove(lhs: Any, rhs: Any, where: str = "") -> Verdict:
    """Prove or refute that two expressions are equal, under the hypotheses in `where`.

    Examples
    --------
    >>> from quatalg import symbolic as sym
    >>> p, q = sym.scalar("p"), sym.scalar("q")
    >>> prove((p * q).conj(), q.conj() * p.conj()).status
    'proved'
    >>> prove(sym.inv(q), q.conj(), where="q: unit").status
    'proved'
    """
    if isinstance(lhs, str) and isinstance(rhs, str):
        raise QuatalgError("prove takes expressions; give text to check, as 'lhs = rhs'")
    return _verdict(statement_of(as_expr(lhs), as_expr(rhs), where))


def _verdict(statement: Statement) -> Verdict:
    decision = decide(*questions_of(statement))
    symbols, instance = decision.question.typed.symbols(), decision.instance
    return Verdict(
        status=decision.status,
        scope=decision.scope,
        reason=decision.reason,
        identity=statement.text(),
        latex=statement.latex(),
        shapes={name: _declaration(symbol) for name, symbol in symbols.items()},
        counterexample={k: _value(X) for k, X in instance.values.items()} if instance else None,
        values=(exact_array(instance.sides[0]), exact_array(instance.sides[1]))
        if instance
        else None,
        steps=decision.steps,
        assumptions=_assumptions(statement),
        notes=statement.notes,
        certificate=decision.certificate,
    )


def _value(entries: Array) -> QArray | ExactArray:
    exact = exact_array(entries)
    return rounded if exact == (rounded := exact.to_qarray()) else exact


def _assumptions(statement: Statement) -> tuple[str, ...]:
    assumed = list(map(str, statement.hypotheses))
    given = {id(relation.lhs) for relation in statement.hypotheses if relation.lhs is relation.rhs}
    for part in (part for side in statement.sides for part in parts_of(side)):
        if part._op in ("inv", "sqrt") and id(part) not in given:
            X = part._args[0]
            state = "is invertible" + " for ◁" * bool(part._options.get("reverse"))
            state = "≥ 0" if part._op == "sqrt" else state if X._ones else "is not zero"
            assumed += [f"{as_book(X)} {state}"] * (X._op != "constant")
    return tuple(dict.fromkeys(assumed))


def _declaration(symbol: Symbol) -> str:
    axes = symbol.shape[:1] if symbol.field == "Perm" else symbol.shape
    sizes = f"[{','.join(map(axis_text, axes))}]"
    return symbol.field + sizes * (bool(axes) or symbol.name[0].isupper())
