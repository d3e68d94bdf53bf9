"""The evidence for a proof under hypotheses, and its confirmation."""

from dataclasses import dataclass
from typing import Any

from ....core._errors import QuatalgError
from ....core._records import Record
from ...language._book_printing import as_book
from ...language._shapes import Node, Typed, infer
from ...language._tree import Expr, fingerprint, parts_of
from .._normal_form import BUDGET, compare
from .._sums import Algebra, ComponentAlgebra

# A term vanishes with its relation if only these stand above it: each is linear in every operand.
_LINEAR = frozenset(
    """neg mul matmul transpose hermitian conj real trace diag reshape kron khatri_rao adjoint
    cayley_dickson unfold mode_product evaluate_form cp_tensor tucker_tensor""".split()  # noqa: SIM905
)


def relation(zero: Expr, said: str) -> Expr:
    """An expression that a hypothesis makes zero, marked so that it can be found in a term."""
    return Expr("relation", (zero,), {"said": said})


@dataclass(frozen=True, eq=False, repr=False)
class Certificate(Record):
    """A plain polynomial identity: `goal` is the sum of `terms`, each of which is zero.

    In it each inverse, norm or cosine is an unknown that is named by its formula. Print it to see
    the terms, each with its relation in square brackets.

    Attributes
    ----------
    goal
        What is shown to be zero: as a rule, the left side less the right.
    relations
        What the hypotheses and the definitions of those unknowns make zero.
    terms
        Each is linear in one of the relations.
    in_components
        Whether q.w, q.x, q.y and q.z stand in the terms for the components of an operand q.
    """

    goal: Expr
    relations: tuple[Expr, ...]
    terms: tuple[Expr, ...]
    in_components: bool = False

    def confirm(self) -> bool:
        """Whether each term vanishes with a relation, and the normal-form prover proves the sum."""
        known = {fingerprint(known._args[0]) for known in self.relations}
        if not all(_vanishes(term, known) for term in self.terms):
            return False
        try:
            goal = infer(self.goal)[1].sides[0]
            terms = [infer(term, self.goal)[1].sides[0] for term in self.terms]
        except QuatalgError:
            return False
        total = Node("add", tuple(terms), {}, goal.shape, False)
        algebra = ComponentAlgebra if self.in_components else Algebra
        return compare(Typed((goal, total)), 2 * BUDGET, algebra) == "equal"

    def _texts(self) -> dict[str, Any]:
        return {
            "goal": as_book(self.goal),
            "relations": [
                {"zero": as_book(known._args[0]), "because": known._options["said"]}
                for known in self.relations
            ],
            "terms": list(map(as_book, self.terms)),
            "in_components": self.in_components,
        }

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Certificate) and self._texts() == other._texts()

    def __str__(self) -> str:
        texts = self._texts()
        lines = [texts["goal"], "  = " + ("\n  + ".join(texts["terms"]) or "0")]
        lines += [f"[{r['zero']}] = 0, since {r['because']}" for r in texts["relations"]]
        return "\n".join(lines)

    def _summary(self) -> list[tuple[str, Any]]:
        return [("relations", len(self.relations)), ("terms", len(self.terms))]


def relations_in(term: Expr) -> list[Expr]:
    return [part for part in parts_of(term) if part._op == "relation"]


def _vanishes(term: Expr, known: set[str]) -> bool:
    if term._op == "relation":
        return fingerprint(term._args[0]) in known
    if term._op == "add":
        return all(_vanishes(arg, known) for arg in term._args)
    return term._op in _LINEAR and any(_vanishes(arg, known) for arg in term._args)
