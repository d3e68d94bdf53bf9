"""Finding the components of a quaternion among the names of columns or variables."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ..core._errors import QuatalgError
from ._reading import ORDER, VARIABLE, Request, listing

UNIT = re.compile(r"\s*[(\[](?!\s*[wxyz0-4]\s*[)\]]\s*$)[^()\[\]]*[)\]]", re.IGNORECASE)
_MARK = re.compile(r"(?=(real|scalar|[a-dgijkrswxyz]|(?<![0-9])[0-4](?![0-9])))")
_SCALAR_FIRST = [
    *[(scalar, "x", "y", "z") for scalar in ("w", "scalar", "real", "s")],
    *[(scalar, "i", "j", "k") for scalar in ("w", "scalar", "real", "r")],
]
_LONGEST_NAME = 80
_SURE, _LIKELY, _PURE = range(3)


@dataclass(frozen=True)
class Group:
    """Names that hold one quaternion. `order` gives their meaning, if the names tell it."""

    name: str
    members: tuple[str, ...]
    order: str | None
    tier: int = _SURE

    @property
    def is_sure(self) -> bool:
        return self.tier == _SURE

    @property
    def is_pure(self) -> bool:
        return self.tier == _PURE


def plain(name: str) -> str:
    """A name without its unit, its case and its outer spaces."""
    return " ".join(UNIT.sub("", name).casefold().split())


def find_groups(names: Sequence[str]) -> list[Group]:
    """Every set of names that differ only in a component's letter or digit, the surest first."""
    families: dict[tuple[str, str], dict[str, str]] = {}
    for name in names:
        text = plain(name[:_LONGEST_NAME])
        for mark in _MARK.finditer(text):
            around = (text[: mark.start()], text[mark.start() + len(mark[1]) :])
            families.setdefault(around, {}).setdefault(mark[1], name)
    known = {plain(name) for name in names}
    groups = []
    for (before, after), family in families.items():
        if len(family) >= 3 and f"{before}5{after}" not in known:
            groups += _groups_of(before, after, family, names)
    kept: list[Group] = []
    for group in sorted(groups, key=lambda group: group.tier):
        if not any(set(group.members) & set(other.members) for other in kept):
            kept.append(group)
    return kept


def _groups_of(
    before: str, after: str, family: dict[str, str], names: Sequence[str]
) -> list[Group]:
    numbered = _SURE if "q" in before + after else _LIKELY
    schemes: list[tuple[Sequence[str], str | None, int]] = [
        *[(marks, "wxyz", _SURE) for marks in _SCALAR_FIRST],
        *([] if "4" in family else [("0123", "wxyz", numbered)]),
        *([] if "0" in family else [("1234", None, numbered)]),
        ("abcd", None, _LIKELY),
        ("xyz", "xyz", _PURE),
        ("rgb", "xyz", _PURE),
    ]
    stem = f"{before.rstrip(' _.-[(:')} {after.lstrip(' _.-]):')}".strip()
    groups = []
    for marks, order, tier in schemes:
        if all(mark in family for mark in marks):
            members = [family[mark] for mark in marks]
            if order is not None and marks != "0123":
                meaning = dict(zip(members, order, strict=True))
                members.sort(key=list(names).index)
                order = "".join(meaning[member] for member in members)
            groups.append(Group(stem or "".join(marks), tuple(members), order, tier))
    return groups


def named_group(variable: str, names: Sequence[str]) -> Group | None:
    """The group that `variable` calls by its stem, or lists member by member."""
    for group in find_groups(names):
        if plain(variable).rstrip(" _.-") == group.name:
            return group
    lookup = {plain(name): name for name in reversed(names)} | {name: name for name in names}
    parts = [part.strip() for part in variable.split(",")]
    members = [lookup.get(part) or lookup.get(plain(part)) for part in parts]
    if len(parts) not in (3, 4) or None in members or len(set(members)) < len(parts):
        return None
    listed = tuple(member for member in members if member)
    found = [group for group in find_groups(listed) if len(group.members) == len(listed)]
    if found and found[0].order and found[0].members == listed:
        return found[0]
    return Group(variable, listed, "xyz" if len(listed) == 3 else None)


def likeliest(groups: Sequence[Group], request: Request) -> list[Group]:
    """Pure groups count only when asked for: most are positions or accelerations."""
    fitting = [group for group in groups if group.is_pure == (request.order == "xyz")]
    return [group for group in fitting if group.tier == fitting[0].tier]


def order_of(group: Group, request: Request) -> str:
    members = listing(group.members)
    if group.order is None and request.order not in ("wxyz", "xyzw"):
        raise QuatalgError(
            f"the names {members} do not tell whether the scalar part is first or last; "
            f"set {ORDER} to wxyz or xyzw"
        )
    if group.order is not None and request.order not in (None, group.order):
        raise QuatalgError(
            f"the names {members} give the order {group.order}, not {request.order}; "
            f"leave out {ORDER}"
        )
    return group.order or str(request.order)


def choose_among(names: Sequence[str], what: str) -> QuatalgError:
    return QuatalgError(f"it holds several {what}: {listing(names)}; choose one with {VARIABLE}")
