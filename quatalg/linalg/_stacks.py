"""Running a routine for one matrix over the leading axes of a stack."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np

from ..core import _kernels as kernels
from ..core._coerce import components_of
from ..core._convert import matrices_of
from ..core._errors import QuatalgError
from ..core._qarray import QArray, wrap

Routine = TypeVar("Routine", bound=Callable[..., Any])


def stacked(routine: Routine) -> Routine:
    """Let the arguments named A, B and C be stacks of matrices, which broadcast as in NumPy."""
    signature = inspect.signature(routine)

    @functools.wraps(routine)
    def run(*args: Any, **kwargs: Any) -> Any:
        given = signature.bind(*args, **kwargs).arguments
        stacks = {}
        for name in sorted(given.keys() & set("ABC")):
            q = components_of(given[name], name)
            if q.ndim > 3:
                stacks[name] = matrices_of(given[name], name)
            given[name] = wrap(q)
        if not stacks:
            return routine(**given)
        try:
            shape = np.broadcast_shapes(*(q.shape[:-3] for q in stacks.values()))
        except ValueError:
            shapes = " and ".join(str(q.shape[:-1]) for q in stacks.values())
            raise QuatalgError(f"the stacks {shapes} do not broadcast together") from None
        results = []
        for at in np.ndindex(shape):
            for name, q in stacks.items():
                given[name] = wrap(np.broadcast_to(q, (*shape, *q.shape[-3:]))[at])
            try:
                results.append(routine(**given))
            except QuatalgError as error:
                raise QuatalgError(f"matrix {list(at)} of the stack: {error}") from None
        if not results:
            # An empty stack takes the shapes of its results from a sample.
            for name, q in stacks.items():
                given[name] = wrap(kernels.identity(q.shape[-3], q.shape[-2], q.dtype))
            results = [routine(**given)]
        return _joined(results, shape)

    return cast(Routine, run)


def _joined(results: list[Any], shape: tuple[int, ...]) -> Any:
    if isinstance(results[0], tuple):
        return tuple(_joined(list(part), shape) for part in zip(*results, strict=True))
    if isinstance(results[0], QArray):
        return wrap(_joined([result.components for result in results], shape))
    joined = np.stack(results)
    return joined[: 0 if 0 in shape else None].reshape(shape + joined.shape[1:])
