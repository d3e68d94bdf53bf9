"""Reading a whole statement: its hypotheses, its arrow and its chain of relations."""

import itertools
import re
from collections.abc import Iterable, Iterator

from ....core._errors import QuatalgError
from .. import _build as build
from .._statement import Relation, Statement
from .._tree import Expr, is_number, substituted, symbols_of
from . import _meaning as meaning
from ._declarations import Declaration, declare, hypotheses_of, read_declaration, starts_declaration
from ._names import Scope, default_operand
from ._parser import Parser
from ._scanner import Token
from ._tokens import Tokens

_SIGNS = ("=", "==", "≤", "≥", "<", ">", "≠")
_DEPTH = {**dict.fromkeys("([{⎡⟦", 1), **dict.fromkeys(")]}⎦⟧", -1)}
_SEPARATORS = (";", ",", "and")
_VERDICT_ROW = re.compile(r"\s*\\\\\s*& \\text\{(?:proved[a-z ]*|refuted|undecided)\}")

Item = Declaration | Tokens


def parse(text: str, where: str = "") -> Expr:
    """The tree of one expression, in the code spelling of `check`.

    Examples
    --------
    >>> parse("conj(p*q) - 2i")
    conj(p * q) - 2i
    """
    tokens, reader = Tokens(text, "expression"), _Reader()
    reader.scope.survey(tokens.items)
    reader.hypotheses(reader.items(Tokens(where, "where")))
    parser = Parser(tokens, reader.scope, book=False)
    expr = parser.sum()
    parser.tokens.expect("", "an operator or the end")
    return expr


def parse_statement(text: str, where: str = "") -> Statement:
    text, stated = _statement_of_verdict(text)
    tokens, reader = Tokens(text, "identity"), _Reader()
    given = reader.items(Tokens(where, "where"))
    if not reader.scope.declared:
        given += reader.items(Tokens(stated, "identity"))
    items = tokens.items[:-1] if tokens.items and tokens.items[-1].text in ".,;" else tokens.items
    items = [t._replace(text="⇒") if t.text in ("implies", "then") else t for t in items]
    items = items[1:] if items and items[0].text in ("if", "If") else items
    arrows = [n for n, token in enumerate(items) if token.text == "⇒"]
    if len(arrows) > 1:
        raise tokens.error(
            "a statement has at most one ⇒", items[arrows[1]], "join hypotheses with ;"
        )
    start = arrows[0] + 1 if arrows else 0
    book = not any(token.text == "==" for token in items)
    premises = reader.items(tokens.part(items[: max(start - 1, 0)]))
    claims = [tokens.part(part) for part in _formulas(items[start:])] or [tokens.part([])]
    for formula in claims:
        reader.survey(formula)

    def read() -> Statement:
        reader.scope.notes.clear()
        parts = reader.hypotheses(premises, book), reader.hypotheses(given)
        claimed = [r for formula in claims for r in reader.relations(formula, book, claim=True)]
        return Statement(tuple(claimed), *parts, tuple(reader.scope.notes))

    # The first reading finds the angles, which the second takes as real.
    statement = read()
    return read() if reader.scope.angles - reader.scope.declared.keys() else statement


def statement_of(lhs: Expr, rhs: Expr, where: str) -> Statement:
    """The statement lhs == rhs under hypotheses that name the operands of those trees."""
    reader, operands = _Reader(), symbols_of(lhs, rhs)
    reader.scope.declared |= operands
    given = reader.hypotheses(reader.items(Tokens(where, "where")))
    changed = {k: v for k, v in reader.scope.declared.items() if operands.get(k, v) is not v}
    for name, new in changed.items():
        types = new._options, default_operand(name, "H")._options
        if name in reader.typed and operands[name]._options not in types:
            raise QuatalgError(f"where gives {name} another type than it was built with")
    claim = Relation(substituted(lhs, changed), "=", substituted(rhs, changed), book=False)
    return Statement((claim,), (), given, tuple(reader.scope.notes))


