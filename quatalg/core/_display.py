"""Arrays of quaternions as text and as LaTeX."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from ._kernels import Array
from ._literals import format_quaternion

_LATEX_EDGE = 4
_NUMPY_PRECISION = 8


def array_text(shape: tuple[int, ...], entry: Callable[[Any], str], prefix: str = "") -> str:
    """Lay out `entry(index)` as NumPy would, asking only for the entries that are shown."""
    if not shape:
        return entry(())
    if 0 in shape:
        return "[]"
    options = np.get_printoptions()
    edge = options["edgeitems"]
    summarise = np.prod(shape) > options["threshold"] // 4
    kept = [
        [*range(edge + 1), *range(size - edge, size)]
        if summarise and size > 2 * edge
        else list(range(size))
        for size in shape
    ]
    cells = np.empty([len(axis) for axis in kept], dtype=object)
    for place in np.ndindex(cells.shape):
        cells[place] = entry(tuple(axis[n] for axis, n in zip(kept, place, strict=True)))
    width = max(len(cell) for cell in cells.flat) if len(shape) > 1 else 0
    return np.array2string(
        cells,
        separator=", ",
        prefix=prefix,
        threshold=0 if summarise else cells.size,
        max_line_width=max(options["linewidth"], 100),
        formatter={"all": lambda cell: str(cell).rjust(width)},
    )


def array_latex(shape: tuple[int, ...], entry: Callable[[Any], str]) -> str:
    """A scalar, a column, a matrix, or a tensor as the list of its slices along axis 0."""
    if not shape:
        return entry(())
    if len(shape) > 2:
        slices = [
            r"\cdots" if n is None else array_latex(shape[1:], _slice_of(entry, n))
            for n in _shown(shape[0], 2)
        ]
        return r"\left[" + r",\ ".join(slices) + r"\right]"
    columns = _shown(shape[1], _LATEX_EDGE) if len(shape) == 2 else [0]
    rows = [
        " & ".join(
            r"\vdots" if m is None else r"\cdots" if n is None else entry((m, n)[: len(shape)])
            for n in columns
        )
        for m in _shown(shape[0], _LATEX_EDGE)
    ]
    return r"\begin{bmatrix}" + r" \\ ".join(rows) + r"\end{bmatrix}"


def components_text(q: Array, prefix: str = "") -> str:
    precision = np.get_printoptions()["precision"]
    digits = 6 if precision == _NUMPY_PRECISION else precision
    return array_text(q.shape[:-1], lambda at: format_quaternion(list(q[at]), digits), prefix)


def formatted(q: Array, spec: str) -> str:
    """A width and an alignment apply to a whole entry, and the rest to each of its components."""
    parts = re.fullmatch(r"(.?[<>^])?([-+ ]?)(z?)([1-9]\d*)?(.*)", spec, re.DOTALL)
    assert parts is not None
    align, sign, zero, width, number = parts.groups("")

    def entry(at: Any) -> str:
        w, *v = q[at].tolist()
        rest = "".join(f"{x:+{zero}{number}}{unit}" for x, unit in zip(v, "ijk", strict=True))
        text = f"{w:{sign}{zero}{number}}{rest}" if number else format_quaternion([w, *v])
        return format(text, (align or ">") + width)

    return array_text(q.shape[:-1], entry)


def components_latex(q: Array) -> str:
    return array_latex(q.shape[:-1], lambda at: format_quaternion(list(q[at]), 4, latex=True))


def _slice_of(entry: Callable[[Any], str], n: int) -> Callable[[Any], str]:
    return lambda index: entry((n, *index))


def _shown(size: int, edge: int) -> list[int | None]:
    if size <= 2 * edge:
        return list(range(size))
    return [*range(edge), None, *range(size - edge + 1, size)]
