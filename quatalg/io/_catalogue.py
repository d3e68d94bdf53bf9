"""Catalogues of claims: an installed package by its name, or a TOML file that is only parsed."""

import dataclasses
import importlib.util
import re
import sys
import tomllib
from pathlib import Path
from typing import Any

from ..core._errors import QuatalgError
from ..symbolic import Argument, Claim
from .tables._text import read_text

DEFAULT = "proofs_checks"
MAX_CATALOGUE_BYTES = 10**6

_EXAMPLE = '[[claim]] and then identity = "(AB)^H = B^H A^H"'
_KEYS = [field.name for field in dataclasses.fields(Claim)]


def load_catalogue(name: str) -> list[Claim | Argument]:
    """The claims of the package's own catalogue, of one of its modules, or of a TOML file."""
    path = Path(name)
    try:
        if re.fullmatch(rf"{DEFAULT}(\.[a-z][a-z_]*)?", name):
            return _installed(name)
        if path.suffix == ".py":
            raise QuatalgError(f"files are never executed; write TOML, with {_EXAMPLE}")
        return _claims(tomllib.loads(read_text(path, MAX_CATALOGUE_BYTES)))
    except OSError as error:
        raise QuatalgError(f"cannot read {name}: {error.strerror or error}") from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise QuatalgError(f"cannot read {name} as TOML: {error}; write {_EXAMPLE}") from None
    except QuatalgError as error:
        raise QuatalgError(f"cannot read {name}: {error}") from None


def _installed(name: str) -> list[Claim | Argument]:
    """The catalogue that lies beside quatalg. The search path might lead to a local namesake."""
    alias = f"_quatalg_{DEFAULT}"
    if alias not in sys.modules:
        source = Path(__file__).parents[2] / DEFAULT / "__init__.py"
        spec = importlib.util.spec_from_file_location(alias, source)
        assert spec is not None and spec.loader is not None
        sys.modules[alias] = package = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(package)
    claims = getattr(sys.modules.get(name.replace(DEFAULT, alias)), "CLAIMS", None)
    if not claims:
        raise QuatalgError("the built-in catalogue has no claims under that name")
    return list(claims)


def _claims(document: dict[str, Any]) -> list[Claim | Argument]:
    entries = document.pop("claim", None)
    document.pop("title", None)
    if document or not entries or not isinstance(entries, list):
        found = (
            f"it has the unknown key {next(iter(document))!r}" if document else "it has no claims"
        )
        raise QuatalgError(f"{found}; write {_EXAMPLE}")
    claims: list[Claim | Argument] = []
    for number, entry in enumerate(entries, start=1):
        if not isinstance(entry, dict) or "identity" not in entry:
            raise QuatalgError(f"claim {number} has no identity; write {_EXAMPLE}")
        for key, value in entry.items():
            if key not in _KEYS or not isinstance(value, str):
                raise QuatalgError(
                    f"claim {number} has {key} = {value!r:.40}; its keys are {', '.join(_KEYS)}, "
                    "each with text in quotes"
                )
        name, expect = entry.get("name") or entry["identity"], entry.get("expect", "proved")
        try:
            claims.append(Claim(**(entry | {"name": name, "expect": expect.strip().lower()})))
        except QuatalgError as error:
            raise QuatalgError(f"claim {number}: {error}") from None
    return claims
