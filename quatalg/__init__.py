"""Quaternion multilinear algebra.

This namespace is the numeric layer. `quatalg.symbolic` proves identities, and `quatalg.plot`
draws figures. Each is loaded when it is first used, which keeps the command line quick.
"""

import importlib as _importlib
import sys as _sys
import typing as _typing

from ._moved import MovedModules as _MovedModules

__version__ = "0.1.0"

_sys.meta_path.append(_MovedModules())

if _typing.TYPE_CHECKING:
    from ._api import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if name in ("plot", "symbolic"):
            return _importlib.import_module(f"{__name__}.{name}")
        if name == "__all__" or not name.startswith("_"):
            api = _importlib.import_module(f"{__name__}._api")
            globals().update({key: getattr(api, key) for key in ("__all__", *api.__all__)})
        if name not in globals():
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted([*__getattr__("__all__"), "plot", "symbolic"])
