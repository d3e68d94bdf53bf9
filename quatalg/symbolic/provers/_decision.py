"""Deciding a question: the order in which the provers and the search take their turns."""

import contextlib
from typing import Literal, NamedTuple

from ..language._shapes import Typed, expr_of, infer
from ._limits import within
from ._normal_form import BUDGET, Outcome, compare
from ._polynomial import written_out
from ._question import Link, Question
from ._steps import TOO_LONG, explain
from .counterexamples import _search
from .counterexamples._search import Instance, Search
from .hypotheses._certificate import Certificate
from .hypotheses._equations import GIVING_UP, prove_equation
from .hypotheses._inequalities import prove_inequality
from .hypotheses._word_prover import Proof

Status = Literal["proved", "refuted", "undecided"]
Scope = Literal["all sizes", "fixed sizes", "instances"]

# The clock's limits, in seconds: in all, and for each turn.
SECONDS = 8.0
_NORMAL_FORM, _FIRST_SEARCH, _PROOF = 4.0, 1.5, 4.5

_OBSTACLES: dict[Outcome, str] = {
    "not polynomial": "No proof was found.",
    "misaligned": "The sides split an axis in different ways, which the prover cannot follow.",
    "too large": "The expansion passes the prover's limit on terms.",
    "different": "The normal forms differ, so it probably fails somewhere that was not tried.",
    "equal": "No proof was found.",
}


class Decision(NamedTuple):
    question: Question
    status: Status
    scope: Scope
    reason: str
    steps: tuple[str, ...]
    instance: Instance | None = None
    certificate: Certificate | None = None


def decide(general: Question, question: Question) -> Decision:
    """`general` may allow more sizes than `question`, and is only searched."""
    with within(SECONDS):
        return _Turns(general, question).decision()


