"""The saved form of arrays, models and fits: flat named numbers, the same in .npz and .mat."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...core._coerce import components_of
from ...core._convert import from_components
from ...core._entries import Entries, checked_indices
from ...core._errors import QuatalgError
from ...core._kernels import Array
from ...core._qarray import QArray
from ...decomposition._fit import Fit
from ...decomposition.tucker.orientations._fit import OrientationFit
from ...tensor._cp import CPModel
from ...tensor._tucker import TuckerModel
from .._reading import Reading, Request
from ._variables import Variable

MARKER = "quatalg_format"
# Version 2 adds a fit's data_norm, ridge, and mask or indices; entries; and orientation fits.
VERSION = 2

Saveable = QArray | Entries | CPModel | TuckerModel | Fit | OrientationFit  # type: ignore[type-arg]
_ROTATIONS = ("left", "middle", "right")
_NUMBERS = {"relative_error": float, "n_iter": int, "converged": bool, "n_starts": int}
_TEXTS = ("stop_reason", "method")


def to_arrays(obj: Saveable) -> dict[str, Array]:
    content = obj.model if isinstance(obj, Fit) else obj
    # MATLAB drops and adds axes of length 1, so the shape is stored too.
    arrays = {MARKER: np.array(VERSION), "shape": np.array(content.shape, dtype=np.int64)}
    if isinstance(content, QArray):
        return arrays | {"components": content.components}
    if isinstance(content, Entries | OrientationFit):
        arrays |= {"indices": content.indices, "labels": _encoded(json.dumps(content.labels))}
        if isinstance(content, Entries):
            return arrays | {"values": content.values.components}
        arrays |= {name: getattr(content, name).components for name in _ROTATIONS}
        arrays |= {"angles": content.angles, "outliers": content.outliers.astype(np.uint8)}
        return arrays | {"doubt": _encoded(json.dumps(content.reason))}
    for mode, factor in enumerate(content.factors):
        arrays[f"factor_{mode}"] = components_of(factor) if isinstance(factor, QArray) else factor
    if isinstance(content, TuckerModel):
        arrays["core"] = content.core.components
    if isinstance(obj, Fit):
        arrays |= {name: np.array(getattr(obj, name)) for name in (*_NUMBERS, "history", "axes")}
        arrays |= {name: _encoded(getattr(obj, name)) for name in _TEXTS}
        if obj.data_norm is not None:
            arrays |= {"data_norm": np.array(obj.data_norm), "ridge": np.array(obj.ridge)}
        if obj.mask is not None:
            arrays["mask"] = obj.mask.astype(np.uint8)
        if obj.indices is not None:
            arrays["indices"] = obj.indices
    return arrays


def read_saved(variables: Mapping[str, Variable], request: Request) -> Reading:
    request.refuse("a file that quatalg saved", "order", "component_axis", "labels")
    try:
        version = int(variables[MARKER].read().item())
        if not 1 <= version <= VERSION:
            raise QuatalgError(
                f"it has format version {version}, and this quatalg reads up to {VERSION}; "
                "upgrade quatalg"
            )
        value = _from_arrays({name: variable.read() for name, variable in variables.items()})
    except QuatalgError:
        raise
    except KeyError as error:
        raise QuatalgError(f"it was saved by quatalg, but its array {error} is missing") from None
    except (ValueError, TypeError, OverflowError) as error:
        raise QuatalgError(f"it was saved by quatalg, but it is damaged ({error})") from None
    return Reading(value, f"saved by quatalg, format version {version}")


def _from_arrays(arrays: Mapping[str, Array]) -> Any:
    shape = [int(size) for size in arrays["shape"].ravel()]
    if "components" in arrays:
        return from_components(arrays["components"].reshape(*shape, 4))
    if "labels" in arrays:
        return _labelled(arrays, tuple(shape))
    factors = [
        arrays[f"factor_{mode}"].reshape(size, -1)
        if 0 < mode < len(shape) - 1
        else from_components(arrays[f"factor_{mode}"].reshape(size, -1, 4))
        for mode, size in enumerate(shape)
    ]
    model: Any
    if "core" in arrays:
        core = arrays["core"].reshape(*(factor.shape[1] for factor in factors), 4)
        model = TuckerModel(from_components(core), factors)
    else:
        model = CPModel(factors)
    if "relative_error" not in arrays:
        return model
    axes = tuple(int(axis) for axis in arrays["axes"].ravel())
    if sorted(axes) != list(range(len(shape))):
        raise ValueError(f"axes is {axes}")
    fields: dict[str, Any] = {name: kind(arrays[name].item()) for name, kind in _NUMBERS.items()}
    fields |= {name: _decoded(arrays[name]) for name in _TEXTS}
    given = [shape[mode] for mode in np.argsort(axes)]
    if "data_norm" in arrays:
        fields |= {name: float(arrays[name].item()) for name in ("data_norm", "ridge")}
    if "mask" in arrays:
        fields["mask"] = arrays["mask"].reshape(given) != 0
    if "indices" in arrays:
        fields["indices"] = checked_indices(arrays["indices"].reshape(-1, len(shape)), tuple(given))
    return Fit(model=model, history=arrays["history"].ravel(), axes=axes, **fields)


def _labelled(arrays: Mapping[str, Array], shape: tuple[int, ...]) -> Entries | OrientationFit:
    indices = checked_indices(arrays["indices"].reshape(-1, len(shape)), shape)
    names = json.loads(_decoded(arrays["labels"]))
    labels = names and {name: tuple(row) for name, row in dict(names).items()}
    if "values" in arrays:
        return Entries(indices, from_components(arrays["values"].reshape(-1, 4)), shape, labels)
    left, middle, right = (
        from_components(arrays[name].reshape(size, 4))
        for name, size in zip(_ROTATIONS, shape, strict=True)
    )
    doubt = str(json.loads(_decoded(arrays["doubt"])))
    angles, outliers = (arrays[name].reshape(len(indices)) for name in ("angles", "outliers"))
    return OrientationFit(
        left, middle, right, not doubt, doubt, indices, angles, outliers != 0, labels
    )


def _encoded(text: str) -> Array:
    return np.frombuffer(text.encode(), np.uint8)


def _decoded(array: Array) -> str:
    return array.astype(np.uint8).tobytes().decode()
