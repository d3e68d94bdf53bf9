"""Counting and choosing minors, for the uniqueness conditions and the starts that rest on them."""

import itertools
import math

import numpy as np

from ..core._kernels import Array

# The mode that must have full rank, and the two whose minors are taken.
MODES = {"minors-A": (0, 1, 2), "minors-C": (2, 1, 0), "minors-B": (1, 0, 2)}


def has_room(criterion: str, sizes: tuple[int, ...], rank: int) -> bool:
    """Whether there are as many minors as monomials, for factors with these numbers of rows."""
    full, first, second = (sizes[mode] for mode in MODES[criterion])
    if criterion == "minors-B":
        minors, monomials = (
            math.comb(2 * first, 3) * math.comb(2 * second, 3),
            math.comb(rank + 2, 3) - rank,
        )
    else:
        minors, monomials = math.comb(first, 2) * math.comb(4 * second, 2), 8 * rank * (rank - 1)
    return 1 < rank <= full and monomials <= minors


def minor_rows(rows: int, columns: int, most: int) -> tuple[Array, Array]:
    """The rows and the columns of every 3×3 minor, or of `most` that are drawn once for all."""
    choices = [np.array(list(itertools.combinations(range(n), 3))) for n in (rows, columns)]
    total = len(choices[0]) * len(choices[1])
    picked = np.random.default_rng(0).choice(total, min(most, total), replace=False)
    first, second = np.divmod(picked, len(choices[1]))
    return choices[0][first], choices[1][second]
