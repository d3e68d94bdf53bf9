"""Writing figures and tables of results."""

import csv
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..core._checks import optional_module
from ..core._errors import QuatalgError
from ._atomic import check_target, replacing

_FIGURES = (".png", ".pdf", ".svg", ".jpg", ".jpeg")


def check_figure(path: Path) -> None:
    if path.suffix.lower() not in _FIGURES:
        raise QuatalgError(f"cannot write {path}: a figure is one of {', '.join(_FIGURES)}")
    optional_module("matplotlib", "drawing", extra="plot")
    check_target(path)


def write_figure(path: Path, figure: Any) -> None:
    with replacing(path) as draft:
        figure.savefig(draft)


def write_csv(path: Path, rows: Sequence[Mapping[str, object]]) -> None:
    with replacing(path) as draft, draft.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
