"""The ALS loop, plain or extrapolated, over a batch whose members stop by themselves."""

import dataclasses
from dataclasses import dataclass
from typing import Any

import numpy as np

from ....core._kernels import Array
from ....tensor._terms import Terms
from ..._monitor import Stopping
from ._cals import ComplexUpdates
from ._least_squares import EntryProblem, Problem, Run, per_member, pick
from ._normal_equations import Update
from ._qals import MaskedUpdates, QuaternionUpdates
from ._sparse_als import SparseUpdates

Updates = QuaternionUpdates | ComplexUpdates | SparseUpdates

# While each decrease is under this fraction of the one before, momentum would only slow ALS.
_FAST_DECREASE = 0.3


@dataclass
class _State:
    """The members still in the batch; `ahead` is where the next sweep starts."""

    members: Array
    terms: Terms
    ahead: Terms
    cost: Array
    decrease: Array
    momentum: Array
    precise: Array
    running: Array

    def take(self, kept: Array) -> "_State":
        values: list[Any] = [getattr(self, field.name) for field in dataclasses.fields(self)]
        values = [pick(v, kept) if isinstance(v, list) else v[kept] for v in values]
        return _State(*values)


def alternate(problem: Problem, start: Terms, method: str, stopping: Stopping) -> list[Run]:
    """Run "q-als", "c-als" or "e-als" from a batch of starts.

    A sweep updates B, then C, then A, so that the last two share one pass. The paper's iterate
    is the model before that update of A.
    """
    count = len(problem)
    updates = updates_of(problem, method)
    updates.contract(start)
    ahead = [_held(problem, 0, updates.update_A(start)).factor, *start[1:]]
    state = _State(
        np.arange(count), ahead, ahead, np.full(count, np.inf), np.full(count, np.inf),
        np.zeros(count), np.full(count, bool(problem.fixed)), np.ones(count, bool),
    )  # fmt: skip
    history: list[Array] = []
    runs: dict[int, Run] = {}
    while len(runs) < count:
        reasons = _iterate(problem, updates, state, method == "e-als", stopping)
        history.append(np.empty(count))
        history[-1][state.members] = state.cost
        stopping.monitor.report(len(history), stopping.max_iter, state.cost[0] / problem.energy[0])
        reasons[reasons == ""] = stopping.forced(len(history))
        for n in np.flatnonzero(state.running & (reasons != "")):
            member, terms = int(state.members[n]), [X[n].copy() for X in state.terms]
            runs[member] = Run(terms, [float(row[member]) for row in history], str(reasons[n]))
            state.running[n] = False
        # Dropping members copies the tensors, so wait until it saves a fair share of the work.
        if 0 < state.running.sum() <= 0.85 * len(state.running):
            kept = np.flatnonzero(state.running)
            problem, state = problem.take(kept), state.take(kept)
            updates = updates_of(problem, method)
    return [runs[member] for member in range(count)]


def sweep(updates: Updates, terms: Terms) -> tuple[Terms, Update, Update]:
    """The terms after the updates of B and C, the update of C, and the update of A that follows."""
    terms = updates.update_B(terms)
    updates.contract(terms)
    last = _held(updates.problem, len(terms) - 1, updates.update_C(terms))
    terms = [*terms[:-1], last.factor]
    return terms, last, _held(updates.problem, 0, updates.update_A(terms))


def _held(problem: Problem, mode: int, update: Update) -> Update:
    """A fixed factor stays. The gain is then not its own, so such a run uses the true residual."""
    return update._replace(factor=problem.fixed[mode]) if mode in problem.fixed else update


def updates_of(problem: Problem, method: str) -> Updates:
    if isinstance(problem, EntryProblem):
        return SparseUpdates(problem)
    if problem.observed is not None:
        return MaskedUpdates(problem)
    return ComplexUpdates(problem) if method == "c-als" else QuaternionUpdates(problem)


def _iterate(
    problem: Problem, updates: Updates, state: _State, extrapolate: bool, stopping: Stopping
) -> Array:
    """Advance the state by one sweep; return each member's reason to stop."""
    terms, last, first = sweep(updates, state.ahead)
    ahead = [first.factor, *terms[1:]]
    if extrapolate:
        terms, update, fixed = ahead, first, terms[1:]
    else:
        update, fixed = last, terms[:-1]
    gain, magnitude = update.gain()
    cost = problem.energy - gain + problem.penalty(fixed)
    _refine_costs(problem, state, terms, cost, magnitude, stopping.tol > 0)
    reasons = stopping.reasons(state.cost, cost, problem.energy, problem.eps)
    if extrapolate:
        return _extrapolate(state, terms, cost, reasons)
    state.terms, state.ahead, state.cost = terms, ahead, cost
    return reasons


def _refine_costs(
    problem: Problem, state: _State, terms: Terms, cost: Array, magnitude: Array, compare: bool
) -> None:
    """Replace a cost by the true residual once it, or its change, nears its rounding error."""
    noise = problem.eps * (problem.energy + magnitude)
    doubtful = cost < min(1e6, 0.01 / problem.eps**0.5 + 100) * noise
    if compare:
        doubtful |= np.abs(state.cost - cost) < 10 * noise
    switching = np.flatnonzero(doubtful & ~state.precise & state.running & np.isfinite(state.cost))
    if len(switching):
        state.cost[switching] = problem.take(switching).cost(pick(state.terms, switching))
    state.precise |= doubtful
    precise = np.flatnonzero(state.precise & state.running)
    if len(precise):
        cost[precise] = problem.take(precise).cost(pick(terms, precise))


def _extrapolate(state: _State, terms: Terms, cost: Array, reasons: Array) -> Array:
    """Nesterov's momentum with restarts. A sweep that raises the cost is discarded."""
    decrease = state.cost - cost
    accepted = decrease >= 0
    # A step with momentum can stall by overshooting: only a plain step may end the run.
    stalled = reasons != ""
    reasons[(state.momentum > 0) & (reasons != "exact fit")] = ""
    slow = np.isfinite(decrease) & (decrease > _FAST_DECREASE * state.decrease)
    state.momentum = np.where(accepted & ~stalled, state.momentum + slow, 0)
    state.decrease = np.where(accepted, decrease, state.decrease)
    state.cost = np.minimum(cost, state.cost)
    if not accepted.all():
        terms = [
            np.where(per_member(accepted, new), new, old)
            for new, old in zip(terms, state.terms, strict=True)
        ]
    state.ahead = terms
    if state.momentum.any():
        beta = state.momentum / (state.momentum + 3)
        state.ahead = [
            new + per_member(beta, new) * (new - old)
            for new, old in zip(terms, state.terms, strict=True)
        ]
    state.terms = terms
    return reasons
