"""Timing side by side, and the rows of the tables."""

import random
import statistics
import time
from typing import NamedTuple

# NumPy and SciPy have a BLAS thread pool each, which spins for a while after its last call.
_SETTLE = 0.15


class Row(NamedTuple):
    work: str
    measured: str
    target: str
    met: bool


def at_least(work, value, target, form="{:.2f}×", detail=""):
    measured = form.format(value) + f" ({detail})" * bool(detail)
    return Row(work, measured, f"≥ {form.format(target)}", value >= target)


def at_most(work, value, target, form="{:.2f}×", detail=""):
    measured = form.format(value) + f" ({detail})" * bool(detail)
    return Row(work, measured, f"≤ {form.format(target)}", value <= target)


def timed(function):
    time.sleep(_SETTLE)
    began = time.perf_counter()
    result = function()
    return time.perf_counter() - began, result


def side_by_side(functions, rounds=7):
    """The median time of each function, run in turns so that all meet the same machine.

    The order changes each round: a function is slower after one that has freed much memory.
    """
    times, order = [[] for _ in functions], random.Random(0)
    for _ in range(rounds):
        for n in order.sample(range(len(functions)), len(functions)):
            times[n].append(timed(functions[n])[0])
    return [statistics.median(column) for column in times]


def per_iteration(solvers, count, rounds=7):
    """The time that one more iteration takes: a run of `count` + 2 less a run of 2."""
    runs = [lambda solve=solve, n=n: solve(n) for solve in solvers for n in (count + 2, 2)]
    times = side_by_side(runs, rounds)
    return [(long - short) / count for long, short in zip(times[::2], times[1::2], strict=True)]


def against(*times):
    return " against ".join(f"{t:.3g} s" if t >= 1 else f"{1000 * t:.3g} ms" for t in times)
