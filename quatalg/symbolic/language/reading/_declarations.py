"""Reading declarations: `A, B: H[m,n]`, `u: unit pure`, `A ∈ ℍ^{n×n}` or `A is hermitian`."""

import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from ....core._errors import QuatalgError
from .. import _build as build
from .._statement import Relation
from .._tree import Expr, as_expr
from . import _meaning as meaning
from ._calls import size_text
from ._functions import RESERVED
from ._names import Scope, default_operand
from ._scanner import Token
from ._tokens import Tokens

Equations = list[tuple[Expr, Expr]]


def _one(X: Expr) -> Expr:
    return build.eye() if X._ones else as_expr(1)


def _unitary(X: Expr) -> Equations:
    return [(meaning.times(X.H, X), _one(X)), (meaning.times(X, X.H), _one(X))]


def _exists(X: Expr) -> Equations:
    return [(inverse := build.inv(X), inverse)]


PROPERTIES: dict[str, Callable[[Expr], Equations]] = {
    "hermitian": lambda X: [(X.H, X)],
    "skew-hermitian": lambda X: [(X.H, -X)],
    "unitary": _unitary,
    "invertible": _exists,
    "unit": lambda X: [(build.norm(X) ** 2, as_expr(1))] if X._ones else _unitary(X),
    "pure": lambda X: [(X.conj(), -X)],
    "symmetric": lambda X: [(X.T, X)],
    "skew-symmetric": lambda X: [(X.T, -X)],
    "orthogonal": _unitary,
    "normal": lambda X: [(meaning.times(X.H, X), meaning.times(X, X.H))],
    "idempotent": lambda X: [(meaning.times(X, X), X)],
    "nonzero": lambda X: _exists(build.norm(X) ** 2 if X._ones else X),
    "square": lambda X: [],
}
_SYNONYMS = {
    "antihermitian": "skew-hermitian", "skewhermitian": "skew-hermitian", "imaginary": "pure",
    "antisymmetric": "skew-symmetric", "skewsymmetric": "skew-symmetric",
    "nonsingular": "invertible", "selfadjoint": "hermitian",
}  # fmt: skip
_FIELD_WORDS = {"real": "R", "complex": "C", "quaternion": "H", "permutation": "Perm"}
_PREFIXES = ("skew", "anti", "non", "self")
_ANY_SHAPE = ("unit", "pure", "nonzero")


class Declaration(NamedTuple):
    names: list[Token]
    field: str
    sizes: list[str] | None
    properties: list[str]


def starts_declaration(tokens: Tokens) -> bool:
    ahead = 0
    while tokens.peek(ahead).kind in ("word", "name") and tokens.peek(ahead + 1).text == ",":
        ahead += 2
    following = tokens.peek(ahead + 1).text
    named = tokens.peek(ahead).kind in ("word", "name")
    return named and (following in (":", "∈", "is", "are") or _is_property(following))


def read_declaration(tokens: Tokens) -> Declaration:
    names = [tokens.name("a name")]
    while tokens.accept(","):
        names.append(tokens.name("a name"))
    tokens.accept(":", "∈", "is", "are")
    field, sizes, properties = "", None, []
    while tokens.peek(1).text != ":" and tokens.peek().kind in ("word", "name"):
        word = unicodedata.normalize("NFKC", tokens.peek().text)
        kind = _FIELD_WORDS.get(word.lower(), word)
        if not field and kind in (*build.FIELDS, "Perm"):
            field, _ = kind, tokens.take()
            sizes = _sizes(tokens)
        elif _is_property(word):
            properties.append(_property(tokens))
            if tokens.peek().text in (",", "and") and _is_property(tokens.peek(1).text):
                tokens.take()
        else:
            break
    unknown = tokens.peek().kind == "word" and not starts_declaration(tokens)
    if not (field or properties) or (unknown and tokens.peek().text != "and"):
        raise tokens.unexpected(f"R, C, H, Perm or a property ({', '.join(PROPERTIES)})")
    return Declaration(names, field, sizes, properties)


