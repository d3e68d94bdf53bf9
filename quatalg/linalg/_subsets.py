"""Bounds on a Kruskal rank, tightened on demand within a budget of work."""

import itertools
import math
from collections.abc import Callable, Sequence

import numpy as np

from ..core._kernels import Array
from ._qr import triangle

_BATCH_ENTRIES = 200_000
# The fixed cost of one LAPACK call, in matrix entries.
_CALL_COST = 40


class ColumnSearch:
    """Which sets of column blocks of a real or complex matrix are independent.

    The columns have unit length and come in blocks of `width`. A set is independent when its
    smallest singular value exceeds `tol`. At or under it, `exact_rank` decides if it is given:
    it returns the rank of a set in blocks, or None if that is too much work.

    Attributes
    ----------
    rank
        The rank of the whole matrix, in blocks (rounded down).
    lower, upper
        The bounds known so far on the Kruskal rank.
    rank_margin, margin
        A lower bound on the smallest singular value that `rank`, or `lower`, takes as non-zero.
    exact
        Whether every doubtful set was decided exactly.
    """

    def __init__(
        self,
        X: Array,
        width: int,
        tol: float,
        budget: float,
        exact_rank: Callable[[Sequence[int]], int | None] | None = None,
    ) -> None:
        self.X = triangle(X) if X.shape[0] > X.shape[1] > 0 else X
        self.width, self.tol, self.budget = width, tol, budget
        self.count = X.shape[1] // width
        self._exact_rank, self.exact = exact_rank, exact_rank is not None
        self._active = np.arange(self.count)
        self._null: Array | None = None

        self._values = np.linalg.svd(self.X, compute_uv=False)
        self._numerical_rank = int((self._values > tol).sum())
        self.rank = self._numerical_rank // width
        if self._numerical_rank < len(self._values):
            self.rank = self._settle(range(self.count), self.rank)
        self.rank_margin = float(self._values[width * self.rank - 1]) if self.rank else 0.0
        self.lower, self.upper, self.margin = 0, self.rank, 0.0
        if self.rank == self.count:
            self.lower, self.margin = self.count, self.rank_margin
        elif self.rank > 0:
            self._test(1)
        if 0 < self.lower < self.upper:
            self._bound_by_coherence()
            self._prepare_dual()
            self._shrink(np.arange(self.rank + 1))

    @property
    def step_cost(self) -> float:
        """The work of the next `step`; infinite if the bounds meet or the budget is too small."""
        cost = self._cost(self._cheaper_end()) if self.lower < self.upper else math.inf
        return cost if cost <= self.budget else math.inf

    def step(self) -> None:
        """Move a bound, from the end that has less to examine."""
        self._test(self._cheaper_end())

    def tighten(self) -> tuple[int, int]:
        """Take every step that the budget allows, and return the bounds."""
        while self.step_cost < math.inf:
            self.step()
        return self.lower, self.upper

    def _cheaper_end(self) -> int:
        return min(self.upper, self.lower + 1, key=self._cost)

    def _entries(self, size: int) -> tuple[int, bool]:
        """The size of the matrix to examine for one set, and whether it is the dual one."""
        direct = len(self.X) * size * self.width
        if self._null is None:
            return direct, False
        dual = (len(self._active) - size) * self.width * self._null.shape[1]
        return (dual, True) if dual < direct or len(self._active) < self.count else (direct, False)

    def _cost(self, size: int) -> int:
        return math.comb(len(self._active), size) * (self._entries(size)[0] + _CALL_COST)

    def _test(self, size: int) -> None:
        """Examine every set of `size` blocks, and move one of the bounds."""
        entries, dual = self._entries(size)
        pool = self._active
        sets = itertools.combinations(pool.tolist(), len(pool) - size if dual else size)
        outside = np.setdiff1d(np.arange(self.count), pool)
        margin = math.inf
        while batch := list(itertools.islice(sets, 1 + _BATCH_ENTRIES // (entries + _CALL_COST))):
            self.budget -= len(batch) * (entries + _CALL_COST)
            members = np.array(batch)
            smallest = self._dual_bound(members) if dual else self._smallest(self.X, members)
            for n in np.flatnonzero(smallest <= self.tol):
                chosen = np.setdiff1d(pool, members[n]) if dual else members[n]
                independent, smallest[n] = self._independent(np.concatenate([chosen, outside]))
                if not independent:
                    self.upper = size - 1
                    self._shrink(chosen)
                    return
            margin = min(margin, float(smallest.min()))
        self.lower, self.margin = size, margin

    def _columns(self, blocks: Array) -> Array:
        columns = blocks[..., None] * self.width + np.arange(self.width)
        return np.asarray(columns).reshape(*blocks.shape[:-1], -1)

    def _smallest(self, X: Array, sets: Array) -> Array:
        return np.linalg.svd(X.T[self._columns(sets)], compute_uv=False)[..., -1]

    def _independent(self, blocks: Array) -> tuple[bool, float]:
        if len(blocks) * self.width > len(self.X):
            return False, 0.0
        smallest = float(self._smallest(self.X, blocks))
        return smallest > self.tol or self._settle(blocks.tolist(), 0) == len(blocks), smallest

    def _settle(self, blocks: Sequence[int], numerical: int) -> int:
        rank = self._exact_rank(blocks) if self._exact_rank else None
        self.exact = self.exact and rank is not None
        return numerical if rank is None else rank

    def _shrink(self, dependent: Array) -> None:
        """Lower the upper bound to the blocks that a dependency really uses."""
        while self.lower < self.upper:
            null_vector = np.linalg.svd(self.X[:, self._columns(dependent)])[2][-1]
            used = dependent[np.abs(null_vector).reshape(-1, self.width).max(axis=1) > 1e-9]
            if len(used) == len(dependent) or self._independent(used)[0]:
                return
            self.upper, dependent = max(min(self.upper, len(used) - 1), self.lower), used

    def _bound_by_coherence(self) -> None:
        """Gershgorin's theorem on the Gram matrix: nearly orthogonal blocks are independent."""
        if self.X.shape[1] > 2000:
            return
        gram = np.abs(self.X.conj().T @ self.X).reshape(self.count, self.width, self.count, -1)
        overlaps = np.sqrt(gram.sum(axis=1).max(axis=-1) * gram.sum(axis=3).max(axis=1))
        np.fill_diagonal(overlaps, 0)
        floors = self.margin**2 - np.cumsum(-np.sort(-overlaps, axis=1), axis=1).max(axis=0)
        extra = min(int((floors > max(self.tol**2, 1e-6)).sum()), self.upper - 1)
        if extra > 0:
            self.lower, self.margin = 1 + extra, math.sqrt(floors[extra - 1])

    def _prepare_dual(self) -> None:
        """A set is independent iff the null vectors keep their rank on the blocks outside it.

        Blocks on which every null vector vanishes take part in no dependency, and are left out.
        """
        rank = self._numerical_rank
        if rank != self.rank * self.width or self.X.shape[1] > 4 * rank:
            return
        self._null = np.linalg.svd(self.X)[2][rank:].T
        weights = np.abs(self._null).reshape(self.count, -1).max(axis=1)
        active = np.flatnonzero(weights > 1e-13)
        expected = self.rank - (self.count - len(active))
        if len(active) < self.count and self._settle(active.tolist(), expected) == expected:
            self._active = active
            self.upper = max(min(self.upper, expected), self.lower)

    def _dual_bound(self, complements: Array) -> Array:
        """A lower bound on each set's smallest singular value, from the CS decomposition."""
        assert self._null is not None
        rank = self._numerical_rank
        return np.asarray(self._values[rank - 1] * self._smallest(self._null.T, complements))
