"""The way in and out of every routine: checked float64 components of the direct problem."""

from typing import Any

import numpy as np

from ..core import _kernels as kernels
from ..core._checks import flag
from ..core._convert import matrix_of
from ..core._errors import QuatalgError
from ..core._kernels import Array
from ..core._qarray import QArray, wrap


class Operand:
    """A finite matrix argument, conjugated if the problem is a reverse or left one."""

    def __init__(self, A: Any, reverse: bool, name: str = "A", square: bool = False) -> None:
        given = matrix_of(A, name, finite=True)
        if square and given.shape[0] != given.shape[1]:
            raise QuatalgError(f"{name} must be square, got shape {given.shape[:-1]}")
        self.name, self.reverse, self.dtype = name, flag(reverse, "reverse"), given.dtype
        self.eps = float(np.finfo(given.dtype).eps)
        double = given.astype(np.float64, copy=False)
        self.data = kernels.conjugate(double) if reverse else double

    def result(self, X: Array) -> QArray:
        """A solution of the direct problem as one of the problem that was asked."""
        return wrap((kernels.conjugate(X) if self.reverse else X).astype(self.dtype, order="C"))

    def hermitian_part(self) -> Array:
        """The matrix made exactly Hermitian; it must be so already, up to rounding."""
        mirror = kernels.hermitian(self.data)
        gaps = np.abs(self.data - mirror).max(axis=-1)
        # Each entry is judged by its own row and column, so that a large one elsewhere hides
        # nothing.
        sizes = np.maximum(np.abs(self.data), np.abs(mirror)).max(axis=(1, 2), initial=0)
        allowed = np.sqrt(self.eps) * np.minimum.outer(sizes, sizes)
        if (gaps > allowed + 16 * self.eps * sizes.max(initial=0)).any():
            defect = gaps.max()
            raise QuatalgError(
                f"{self.name} must be Hermitian, but it differs from {self.name}.H by {defect:.2g}"
            )
        return np.asarray(self.data / 2 + mirror / 2)

    def cutoff(self, singular_values: Array) -> float:
        """The size under which a singular value is rounding error."""
        return float(4 * max(self.data.shape[:2]) * self.eps * singular_values.max(initial=0))
