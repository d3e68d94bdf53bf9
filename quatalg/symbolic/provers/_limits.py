"""The limits on a prover's work.

Each prover counts its own steps, so that a verdict does not depend on the machine. The clock is a
second limit, for statements whose steps are far dearer than counted. It runs on the thread's own
processor time, so that other work on the machine changes no verdict.
"""

import contextlib
import math
import time
from collections.abc import Iterator
from contextvars import ContextVar

_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)
_patience: ContextVar[float] = ContextVar("patience", default=1.0)


class TooLarge(Exception):
    """The work passed its budget or its time."""


@contextlib.contextmanager
def within(seconds: float) -> Iterator[None]:
    token = _deadline.set(min(_deadline.get(), time.thread_time() + seconds * _patience.get()))
    try:
        yield
    finally:
        _deadline.reset(token)


@contextlib.contextmanager
def patience(factor: float) -> Iterator[None]:
    """Stretch every limit of the clock."""
    token = _patience.set(factor)
    try:
        yield
    finally:
        _patience.reset(token)


def check_time() -> None:
    if time.thread_time() > _deadline.get():
        raise TooLarge


class Budget:
    def __init__(self, budget: int) -> None:
        self.budget = self._last_look = budget

    def spend(self, work: int) -> None:
        self.budget -= work
        if self.budget < 0:
            raise TooLarge
        if abs(self._last_look - self.budget) > 2000:
            self._last_look = self.budget
            check_time()
