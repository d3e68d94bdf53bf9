"""Figures. Each function draws on the Matplotlib axes given, or on new ones, and returns them.

Needs the `plot` extra.
"""

from ._fits import convergence, error_by_rank, factors, reconstruction
from ._orientations import residuals
from ._studies import experiment, uniqueness_map

__all__ = [
    "convergence",
    "error_by_rank",
    "experiment",
    "factors",
    "reconstruction",
    "residuals",
    "uniqueness_map",
]
