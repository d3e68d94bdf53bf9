"""Pictures of the theory and of the Monte Carlo study."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..assessment._experiment import ExperimentRow
from ..assessment.uniqueness._conditions import STATEMENTS
from ..assessment.uniqueness._generic import reaches
from ..assessment.uniqueness._minors import CRITERIA
from ..assessment.uniqueness._theorem import generic_theorem
from ..core._checks import integer, integers, shape_text
from ..core._errors import QuatalgError
from ._axes import grid, single, whole_ticks

_MAX_RANK = 5000
_STYLES: dict[str, dict[str, Any]] = {
    "q-als": {"label": "Q-ALS", "color": "C0", "marker": "o", "markersize": 9, "fillstyle": "none"},
    "c-als": {"label": "C-ALS", "color": "C1", "marker": "x", "linestyle": "none"},
    "auto": {"label": "default solver", "color": "C2", "marker": ".", "linestyle": ":"},
    "bound": {"label": "bound", "color": "black", "linestyle": "--", "linewidth": 1},
}


def uniqueness_map(shape: Sequence[int], ax: Any = None, *, max_rank: int | None = None) -> Any:
    """The ranks at which each sufficient condition holds, for generic factors of this shape.

    The paper's conditions are blue, and those beyond it orange.
    """
    sizes = integers(shape, "shape")
    top = default_limit(sizes) if max_rank is None else integer(max_rank, "max_rank")
    if top > _MAX_RANK:
        raise QuatalgError(f"the map would run to rank {top}; set max_rank to at most {_MAX_RANK}")
    holding = [generic_theorem(sizes, rank).holding for rank in range(1, top + 1)]
    rows = {f"{n}: {text}": [n in some for some in holding] for n, text in STATEMENTS.items()}
    reach = reaches(sizes)
    for name, text in (CRITERIA | {"hessian": "the Hessian test, past the paper's ranks"}).items():
        lowest = reach["paper"] + 1 if name == "hessian" else 1
        rows[text] = [lowest <= rank <= reach[name] for rank in range(1, top + 1)]
    rows["any of them: unique"] = [rank <= max(reach.values()) for rank in range(1, top + 1)]
    ax = single(ax, (9.0, 4.0))
    for place, holds in enumerate(rows.values()):
        ranks = np.flatnonzero(holds) + 1
        colour = "C0" if place < len(STATEMENTS) else "C2" if place == len(rows) - 1 else "C1"
        ax.barh(place, 0.88 if top <= 60 else 1, 0.7, ranks - 0.44, color=colour)
        note = f" up to {ranks.max()}" if len(ranks) else " not shown"
        ax.text(ranks.max(initial=0) + 0.5, place, note, va="center", fontsize="small")
    ax.set_yticks(range(len(rows)), list(rows), fontsize="small")
    ax.set(xlabel="rank F", xlim=(0.5, top + 0.5), ylim=(len(rows) - 0.4, -0.6))
    ax.set_title(
        f"Sufficient conditions for a generic {shape_text(sizes)} tensor", fontsize="medium"
    )
    whole_ticks(ax.xaxis)
    return ax


def default_limit(shape: Sequence[int]) -> int:
    """A rank a little past the last at which a condition holds."""
    last = max(reaches(tuple(shape)).values())
    return min(last + 2 + last // 5, _MAX_RANK)


def experiment(rows: Sequence[ExperimentRow], axes: Any = None) -> Any:
    """The result of `quatalg.experiment` against the SNR: two rows of three panels for each rank.

    The first row has the median NMSE of A, B and C; the second has the median cost, the mean
    iterations and the mean time.
    """
    if not isinstance(rows, list | tuple) or {type(row) for row in rows} != {ExperimentRow}:
        raise QuatalgError(f"rows must be the result of quatalg.experiment, got {rows!r:.80}")
    ranks = list(dict.fromkeys(row.rank for row in rows))
    panels = grid(axes, 2 * len(ranks), 3, (3.8, 2.7))
    titles = [f"median NMSE of {letter}" for letter in "ABC"]
    titles += ["median cost ‖T − T̂‖² / ‖T‖²", "mean iterations", "mean milliseconds a tensor"]
    for rank, group in zip(ranks, panels.reshape(len(ranks), 6), strict=True):
        for algorithm, style in _STYLES.items():
            chosen = [row for row in rows if (row.rank, row.algorithm) == (rank, algorithm)]
            chosen.sort(key=lambda row: row.snr_db)
            for ax, values in zip(group, zip(*map(_figures, chosen), strict=True), strict=False):
                if None not in values:
                    ax.plot([row.snr_db for row in chosen], values, **style)
        for n, (ax, title) in enumerate(zip(group, titles, strict=True)):
            ax.set_title(f"F = {rank}: {title}", fontsize="medium")
            ax.set(xlabel="SNR (dB)", **({"yscale": "log"} if n < 4 else {"ylim": (0, None)}))
            ax.grid(alpha=0.3)
        group[0].legend(fontsize="small")
    return panels


def _figures(row: ExperimentRow) -> tuple[float | None, ...]:
    milliseconds = None if row.seconds is None else 1000 * row.seconds
    return (*row.median_nmse, row.median_cost, row.iterations, milliseconds)
