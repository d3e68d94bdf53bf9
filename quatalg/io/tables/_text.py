"""Text files as people save them: their encoding, their separators and their numbers."""

import codecs
import csv
import math
import re
import warnings
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from ...core._errors import QuatalgError, QuatalgWarning
from ...core._memory import size_text

MAX_TEXT_BYTES = 200 * 10**6
MAX_LINE_LENGTH = 10**6
SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
MISSING = frozenset({"", "nan", "-nan", "na", "n/a", "#n/a", "null", "none"})

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LOOKALIKES = str.maketrans({"\ufeff": "", "\u200b": "", "\xa0": " ", "\u202f": " ", "−": "-"})
_COMMENT = re.compile(r'\s*"?(#(?!N/A|[A-Z/0]+[!?])|%|//)+')
_BROKEN_CELL = re.compile(
    r'(?:^|(?<=[,;\t]))"(?:[^"\n]|"")*+(?:\n(?:[^"\n]|"")*+){1,20}"(?=[,;\t]|$)', re.M
)
_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_SPACED_NUMBERS = re.compile(r"(^|\t) *[-+.,0-9]+ +[-+]?[.0-9]")
_SEPARATING_COMMA = re.compile(r"\.[0-9]|,[0-9]*,|(?<![0-9]),|,(?![0-9])| [-+] ")
_CONTENT = re.compile(r'[^\s,;|"`]')
_QUOTED = re.compile(r'"[^"]*"')
_SPACED_CELL = re.compile(r'"([^"]*)"|(\S+)')


class Line(NamedTuple):
    """A line that is not blank, without its comment mark."""

    number: int
    text: str
    is_comment: bool


def read_text(path: Path, limit: int = MAX_TEXT_BYTES) -> str:
    size = path.stat().st_size
    if size > limit:
        raise QuatalgError(f"it has {size_text(size)} of text; the limit is {size_text(limit)}")
    data = path.read_bytes()
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and 4 * data[:400].count(0) > len(data[:400]):
        encoding = "utf-16-le" if data[1:400:2].count(0) > data[:400:2].count(0) else "utf-16-be"
    if encoding == "utf-8" and 0 in data:
        raise QuatalgError("it is neither a known binary format nor text")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise QuatalgError("it is neither a known binary format nor whole text") from None
        # Numbers are the same in every legacy code page; only the look of a label can suffer.
        text = data.decode("latin-1")
        if re.search(rb"[\x80-\xff]{2}", data):
            message = (
                f"{path.name} is not UTF-8 and was read as Latin-1, so its names may be misspelt "
                "and its labels in another order; save it as UTF-8"
            )
            warnings.warn(message, QuatalgWarning, stacklevel=2)
    text = text.rstrip("\x1a").translate(_LOOKALIKES)
    if re.search(r"[\x00-\x08\x0e-\x1a]", text):
        raise QuatalgError("it is neither a known binary format nor text")
    return re.sub(r"\r+\n?", lambda ends: "\n" * (1 if "\n" in ends[0] else len(ends[0])), text)


def lines_of(text: str) -> list[Line]:
    lines, number = [], 0
    # A quoted cell may hold line breaks, which still count in the numbers of later lines.
    joined = _BROKEN_CELL.sub(lambda cell: cell[0].replace("\n", "\0"), text)
    for whole in joined.split("\n"):
        number, line = number + 1 + whole.count("\0"), whole.replace("\0", " ")
        if len(line) > MAX_LINE_LENGTH:
            raise QuatalgError(f"line {number} is longer than {MAX_LINE_LENGTH:,} characters")
        if _CONTENT.search(line) and not re.fullmatch(r'"?sep=."?', line, re.IGNORECASE):
            mark = _COMMENT.match(line)
            lines.append(Line(number, line[mark.end() :] if mark else line, bool(mark)))
    return lines


def find_separator(lines: Sequence[Line]) -> str:
    """The separator of the later lines, which are past any title."""
    data = [line.text for line in lines if not line.is_comment]
    sample = [_QUOTED.sub("q", text) for text in data[(len(data) - 1) // 2 :][:50]]

    def share(test: Callable[[str], object]) -> float:
        return sum(bool(test(text)) for text in sample) / len(sample)

    def divides(mark: str) -> bool:
        return share(lambda text: mark in text.strip(f" {mark}")) >= 0.5

    if divides("\t") and share(re.compile(r"[,;] *\t").search) < 0.5:
        mixed = share(_SPACED_NUMBERS.search) and not share(lambda text: ":" in text)
        return " " if mixed else "\t"
    # In "1,5 2,25" the commas are decimal marks.
    spaced = divides(" ") and not share(_SEPARATING_COMMA.search)
    return next(filter(divides, ";|" if spaced else ";|,"), " ")


def split(text: str, separator: str) -> list[str]:
    if separator == " ":
        joined = re.sub(r"(?<=\S) +([+-]) +(?=\S)", r"\1", text)
        return [quoted or bare for quoted, bare in _SPACED_CELL.findall(joined)]
    if '"' not in text:
        return [cell.strip() for cell in text.split(separator)]
    try:
        cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise QuatalgError(f"a line cannot be split into cells ({error})") from None
    return [cell.strip() for cell in cells]


def trimmed(cells: list[str], width: int = 0) -> list[str]:
    """Without the empty cells that trailing separators leave past `width`."""
    end = len(cells)
    while end > width and not cells[end - 1]:
        end -= 1
    return cells[:end]


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def to_number(cell: str) -> float | None:
    """NaN for a missing value, and None for what is not a number."""
    if is_number(cell):
        return float(cell.replace(",", "."))
    return math.nan if cell.lower() in MISSING else None


def check_decimal_marks(rows: Iterable[tuple[int, Sequence[str]]], separator: str) -> str:
    """Refuse commas that may separate thousands; say so if they are decimal marks."""
    comma, point, certain = None, None, separator == ";"
    for number, cells in rows:
        for cell in cells:
            if "," in cell:
                comma, certain = comma or (number, cell), certain or not _THOUSANDS.fullmatch(cell)
            if "." in cell:
                point = point or (number, cell)
    if comma and point:
        places = (f"line {n} has {cell[:30]!r}" for n, cell in dict.fromkeys([comma, point]))
        raise QuatalgError(
            f"{' and '.join(places)}; use one decimal mark, and no thousands separator"
        )
    if comma and not certain:
        raise QuatalgError(
            f"line {comma[0]} has {comma[1]!r}, whose comma may mark decimals or thousands; "
            "save the file with decimal points and no thousands separator"
        )
    return " with decimal commas" if comma else ""
