"""Sensor tables and long tables: text with a header that names the component columns."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ...core._errors import QuatalgError
from ...core._kernels import Array
from ...core._stored import scalar_first
from .._names import UNIT, Group, choose_among, find_groups, likeliest, named_group, order_of, plain
from .._reading import ORDER, VARIABLE, Reading, Request, listing
from . import _text as text
from ._labels import Table, arrange
from ._text import Line
from ._typed import read_typed, unbracketed

_HEADER_WITHIN = 500
_MAX_COLUMNS = 2000
_SUMMARIES = ("total", "totals", "grand total", "sum", "mean", "average")
ALL = "*"


def read_text_file(path: Path, request: Request) -> Reading:
    request.refuse("a text file", "component_axis")
    lines = text.lines_of(unbracketed(text.read_text(path)))
    if all(line.is_comment for line in lines):
        raise QuatalgError("it has no data, only blank lines or comments")
    separator = text.find_separator(lines)
    header = None if request.order == "real" else _find_header(lines, separator, request)
    if header is None:
        return read_typed(lines, separator, request)
    start, names = header
    groups = _choose(names, request)
    columns = [[names.index(member) for member in group.members] for group in groups]
    table = _table(names, lines[start + 1 :], separator, columns[0])
    used = [column for group in columns for column in group]
    picked = ((n, [row[c] for c in used]) for n, row in zip(table.lines, table.rows, strict=True))
    decimals = text.check_decimal_marks(picked, separator)
    orders = [order_of(group, request) for group in groups]
    parts = [scalar_first(_numbers(table, c), o) for c, o in zip(columns, orders, strict=True)]
    q = np.stack(parts, axis=1) if request.variable == ALL else parts[0]
    q[np.isnan(q).any(axis=-1)] = np.nan
    measured = {member for group in (*groups, *find_groups(names)) for member in group.members}
    value, layout = arrange(q, table, measured, min(used), request)
    if skipped := sum(line.is_comment and line.number > table.lines[0] for line in lines):
        layout += f"; {skipped} comment lines among the rows skipped"
    source = f"columns {listing(groups[0].members)} as ({', '.join(orders[0])})"
    if request.variable == ALL:
        source = f"a last axis for {listing([group.name for group in groups])}"
    return Reading(value, f"a table in {text.SEPARATORS[separator]}{decimals}, {source}; {layout}")


def _find_header(
    lines: Sequence[Line], separator: str, request: Request
) -> tuple[int, list[str]] | None:
    """The last line that names components before the data; a comment only if no other does."""
    best: tuple[int, list[str]] | None = None
    for index, line in enumerate(lines[:_HEADER_WITHIN]):
        cells = text.split(line.text, separator)
        if not line.is_comment and sum(map(text.is_number, cells)) >= 3:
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


def _choose(names: list[str], request: Request) -> list[Group]:
    groups = likeliest(find_groups(names), request)
    if request.variable not in (None, ALL):
        named = named_group(str(request.variable), names)
        if named is None:
            raise QuatalgError(
                f"{request.variable!r} names no components among its columns {listing(names)}; "
                f"set {VARIABLE} to four of them, with commas between"
            )
        groups = [named]
    if not groups:
        raise QuatalgError(
            f"no four of its columns {listing(names)} are named as components; set {VARIABLE} to "
            f"the four, with commas between, or {ORDER} to xyz for pure quaternions"
        )
    if len(groups) > 1 and request.variable != ALL:
        stems = [repr(group.name) for group in groups]
        raise choose_among([*stems, f"or {ALL!r} for all on a last axis"], "sets of components")
    spelt = [plain(name) for name in names]
    for member in (member for group in groups for member in group.members):
        if spelt.count(plain(member)) > 1:
            raise QuatalgError(f"it has several columns named {member}; give each its own name")
    return groups


def _table(names: list[str], lines: Sequence[Line], separator: str, used: list[int]) -> Table:
    table, header = Table(names, [], []), [name.casefold() for name in names]
    for line in (line for line in lines if not line.is_comment):
        cells = text.trimmed(text.split(line.text, separator), len(names))
        if not table.rows and _is_units(cells, used):
            continue
        if len(cells) != len(names):
            raise QuatalgError(
                f"line {line.number} has {len(cells)} cells and the header has {len(names)}: "
                f"{line.text[:60]!r}; complete the line, or make it a comment with #"
            )
        # Files that were joined repeat their header.
        if any(cells[column].casefold() != header[column] for column in used):
            table.rows.append(cells)
            table.lines.append(line.number)
    if not table.rows:
        raise QuatalgError("it has a header but no data")
    if any(cell.casefold().rstrip(":") in _SUMMARIES for cell in table.rows[-1]):
        raise QuatalgError(
            f"line {table.lines[-1]} looks like a summary of the rows above it; remove it, or "
            "make it a comment with #"
        )
    return table


def _is_units(cells: list[str], used: list[int]) -> bool:
    gap = len(cells) > max(used) and all(cells[c].lower() in text.MISSING for c in used)
    return not any(map(text.is_number, cells)) and not gap


def _numbers(table: Table, columns: list[int]) -> Array:
    values = [[text.to_number(row[column]) for column in columns] for row in table.rows]
    for number, row, read in zip(table.lines, table.rows, values, strict=True):
        if None in read:
            column = columns[read.index(None)]
            raise QuatalgError(
                f"line {number}, column {table.names[column]}: {row[column][:40]!r} is not a "
                "number; leave a missing value empty, or write NaN"
            )
    return np.array(values, dtype=np.float64)