class _Turns:
    def __init__(self, general: Question, question: Question) -> None:
        self.general, self.question, self.claims = general, question, question.claims
        self.polynomials = list(map(_polynomial, self.claims))
        with within(_NORMAL_FORM):
            self.outcomes = list(map(_outcome, self.claims, self.polynomials))
        self.partial = any(node.op in ("inv", "sqrt") for node in question.typed.nodes())
        self.conditional = self.partial or bool(question.hypotheses)
        self.equal = set(self.outcomes) == {"equal"}
        self.search = Search(
            question, _search.BUDGET // 4 if self.conditional or not self.equal else 10_000
        )

    def decision(self) -> Decision:
        # Small instances come first: they refute most false statements, and every proof is held
        # against them, since independent code must agree with it.
        with within(_FIRST_SEARCH):
            instance = self.search.run(2)
        proofs: list[Proof | None] = []
        if instance is None and self.search.exactly and self._is_ground():
            return self._proved("Both sides have the same exact value", [])
        if instance is None:
            with within(_PROOF):
                proofs = list(map(self._proof, self.claims, self.outcomes))
        proved = bool(proofs) and all(
            proof or outcome == "equal"
            for proof, outcome in zip(proofs, self.outcomes, strict=True)
        )
        if instance is None and not (proved and (self.search.agreed or not self.conditional)):
            self.search.budget = _search.BUDGET
            polynomial = "different" in self.outcomes and not self.question.hypotheses
            instance = self.search.run(8 if polynomial else 4, rounds=6)
        if instance is None and self.general.typed.conditions:
            instance = Search(self.general).run(4)
            self.question = self.general if instance else self.question
        if instance is not None:
            return self._refuted(instance)
        if proved and (self.search.agreed or not self.conditional):
            found = [proof for proof in proofs if proof]
            reason = "Both sides have the same normal form"
            if not self.equal:
                reason = "The normal-form prover confirms a certificate"
            return self._proved(reason, found)
        return self._undecided(proved)

    def _is_ground(self) -> bool:
        typed = self.question.typed
        return not (self.equal or typed.symbols() or typed.variables())

    def _proof(self, claim: Link, outcome: Outcome) -> Proof | None:
        question, sides = self.question, (expr_of(claim.lhs), expr_of(claim.rhs))
        if claim.sign != "=":
            small, large = sides if claim.sign == "≤" else sides[::-1]
            return prove_inequality(small, large, question) if claim.sign in "≤≥" else None
        # Without hypotheses, a polynomial identity is the normal form's alone to decide.
        settled = outcome == "equal" or not (question.hypotheses or outcome == "not polynomial")
        inverts = any(node.op == "inv" for node in Typed((claim.lhs, claim.rhs)).nodes())
        if settled and not (inverts and outcome != "different"):
            return None
        context = [expr_of(side) for side in question.typed.sides]
        # A statement that is proved already gets its certificate only if that comes cheaply.
        return prove_equation(
            *sides, question.hypotheses, context, 2 if outcome == "equal" else None
        )

    def _index_sums(self, n: int, proved: bool) -> tuple[str, ...]:
        polynomial = self.polynomials[n]
        if self.outcomes[n] == "too large" or polynomial is None:
            return (TOO_LONG,)
        return explain(polynomial, proved)

    def _proved(self, reason: str, proofs: list[Proof]) -> Decision:
        typed = self.question.typed
        reason += ", wherever they are defined" * (self.partial and self.equal)
        reason += "; the sizes in a product were matched in order" * bool(
            self.general.typed.conditions
        )
        steps = tuple(step for proof in proofs for step in proof.steps)
        for n, outcome in enumerate(self.outcomes):
            if outcome == "equal" and not (proofs and self.partial):
                steps += self._index_sums(n, proved=True)
        scope: Scope = "fixed sizes" if _is_fixed(typed) else "all sizes"
        certificate = proofs[-1].certificate if proofs else None
        return Decision(self.question, "proved", scope, f"{reason}.", steps, None, certificate)

    def _refuted(self, instance: Instance) -> Decision:
        symbols = self.question.typed.symbols().values()
        shown = {atom for symbol in symbols for axis in symbol.shape for atom in axis}
        sizes = instance.question.sizes.items()
        others = "".join(f", with {name} = {n}" for name, n in sizes if name not in shown)
        failure = "The sides differ" if instance.claim.sign == "=" else "It fails"
        if len(self.claims) > 1:
            failure = f"{instance.claim.said} fails"
        where = ", where every hypothesis holds" * bool(self.question.hypotheses)
        reason = f"{failure} here{others}{where}, in exact arithmetic."
        steps = self._index_sums([c.said for c in self.claims].index(instance.claim.said), False)
        return Decision(self.question, "refuted", "instances", reason, steps, instance)

    def _undecided(self, follows: bool) -> Decision:
        search, typed = self.search, self.question.typed
        n = next((n for n, outcome in enumerate(self.outcomes) if outcome != "equal"), 0)
        outcome, polynomial = self.outcomes[n], self.polynomials[n]
        conditional = self.question.hypotheses and outcome == "different"
        obstacle = _OBSTACLES["not polynomial" if conditional else outcome]
        if follows:
            obstacle = "It follows from what is assumed, but that may never hold."
        if search.agreed:
            verb = "The sides agree" if self.claims[n].sign == "=" else "It holds"
            count = f"{verb} on {search.agreed} exact random instances"
            evidence = count + f" of sizes up to {search.largest}" * bool(typed.variables()) + "."
        elif search.unsatisfied:
            evidence = "No values were found that satisfy every hypothesis."
        else:
            cause = (
                "it was never defined, or too long"
                if search.undefined
                else "the arrays are too large"
            )
            evidence = f"No instance could be evaluated: {cause}."
        steps = self._index_sums(n, proved=False)
        if (
            outcome == "misaligned"
            and polynomial
            and len(self.claims) == 1
            and not self.conditional
        ):
            sizes = {name: 2 + m % 2 for m, name in enumerate(typed.variables())}
            if compare(polynomial.substitute(sizes), BUDGET // 2) == "equal":
                listed = ", ".join(f"{name} = {size}" for name, size in sizes.items())
                reason = f"{obstacle} It holds for all entries when {listed}. {evidence}"
                return Decision(self.question, "undecided", "fixed sizes", reason, steps)
        return Decision(self.question, "undecided", "instances", f"{obstacle} {evidence}", steps)


def _polynomial(claim: Link) -> Typed | None:
    """The two sides with their powers written out; None if that is too long."""
    with contextlib.suppress(*GIVING_UP):
        return infer(*(written_out(expr_of(side)) for side in (claim.lhs, claim.rhs)))[1]
    return None


def _outcome(claim: Link, polynomial: Typed | None) -> Outcome:
    if claim.sign != "=":
        return "not polynomial"
    return "too large" if polynomial is None else compare(polynomial)


def _is_fixed(typed: Typed) -> bool:
    """Whether an operand has a size fixed above 1, or has sizes of which none can vary."""
    axes = [axis for symbol in typed.symbols().values() for axis in symbol.shape]
    axes = axes or [axis for node in typed.nodes() if node.op == "eye" for axis in node.shape]
    numeric = [all(isinstance(atom, int) for atom in axis) for axis in axes]
    return bool(axes) and (all(numeric) or any(n and a for n, a in zip(numeric, axes, strict=True)))
