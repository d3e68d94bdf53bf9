"""From a problem to its best run: choosing starts, descending, and knowing when to stop."""

import dataclasses
import math
from dataclasses import dataclass

import numpy as np

from ...core._kernels import Array
from ...streaming._passes import PackedPasses
from ...tensor._terms import Terms, merged, outer_products
from .._monitor import CONVERGED, Stopping
from ._compression import Compression, compress, is_small
from ._starts import algebraic_start, conditioned, has_algebraic_start, random_start, svd_start
from .solvers._als import alternate
from .solvers._least_squares import Problem, Run, as_batch, pick
from .solvers._levenberg_marquardt import DENSE_LIMIT, levenberg_marquardt

# Extrapolated ALS gets this many iterations before Levenberg–Marquardt takes over. Past
# _CHEAP_STEP parameters, one of its steps costs as much as a hundred of ALS.
_CHEAP_STEP = 600
_ALS_FIRST = 60
_ALS_FIRST_LARGE = 300


@dataclass(frozen=True)
class Plan:
    """What to run. `init` is the name of a start, or a batch of terms.

    `agreement` is how many starts must reach the best cost, to a relative `same_cost`, if its
    residual looks like noise. The search also ends after `patience` starts without a better one.
    `als_first` is the number of ALS iterations before Levenberg–Marquardt.
    """

    rank: int
    method: str
    init: str | Terms
    n_starts: int
    stopping: Stopping
    rng: np.random.Generator
    agreement: int = 2
    same_cost: float = 1e-4
    als_first: int | None = None
    patience: float = math.inf


def best_runs(problem: Problem, plan: Plan) -> list[tuple[Run, int]]:
    """For each tensor, its best run and the number of starts that were tried."""
    needs_data = isinstance(plan.init, str) and (plan.init != "random" or plan.method == "auto")
    if not needs_data or (is_small(problem.shape) and isinstance(problem.passes, PackedPasses)):
        return _multistart(problem, plan, None)
    plan.stopping.monitor.stage = "compressing"
    compression = compress(problem, plan.rank, plan.rng)
    constrained = problem.observed is not None or problem.nonnegative or problem.ridge > 0
    if compression.core.energy[0] == 0:
        return _multistart(problem, dataclasses.replace(plan, init="random"), None)
    if plan.method != "auto" or constrained:
        return _multistart(problem, plan, compression)
    # The core only has to lead to the right basin.
    rough = dataclasses.replace(plan.stopping, tol=1e-4, max_iter=_ALS_FIRST + 15)
    core_plan = dataclasses.replace(
        plan, stopping=rough, als_first=_ALS_FIRST, same_cost=1e-2, patience=3
    )
    [(run, tried)] = _multistart(compression.core, core_plan, None)
    plan.stopping.monitor.stage = "refining"
    return [(_descend(problem, compression.lift(as_batch(run.terms)), plan)[0], tried)]


def _multistart(
    problem: Problem, plan: Plan, compression: Compression | None
) -> list[tuple[Run, int]]:
    best: dict[int, tuple[Run, int]] = {}
    agreeing = np.zeros(len(problem), int)
    found_at = np.zeros(len(problem), int)
    pending = np.arange(len(problem))
    for attempt in range(plan.n_starts):
        plan.stopping.monitor.stage = f"start {attempt + 1}"
        part = problem.take(pending)
        runs = _descend(part, _start(part, plan, attempt, compression), plan)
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


def _start(problem: Problem, plan: Plan, attempt: int, compression: Compression | None) -> Terms:
    if not isinstance(plan.init, str):
        return conditioned(problem, plan.init, keep_size=True)
    source = compression.core if compression else problem
    kind = plan.init
    if kind == "auto":
        usable = problem.observed is None and has_algebraic_start(source.shape, plan.rank)
        leading = ["algebraic", "svd", "algebraic"] if usable else ["svd"]
        kind = leading[attempt] if attempt < len(leading) else "random"
    if kind == "algebraic" and has_algebraic_start(source.shape, plan.rank):
        terms = algebraic_start(source, plan.rank, plan.rng if attempt else None)
    elif kind == "svd" and (attempt == 0 or plan.init == "auto"):
        terms = svd_start(source, plan.rank, plan.rng)
    else:
        return conditioned(problem, random_start(problem.shape, len(problem), plan.rank, plan.rng))
    return conditioned(problem, compression.lift(terms) if compression else terms, keep_size=True)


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
    head = stopping.max_iter if problem.nonnegative else head
    first = dataclasses.replace(stopping, max_iter=min(head, stopping.max_iter))
    rest = dataclasses.replace(stopping, max_iter=stopping.max_iter - first.max_iter)
    runs = alternate(problem, start, "e-als", first)
    for n, run in enumerate(runs):
        if run.stop_reason == "max_iter" and rest.max_iter:
            runs[n] = run.then(levenberg_marquardt(problem.take(np.array([n])), run.terms, rest))
    return runs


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
