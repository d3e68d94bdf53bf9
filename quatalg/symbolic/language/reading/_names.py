"""What each word stands for: an operand, a size, a function, or a product of letters."""

import re
from collections import Counter
from collections.abc import Iterator

from .. import _build as build
from .._greek import GREEK, stem_and_subscript
from .._tree import NAME, Expr, as_expr
from ._functions import BARE, FUNCTIONS, RESERVED
from ._scanner import Token, plain_letters
from ._tokens import Tokens

UNITS = ("i", "j", "k")
_KEYWORDS = ("True", "False", "left", "right")
# Split into letters, these would be read as products without a word of warning.
_UNKNOWN = frozenset(
    """det Det sdet Sdet log ln tan cot sinh cosh tanh arg adj sgn sign sum prod dim ker null span
    eig svd Sc Ve Ad lim sup inf mod""".split()  # noqa: SIM905
)
_PROSE = frozenset("if iff then where for all with when let is and or not".split())  # noqa: SIM905
_SUBSCRIPT = r"(?:_\{\w+\}|_?[0-9]+|_[^\W\d_])?"
_LETTER = re.compile(rf"[^\W\d_]{_SUBSCRIPT}")


class Scope:
    """The names of one statement and its hypotheses, and the notes on how they were read."""

    def __init__(self) -> None:
        self.declared: dict[str, Expr] = {}
        self.pure: set[str] = set()
        self.sizes: set[str] = set()
        self.notes: dict[str, None] = {}
        # Undeclared names that stand in a cosine or a sine, and so are taken as real.
        self.angles: set[str] = set()
        self.signs: set[str] = set()
        self._words: set[str] = set()
        self._eye_sizes: set[str] = set()
        self._spellings: dict[tuple[str, str], str] = {}
        self._faces: dict[str, str] = {}

    def note(self, text: str) -> None:
        self.notes[text] = None

    def survey(self, items: list[Token]) -> None:
        """Learn which words and signs a formula has, as the reading of others depends on them."""
        texts = ["", "", *(token.text for token in items), "", ""]
        for n, token in enumerate(items, start=2):
            before, after = texts[n - 1], texts[n + 1]
            marked = before == "^" or (before in ("{", "-") and texts[n - 2] == "^")
            if token.text[0] == "H" and (marked or before == "."):
                self.signs.add("^H")
            elif token.text in ("×", "exp", "cos", "sin", "tr", "trace", "rank"):
                self.signs.add(token.text)
            if size := re.search(r"I_\{?(\w+)", token.text):
                self._eye_sizes.update(re.findall(r"[^\W\d_]", size[1]))
            if token.text == "eye" and ")" in texts[n:]:
                self._eye_sizes.update(texts[n + 2 : texts.index(")", n)])
            special = token.text in FUNCTIONS or token.text in _KEYWORDS or before == "."
            special |= after == "=" and texts[n + 2] in _KEYWORDS
            if token.kind in ("word", "name") and not special and not marked:
                self._words.add(token.text)

    def spelled(self, text: str, book: bool) -> str:
        """An operand's name. In the book spelling A1, A_1 and A₁ are one, as are α and alpha."""
        name = text.replace("{", "").replace("}", "")
        if name in self.declared:
            return name
        key = stem_and_subscript(name)
        twins = (other for other in self.declared if stem_and_subscript(other) == key)
        return self._spellings.setdefault(key, next(twins, name)) if book else name

    def is_function(self, token: Token, following: Token, book: bool) -> bool:
        if token.text in RESERVED:
            return True
        known = token.text in FUNCTIONS and self.spelled(token.text, book) not in self.declared
        called = following.text == "(" or (book and following.text in ("{", "[", "_", "^"))
        return known and (called or (book and token.text in BARE))

    def is_declared(self, expr: Expr) -> bool:
        return expr._op != "symbol" or expr._options["symbol"].name in self.declared

    def operand(self, token: Token, tokens: Tokens, book: bool) -> Expr:
        name = self.spelled(token.text, book)
        stem, subscript = stem_and_subscript(name)
        if book and name not in UNITS and self._faces.setdefault(name, token.face) != token.face:
            raise tokens.ambiguous(
                token, f"{name} in two fonts", "one operand", "two, with two names"
            )
        if name in self.declared:
            return self.declared[name]
        if self._is_size(name, token, tokens, book):
            self.note(f"{name} is the size {name}.")
            return build.size_value(name)
        if name in UNITS:
            return as_expr(name)
        if stem == "I" and (name == "I" or (subscript and (book or "{" in token.text))):
            return build.eye("*".join(re.findall("[0-9]+|.", subscript)) or None)
        if (stem, subscript) == ("π", "") and (book or self.signs & {"exp", "cos", "sin"}):
            return Expr("pi")
        if name in ("True", "False") or not NAME.fullmatch(name):
            raise tokens.error(f"{name[:30]} is not declared", token)
        if book and name == "O":
            raise tokens.ambiguous(token, "O", "the zero matrix, 0,", "a matrix declared as O: H")
        if subscript and stem in self._words:
            self.note(f"{name} is an operand of its own, and no part or entry of {stem}.")
        if name in self.angles:
            self.note(f"{name} is taken as real, since it is an angle.")
        return default_operand(name, "R" if name in self.angles else "H")

    def _is_size(self, name: str, token: Token, tokens: Tokens, book: bool) -> bool:
        if name in self._eye_sizes | self.sizes:
            if name in ("m", "n") or (name in self._eye_sizes and name not in ("p", "q", *UNITS)):
                return True
            other = "the unit" if name in UNITS else "an operand"
            if book:
                raise tokens.ambiguous(
                    token, name, "the size, once that is named m or n,", f"{other}, once it is not"
                )
            self.note(f"{name} in the formula is {other}, and not the size {name}.")
        elif book and name in ("m", "n") and self.signs & {"tr", "trace", "rank"}:
            raise tokens.ambiguous(
                token,
                name,
                f"a size, as in I_{name} or A: H[{name},{name}],",
                f"a scalar, {name}: H",
            )
        return False

    def split(self, tokens: Tokens, book: bool) -> Tokens:
        """The same formula with each word as a name, or as the names whose product it is."""
        items: list[Token] = []
        self._faces.clear()
        for n, token in enumerate(tokens.items):
            before, following = tokens.peek(n - 1), tokens.peek(n + 1)
            if token.kind not in ("word", "name"):
                items.append(token)
                continue
            token = plain_letters(token) if book and token.text not in self.declared else token
            keyword = following.text == "=" and tokens.peek(n + 2).text in _KEYWORDS
            if keyword or token.text in _KEYWORDS or before.text == ".":
                pieces = [token.text]
            elif before.text == "^" or (before.text == "-" and tokens.peek(n - 2).text == "^"):
                head = re.match("[HT]|", token.text)
                assert head is not None
                rest = token._replace(text=token.text[head.end() :])
                pieces = [head[0]] * bool(head[0])
                pieces += self._pieces(rest, following, tokens, book) if rest.text else []
            else:
                pieces = self._pieces(token, following, tokens, book)
            for place, piece in enumerate(pieces):
                kind = "sign" if piece == "‾" else "letter" if place else "name"
                items.append(token._replace(kind=kind, text=piece, glued=token.glued or place > 0))
        split = tokens.part(items)
        if book:
            self._refuse_unknown_functions(split)
        return split

    def _pieces(self, token: Token, following: Token, tokens: Tokens, book: bool) -> list[str]:
        word = token.text
        if self.spelled(word, book) in self.declared or self.is_function(token, following, book):
            return [word]
        letters = _LETTER.findall(word)
        known = [letter in UNITS or letter in self.declared for letter in letters]
        elsewhere = {
            letter
            for other in self._words - {word}
            for letter in (
                _LETTER.findall(other) if len(stem_and_subscript(other)[0]) > 1 else [other]
            )
        }
        familiar = "".join(letters) == word and all(
            k or letter in elsewhere for k, letter in zip(known, letters, strict=True)
        )
        whole = token.kind == "name" or len(stem_and_subscript(word)[0]) == 1
        if word in ("xi", "pi") and token.kind == "word":
            if all(known):
                return letters
            if book and (familiar or {"yj", "zk"} & self._words):
                raise tokens.ambiguous(token, word, GREEK[word], " ".join(word))
        if book and (word in _PROSE or (word in _UNKNOWN and not all(known))):
            hint = "hypotheses go in where, or before ⇒" if word in _PROSE else _list_of_functions()
            raise tokens.error(f"{word} is not a word of the language", token, hint)
        if not book or token.kind == "name":
            if following.text == "(" and len(letters) > 1 and not (familiar and not whole):
                raise tokens.error(f"{word[:30]} is not a function", token, _list_of_functions())
            if whole or not familiar:
                return [word]
            self.note(f"{word} is the product of {', '.join(letters[:-1])} and {letters[-1]}.")
            return letters
        pieces = list(self._book_pieces(token, following, tokens))
        called = following.text == "(" and pieces[-1] not in FUNCTIONS
        if called and len(pieces) > 2 and word[1:].islower() and word.isalpha() and not familiar:
            raise tokens.error(f"{word[:30]} is not a function", token, _list_of_functions())
        return pieces

    def _book_pieces(self, token: Token, following: Token, tokens: Tokens) -> Iterator[str]:
        rest = token.text
        words = [*self.declared, *(word for word in GREEK if len(word) > 3)]
        words += [word for word in GREEK if re.fullmatch(word + _SUBSCRIPT, rest)]
        while rest:
            if rest in FUNCTIONS and (following.text in ("(", "{") or rest in ("cos", "sin")):
                yield rest
                return
            starts = [w for w in words if rest.startswith(w)] + re.findall(r"^[^\W\d_]", rest)
            stem = max(starts, key=len, default="")
            found = re.match(rf"(\u0304?)({_SUBSCRIPT})(\u0304?)", rest[len(stem) :])
            if not stem or found is None:
                raise tokens.error(f"cannot read {token.text[:30]} as letters; declare it", token)
            rest = rest[len(stem) + found.end() :]
            if re.fullmatch("_[a-z]", found[2]) and re.match("[a-z](?!_)", rest) and stem != "I":
                head = stem + found[2]
                long = f"{stem}_{{{found[2][1:]}{rest}}}"
                raise tokens.ambiguous(token, head + rest, f"{head} {rest}", long)
            yield from ["‾"] * bool(found[1] or found[3])
            yield stem + found[2]

    def _refuse_unknown_functions(self, tokens: Tokens) -> None:
        """N(p) is hardly a product, if N never stands without its bracket."""
        uses: Counter[str] = Counter()
        calls: dict[str, list[int]] = {}
        for n, token in enumerate(tokens.items):
            uses[token.text] += 1
            called = tokens.peek(n + 1).text == "(" and tokens.peek(n + 1).glued
            if token.kind == "name" and called and tokens.peek(n - 1).text not in ("^", "."):
                calls.setdefault(token.text, []).append(n)
        for name, places in calls.items():
            known = name in FUNCTIONS or name in UNITS or self.spelled(name, True) in self.declared
            lone = [n for n in places if tokens.peek(n + 3).text == ")"]
            if lone and not known and len(places) == uses[name]:
                argument = tokens.peek(lone[0] + 2).text
                readings = f"the product {name} {argument}", f"a function {name}, which is unknown"
                raise tokens.ambiguous(tokens.items[lone[0]], f"{name}({argument})", *readings)


def default_operand(name: str, field: str) -> Expr:
    return build.matrix(name, field=field) if name[0].isupper() else build.scalar(name, field)


def _list_of_functions() -> str:
    return f"put a space between factors; the functions are {', '.join(FUNCTIONS)}"
