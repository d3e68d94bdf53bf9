"""The error of each rank on entries that its fit never saw."""

import dataclasses
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core._entries import Entries
from ..core._errors import QuatalgError
from ..core._kernels import Array
from ..core.operations._functions import norm
from ..decomposition._monitor import Monitor
from ..decomposition.cp._arguments import Options
from ..decomposition.cp._cpd import fit_one

FOLDS = 5


def hidden_errors(
    entries: Entries,
    ranks: Sequence[int],
    options: Options,
    quaternion_modes: Any,
    rng: np.random.Generator,
    monitor: Monitor,
) -> Array:
    """For each rank and fold, the squared error over the mean energy of a fold."""
    if len(entries) < 2 * FOLDS:
        raise QuatalgError(f'criterion="cv" needs at least {2 * FOLDS} observed entries')
    folds, size = rng.permutation(len(entries)) % FOLDS, norm(entries.values) or 1
    errors = np.zeros((len(ranks), FOLDS))
    for fold in range(FOLDS):
        seen, hidden = entries[folds != fold], entries[folds == fold]
        for n, rank in enumerate(ranks):
            chosen = dataclasses.replace(options, rank=rank, n_starts=2)
            fit, _ = fit_one(seen, chosen, None, quaternion_modes, rng, monitor)
            errors[n, fold] = FOLDS * (norm(fit.predict(hidden) - hidden.values) / size) ** 2
    return errors


def simplest_good(errors: Array) -> int:
    """The first rank whose excess over the best is within its standard error, or is rounding."""
    excess = errors - errors[errors.mean(axis=1).argmin()]
    allowed = excess.std(axis=1, ddof=1) / np.sqrt(FOLDS) + 1e-18
    # One wild fold makes a large standard error, which must not excuse the rank.
    allowed = np.minimum(allowed, 0.05 * errors.mean(axis=1).min() + 1e-18)
    return int(np.flatnonzero(excess.mean(axis=1) <= allowed)[0])
