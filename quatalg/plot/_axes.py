"""Getting axes and figures, with Matplotlib imported on first use."""

from typing import Any

import numpy as np

from ..core._checks import optional_module
from ..core._errors import QuatalgError

PANEL = (4.0, 3.0)


def matplotlib(part: str) -> Any:
    return optional_module(f"matplotlib.{part}", "drawing", extra="plot")


def grid(given: Any, rows: int, columns: int, panel: tuple[float, float] = PANEL) -> Any:
    """A (rows, columns) array of the axes given, or of new ones."""
    if given is None:
        size = (panel[0] * columns, panel[1] * rows)
        return matplotlib("pyplot").subplots(
            rows, columns, figsize=size, layout="constrained", squeeze=False
        )[1]
    axes = np.array(given, dtype=object)
    if axes.size != rows * columns or not all(hasattr(ax, "imshow") for ax in axes.flat):
        raise QuatalgError(
            f"this figure needs {rows * columns} Matplotlib axes, or None; got {given!r:.80}"
        )
    return axes.reshape(rows, columns)


def single(given: Any, panel: tuple[float, float] = (5.0, 3.4)) -> Any:
    return grid(given, 1, 1, panel)[0, 0]


def whole_ticks(axis: Any) -> None:
    locator = matplotlib("ticker").MaxNLocator
    axis.set_major_locator(locator("auto", steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))


def error_scale(ax: Any, errors: Any) -> None:
    """Logarithmic if the errors span more than a decade."""
    positive = np.asarray(errors)[np.asarray(errors) > 0]
    if len(positive) and positive.max() > 10 * positive.min():
        ax.set_yscale("log")
    else:
        ax.ticklabel_format(axis="y", useOffset=False)
    ax.set_ylabel("relative error")
    ax.grid(alpha=0.3)
