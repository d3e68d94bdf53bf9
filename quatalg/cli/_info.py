"""`quatalg info`."""

import shlex
from pathlib import Path
from typing import Annotated

from typer import Argument

from ._options import Json
from ._output import say, say_json


def info(
    file: Annotated[Path, Argument(metavar="FILE", help="A file, a folder, or a glob in quotes.")],
    as_json: Json = False,
) -> None:
    """List what a file holds, and each way of reading it."""
    from ..io._reading import listing
    from ..io._survey import survey

    contents, trials = survey(file)
    if as_json:
        say_json({"contents": contents, "readings": [trial._asdict() for trial in trials]})
        return
    if contents:
        say(f"{file} holds {listing(contents, 60)}\n")
    for trial in trials:
        flags = [
            f"--{key.replace('_', '-')} {shlex.quote(str(x))}" for key, x in trial.options.items()
        ]
        say(" ".join(flags) or "with no options")
        if trial.error or trial.read_as:
            say(f"  {trial.read_as or 'refused: ' + trial.error}")
        for message in trial.warnings:
            say(f"  warning: {message}")