def declare(declaration: Declaration, scope: Scope, tokens: Tokens, typed: set[str]) -> None:
    """Give the names their type. `typed` holds those whose type was stated before."""
    names, field, sizes, properties = declaration
    scope.sizes.update(atom for size in sizes or () for atom in size.split("*"))
    for token in names:
        name = scope.spelled(token.text, book=not field)
        if name in RESERVED or (field and name in typed):
            taken = "a function" if name in RESERVED else "declared twice"
            raise tokens.error(f"{name} is {taken}", token)
        try:
            if field or name not in scope.declared:
                default = "R" if "orthogonal" in properties else "H"
                scope.declared[name] = _operand(name, field or default, sizes)
            if set(properties) - set(_ANY_SHAPE):
                scope.declared[name] = _squared(scope.declared[name])
        except QuatalgError as error:
            raise tokens.error(str(error), token) from None
        typed.update([name] * bool(field))
        scope.pure.update([name] * ("pure" in properties))


def hypotheses_of(declaration: Declaration, scope: Scope, tokens: Tokens) -> list[Relation]:
    relations = []
    for token in declaration.names:
        name = scope.spelled(token.text, book=True)
        X = scope.declared[name]
        for word in declaration.properties:
            shape = X._options["symbol"].shape
            stated = not any(str(atom).startswith("?") for axis in shape for atom in axis)
            square = len(shape) in (0, 2) and (not stated or shape[:1] == shape[1:])
            if word not in _ANY_SHAPE and not square:
                hint = "for orthonormal columns, write the equation U^H U = I"
                raise tokens.error(f"{name} is not square, so it cannot be {word}", token, hint)
            if (word == "unit" and X._ones == (False, False)) or (word, X._field) == (
                "orthogonal",
                "H",
            ):
                raise tokens.ambiguous(token, f"{name}: {word}", f"{name}: unitary", "an equation")
            said = f"{name} {'has modulus 1' if word == 'unit' else f'is {word}'}"
            equations = PROPERTIES[word](X)
            relations += [Relation(left, "=", right, True, said) for left, right in equations]
    return relations


def _is_property(word: str) -> bool:
    word = word.lower()
    return word in PROPERTIES or word in _SYNONYMS or word in _PREFIXES or word in _FIELD_WORDS


def _property(tokens: Tokens) -> str:
    token = tokens.take()
    word = token.text.lower()
    if word in _PREFIXES:
        tokens.accept("-")
        word += tokens.take().text.lower()
    word = _SYNONYMS.get(word, word)
    if word not in PROPERTIES:
        raise tokens.error(f"expected one of {', '.join(PROPERTIES)}", token)
    return word


def _operand(name: str, field: str, sizes: list[str] | None) -> Expr:
    if field == "Perm":
        if sizes is not None and len(sizes) != 1:
            raise QuatalgError("a permutation matrix takes one size, as in Perm[n]")
        return build.permutation(name, sizes[0] if sizes else None)
    return default_operand(name, field) if sizes is None else build.tensor(name, sizes, field)


def _squared(X: Expr) -> Expr:
    symbol = X._options["symbol"]
    if len(symbol.shape) != 2 or not str(symbol.shape[0][0]).startswith("?"):
        return X
    return Expr(
        "symbol", (), {"symbol": type(symbol)(symbol.name, symbol.field, symbol.shape[:1] * 2)}
    )


def _sizes(tokens: Tokens) -> list[str] | None:
    if tokens.accept("["):
        between, closing = ",", "]"
    elif tokens.accept("^"):
        if not (opening := tokens.accept("{", "(")):
            return [tokens.take().text]
        between, closing = "×", {"{": "}", "(": ")"}[opening]
    else:
        return None
    sizes: list[str] = []
    while not tokens.accept(closing):
        if sizes:
            tokens.expect(between, f"{between!r} or {closing!r}")
        sizes.append(size_text(tokens))
    return sizes
