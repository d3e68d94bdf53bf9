"""The result of a fit, and the warnings that go with it."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from ..core._entries import checked_indices
from ..core._errors import ConvergenceWarning, DegeneracyWarning, QuatalgWarning
from ..core._kernels import Array
from ..core._qarray import QArray
from ..core._records import Record
from ..tensor._cp import CPModel
from ..tensor._tucker import TuckerModel

Model = TypeVar("Model", CPModel, TuckerModel)

# A term this many times as large as the tensor must be almost cancelled by the others.
DIVERGENCE = 4.0


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Record, Generic[Model]):
    """A fitted model and how it was reached.

    Attributes
    ----------
    model
        The `CPModel` or `TuckerModel`.
    relative_error
        ‖T − T̂‖ / ‖T‖ over the observed entries, from the true residual.
    history
        The relative error after each iteration of the best start. With a ridge, the square root
        of the penalised cost over ‖T‖.
    n_iter
        The length of `history`.
    converged
        False if the fit reached `max_iter` or was interrupted.
    stop_reason
        `"tolerance"`, `"exact fit"`, `"no progress"` (rounding stopped the descent), `"direct"`
        (HOSVD), `"max_iter"` or `"interrupted"`.
    method
        The solver.
    n_starts
        How many starts were tried.
    axes
        Mode d of the model is axis `axes[d]` of the tensor that was given.
    data_norm
        ‖T‖ over the observed entries. None for a fit of format 1, whose mask is unknown too.
    mask
        The mask that was given, or None.
    indices
        The indices of the `Entries` that were fitted, or None.
    ridge
        The ridge that was given, or that `"auto"` chose.
    """

    model: Model
    relative_error: float
    history: Array
    n_iter: int
    converged: bool
    stop_reason: str
    method: str
    n_starts: int
    axes: tuple[int, ...]
    data_norm: float | None = None
    mask: Array | None = None
    indices: Array | None = None
    ridge: float = 0.0

    @property
    def n_observed(self) -> int:
        """The number of entries that were fitted."""
        if self.indices is not None:
            return len(self.indices)
        return math.prod(self.model.shape) if self.mask is None else int(self.mask.sum())

    def _observed_indices(self) -> Array | None:
        """In the order of the model's modes; None if every entry was observed."""
        indices = self.indices if self.mask is None else np.argwhere(self.mask)
        complete = self.n_observed == math.prod(self.model.shape)
        return None if indices is None or complete else indices[:, self.axes]

    @property
    def factors(self) -> tuple[Any, ...]:
        """The factors of the model."""
        return self.model.factors

    def to_tensor(self) -> QArray:
        """The reconstruction, with its axes in the order of the tensor that was given."""
        return self.model.to_tensor().transpose(np.argsort(self.axes))

    def predict(self, indices: Any) -> QArray:
        """The reconstruction at an n×D array of indices into the tensor that was given."""
        shape = tuple(self.model.shape[mode] for mode in np.argsort(self.axes))
        return self.model.predict(checked_indices(indices, shape)[:, self.axes])

    def _summary(self) -> list[tuple[str, Any]]:
        shown = ("model", "relative_error", "n_iter", "converged", "stop_reason")
        return [(name, getattr(self, name)) for name in shown]


def warn_about(fits: Sequence[Fit[Any]], tol: float, growths: Sequence[float] = ()) -> None:
    """Warn once for all fits. `growths` holds each fit's largest term over ‖T‖."""

    def subject(count: int) -> str:
        return "the fit" if len(fits) == 1 else f"{count} of {len(fits)} fits"

    for fit in fits:
        numbers, masked = 4 * fit.n_observed, fit.n_observed < math.prod(fit.model.shape)
        if masked and numbers <= (parameters := fit.model.n_parameters):
            message = (
                f"{numbers} observed numbers cannot fix {parameters} parameters, so the hidden "
                "entries of the fit are arbitrary; lower the rank, or observe more entries"
            )
            warnings.warn(message, QuatalgWarning, stacklevel=3)
            break
    limited = [fit for fit in fits if fit.stop_reason == "max_iter"]
    if limited and tol > 0:
        message = (
            f"{subject(len(limited))} stopped at max_iter={limited[0].n_iter} before the cost "
            "settled; raise max_iter, or accept a larger tol"
        )
        warnings.warn(message, ConvergenceWarning, stacklevel=3)
    diverging = [growth for growth in growths if growth > DIVERGENCE]
    if diverging:
        message = (
            f"{subject(len(diverging))} has diverging terms that cancel: one is "
            f"{max(diverging):.3g} times as large as the tensor. A best fit of this rank may not "
            "exist; lower the rank or add a ridge"
        )
        warnings.warn(message, DegeneracyWarning, stacklevel=3)