class _Reader:
    def __init__(self) -> None:
        self.scope = Scope()
        self.typed: set[str] = set()
        self._sources: dict[int, Tokens] = {}

    def survey(self, formula: Tokens) -> None:
        self.scope.survey(formula.items)
        for n, token in enumerate(formula.items):
            if token.text == "*" and token.glued and formula.peek(n + 1).text in ("", ")", *_SIGNS):
                self.scope.signs.update(["*"] * (formula.peek(n - 1).text != "^"))

    def items(self, tokens: Tokens) -> list[Item]:
        """Enter the declarations of a list of hypotheses, and set its formulas aside."""
        items: list[Item] = []
        while tokens.peek().kind != "end":
            if tokens.accept(*_SEPARATORS):
                continue
            if starts_declaration(tokens):
                items.append(declaration := read_declaration(tokens))
                declare(declaration, self.scope, tokens, self.typed)
                self._sources[id(declaration)] = tokens
            else:
                rest = list(
                    itertools.takewhile(
                        lambda t: t.kind != "end", map(tokens.peek, itertools.count())
                    )
                )
                items.append(formula := tokens.part([tokens.take() for _ in next(_formulas(rest))]))
                self.survey(formula)
        return items

    def hypotheses(self, items: Iterable[Item], book: bool | None = None) -> tuple[Relation, ...]:
        """Each formula is in the spelling of its own sign, unless `book` says which."""
        relations: list[Relation] = []
        for item in items:
            if isinstance(item, Declaration):
                relations += hypotheses_of(item, self.scope, self._sources[id(item)])
            else:
                own = all(token.text != "==" for token in item.items)
                relations += self.relations(item, own if book is None else book, claim=False)
        return tuple(relations)

    def relations(self, formula: Tokens, book: bool, claim: bool) -> list[Relation]:
        words = [token.text for token in formula.items[-2:]]
        if not claim and words[-1:] == ["invertible"]:
            parser = Parser(
                formula.part(formula.items[: -1 - (words[0] == "is")]), self.scope, book
            )
            inverse = build.inv(parser.sum())
            parser.tokens.expect("", "an operator or the end")
            said = f"{parser.shown(inverse._args[0])} is invertible"
            return [Relation(inverse, "=", inverse, book, said)]
        parser = Parser(formula, self.scope, book)
        tokens, left, relations = parser.tokens, parser.sum(), []
        while (token := tokens.peek()).text in _SIGNS and not (claim and token.text == "≠"):
            tokens.take()
            right = parser.sum()
            relations.append(parser.at(token, _relation, left, token.text[0], right, book))
            left = right
        if not relations:
            raise tokens.unexpected("an operator or '='" if claim else "'=', or ':' and a type")
        tokens.expect("", "an operator or the end")
        return relations


def _relation(lhs: Expr, sign: str, rhs: Expr, book: bool) -> Relation:
    if sign not in "=≠" and (lhs._ones or rhs._ones):
        raise QuatalgError(f"{sign} compares real numbers, and not matrices")
    if sign == "≠":
        difference = lhs if is_number(rhs, 0) else lhs - rhs
        inverse = build.inv(build.norm(difference) ** 2 if difference._ones else difference)
        return Relation(inverse, "=", inverse, book, str(Relation(lhs, sign, rhs, book)))
    if book and bool(lhs._ones) != bool(rhs._ones):
        # Only a number stands for a multiple of I: an operand here is an undeclared vector.
        scalar, matrix = (rhs, lhs) if lhs._ones else (lhs, rhs)
        if not is_number(scalar, 0) and (not symbols_of(scalar) or matrix._op == "eye"):
            lhs, rhs = meaning.beside_matrices([lhs, rhs])
    return Relation(lhs, sign, rhs, book)


def _formulas(items: list[Token]) -> Iterator[list[Token]]:
    """Cut at the separators that stand outside all brackets."""
    depth, start = 0, 0
    for n, token in enumerate([*items, Token("sign", ";", 0)]):
        depth += _DEPTH.get(token.text, 0)
        if n == len(items) or (depth <= 0 and token.text in _SEPARATORS):
            yield from [items[start:n]] * (n > start)
            start = n + 1


def _statement_of_verdict(text: str) -> tuple[str, str]:
    """The statement and the declarations in what `Verdict.to_latex` printed; other text as is."""
    if not isinstance(text, str) or not (row := _VERDICT_ROW.search(text)):
        return text, ""
    declarations = [line for line in text[row.end() :].splitlines() if r" \in " in line]
    return text[: row.start()], "".join(declarations[:1]).removesuffix("\\\\")
