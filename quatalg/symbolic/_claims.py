"""Claims with their expected evidence, and running a catalogue of them."""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ..core._checks import choice
from ..core._errors import QuatalgError
from ..core._records import Record
from ._check import check

EXPECTATIONS = ("proved", "refuted", "undecided")
EVIDENCE = (
    "proved for all sizes",
    "proved at fixed sizes",
    "checked on instances",
    "cited",
    "refuted",
)


@dataclass(frozen=True)
class Claim:
    """An identity and the status that `check` should give it.

    `expect="undecided"` asks that it agree on instances, which is all that a matrix inverse
    allows. `topic` groups claims in a table, and `source` says where one comes from.
    """

    name: str
    identity: str
    where: str = ""
    expect: str = "proved"
    topic: str = ""
    source: str = ""

    def __post_init__(self) -> None:
        choice(self.expect, "expect", EXPECTATIONS)


@dataclass(frozen=True)
class Argument:
    """A claim that is not one identity: `test` must return True, and `evidence` says what that
    shows: "proved for all sizes", "proved at fixed sizes", "checked on instances", "cited" or,
    for a counterexample, "refuted".
    """

    name: str
    test: Callable[[], bool]
    evidence: str
    topic: str = ""
    source: str = ""

    def __post_init__(self) -> None:
        choice(self.evidence, "evidence", EVIDENCE)


@dataclass(frozen=True, eq=False, repr=False)
class ClaimResult(Record):
    """How one claim fared. `scope` is the evidence found, and `detail` explains a failure."""

    name: str
    topic: str
    source: str
    passed: bool
    scope: str
    seconds: float
    detail: str


def verify(claims: Iterable[Claim | Argument]) -> list[ClaimResult]:
    """Run every claim of a catalogue.

    Examples
    --------
    >>> [result] = verify([Claim("units do not commute", "i*j == j*i", expect="refuted")])
    >>> result.passed, result.scope
    (True, 'refuted')
    """
    results = []
    for claim in claims:
        if not isinstance(claim, Claim | Argument):
            raise QuatalgError(f"claims must hold Claim or Argument objects, got {claim!r}")
        began = time.perf_counter()
        try:
            passed, scope, detail = _run(claim)
        except QuatalgError as error:
            raise QuatalgError(f"claim {claim.name!r}: {error}") from None
        seconds = time.perf_counter() - began
        detail = "" if passed else detail
        results.append(
            ClaimResult(claim.name, claim.topic, claim.source, passed, scope, seconds, detail)
        )
    return results


def _run(claim: Claim | Argument) -> tuple[bool, str, str]:
    if isinstance(claim, Argument):
        passed = claim.test() is True
        return passed, claim.evidence if passed else "not shown", "its test did not return True"
    verdict = check(claim.identity, claim.where)
    tested = verdict.status == "undecided" and "agree on" in verdict.reason
    passed = verdict.status == claim.expect and (tested or verdict.status != "undecided")
    scope = "checked on instances" if tested else verdict._headline
    return passed, scope, f"expected {claim.expect}, got {verdict}"
