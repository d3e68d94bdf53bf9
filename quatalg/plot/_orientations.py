"""The picture of a fit of orientations."""

from typing import Any

import numpy as np

from ..core._errors import QuatalgError
from ..decomposition.tucker.orientations._fit import OrientationFit
from ._axes import grid, matplotlib, whole_ticks

_MAX_POINTS = 20_000
_MAX_LABELS = 20


def residuals(fit: OrientationFit, axes: Any = None) -> Any:
    """The residual angle of each entry against its position on each of the three axes."""
    if not isinstance(fit, OrientationFit):
        raise QuatalgError(f"fit must be the result of fit_orientations, got {type(fit).__name__}")
    panels, rng = grid(axes, 1, 3, (4.2, 3.4))[0], np.random.default_rng(0)
    shown = rng.permutation(len(fit.angles))[:_MAX_POINTS]
    outliers, typical = fit.outliers[shown], max(float(np.median(fit.angles)), 1e-3)
    labels = fit.labels or dict.fromkeys(("left", "middle", "right"), ())
    for ax, positions, size, (name, names) in zip(
        panels, fit.indices.T, fit.shape, labels.items(), strict=True
    ):
        x = positions[shown] + rng.uniform(-0.25, 0.25, len(shown))
        for kept, style in ((~outliers, ("C0", "entry")), (outliers, ("C3", "discounted"))):
            if kept.any():
                ax.plot(
                    x[kept],
                    fit.angles[shown][kept],
                    ".",
                    ms=3,
                    alpha=0.5,
                    color=style[0],
                    label=style[1],
                )
        if size <= 50:
            present = np.unique(positions)
            medians = [np.median(fit.angles[positions == n]) for n in present]
            ax.plot(present, medians, "k_", ms=12, mew=2, label="median")
        whole_ticks(ax.xaxis)
        if names:
            ticks = range(0, size, -(-size // _MAX_LABELS) * (1 if size <= _MAX_LABELS else 3))
            turned = sum(len(names[n]) for n in ticks) > 30
            ax.set_xticks(
                ticks, [names[n][:16] for n in ticks], rotation=90 * turned, parse_math=False
            )
        ax.set_xlabel(name, parse_math=False)
        ax.set_yscale("symlog", linthresh=10 ** np.round(np.log10(typical)))
        ax.yaxis.set_major_formatter(matplotlib("ticker").FormatStrFormatter("%g"))
        ax.set(ylabel="residual (degrees)", ylim=(0, 1.5 * max(fit.angles.max(), typical)))
        ax.grid(alpha=0.3)
    panels[0].legend(fontsize="small", loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3)
    return panels
