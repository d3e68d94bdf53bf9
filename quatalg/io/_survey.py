"""What a file holds, and each way of reading it."""

import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from ..core._errors import QuatalgError
from ._load import read
from ._reading import AXIS, INFO, ORDER, Survey

# Each trial reads the file again.
MAX_TRIED = 12


class Trial(NamedTuple):
    """Options of `load`, and how it then reads the file, or else why it does not."""

    options: dict[str, Any]
    read_as: str = ""
    error: str = ""
    warnings: tuple[str, ...] = ()


def survey(path: Path) -> tuple[list[str], list[Trial]]:
    """The contents, and the trials. The first trial is the one without options."""
    seen = Survey()
    trials = list(_trials(path, {}, seen))
    for n, variable in enumerate(seen.candidates):
        options = {"variable": variable}
        tried = n < MAX_TRIED or n == len(seen.candidates) - 1
        found = list(_trials(path, options, Survey())) if tried else [Trial(options)]
        trials += [trial for trial in found if not trial.error] or found[:1]
    if not seen.contents and all(trial.error for trial in trials):
        raise QuatalgError(f"cannot read {path}: {trials[0].error}")
    return seen.contents, trials


def _trials(path: Path, options: dict[str, Any], seen: Survey) -> Iterator[Trial]:
    """The reading with these options, and those with the option that it asks for or assumes."""
    yield (first := _trial(path, options, seen))
    said = " ".join([first.error, *first.warnings])
    more: list[dict[str, Any]] = []
    if ORDER in said and (options or not seen.candidates):
        more += [{"order": order} for order in ("wxyz", "xyzw", "xyz", "real")]
    elif "the default order" in first.read_as:
        more.append({"order": "xyzw"})
    if AXIS in said or "component_axis=" in said:
        more += [{"component_axis": axis} for axis in range(4)]
    yield from (
        t for t in (_trial(path, options | extra, Survey()) for extra in more) if not t.error
    )


def _trial(path: Path, options: dict[str, Any], seen: Survey) -> Trial:
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            how = read(path, **options, sparse=None, survey=seen).how
        except QuatalgError as error:
            cause = str(error).removeprefix(f"cannot read {path}: ").removesuffix(f". {INFO}")
            return Trial(options, error=cause)
    return Trial(options, how, warnings=tuple(str(warning.message) for warning in caught or ()))
