"""Levenberg–Marquardt for one tensor."""

import math
from collections.abc import Callable

import numpy as np

from ....core import _kernels as kernels
from ....core._kernels import Array
from ....streaming._passes import PackedPasses, Passes, Slices
from ....tensor._entrywise import jacobian
from ....tensor._gramian import flatten, gramian, gramian_product, real_form, spans, unflatten
from ....tensor._terms import (
    Terms,
    grams,
    merged,
    normal_matrix,
    outer_products,
    times_first,
    times_last,
)
from ..._monitor import Stopping
from ._als import sweep, updates_of
from ._least_squares import EntryProblem, Problem, Run, as_batch, balanced, pick
from ._normal_equations import split_real_mode

# Up to this many parameters the normal equations are solved directly.
DENSE_LIMIT = 1300
_CG_STEPS = 40
_CG_TOLERANCE = 1e-2
_MAX_REJECTIONS = 8


def levenberg_marquardt(problem: Problem, start: Terms, stopping: Stopping) -> Run:
    """Damped Gauss–Newton steps, each followed by one ALS sweep.

    The sweep pulls a long step back into the curved valley that it left, so that far less
    damping is needed where the factors are collinear.
    """
    updates = updates_of(problem, "q-als")
    terms = balanced(as_batch(start))
    cost = problem.cost(terms)
    damping, reason = 1e-3, ""
    costs: list[float] = []
    while not reason:
        system = _NormalEquations(problem, pick(terms, 0))
        previous = cost
        for _ in range(_MAX_REJECTIONS):
            try:
                with np.errstate(over="ignore", invalid="ignore"):
                    trial, _, first = sweep(updates, as_batch(system.step(damping)))
                    trial = balanced([first.factor, *trial[1:]])
                    trial_cost = problem.cost(trial)
            except np.linalg.LinAlgError:
                # Too little damping left the system singular: that is a rejected step.
                trial_cost = np.array([np.inf])
            if trial_cost[0] <= cost[0]:
                terms, cost, damping = trial, trial_cost, max(damping / 5, 1e-15)
                break
            damping = min(damping * 8, 1e8)
            if stopping.monitor.cancelled:
                break
        costs.append(float(cost[0]))
        stopping.monitor.report(len(costs), stopping.max_iter, cost[0] / problem.energy[0])
        reason = str(stopping.reasons(previous, cost, problem.energy, problem.eps)[0])
        if stopping.monitor.cancelled or not reason:
            reason = stopping.forced(len(costs))
    return Run(pick(terms, 0), costs, reason)


class _NormalEquations:
    """(JᵀJ + ridge + μ)·step = Jᵀr − ridge·x at one point."""

    def __init__(self, problem: Problem, terms: Terms) -> None:
        self.problem, self.terms, self.point = problem, terms, flatten(terms)
        self.grams = grams(terms)
        fraction = problem.n_observed / math.prod(problem.shape)
        self.blocks = [
            fraction * real_form(normal_matrix(self.grams, d)) for d in range(len(terms))
        ]
        self.unit = max(float(H.diagonal().max()) for H in self.blocks) + 1e-280
        # The model is linear in A alone, so it equals J times the direction (A, 0, ..., 0).
        model = flatten([terms[0], *map(np.zeros_like, terms[1:])])
        self.jacobian = None
        if isinstance(problem, EntryProblem):
            self.jacobian = jacobian(terms, problem.source.indices)
            correlation = self.jacobian.T @ problem.source.values.ravel()
        else:
            correlation = _transposed(problem.passes, terms)
        self.gradient = correlation - self._product(model)
        self.gradient -= problem.ridge * self.point
        dense = (
            problem.observed is None and self.jacobian is None and len(self.point) <= DENSE_LIMIT
        )
        self.direct = _DirectSolver(terms, self.blocks) if dense else None

    def step(self, damping: float) -> Terms:
        """The next point, for a damping relative to the largest diagonal entry."""
        shift = damping * self.unit + self.problem.ridge
        if self.direct is None:
            inverses = [np.linalg.inv(H + shift * np.eye(len(H))) for H in self.blocks]

            def precondition(vector: Array) -> Array:
                parts = zip(unflatten(vector, self.terms), inverses, strict=True)
                return flatten([X.reshape(len(X), -1) @ inverse for X, inverse in parts])

            step = _conjugate_gradients(
                lambda vector: self._product(vector) + shift * vector, self.gradient, precondition
            )
        else:
            step = self.direct.solve(self.gradient, shift)
        return unflatten(self.point + step, self.terms)

    def _product(self, vector: Array) -> Array:
        if self.jacobian is not None:
            return np.asarray(self.jacobian.T @ (self.jacobian @ vector))
        direction, observed = unflatten(vector, self.terms), self.problem.observed
        if observed is None:
            return flatten(gramian_product(self.terms, self.grams, direction))
        change = _tangent(self.terms, direction).reshape(*observed.shape, 4) * observed[..., None]
        passes = PackedPasses(change.reshape(*observed.shape[:2], -1), self.problem.shape[0])
        return _transposed(passes, self.terms)


