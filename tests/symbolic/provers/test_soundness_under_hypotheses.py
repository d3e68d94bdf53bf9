"""Verdicts with hypotheses and inverses against exact evaluation at values built by other code."""

import collections
import random

from hypothesis import given, settings

import quatalg as qa
from proofs_checks._notation import integers
from quatalg import symbolic as sym
from tests.helpers import seeds
from tests.symbolic.provers.test_soundness import PAIRS

# For each operand: its hypothesis, how to build it from free X and Y, and what is then zero.
OPERANDS = {
    "A": ("A: H[n,n]", "X", "A - A"),
    "K": ("K: H[n,n] hermitian", "X + X.H", "K - K.H"),
    "S": ("S: H[n,n] skew-hermitian", "X - X.H", "S + S.H"),
    "U": ("U: H[n,n] unitary", "(I - X + X.H) @ inv(I + X - X.H)", "U.H @ U - I"),
    "P": ("P: H[n,n]; P^2 = P", "Y @ inv(Y.H @ X @ Y) @ Y.H @ X", "P @ P - P"),
    "u": ("u: unit pure", "trace(X) * i / trace(X)", "u*u + 1"),
}
# Each operation in code, ASCII, Unicode and LaTeX.
FORMS = {
    "product": ("({0} @ {1})", "({0} {1})", "({0}{1})", r"\left({0} \cdot {1}\right)"),
    "sum": ("({0} + {1})", "({0} + {1})", "({0} + {1})", r"\bigl({0} + {1}\bigr)"),
    "minus": ("(-{0})", "(-{0})", "(−{0})", "(-{0})"),
    "H": ("{0}.H", "({0})^H", "({0})ᴴ", r"({0})^{{\mathsf{{H}}}}"),
    "T": ("{0}.T", "({0})^T", "({0})ᵀ", r"({0})^\top "),
    "inv": ("inv({0})", "({0})^-1", "({0})⁻¹", "({0})^{{-1}}"),
    "pinv": ("pinv({0})", "({0})^+", "({0})⁺", "({0})^{{+}}"),
    "square": ("matrix_power({0}, 2)", "({0})^2", "({0})²", "({0})^{{2}}"),
    "left": ("(u * {0})", "(u {0})", "(u·{0})", r"(u\,{0})"),
    "right": ("({0} * u)", "({0} u)", "({0}·u)", r"({0}\;u)"),
}
OUTER = [("{}",) * 2] * 3 + [("real(trace({}))", "Re(tr({}))"), ("trace({})", "tr({})")]


def grow(source, names, depth):
    if depth == 0:
        return source.choice(names)
    op = source.choice([*FORMS, "product", "product", "sum", "H"])
    depths = [depth - 1, source.randrange(depth)][: 1 + (op in ("product", "sum"))]
    return (op, *(grow(source, names, d) for d in depths))


def spell(tree, form):
    if isinstance(tree, str):
        return rf"\mathbf{{{tree}}}" if form == 3 else tree
    return FORMS[tree[0]][form].format(*(spell(part, form) for part in tree[1:]))


def changed(source, tree, names):
    """One node replaced by what equals it, under some hypothesis or none, or merely looks as if."""
    if isinstance(tree, str):
        turned = {"K": ("H", tree), "S": ("minus", ("H", tree)), "U": ("inv", ("H", tree))}
        return source.choice([turned.get(tree, ("square", tree))] * 3 + [("H", tree), ("T", tree)])
    op, first, *rest = tree
    if source.random() < 0.5:
        return (op, changed(source, first, names), *rest)
    X = source.choice(names)
    options = [("inv", ("inv", tree)), ("minus", ("left", ("left", tree)))]
    options += [("product", ("product", tree, X), (source.choice(["inv", "H", "pinv"]), X))]
    options += [("product", ("product", ("inv", X), tree), X), (op, *rest, first)]
    options += [("H", tree), ("right", ("minus", ("left", tree))), ("T", tree)]
    if first[0] == "product" and op in ("H", "T", "inv", "pinv"):
        options += [("product", (op, first[2]), (op, first[1]))] * 4
    return source.choice(options)


def judge(seed):
    source = random.Random(seed)
    names = source.sample("AKSUP", 2)
    tree, outer = grow(source, names, 2), source.choice(OUTER)
    pair, form = (tree, changed(source, tree, names)), source.randrange(4)
    code = [outer[0].format(spell(side, 0)) for side in pair]
    text = (" = " if form else " == ").join(outer[form > 0].format(spell(s, form)) for s in pair)
    used = [name for name in (*names, "u") if name in "".join(code).replace("sum", "")]
    verdict = sym.check(text, "; ".join(OPERANDS[name][0] for name in used))
    if verdict.status == "refuted":
        values = verdict.counterexample
        for name in used:
            assert not sym.evaluate_exact(OPERANDS[name][2], values).to_fractions().any(), text
        assert sym.evaluate_exact(code[0], values) != sym.evaluate_exact(code[1], values), text
    elif verdict.status == "proved":
        try:
            free = [
                {"X": integers(seed + n, (2, 2)), "Y": integers(seed - n, (2, 1))} for n in range(3)
            ]
            values = {k: sym.evaluate_exact(OPERANDS[k][1], free[n]) for n, k in enumerate(used)}
            left, right = (sym.evaluate_exact(side, values) for side in code)
        except qa.QuatalgError:
            return "proved, and undefined at the test's values"
        assert left == right, text
    return verdict.status


def test_no_verdict_disagrees_with_exact_evaluation():
    tally = collections.Counter()

    @settings(max_examples=PAIRS if PAIRS > 200 else 60)
    @given(seeds)
    def run(seed):
        tally[judge(seed)] += 1

    run()
    print(sorted(tally.items()))
    assert min(tally["proved"], tally["refuted"]) > 0.2 * tally.total()
