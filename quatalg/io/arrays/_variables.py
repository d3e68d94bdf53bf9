"""From named plain arrays, as in .npz and .mat files, to the quaternion array that is meant."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core._checks import axis_index, shape_text
from ...core._convert import asqarray, from_components
from ...core._errors import QuatalgError, QuatalgWarning
from ...core._kernels import Array
from ...core._qarray import wrap
from ...core._stored import scalar_first
from .._names import Group, choose_among, find_groups, likeliest, named_group, order_of
from .._reading import AXIS, ORDER, VARIABLE, Reading, Request, listing, require_size


@dataclass(frozen=True)
class Variable:
    """An array that is read only if it is chosen. `is_quaternion` marks a MATLAB object."""

    shape: tuple[int, ...]
    read: Callable[[], Array]
    is_quaternion: bool = False

    @classmethod
    def of(cls, array: Array, is_quaternion: bool = False) -> "Variable":
        return cls(array.shape, lambda: array, is_quaternion)


def read_variables(variables: Mapping[str, Variable], request: Request) -> Reading:
    request.refuse("a file of arrays", "labels")
    chosen = _choose(variables, request)
    if isinstance(chosen, Group):
        return _from_group(chosen, variables, request)
    if variables[chosen].is_quaternion:
        request.refuse("a quaternion object", "order", "component_axis")
        return Reading(wrap(variables[chosen].read()), f"the quaternion object {chosen}")
    reading = read_array(variables[chosen].read(), request, f"variable {chosen}")
    return Reading(reading.value, f"variable {chosen}, {reading.how}")


def read_array(array: Array, request: Request, name: str = "the array") -> Reading:
    """One plain array. A memory-mapped one stays where it is."""
    if array.size == 0:
        raise QuatalgError(f"{name} is empty: its shape is {array.shape}")
    if array.dtype.names:
        fields = {field: Variable.of(array[field]) for field in array.dtype.names}
        return read_variables(fields, Request(order=request.order))
    if array.dtype.kind not in "biufcU":
        raise QuatalgError(f"{name} holds {array.dtype} values, not numbers")
    if array.dtype.kind in "cU" or request.order == "real":
        request.refuse("entries without components", "component_axis")
        if request.order != "real":
            request.refuse("complex or typed entries", "order")
        require_size(array.shape, 32, name)
        kind = {"c": "complex", "U": "typed"}.get(array.dtype.kind, "real")
        return Reading(asqarray(np.asarray(array)), f"{kind} entries")
    axis = _component_axis(array.shape, request, name)
    order = request.order or ("wxyz" if array.shape[axis] == 4 else "xyz")
    if not isinstance(array, np.memmap):
        require_size([array.size // len(order)], 32, name)
    meaning = "pure quaternions (x, y, z)" if order == "xyz" else f"({', '.join(order)})"
    assumed = ", the default order" * (request.order is None and order == "wxyz")
    place = "the last axis" if axis == array.ndim - 1 else f"axis {axis}"
    value = from_components(np.moveaxis(array, axis, -1), order)
    return Reading(value, f"{place} as {meaning}{assumed}")


def _component_axis(shape: tuple[int, ...], request: Request, name: str) -> int:
    widths = _widths(request)
    wanted = " or ".join(map(str, widths))
    if request.component_axis is not None:
        axis = axis_index(request.component_axis, len(shape), "component_axis")
        if shape[axis] not in widths:
            raise QuatalgError(
                f"axis {axis} of {name}, of shape {shape_text(shape)}, has {shape[axis]} entries "
                f"and not {wanted} components"
            )
        return axis
    candidates = [axis for axis, size in enumerate(shape) if size in widths]
    if len(shape) - 1 not in candidates:
        advice = (
            f"set {AXIS} to {' or '.join(map(str, candidates))} if the components are there"
            if candidates
            else f"no axis has {wanted} entries"
        )
        raise QuatalgError(
            f"{name} has shape {shape_text(shape)}, and its last axis is not {wanted} components; "
            f"{advice}. To read the entries as real numbers, set {ORDER} to real"
        )
    if request.order is None and (shape[0], shape[-1]) == (4, 3):
        message = (
            f"{name} has shape {shape_text(shape)}, and was read as pure quaternions along its "
            f"last axis; set {ORDER} to xyz to confirm that, or {AXIS} to 0"
        )
        warnings.warn(message, QuatalgWarning, stacklevel=2)
    return len(shape) - 1


def _widths(request: Request) -> tuple[int, ...]:
    return (4, 3) if request.order is None else (len(request.order),)


def _choose(variables: Mapping[str, Variable], request: Request) -> str | Group:
    names = list(variables)
    contents = listing([f"{name} ({shape_text(variables[name].shape)})" for name in names])
    if request.variable is not None:
        if request.variable in variables:
            return request.variable
        if group := named_group(request.variable, names):
            return group
        raise QuatalgError(f"it has no variable {request.variable!r}; it holds {contents}")
    groups = [g for g in find_groups(names) if len({variables[m].shape for m in g.members}) == 1]
    grouped = {member for group in groups if not group.is_pure for member in group.members}
    groups = likeliest(groups, request)
    arrays = [name for name in names if name not in grouped and not variables[name].is_quaternion]
    found: list[str | Group] = [name for name in names if variables[name].is_quaternion]
    found += [group for group in groups if group.is_sure]
    # An N×3 array beside an N×4 one is usually a position, and a 1×4 array a parameter.
    for least, width in [(least, width) for least in (2, 1) for width in _widths(request)]:
        found += [
            name for name in arrays if _has_components(variables[name], width, least, request)
        ]
        found = found or list(groups)
        if found:
            break
    if len(found) > 1:
        labels = [name if isinstance(name, str) else ",".join(name.members) for name in found]
        raise choose_among([repr(label) for label in labels], "arrays that could be quaternions")
    if found or len(names) == 1:
        return (found or names)[0]
    if not names:
        raise QuatalgError("it holds no numeric array")
    raise QuatalgError(
        f"none of its variables has a last axis of components: {contents}; set {VARIABLE} to one "
        "name, or to four names with commas between them"
    )


def _has_components(variable: Variable, width: int, least: int, request: Request) -> bool:
    shape, axis = variable.shape, -1 if request.component_axis is None else request.component_axis
    inside = -len(shape) <= axis < len(shape)
    return inside and shape[axis] == width and int(np.prod(shape, dtype=object)) >= least * width


def _from_group(group: Group, variables: Mapping[str, Variable], request: Request) -> Reading:
    request.refuse("components in separate variables", "component_axis")
    order, members = order_of(group, request), listing(group.members)
    shapes = [variables[name].shape for name in group.members]
    if len(set(shapes)) > 1:
        raise QuatalgError(f"the variables {members} must have one shape, got {listing(shapes)}")
    require_size(shapes[0], 32, f"variable {group.members[0]}")
    parts: list[Any] = [variables[name].read() for name in group.members]
    if any(part.dtype.kind not in "biuf" or part.size == 0 for part in parts):
        raise QuatalgError(f"the variables {members} must hold real numbers")
    value = wrap(scalar_first(np.stack(parts, axis=-1), order))
    return Reading(value, f"variables {members} as ({', '.join(order)})")