class _DirectSolver:
    """Solves (JᵀJ + shift)·x = b through the Schur complement of the largest factor.

    That factor's block is one small H for each row, so H's eigenvectors invert it at any shift.
    """

    def __init__(self, terms: Terms, blocks: list[Array]) -> None:
        mode, matrix = int(np.argmax([X.size for X in terms])), gramian(terms)
        self.place = spans(terms)[mode]
        values, self.vectors = np.linalg.eigh(blocks[mode])
        self.values = np.tile(np.maximum(values, 0), len(terms[mode]))
        columns = np.delete(matrix, self.place, axis=1)
        self.rest = np.delete(columns, self.place, axis=0)
        by_row = columns[self.place].reshape(len(terms[mode]), len(values), -1)
        self.coupling = (self.vectors.T @ by_row).reshape(len(self.values), -1)

    def solve(self, b: Array, shift: float) -> Array:
        roots, width = (self.values + shift) ** -0.5, len(self.vectors)
        W = self.coupling * roots[:, None]
        h = (b[self.place].reshape(-1, width) @ self.vectors).ravel() * roots
        schur = self.rest - W.T @ W
        np.fill_diagonal(schur, schur.diagonal() + shift)
        y = np.linalg.solve(schur.T, np.delete(b, self.place) - h @ W)
        x = ((h - W @ y) * roots).reshape(-1, width) @ self.vectors.T
        return np.insert(y, self.place.start, x.ravel())


def _tangent(terms: Terms, direction: Terms) -> Array:
    """J times a direction, laid out as T₂."""
    A, *middle, D = terms
    dA, *changes, dD = direction
    dB = np.sum([merged([*middle[:d], dX, *middle[d + 1 :]]) for d, dX in enumerate(changes)], 0)
    K = np.concatenate([outer_products(A, D), outer_products(dA, D) + outer_products(A, dD)])
    return np.asarray(np.hstack([dB, merged(middle)]) @ K.reshape(len(K), -1))


def _transposed(passes: Passes, terms: Terms) -> Array:
    """Jᵀ times the tensor behind `passes`."""
    A, *middle, D = as_batch(terms)
    M = passes.correlate(Slices.of(A, D))
    unused = np.zeros((1, M.shape[-1], M.shape[-1]))
    reals = [split_real_mode(middle, mode, M, unused)[0] for mode in range(len(middle))]
    Y = passes.contract(merged(middle))
    return flatten([times_last(Y, D), *reals, times_first(Y, A)])


def _conjugate_gradients(
    product: Callable[[Array], Array], target: Array, precondition: Callable[[Array], Array]
) -> Array:
    from scipy.sparse.linalg import LinearOperator, cg

    size = kernels.length(target).item()
    if size == 0:
        return target
    shape = (len(target), len(target))
    matrix = LinearOperator(shape, matvec=product, dtype=np.float64)
    inverse = LinearOperator(shape, matvec=precondition, dtype=np.float64)
    solution, _ = cg(matrix, target / size, rtol=_CG_TOLERANCE, maxiter=_CG_STEPS, M=inverse)
    return np.asarray(solution * size)
