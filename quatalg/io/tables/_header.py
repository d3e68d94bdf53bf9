"""Finding a table's header, and making it one row with a name for each number of a data row."""

import re
from collections import Counter
from collections.abc import Sequence

from .._names import UNIT, find_groups, likeliest, named_group, plain
from .._reading import ALL, Request
from . import _text as text
from ._text import Line

_HEADER_WITHIN = 500
_MAX_COLUMNS = 2000
_MAX_TIERS = 8
_ROW_TITLES = ("name", "id", "type", "parent")
_PART = r"\s*([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?|-?nan)\s*"
_PACKED = re.compile(r"~?[(\[]?" + ",".join([_PART] * 4) + r"[)\]]?", re.IGNORECASE)
_DECLARED = re.compile(r"\W*datatype\s*=\s*quaternion\W*", re.IGNORECASE)


def unpacked(lines: Sequence[Line], separator: str) -> tuple[Sequence[Line], str]:
    """Give four columns to each column whose cells hold four numbers, as in OpenSim's files.

    Their order is known only if a line above declares `DataType=Quaternion`.
    """
    top = [line for line in lines[:_HEADER_WITHIN] if not line.is_comment]
    declared = any(_DECLARED.fullmatch(line.text) for line in top)
    for mark in (separator, " ") if declared else (separator,):
        rows = [text.trimmed(text.split(line.text, mark)) for line in top]
        packed = {c for row in rows for c, cell in enumerate(row) if _PACKED.fullmatch(cell)}
        first = next((n for n, row in enumerate(rows) if any(map(_PACKED.fullmatch, row))), 0)
        while first and rows[first - 1] and text.is_number(rows[first - 1][0]):
            first -= 1
        names = rows[first - 1] if first else []
        if packed and max(packed) < len(names) and (declared or not find_groups(names)):
            break
    else:
        return lines, separator

    def spread(line: Line) -> Line:
        cells = []
        for column, cell in enumerate(text.split(line.text, mark)):
            if column not in packed:
                cells.append(cell)
            elif cell == names[column]:
                cells += [f"{cell} {part}" for part in ("wxyz" if declared else "1234")]
            else:
                cells += (
                    parts.groups() if (parts := _PACKED.fullmatch(cell)) else [_whole(cell)] * 4
                )
        return line._replace(text="\t".join(cells))

    return [spread(line) for line in lines if line.number >= top[first - 1].number], "\t"


def _whole(cell: str) -> str:
    """A gap stays one. Anything else in the place of four numbers must not read as a number."""
    return cell if cell.lower() in text.MISSING else f"[{cell}]"


def find_header(
    lines: Sequence[Line], separator: str, request: Request
) -> tuple[int, list[str]] | None:
    """The last line that names components before the data; a comment only if no other does."""
    best: tuple[int, list[str]] | None = None
    for index, line in enumerate(lines[:_HEADER_WITHIN]):
        cells = text.split(line.text, separator)
        if not line.is_comment and sum(map(text.is_number, cells)) >= 3 and not _title(cells):
            if best and (not lines[best[0]].is_comment or _fits(cells, len(best[1]))):
                return best
            best = None
        elif best is None or lines[best[0]].is_comment or not line.is_comment:
            names = _names_in(line, separator, request)
            best = (index, names) if names else best
    return best if best and not lines[best[0]].is_comment else None


def _names_in(line: Line, separator: str, request: Request) -> list[str]:
    # A header in a comment may have a lead-in such as "columns:", and a separator of its own.
    body = re.sub(r"^\s*[A-Za-z ]+[:=]\s", "", line.text) if line.is_comment else line.text
    for mark in sorted(text.SEPARATORS, key=lambda s: s == " ") if line.is_comment else [separator]:
        names = text.trimmed(text.split(UNIT.sub("", body) if mark == " " else body, mark))
        if 3 <= len(names) <= _MAX_COLUMNS and (
            find_groups(names) or (request.variable and named_group(request.variable, names))
        ):
            return names
    return []


def _fits(cells: list[str], width: int) -> bool:
    return len(text.trimmed(cells, width)) == width


def _title(cells: list[str]) -> str:
    """What a row of a tall header calls itself."""
    first = next(filter(None, cells[:2]), "").casefold()
    return first if first in _ROW_TITLES else ""


def qualified(
    names: list[str], lines: Sequence[Line], separator: str, request: Request
) -> list[str]:
    """Where components repeat, put the words of the rows above before them until they differ.

    `lines` ends with the header. An empty cell above it continues the one on its left.
    """
    groups, counts = likeliest(find_groups(names), request), Counter(map(plain, names))
    repeats = [counts[plain(member)] for group in groups for member in group.members]
    unknown = request.variable not in (None, ALL) and not named_group(str(request.variable), names)
    if not groups or (max(repeats) == 1 and not unknown):
        return names
    expected = sum(min(counts[plain(member)] for member in group.members) for group in groups)
    start = min(names.index(member) for group in groups for member in group.members)
    *above, own = (text.split(line.text, separator) for line in lines[-_MAX_TIERS - 1 :])
    own = names + [""] * (len(own) - len(names))
    chosen: dict[int, list[str]] = {}
    for n in sorted(range(len(above)), key=lambda n: (_title(above[n]) != "name", -n)):
        chosen[n] = _filled(above[n], len(own))
        tiers = [chosen[k] for k in sorted(chosen)]
        joined = [" ".join(filter(None, words)) for words in zip(*tiers, own, strict=True)]
        full = own[:start] + joined[start:]
        found, spelt = likeliest(find_groups(full), request), Counter(map(plain, full))
        # A name that does not stand over the start of its run would leave a set incomplete.
        complete = len(found) == expected or (found and found[0].is_pure)
        if complete and all(spelt[plain(m)] == 1 for group in found for m in group.members):
            return full
    return names


def _filled(cells: list[str], width: int) -> list[str]:
    row: list[str] = []
    for cell in (cells + [""] * width)[:width]:
        row.append(cell or (row[-1] if row else ""))
    return row
