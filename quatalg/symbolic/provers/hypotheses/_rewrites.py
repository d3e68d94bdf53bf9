"""A certificate as a chain of rewrites, as one would write it on a board."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...language._book_printing import as_book
from ...language._tree import Expr
from ._alphabet import Alphabet, product
from ._certificate import relations_in
from ._groebner import Poly, minus

_SIZED_IDENTITY = re.compile(r"I_(\w|\{\w+\})")
_MAX_STEPS = 14
_MAX_TERMS = 10
_MAX_ORDERED = 80


class Rewrite(NamedTuple):
    """A polynomial that vanishes, and the terms of the certificate that say why."""

    poly: Poly
    terms: list[Expr]


def reasons(terms: Iterable[Expr]) -> list[str]:
    return list(dict.fromkeys(r._options["said"] for term in terms for r in relations_in(term)))


def rewrite_chain(
    alphabet: Alphabet, goal: Expr, left: Poly, rewrites: Sequence[Rewrite]
) -> tuple[str, ...]:
    """From the left side to the right one, each line naming the hypothesis that it uses."""
    pending = [(rewrite.poly, " and ".join(reasons(rewrite.terms))) for rewrite in rewrites]
    chain: list[tuple[Poly, str]] = [(left, "")]
    while pending and len(rewrites) <= _MAX_ORDERED:
        current, last = chain[-1]
        # Prefer what acts on a term that is there, then what leaves least to write.
        poly, reason = min(
            pending,
            key=lambda item: (
                current.keys().isdisjoint(item[0]),
                sum(1 + term[0] for term in minus(current, item[0])),
            ),
        )
        pending.remove((poly, reason))
        merge = len(chain) > 1 and (reason == last or not reason)
        chain[len(chain) - merge :] = [(minus(current, poly), last if merge else reason)]
    if pending or len(chain) > _MAX_STEPS:
        chain = [(left, "")]
        every = [(r.poly, " and ".join(reasons(r.terms))) for r in rewrites]
        for reason in dict.fromkeys(reason for _, reason in every):
            current = chain[-1][0]
            for poly in (poly for poly, why in every if why == reason):
                current = minus(current, poly)
            chain.append((current, reason))
    subtracts = goal._op == "add" and len(goal._args) == 2 and goal._args[1]._op == "neg"
    start, end = (goal._args[0], goal._args[1]._args[0]) if subtracts else (goal, None)
    one = "I" if len(goal._ones) == 2 else "1"
    lines = [(as_book(start), "")]
    lines += [(_text(alphabet, poly, one), reason) for poly, reason in chain]
    lines.append(("0" if end is None else as_book(end), ""))
    steps = [f"  {lines[0][0]}"]
    for (before, _), (text, reason) in zip(lines, lines[1:], strict=False):  # noqa: RUF007
        if reason or _SIZED_IDENTITY.sub("I", text) != _SIZED_IDENTITY.sub("I", before):
            steps.append(f"= {text}    ({f'since {reason}' if reason else 'by algebra'})")
    return tuple(steps)


def _text(alphabet: Alphabet, poly: Poly, one: str) -> str:
    text = ""
    for (_, word, _, central), weight in sorted(poly.items())[:_MAX_TERMS]:
        factors = alphabet.factors(max(weight, -weight), central, word)
        shown = as_book(product(factors)) if factors else one
        text += f" {'-' if weight < 0 else '+'} {shown}" + " I" * (
            bool(factors) and not word and one == "I"
        )
    more = f" ... ({len(poly)} terms in all)" * (len(poly) > _MAX_TERMS)
    return (
        text.removeprefix(" + ").strip().replace("- ", "-", text.startswith(" -")) or "0"
    ) + more
