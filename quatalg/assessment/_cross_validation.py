"""The error of each rank on entries that its fit never saw."""

import dataclasses
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core._errors import QuatalgError
from ..core._kernels import Array
from ..core._qarray import QArray
from ..decomposition._arguments import checked_mask
from ..decomposition._monitor import Monitor
from ..decomposition.cp._arguments import Options
from ..decomposition.cp._cpd import fit_one

FOLDS = 5


def hidden_errors(
    T: QArray,
    ranks: Sequence[int],
    options: Options,
    mask: Any,
    quaternion_modes: Any,
    rng: np.random.Generator,
    monitor: Monitor,
) -> Array:
    """For each rank and fold, the squared error over the mean energy of a fold."""
    observed = np.ones(T.shape, bool) if mask is None else checked_mask(mask, T.shape)
    if observed.sum() < 2 * FOLDS:
        raise QuatalgError(f'criterion="cv" needs at least {2 * FOLDS} observed entries')
    folds = np.full(T.shape, -1)
    folds[observed] = rng.permutation(observed.sum()) % FOLDS
    size = np.abs(T.components[observed]).max() or 1
    errors = np.zeros((len(ranks), FOLDS))
    for n, fold in np.ndindex(errors.shape):
        hidden, chosen = folds == fold, dataclasses.replace(options, rank=ranks[n], n_starts=2)
        fit, _ = fit_one(T, chosen, observed & ~hidden, quaternion_modes, rng, monitor)
        errors[n, fold] = np.square((fit.to_tensor()[hidden] - T[hidden]).components / size).sum()
    return np.asarray(errors * FOLDS / (np.square(T.components[observed] / size).sum() or 1))


def simplest_good(errors: Array) -> int:
    """The first rank whose excess over the best is within its standard error, or is rounding."""
    excess = errors - errors[errors.mean(axis=1).argmin()]
    allowed = excess.std(axis=1, ddof=1) / np.sqrt(FOLDS) + 1e-18
    # One wild fold makes a large standard error, which must not excuse the rank.
    allowed = np.minimum(allowed, 0.05 * errors.mean(axis=1).min() + 1e-18)
    return int(np.flatnonzero(excess.mean(axis=1) <= allowed)[0])
