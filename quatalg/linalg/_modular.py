"""Exact ranks modulo a prime, in floats that hold whole numbers.

A rank modulo a prime is a lower bound on the rank over the rationals, so a full one is a proof.
"""

import numpy as np

from ..core._kernels import Array

# Sums of 8,192 products of residues are exact in float64, and −1 has a square root.
PRIME = 1_048_573
IMAGINARY_UNIT = pow(2, (PRIME - 1) // 4, PRIME)
_BLOCKS = (384, 48, 1)


def residues(X: Array) -> Array:
    """Of whole floats, between 0 and the prime."""
    return np.asarray(X - PRIME * np.floor(X / PRIME))


def fraction_residues(X: Array) -> Array | None:
    """Of an object array of fractions; None if the prime divides a denominator."""
    if any(x.denominator % PRIME == 0 for x in X.flat):
        return None
    values = [x.numerator * pow(x.denominator, -1, PRIME) % PRIME for x in X.flat]
    return np.array(values, dtype=float).reshape(X.shape)


def modular_rank(X: Array) -> int:
    return len(_echelon(residues(X if len(X) <= X.shape[1] else X.T))[1])


def modular_kernel(X: Array, count: int, rng: np.random.Generator) -> tuple[int, Array]:
    """The rank of X, and as rows `count` random vectors v with Xv = 0."""
    R, pivots = _echelon(residues(X))
    vectors = rng.integers(0, 100, (count, X.shape[1])).astype(float)
    vectors[:, pivots] = 0
    vectors[:, pivots] = residues(-vectors @ R.T)
    return len(pivots), vectors


def _echelon(X: Array, level: int = 0) -> tuple[Array, list[int]]:
    """Rows with the span of X, which are the identity on their pivot columns."""
    if level == len(_BLOCKS):
        found = np.flatnonzero(X[0])[:1].tolist()
        return residues(X * pow(int(X[0, found[0]]), -1, PRIME)) if found else X[:0], found
    R, pivots = X[:0], list[int]()
    for start in range(0, len(X), _BLOCKS[level]):
        rows = X[start : start + _BLOCKS[level]]
        new, columns = _echelon(residues(rows - rows[:, pivots] @ R), level + 1)
        R, pivots = np.vstack([residues(R - R[:, columns] @ new), new]), pivots + columns
    return R, pivots
