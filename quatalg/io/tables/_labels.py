"""Telling a series from a long table, and laying a long table out along its labels."""

import math
import re
import unicodedata
from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np

from ...core._entries import Entries
from ...core._errors import QuatalgError
from ...core._kernels import Array
from ...core._qarray import QArray, wrap
from .._names import plain
from .._reading import LABELS, Request, listing, require_size
from ._dates import chronological
from ._text import is_number

_TIME = re.compile(r"time|stamp|counter|^(t|ts|s|ms|secs?|seconds|date|frame|sample)$")
_READING = re.compile(
    r"batt|volt|rssi|humid|baro|accuracy|(?<![a-z])(temp|temperature|pressure|status|calib\w*)(?![a-z])"
)
_ROW_NAMES = ("", "index", "id", "row", "unnamed: 0")
# Columns are taken for labels, unasked, only if the rows fill this share of their combinations.
_LEAST_FILL = 0.05
_LEAST_FILL_AFTER_TIME = 0.6


class Table(NamedTuple):
    """A header, the cells of each row, and the line that each row came from."""

    names: list[str]
    rows: list[list[str]]
    lines: list[int]


class _Label(NamedTuple):
    """A column's distinct values in order, and each row's place among them."""

    name: str
    levels: list[str]
    codes: Array


def arrange(
    q: Array, table: Table, measured: Collection[str], first: int, request: Request
) -> tuple[QArray | Entries, str, tuple[tuple[str, ...], ...]]:
    """One entry for each row, or one axis for each label column with NaN for absent rows.

    `measured` names the columns that cannot be labels, and `first` is the first component column.
    """
    if request.labels is None:
        labels = _guess(table, measured, first, request)
    else:
        labels = [_label(table, _column(table, name)) for name in request.labels]
    if not labels:
        return wrap(q), "one entry for each row", ()
    labels = [_by_date(label) for label in labels]
    levels = tuple(tuple(label.levels) for label in labels)
    shape = [len(label.levels) for label in labels]
    if clash := _clash(labels):
        raise QuatalgError(
            f"lines {table.lines[clash[0]]} and {table.lines[clash[1]]} have the same "
            f"{listing([label.name for label in labels])}; remove one, or set {LABELS} to the "
            "columns that tell the rows apart, or to '' for one entry a row"
        )
    axes = "; ".join(f"axis {n} is {x.name} ({listing(x.levels, 8)})" for n, x in enumerate(labels))
    if len(q) < request.sparse_below * math.prod(shape):
        return _entries(q, labels), axes, levels
    require_size([*shape, *q.shape[1:-1]], 32, f"the grid of {listing([x.name for x in labels])}")
    grid = np.full((*shape, *q.shape[1:]), np.nan)
    grid[tuple(label.codes for label in labels)] = q
    return wrap(grid), axes, levels


def _entries(q: Array, labels: list[_Label]) -> Entries:
    """Rows with a gap are left out. Several sensors in a row make one more axis."""
    rows, *sensors = present = np.nonzero(~np.isnan(q).any(axis=-1))
    names = {label.name: tuple(label.levels) for label in labels}
    names |= {"sensor": tuple(map(str, range(q.shape[1])))} if sensors else {}
    indices = np.column_stack([*(label.codes[rows] for label in labels), *sensors])
    return Entries(
        indices, wrap(q[present]), [*(len(x.levels) for x in labels), *q.shape[1:-1]], names
    )


def _column(table: Table, name: str) -> int:
    spelt = [plain(column) for column in table.names]
    if plain(name) not in spelt:
        raise QuatalgError(
            f"it has no label column {name!r}; its columns are {listing(table.names)}"
        )
    return spelt.index(plain(name))


def _guess(table: Table, measured: Collection[str], first: int, request: Request) -> list[_Label]:
    count = len(table.rows)
    free = [n for n, name in enumerate(table.names) if name not in measured]
    labels = [_label(table, n) for n in ([n for n in free if n < first] or free)]
    if labels and len(labels[0].levels) == count and plain(labels[0].name) not in _ROW_NAMES:
        return []
    labels = [label for label in labels if len(label.levels) < count]
    labels = _without_readings(labels, count, trailing=min(free, default=0) > first)
    if len(labels) < 2:
        return []
    fill = count / math.prod(len(label.levels) for label in labels)
    if _TIME.search(plain(labels[0].name)):
        # Clocks repeat, and other readings beside them tell rows apart by chance.
        return labels if fill >= _LEAST_FILL_AFTER_TIME and not _clash(labels) else []
    if request.sparse_below <= fill < _LEAST_FILL:
        raise QuatalgError(
            f"its rows fill only {fill:.2g} of the combinations of "
            f"{listing([label.name for label in labels])}; pass sparse=True, or set {LABELS} to "
            "the columns that are axes, or to '' for one entry a row"
        )
    return labels


def _without_readings(labels: list[_Label], count: int, trailing: bool) -> list[_Label]:
    """A battery level or a temperature is no axis, unless the rows fill a grid with it."""

    def is_reading(label: _Label) -> bool:
        name, numeric = plain(label.name), all(map(is_number, label.levels))
        fractional = numeric and any(_key(level)[1] % 1 for level in label.levels)
        measured = _READING.search(name) or (trailing and fractional and not _TIME.search(name))
        return numeric and bool(measured)

    kept = [label for label in labels if not is_reading(label)]
    if len(kept) == len(labels):
        return labels
    full = count >= 0.9 * math.prod(len(label.levels) for label in labels)
    needed = full or (len(kept) > 1 and _clash(kept))
    return labels if needed and not _clash(labels) else kept


def _by_date(label: _Label) -> _Label:
    order = chronological(label.levels, label.name)
    return _Label(label.name, [label.levels[n] for n in order], np.argsort(order)[label.codes])


def _label(table: Table, column: int) -> _Label:
    cells = [row[column] for row in table.rows]
    keys = {cell: _key(cell) for cell in dict.fromkeys(cells)}
    spelling = {key: cell for cell, key in reversed(keys.items())}
    places = {key: n for n, key in enumerate(sorted(spelling))}
    codes = np.array([places[keys[cell]] for cell in cells])
    return _Label(table.names[column], [spelling[key] for key in places], codes)


def _key(cell: str) -> tuple[Any, ...]:
    """Numbers by value, then text without case, with s2 before s10."""
    if is_number(cell):
        whole = cell.isdecimal() and len(cell) < 100
        return (0, int(cell) if whole else float(cell.replace(",", ".")))
    return (1, natural_key(" ".join(unicodedata.normalize("NFKC", cell).split()).rstrip(".")))


def natural_key(name: str) -> tuple[str, ...]:
    parts = re.split(r"([0-9]+)", name.casefold())
    return tuple(part.zfill(30) if n % 2 else part for n, part in enumerate(parts))


def _clash(labels: list[_Label]) -> tuple[int, int] | None:
    seen: dict[tuple[int, ...], int] = {}
    for row, place in enumerate(zip(*(label.codes.tolist() for label in labels), strict=True)):
        if seen.setdefault(place, row) != row:
            return seen[place], row
    return None
