"""Step 4 of a CP fit: descending from one start after another, until more are pointless."""

import dataclasses
import math

import numpy as np

from ...core._kernels import Array
from ...streaming._passes import PackedPasses
from ...tensor._terms import Terms, merged, outer_products
from .._monitor import CONVERGED
from ._arguments import Plan
from ._compression import is_small
from ._starts import Starts
from .solvers._als import alternate
from .solvers._least_squares import EntryProblem, Problem, Run, as_batch, pick
from .solvers._levenberg_marquardt import DENSE_LIMIT, levenberg_marquardt

# Extrapolated ALS gets this many iterations before Levenberg–Marquardt takes over. Past
# _CHEAP_STEP parameters, one of its steps costs as much as a hundred of ALS.
_CHEAP_STEP = 600
_ALS_FIRST = 60
_ALS_FIRST_LARGE = 300


def best_runs(problem: Problem, starts: Starts, plan: Plan) -> list[tuple[Run, int]]:
    """For each tensor, its best run and the number of starts that were tried."""
    if plan.method == "auto" and _is_underdetermined(problem, plan.rank):
        # Any start then fits the observed entries, and none is better than another.
        plan = dataclasses.replace(plan, method="e-als", n_starts=1)
    compression = starts.compression
    constrained = problem.observed is not None or problem.nonnegative or problem.ridge > 0
    if compression is None or plan.method != "auto" or constrained:
        return _multistart(problem, starts, plan)
    # The core only has to lead to the right basin.
    rough = dataclasses.replace(plan.stopping, tol=1e-4, max_iter=_ALS_FIRST + 15)
    core_plan = dataclasses.replace(
        plan, stopping=rough, als_first=_ALS_FIRST, same_cost=1e-2, patience=3
    )
    [(run, tried)] = _multistart(compression.core, Starts(starts.kind), core_plan)
    plan.stopping.monitor.stage = "refining"
    return [(_descend(problem, compression.lift(as_batch(run.terms)), plan)[0], tried)]


def _is_underdetermined(problem: Problem, rank: int) -> bool:
    first, *middle, last = problem.shape
    if problem.fixed or problem.ridge or problem.n_observed == math.prod(problem.shape):
        return False
    parameters = rank * (4 * first + sum(middle) + 4 * last - len(middle) - 4)
    return 4 * problem.n_observed <= parameters


def _multistart(problem: Problem, starts: Starts, plan: Plan) -> list[tuple[Run, int]]:
    best: dict[int, tuple[Run, int]] = {}
    agreeing = np.zeros(len(problem), int)
    found_at = np.zeros(len(problem), int)
    pending = np.arange(len(problem))
    for attempt in range(plan.n_starts):
        plan.stopping.monitor.stage = f"start {attempt + 1}"
        part = problem.take(pending)
        runs = _descend(part, starts.draw(part, attempt, plan), plan)
        for member, run in zip(pending.tolist(), runs, strict=True):
            rival = best[member][0] if attempt else None
            if rival is not None and math.isclose(run.cost, rival.cost, rel_tol=plan.same_cost):
                agreeing[member] += 1
            elif rival is None or run.cost < rival.cost:
                agreeing[member], found_at[member] = 1, attempt
            best[member] = (run if rival is None or run.cost < rival.cost else rival, attempt + 1)
        if plan.stopping.monitor.cancelled or attempt + 1 == plan.n_starts:
            break
        leaders = [best[member][0] for member in pending.tolist()]
        settled = _settled(part, leaders, agreeing[pending], plan.agreement, attempt + 1)
        pending = pending[~settled & (attempt - found_at[pending] < plan.patience)]
        if len(pending) == 0:
            break
    return [best[member] for member in range(len(problem))]


def _descend(problem: Problem, start: Terms, plan: Plan) -> list[Run]:
    stopping = plan.stopping
    if plan.method == "lm":
        members = range(len(problem))
        return [
            levenberg_marquardt(problem.take(np.array([n])), pick(start, n), stopping)
            for n in members
        ]
    if plan.method != "auto":
        return alternate(problem, start, plan.method, stopping)
    head = plan.als_first or _als_first(sum(X[0].size for X in start), stopping.max_iter)
    head = head if _takes_steps(problem, plan.rank) else stopping.max_iter
    first = dataclasses.replace(stopping, max_iter=min(head, stopping.max_iter))
    rest = dataclasses.replace(stopping, max_iter=stopping.max_iter - first.max_iter)
    runs = alternate(problem, start, "e-als", first)
    for n, run in enumerate(runs):
        if run.stop_reason == "max_iter" and rest.max_iter:
            runs[n] = run.then(levenberg_marquardt(problem.take(np.array([n])), run.terms, rest))
    return runs


def _takes_steps(problem: Problem, rank: int) -> bool:
    """Levenberg–Marquardt knows no constraints, and holds the Jacobian of sparse entries."""
    large = isinstance(problem, EntryProblem) and problem.n_observed * rank > 200_000
    return not (problem.nonnegative or problem.fixed or large)


def _als_first(parameters: int, max_iter: int) -> int:
    if parameters > DENSE_LIMIT:
        return _ALS_FIRST_LARGE
    # A direct step is what escapes a swamp, so some iterations are always left for it.
    longest = _ALS_FIRST if parameters <= _CHEAP_STEP else _ALS_FIRST_LARGE
    return int(np.clip(3 * max_iter // 5, _ALS_FIRST, longest))


def _settled(
    problem: Problem, leaders: list[Run], agreeing: Array, agreement: int, tried: int
) -> Array:
    """Whether more starts are pointless: the fit is exact, or enough starts reached it.

    In heavy noise starts never agree: there are many minima, and all leave only noise. The best
    of three then needs no more than a residual as white as the noise before it was fitted.
    """
    costs = np.array([run.cost for run in leaders])
    settled: Array = (costs <= min(1e4 * problem.eps, 1e-6) ** 2 * problem.energy) | (agreeing >= 3)
    converged = np.array([run.stop_reason in CONVERGED for run in leaders])
    candidates = converged & ((agreeing >= agreement) | (tried >= 3))
    if (candidates & ~settled).any():
        fitted = sum(X.size for X in leaders[0].terms) / (4 * math.prod(problem.shape))
        slack = 1 / (1 - min(fitted, 1 / 3)) if tried >= 3 else 1
        terms = as_batch(*(run.terms for run in leaders))
        settled |= candidates & _looks_like_noise(problem, terms, max(slack, 1.1))
    return settled


def _looks_like_noise(problem: Problem, terms: Terms, slack: float) -> Array:
    """Whether the residual's real-mode spectrum ends at `slack` times the Marchenko–Pastur edge.

    A poor local minimum leaves part of the signal in the residual, which stands out above it.
    """
    passes = problem.passes
    usable = isinstance(passes, PackedPasses) and passes.observed is None
    if not usable or not is_small(problem.shape) or math.prod(problem.shape[1:-1]) < 4:
        return np.zeros(len(problem), bool)
    assert isinstance(passes, PackedPasses)
    K = outer_products(terms[0], terms[-1])
    R = passes.data - merged(terms[1:-1]) @ K.reshape(*K.shape[:2], -1)
    short, long = sorted(R.shape[1:])
    R = R if R.shape[1] == short else R.swapaxes(1, 2)
    spectrum = np.linalg.eigvalsh(R @ R.swapaxes(1, 2))
    return np.asarray(
        spectrum[:, -1] <= slack * (1 + math.sqrt(short / long)) ** 2 * spectrum.mean(axis=1)
    )
