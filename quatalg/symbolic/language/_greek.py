"""The names of operands: Greek words and letters, and subscripts."""

import re
import unicodedata

_LETTERS = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"


def _word(letter: str) -> str:
    word = unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA")
    return word.capitalize() if letter.isupper() else word.lower()


GREEK = {_word(letter): letter for letter in _LETTERS}
GREEK_WORDS = {letter: word for word, letter in GREEK.items()}
_SUBSCRIPTED = re.compile(r"([^\W\d_]+)(?:_?([0-9]+)|_([^\W_]+))?")


def stem_and_subscript(name: str) -> tuple[str, str]:
    """("α", "1") for alpha1, α_1 and α₁ alike. A longer name is its own stem."""
    parts = _SUBSCRIPTED.fullmatch(unicodedata.normalize("NFKC", name))
    stem = GREEK.get(parts[1], parts[1]) if parts else ""
    return (stem, parts[2] or parts[3] or "") if parts and len(stem) == 1 else (name, "")
