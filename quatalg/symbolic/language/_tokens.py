"""Splitting text into tokens, and pointing at the column of a mistake."""

import re
from typing import NamedTuple

from ...core._errors import QuatalgError
from ._tree import NAME

MAX_LENGTH = 4000

_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.[0-9]+|[0-9]+|\.[0-9]+)(?:[eE][+-]?[0-9]+)?(?:[ijk](?!\w))?)"
    rf"|(?P<name>{NAME.pattern})|(?P<sign>==|\*\*|!=|\S)"
)
_POWER = (
    "write A.T for the transpose, A.H for the conjugate transpose, inv(A), and A @ A for a power"
)
_HINTS = {
    "^": _POWER,
    "**": _POWER,
    "'": "write A.T for the transpose or A.H for the conjugate transpose",
    "=": "write == between the two sides",
    "!=": "state the identity with ==; a false one is refuted",
    "▷": "write A @ B for the direct product",
    "◁": "write matmul(A, B, reverse=True) for the reverse product",
    "·": "write * or @",
    "−": "write the minus sign as -",
}


class Token(NamedTuple):
    kind: str
    text: str
    position: int


class Tokens:
    """A cursor over the tokens of one text; `label` names the text in errors."""

    def __init__(self, text: str, label: str) -> None:
        if not isinstance(text, str):
            raise QuatalgError(f"{label} must be a string, got {type(text).__name__}")
        if len(text) > MAX_LENGTH:
            raise QuatalgError(f"{label} has {len(text):,} characters; the limit is {MAX_LENGTH:,}")
        self._text, self._label, self._next = text, label, 0
        found = (Token(m.lastgroup or "", m.group(), m.start()) for m in _TOKEN.finditer(text))
        self._tokens = [*found, *[Token("end", "", len(text.rstrip()))] * 2]

    def peek(self, ahead: int = 0) -> Token:
        return self._tokens[self._next + ahead]

    def take(self) -> Token:
        token = self.peek()
        self._next += token.kind != "end"
        return token

    def accept(self, *signs: str) -> str:
        """Take the next token if it is one of these, and return its text."""
        return self.take().text if self.peek().text in signs else ""

    def expect(self, sign: str, wanted: str = "") -> None:
        if self.peek().text != sign:
            raise self.unexpected(wanted or repr(sign))
        self.take()

    def name(self, wanted: str) -> Token:
        if self.peek().kind != "name":
            raise self.unexpected(wanted)
        return self.take()

    def unexpected(self, wanted: str) -> QuatalgError:
        token = self.peek()
        found = "the end" if token.kind == "end" else repr(token.text[:30])
        return self.error(f"expected {wanted}, found {found}", token, _HINTS.get(token.text, ""))

    def error(self, message: str, token: Token, hint: str = "") -> QuatalgError:
        start = max(0, token.position - 60)
        line = "".join(
            c if c.isprintable() else " " for c in self._text[start : token.position + 30]
        )
        return QuatalgError(
            f"{self._label}, column {token.position + 1}: {message}\n"
            f"  {line}\n  {' ' * (token.position - start)}^" + (f"\nhint: {hint}" if hint else "")
        )
