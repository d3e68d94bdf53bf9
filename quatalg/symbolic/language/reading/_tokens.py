"""A cursor over the tokens of a text, which points at the column of a mistake."""

import copy

from ....core._errors import QuatalgError
from ._lexicon import HINTS
from ._scanner import Token, scan

MAX_LENGTH = 4000


class Tokens:
    """A cursor over the tokens of one text; `label` names the text in errors."""

    def __init__(self, text: str, label: str) -> None:
        if not isinstance(text, str):
            raise QuatalgError(f"{label} must be a string, got {type(text).__name__}")
        if len(text) > MAX_LENGTH:
            raise QuatalgError(f"{label} has {len(text):,} characters; the limit is {MAX_LENGTH:,}")
        self._text, self._label, self._next = text, label, 0
        self.items = scan(text, self.error)

    def part(self, items: list[Token]) -> "Tokens":
        """A cursor over some tokens of the same text."""
        other = copy.copy(self)
        other.items, other._next = items, 0
        return other

    def peek(self, ahead: int = 0) -> Token:
        if 0 <= self._next + ahead < len(self.items):
            return self.items[self._next + ahead]
        last = self.items[-1] if self.items else Token("end", "", 0)
        return Token("end", "", min(last.position + len(last.text), len(self._text.rstrip())))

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
        if self.peek().kind not in ("name", "word"):
            raise self.unexpected(wanted)
        return self.take()

    def unexpected(self, wanted: str) -> QuatalgError:
        token = self.peek()
        found = "the end" if token.kind == "end" else repr(token.text[:30])
        return self.error(f"expected {wanted}, found {found}", token, HINTS.get(token.text, ""))

    def ambiguous(self, token: Token, written: str, *readings: str) -> QuatalgError:
        message = f"{written[:80]} is ambiguous: it may mean {' or '.join(readings)}"
        return self.error(message, token, "write the one that you mean")

    def error(self, message: str, token: Token, hint: str = "") -> QuatalgError:
        start = max(0, token.position - 60)
        line = "".join(
            c if c.isprintable() else " " for c in self._text[start : token.position + 30]
        )
        return QuatalgError(
            f"{self._label}, column {token.position + 1}: {message}\n"
            f"  {line}\n  {' ' * (token.position - start)}^" + (f"\nhint: {hint}" if hint else "")
        )
