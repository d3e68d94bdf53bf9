"""From ASCII, Unicode or LaTeX to one kind of tokens."""

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from ....core._errors import QuatalgError
from ._lexicon import CHARACTERS, COMMANDS, DISPLAYS, FONTS, LAYOUT, MATRICES, SIGNS, SUPERSCRIPTS

_NOT_IN_WORDS = "".join(SUPERSCRIPTS) + "".join(CHARACTERS)
_ALNUM = rf"[^\W_{_NOT_IN_WORDS}]"
_TOKEN = re.compile(
    r"(?P<space>(?:^|\n)[ \t]*%.*|[\s$~\u200b\u2061\u2062\ufeff])"
    r"|(?P<skipped>\\(?:label|tag|hspace|phantom)\*?\{[^{}]*\})"
    r"|(?P<environment>\\(?:begin|end)\{(?:array\}\{[lcr| ]*|\w+\*?)\})"
    r"|(?P<whole>\\(?:mathit|operatorname)\*?\{\s*[^\W\d_](?:\w|\\_)+\s*\})"
    r"|(?P<command>\\(?:[A-Za-z]+|[^_\\]))"
    r"|(?P<number>(?:[0-9]+\.[0-9]+|[0-9]+|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    rf"|(?P<word>(?!\d){_ALNUM}(?:{_ALNUM}|[\u0304\u0305]|\\_|_(?![{{\\▷◁]))*)"
    rf"|(?P<superscript>[{''.join(SUPERSCRIPTS)}]+)"
    r"|(?P<sign><=>|==>|==|\*\*|!=|<=|>=|=>|->|\\\\|\S)"
)
_ONE_LETTER = re.compile(r".(?:_\{\w+\})?")
_SIDED = {"·▷": "▷", "·◁": "◁", "⊗▷": "⊗", "⊙▷": "⊙", "⊗◁": "⊗◁", "⊙◁": "⊙◁"}


class Token(NamedTuple):
    """A "word" may be a run of letters, and a "name" is one whole. `glued`: no space before it."""

    kind: str
    text: str
    position: int
    glued: bool = False
    face: str = ""


Complain = Callable[[str, Token, str], QuatalgError]


def scan(text: str, complain: Complain) -> list[Token]:
    scanner = _Scanner(complain)
    scanner.read(text)
    return _without_idle_braces(_joined_subscripts(_without_idle_braces(scanner.tokens)))


class _Scanner:
    def __init__(self, complain: Complain) -> None:
        self.tokens: list[Token] = []
        self._complain, self._glued = complain, False
        # For each open brace the face of its font, or None where it groups.
        self._braces: list[str | None] = []
        self._next_face: str | None = None
        self._matrices = 0

    def read(self, text: str, at: int | None = None) -> None:
        for match in _TOKEN.finditer(text):
            token = Token(match.lastgroup or "", match[0], match.start() if at is None else at)
            match token.kind:
                case "space" | "skipped":
                    self._glued = False
                case "environment":
                    self._environment(token)
                case "command":
                    self._command(token)
                case "whole":
                    name = token.text[:-1].partition("{")[2].strip().replace("\\", "")
                    self._emit(token._replace(kind="name", text=name))
                case "superscript":
                    marks = "".join(SUPERSCRIPTS[character] for character in token.text)
                    self.read(f"^{{{' '.join(re.findall('[0-9]+|.', marks))}}}", token.position)
                case "sign":
                    self._sign(token)
                case _:
                    self._emit(token._replace(text=token.text.replace("\\", "")))

    def _emit(self, token: Token) -> None:
        face = self._next_face or next((face for face in reversed(self._braces) if face), "")
        self.tokens.append(token._replace(glued=self._glued, face=face))
        self._glued, self._next_face = True, None

    def _sign(self, token: Token) -> None:
        text = SIGNS.get(token.text, token.text)
        if text in CHARACTERS:
            return self.read(CHARACTERS[text], token.position)
        if text == "{":
            self._braces.append(self._next_face)
            if self._next_face is not None:
                self._next_face = None
                return None
        elif text == "}" and self._braces and self._braces.pop() is not None:
            return None
        elif text in ("&", "\\\\") and not self._matrices:
            self._glued = False
            return None if text == "&" else self._emit(token._replace(text="↵"))
        return self._emit(token._replace(text=text))

    def _command(self, token: Token) -> None:
        name = token.text[1:]
        if name in LAYOUT or name.isspace():
            self._glued &= name in ("left", "right")
        elif name in FONTS:
            self._next_face = FONTS[name]
        elif name in COMMANDS:
            first = len(self.tokens)
            self.read(COMMANDS[name], token.position)
            self.tokens[first] = self.tokens[first]._replace(
                kind=self.tokens[first].kind.replace("word", "name")
            )
        elif re.fullmatch("(bf|bb|cal)[A-Za-z0-9]", name):
            self._next_face = {"bf": "bold", "bb": "blackboard", "cal": "script"}[name[:-1]]
            self.read(name[-1], token.position)
        else:
            hint = "name the operand with a subscript" * (name in ("tilde", "hat", "vec", "dot"))
            raise self._complain(f"{token.text[:30]} is not a command that is known", token, hint)

    def _environment(self, token: Token) -> None:
        name, begins = re.findall(r"\w+", token.text)[1], token.text.startswith(r"\begin")
        if name in MATRICES:
            self._matrices += 1 if begins else -1
            self._emit(token._replace(kind="sign", text="⎡" if begins else "⎦"))
        elif name not in DISPLAYS:
            raise self._complain(f"{name[:30]} is not an environment that is known", token, "")


def _without_idle_braces(tokens: list[Token]) -> list[Token]:
    """{A} is A, and a line break before a sign is nothing."""
    result: list[Token] = []
    for token in tokens:
        inner = result[-1] if len(result) > 1 and result[-2].text == "{" else None
        if (
            token.text == "}"
            and inner
            and (inner.kind == "name" or _ONE_LETTER.fullmatch(inner.text))
        ):
            result[-2:] = [inner._replace(glued=result[-2].glued)]
        elif result and result[-1].text == "↵" and token.text in "= ≤ ≥ < > + - ⇒":
            result[-1] = token
        else:
            result.append(token)
    return result[:-1] if result and result[-1].text == "↵" else result


def _joined_subscripts(tokens: list[Token]) -> list[Token]:
    """Make one token of A_{12}, and of a sign with the side that its subscript gives it."""
    result: list[Token] = []
    n = 0
    while n < len(tokens):
        token, rest = tokens[n], tokens[n + 1 : n + 12]
        texts = [item.text for item in rest]
        inside = rest[1 : texts.index("}")] if texts[:1] == ["{"] and "}" in texts else rest[:1]
        subscript = "".join(item.text for item in inside)
        base = result[-1] if token.text == "_" and result else token
        if base.kind == "sign" and base.text + subscript in _SIDED and base is not token:
            result[-1] = base._replace(text=_SIDED[base.text + subscript])
        elif base.kind in ("word", "name") and base is not token and subscript.isalnum():
            result[-1] = base._replace(text=f"{base.text}_{{{subscript}}}")
        else:
            result.append(token)
            n += 1
            continue
        n += 1 + len(inside) + 2 * (texts[0] == "{")
    return result


def plain_letters(token: Token) -> Token:
    """A word with its styled letters made plain, and its bars split from their letters."""
    bold = any("BOLD" in unicodedata.name(character, "") for character in token.text)
    text = unicodedata.normalize("NFKD", token.text).replace("\u0305", "\u0304")
    text = "\u0304".join(unicodedata.normalize("NFC", part) for part in text.split("\u0304"))
    return token._replace(text=text, face="bold" if bold else token.face)
