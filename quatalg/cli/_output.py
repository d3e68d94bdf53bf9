"""Printing: text, tables, JSON and warnings. Users' text is never read as markup."""

import contextlib
import dataclasses
import json
import math
import os
import re
import sys
import warnings
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TextIO

from ..core._errors import QuatalgError, QuatalgWarning

FAILED, BAD_INPUT, UNDECIDED, INTERNAL_ERROR, INTERRUPTED = 1, 2, 3, 70, 130

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def say(text: object = "") -> None:
    _write(sys.stdout, _CONTROL.sub("?", str(text)))


def note(text: str) -> None:
    with contextlib.suppress(QuatalgError):
        _write(sys.stderr, _CONTROL.sub("?", text))


def _write(stream: TextIO, line: str) -> None:
    """A reader that has gone away changes neither the work nor the exit status."""
    try:
        print(line, file=stream, flush=True)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if not isinstance(error, BrokenPipeError):
            raise QuatalgError(f"cannot write the output: {error.strerror}") from None


def on_terminal() -> bool:
    return sys.stderr.isatty()


def say_json(fields: Any) -> None:
    _write(sys.stdout, json.dumps(_jsonable(fields), allow_nan=False))


def fields_of(record: Any) -> dict[str, Any]:
    return dict(record._items())


def table(rows: Sequence[Sequence[str]], align: str) -> list[str]:
    """Lines with padded columns; `align` has a < or a > for each."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(f"{c:{a}{w}}" for c, a, w in zip(row, align, widths, strict=True)).rstrip()
        for row in rows
    ]


@contextlib.contextmanager
def reporting_warnings() -> Iterator[None]:
    """Show each warning as one line, without the source line that Python adds."""

    def show(message: Warning | str, *_: Any, **__: Any) -> None:
        note(f"warning: {message}")

    with warnings.catch_warnings():
        warnings.simplefilter("always", QuatalgWarning)
        warnings.showwarning = show
        yield


def _jsonable(value: Any) -> Any:
    if dataclasses.is_dataclass(value):
        value = fields_of(value)
    value = getattr(value, "components", value)
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _jsonable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_jsonable(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
