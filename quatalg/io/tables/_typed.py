"""Text without component columns: a matrix typed with cells such as `1+2i-k`, or bare numbers."""

import math
import re
from collections.abc import Sequence

import numpy as np

from ...core._coerce import components_of
from ...core._errors import QuatalgError
from ...core._kernels import Array
from ...core._qarray import wrap
from ...core._stored import scalar_first
from .._names import other_rotations
from .._reading import INFO, ORDER, VARIABLE, Reading, Request, are_units, doubt, listing
from . import _text as text
from ._text import Line

Rows = list[tuple[int, list[str]]]


def unbracketed(content: str) -> str:
    """`[[1, i], [j, k]]` and `[1 i; j k]` as one row a line; any other text as it is."""
    found = re.fullmatch(r"\s*(?:\w+ *= *)?\[([-+*/.,;()\[\]\s0-9eijk]*)\];?\s*", content, re.I)
    if found is None:
        return content
    rows = re.sub(r"(\] *,?|;) *\n?", "\n", found[1])
    return rows.replace("[", "")


def read_typed(lines: Sequence[Line], separator: str, request: Request) -> Reading:
    request.refuse("a file without a header of components", "labels")
    rows, titles = _rows(lines, separator)
    width, columns = len(rows[0][1]), _columns(request, len(rows[0][1]))
    header = titles[-1] if titles and len(titles[-1]) == width > 1 else None
    if header and request.order != "real":
        _check_names([header[column] for column in columns or range(width)], request)
    if columns:
        rows = [(number, [cells[column] for column in columns]) for number, cells in rows]
    how = f"in {text.SEPARATORS[separator]}{text.check_decimal_marks(rows, separator)}"
    q = np.array([[_entry(number, cell) for cell in cells] for number, cells in rows])
    if not all(text.to_number(cell) is not None for _, cells in rows for cell in cells):
        request.refuse("a matrix of typed quaternions", "variable", "order")
        return Reading(wrap(q), f"a typed matrix {how}")
    if columns:
        order = request.order or "xyz"
        if order == "real" or len(order) != len(columns):
            raise QuatalgError(f"set {ORDER} to wxyz or xyzw for 4 columns, or to xyz for 3")
        q = scalar_first(q[..., 0], order)
        q[np.isnan(q).any(axis=-1)] = np.nan
        numbers = listing([column + 1 for column in columns])
        return Reading(wrap(q), f"a table {how}, columns {numbers} as ({', '.join(order)})")
    units = _unit_columns(q[..., 0])
    request.survey.contents = [f"{len(rows)} rows of {width} numbers"]
    request.survey.candidates = [units] if units else []
    if request.order != "real" and (width == 4 or (header and width > 4) or request.order):
        named = f" ({listing(header)})" if header else ""
        which = "" if width == 4 else f", with {VARIABLE} set to their numbers, such as 2,3,4,5"
        raise QuatalgError(
            f"its {width} columns of numbers{named} are not named as components. Set {ORDER} to "
            f"wxyz or xyzw for one quaternion a row{which}; or to real for a real matrix. {INFO}"
        )
    if units and request.order is None:
        tum = (width, units) == (8, "5,6,7,8")
        kind = "a TUM trajectory, t tx ty tz qx qy qz qw" if tum else "a series of orientations"
        advice = 'order="xyzw"' if tum else 'order="wxyz" or "xyzw"'
        doubt(
            f'the file was read as a real matrix, but looks like {kind}; pass variable="{units}", '
            f'{advice} for its quaternions, or order="real" to confirm the matrix'
        )
    return Reading(wrap(q), f"a real matrix {how}")


def _check_names(names: list[str], request: Request) -> None:
    if advice := other_rotations(names):
        if request.order is None and len(names) >= 4:
            raise QuatalgError(f"its columns {advice}")
        doubt(f"the columns {advice}")


def _unit_columns(numbers: Array) -> str:
    """The numbers of the last four columns in a row that hold unit quaternions, if any do."""
    rows, width = numbers.shape
    for start in range(width - 4, -1, -1) if 4 < width < 100 and rows > 1 else ():
        part = numbers[:1000, start : start + 4]
        # The rows of a matrix of zeros and ones are units by accident.
        if are_units(part) and part.any(axis=1).all() and (part % 1 > 0).any():
            return ",".join(str(start + n) for n in range(1, 5))
    return ""


def _columns(request: Request, width: int) -> list[int]:
    """The component columns that the options point at, if they do."""
    if request.variable is None:
        whole = request.order not in (None, "real") and len(request.order or "") == width
        return list(range(width)) if whole else []
    parts = [part.strip() for part in request.variable.split(",")]
    if not all(re.fullmatch("[0-9]{1,6}", part) and 1 <= int(part) <= width for part in parts):
        raise QuatalgError(
            f"it has no header with {request.variable!r}; set {VARIABLE} to column numbers from "
            f"1 to {width}, with commas between"
        )
    return [int(part) - 1 for part in parts]


def _rows(lines: Sequence[Line], separator: str) -> tuple[Rows, list[list[str]]]:
    """The rows of equal length, and the lines of words above them."""
    split = [
        (line.number, text.split(line.text.rstrip("; "), separator))
        for line in lines
        if not line.is_comment
    ]
    width = len(text.trimmed(split[len(split) // 2][1]))
    count = next((n for n, (_, cells) in enumerate(split) if not _is_title(cells, width)), None)
    if count is None:
        raise QuatalgError(
            f"it holds no numbers; line {split[0][0]} is {listing(split[0][1], 4)!r}"
        )
    width = max(len(text.trimmed(cells)) for _, cells in split[count:])
    rows = [(number, text.trimmed(cells, width)) for number, cells in split[count:]]
    for number, cells in rows:
        if len(cells) != width:
            raise QuatalgError(
                f"line {number} has {len(cells)} cells, and another line has {width}: "
                f"{listing(cells, 4)!r}; complete the line, or make it a comment with #"
            )
    return rows, [text.trimmed(cells) for _, cells in split[:count]]


def _is_title(cells: list[str], width: int) -> bool:
    """Words that cannot be a mistyped row: no cell reads, or the line has another length."""
    cells = text.trimmed(cells)
    if not any(cell and _parse(cell) is not None for cell in cells):
        return len(cells) > 1 or width > 1 or bool(re.search(r"[^\W\d_]{3}", "".join(cells)))
    worded = re.search(r"[^\W\d_]{3}", cells[0]) and _parse(cells[0]) is None
    return bool(worded) and len(cells) != width


def _parse(cell: str) -> Array | None:
    number = text.to_number(cell)
    if number is not None:
        return np.full(4, math.nan) if math.isnan(number) else np.array([number, 0, 0, 0])
    try:
        return components_of(re.sub(r"(?<=[0-9]),(?=[0-9])", ".", cell))
    except QuatalgError:
        return None


def _entry(number: int, cell: str) -> Array:
    entry = _parse(cell)
    if entry is None:
        raise QuatalgError(
            f"line {number}: {cell[:40]!r} is neither a number nor a quaternion like 1+2i-k. "
            "If this is a table, name its component columns w, x, y, z in a header"
        )
    return entry
