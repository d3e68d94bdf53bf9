"""Modules that a release had and that have moved, so that its pickles still open.

A pickle names the module that defined each class or function. Where those are all public, the
entry points to the public namespace, and outlasts later moves.
"""

import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "quatalg.core._adjoints": "quatalg",
    "quatalg.core._create": "quatalg",
    "quatalg.core._functions": "quatalg",
    "quatalg.core._products": "quatalg",
    "quatalg.decomposition._cpd": "quatalg",
    "quatalg.decomposition._diagnostics": "quatalg",
    "quatalg.decomposition._experiment": "quatalg",
    "quatalg.decomposition._hosvd": "quatalg",
    "quatalg.decomposition._select": "quatalg",
    "quatalg.symbolic._build": "quatalg.symbolic",
    "quatalg.symbolic._evaluate": "quatalg.symbolic",
    "quatalg.symbolic._exact": "quatalg.symbolic",
    "quatalg.symbolic._parser": "quatalg.symbolic",
    "quatalg.symbolic._tree": "quatalg.symbolic.language._tree",
    "quatalg.symbolic._units": "quatalg.symbolic.language._units",
    "quatalg.tensor._equivalent": "quatalg",
    "quatalg.tensor._report": "quatalg",
    "quatalg.tensor._uniqueness": "quatalg",
}


class MovedModules:
    """An import hook that answers for the names in `MOVED`, and for no others."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(MOVED[module.__name__])
