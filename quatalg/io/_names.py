"""Finding the components of a quaternion among the names of columns or variables."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ..core._errors import QuatalgError
from ._reading import ALL, INFO, ORDER, VARIABLE, Request, listing

UNIT = re.compile(r"\s*[(\[](?!\s*[wxyz0-4]\s*[)\]]\s*$)[^()\[\]]*[)\]]", re.IGNORECASE)
_MARK = re.compile(r"(?=(real|scalar|[a-dgijkrswxyz]|(?<![0-9])[0-4](?![0-9])))")
_SCALAR_FIRST = [
    *[(scalar, "x", "y", "z") for scalar in ("w", "scalar", "real", "s")],
    *[(scalar, "i", "j", "k") for scalar in ("w", "scalar", "real", "r")],
]
_AFTER_Q = re.compile(r"q(uat(ernion)?)?[ _.\[(-]*$")
_OTHER_ROTATIONS = {
    "Euler angles": re.compile(r"euler|(?<![a-z])(yaw|pitch|roll|heading|rpy|ypr)(?![a-z])"),
    "rotation matrices": re.compile(r"(mat|dcm|rotm|(?<![a-z])[rm])[a-z]*[\W_]*[23][\W_]*[12]\W*$"),
}
_LONGEST_NAME = 120
_SURE, _LIKELY, _PURE = range(3)


@dataclass(frozen=True)
class Group:
    """Names that hold one quaternion. `order` gives their meaning, if the names tell it."""

    name: str
    members: tuple[str, ...]
    order: str | None
    tier: int = _SURE
    # Where two groups share a name, the one with the lower precedence keeps it.
    precedence: int = 0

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
    taken: set[str] = set()
    place = {name: n for n, name in reversed(list(enumerate(names)))}

    def spread(group: Group) -> int:
        return max(map(place.__getitem__, group.members)) - min(
            map(place.__getitem__, group.members)
        )

    for group in sorted(groups, key=lambda group: (group.precedence, spread(group))):
        if taken.isdisjoint(group.members):
            kept.append(group)
            taken.update(group.members)
    return sorted(kept, key=lambda group: (group.tier, min(place[m] for m in group.members)))


def _groups_of(
    before: str, after: str, family: dict[str, str], names: Sequence[str]
) -> list[Group]:
    numbered = _SURE if "q" in before + after else _LIKELY
    # In imu1_q2 the digit after the q counts components, and in imu1_x the digit counts sensors.
    digits = 1 if _AFTER_Q.search(before) and not re.fullmatch(r"[ _.]*[0-4]", after) else 4
    schemes: list[tuple[Sequence[str], str | None, int, int]] = [
        *[(marks, "wxyz", _SURE, 0) for marks in _SCALAR_FIRST],
        *([] if "4" in family else [("0123", "wxyz", numbered, digits)]),
        *([] if "0" in family else [("1234", None, numbered, digits)]),
        ("abcd", None, _LIKELY, 2),
        ("xyz", "xyz", _PURE, 3),
        ("rgb", "xyz", _PURE, 3),
    ]
    stem = f"{before.rstrip(' _.-[(:')} {after.lstrip(' _.-]):')}".strip()
    groups = []
    for marks, order, tier, precedence in schemes:
        if all(mark in family for mark in marks):
            members = [family[mark] for mark in marks]
            if order is not None and marks != "0123":
                meaning = dict(zip(members, order, strict=True))
                members.sort(key=list(names).index)
                order = "".join(meaning[member] for member in members)
            spelt = re.search(re.escape(stem), members[0], re.IGNORECASE)
            name = (spelt[0] if spelt else stem) or "".join(marks)
            groups.append(Group(name, tuple(members), order, tier, precedence))
    return groups


def named_group(variable: str, names: Sequence[str]) -> Group | None:
    """The group that `variable` calls by its stem, or lists member by member."""
    groups, stem = find_groups(names), plain(variable).rstrip(" _.-")
    for group in groups:
        if stem == plain(group.name):
            return group
    begun = [
        g for g in groups if not g.is_pure and re.match(rf"{re.escape(stem)}[ _.]", plain(g.name))
    ]
    if len(begun) == 1:
        return begun[0]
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


def orders_of(groups: Sequence[Group], request: Request) -> list[str]:
    """`order` settles the sets whose names do not tell; the others go by their names."""
    needed = any(group.order is None for group in groups)
    return [g.order if needed and g.order else order_of(g, request) for g in groups]


def order_of(group: Group, request: Request) -> str:
    if group.is_pure and group.order and request.order == "xyz":
        return group.order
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
    return QuatalgError(
        f"it holds several {what}: {listing([repr(name) for name in names])}; choose one with "
        f"{VARIABLE}, or {ALL!r} for all on a last axis. {INFO}"
    )


def other_rotations(names: Sequence[str], least: int = 2) -> str:
    """Advice, if these names are those of rotations that are not quaternions; otherwise ""."""
    for kind, pattern in _OTHER_ROTATIONS.items():
        found = [name for name in names if pattern.search(name[:_LONGEST_NAME].casefold())]
        if len(found) >= least:
            method = "from_euler" if kind.startswith("Euler") else "from_matrix"
            return f"{listing(found, 3)} look like {kind}, not components; {convert_with(method)}"
    return ""


def convert_with(method: str) -> str:
    return f"convert them with SciPy's Rotation.{method}, and pass the result to asqarray"
