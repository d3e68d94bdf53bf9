"""Random well-shaped expressions, with rewrites that keep their value and mutations that may not.

A tree is (name, options, *operands). An axis is a tuple of size names, the slowest first.
"""

import math

import numpy as np

from tests.helpers import random_whole

AXES = [("m",), ("n",), ("m",), ("n",), ("p",), ("m", "n"), ("2", "m"), ("m", "2")]


def op(name, *operands, **options):
    return (name, options, *operands)


def text(tree):
    name, options, *operands = tree
    parts = [text(operand) for operand in operands]
    if not operands:
        return name
    if name in "+-*":
        return f"({f' {name} '.join(parts)})"
    if name in ("T", "H"):
        return f"({parts[0]}).{name}"
    if name == "part":
        return f"cayley_dickson({parts[0]})[{options['n']}]"
    if name == "block":
        return "block([[{}, {}], [{}, {}]])".format(*parts)
    return f"{name}({', '.join(parts + [f'{key}={value}' for key, value in options.items()])})"


class Forest:
    """Draws trees over one set of symbols, which it can declare and give values."""

    def __init__(self, random):
        self.random, self.symbols = random, {}

    def where(self):
        return "; ".join(
            f"{name}: {'R' if real else 'H'}[{','.join('*'.join(axis) for axis in shape)}]"
            for (shape, real, _), name in self.symbols.items()
        )

    def values(self):
        rng = np.random.default_rng(self.random.randrange(2**32))
        size = dict(zip("mnp", rng.permutation([2, 3, rng.integers(1, 3)]), strict=True)) | {"2": 2}
        return {
            name: random_whole([math.prod(size[a] for a in axis) for axis in shape], rng, real)
            for (shape, real, _), name in self.symbols.items()
        }

    def any_tree(self, depth=3):
        order = self.random.choice([0, 1, 2, 2, 2, 2, 3, 4])
        return self.tree(
            tuple(self.random.choice(AXES[: 8 if order < 3 else 5]) for _ in range(order)), depth
        )

    def tree(self, shape, depth, real=False):
        if depth <= 0 or self.random.random() < 0.1:
            key = (shape, real or self.random.random() < 0.15, self.random.randrange(2))
            return op(self.symbols.setdefault(key, f"X{len(self.symbols)}"))
        if real:
            return op("real", self.tree(shape, depth - 1))
        return self.random.choice(self._choices(shape, depth))()

    def _choices(self, shape, depth):
        pick, order = self.random.choice, len(shape)
        inner, flag, other = pick(AXES[:5]), pick([False, True]), pick([False, True])

        def sub(*axes, real=False):
            return self.tree(axes, depth - pick([1, 1, 2]), real)

        def factors(columns):
            return [sub(a, columns, real=0 < d < order - 1) for d, a in enumerate(shape)]

        choices = [
            lambda: op(pick("+-*"), sub(*shape), sub(*shape)),
            lambda: op(
                "*", *[sub(*shape), pick([sub(), op("i"), op("2"), op("(1+j)")])][:: pick([1, -1])]
            ),
            lambda: op(pick(["conj", "real"]), sub(*shape)),
            lambda: op("part", sub(*shape), n=int(flag)),
        ]
        if order == 0:
            choices += [
                lambda: op("trace", sub(inner, inner)),
                lambda: op("matmul", sub(inner), sub(inner), reverse=flag),
                lambda: op(
                    "evaluate_form",
                    sub(inner, ("n",), inner),
                    sub(inner),
                    sub(("n",), real=True),
                    sub(inner),
                ),
            ]
        if order == 1:
            choices += [
                lambda: op("diag", sub(*shape, *shape)),
                lambda: op("matmul", sub(*shape, inner), sub(inner), reverse=flag),
            ]
        if order == 2:
            rows, columns = shape
            choices += [lambda: op(pick("TH"), sub(columns, rows))] * 2
            choices += [
                lambda: op("matmul", sub(rows, inner), sub(inner, columns), reverse=flag)
            ] * 4
            if rows == columns:
                choices += [lambda: op("diag", sub(rows))]
            if len(rows) == 2:
                choices += [
                    lambda: op(
                        "khatri_rao", sub(rows[:1], columns), sub(rows[1:], columns), reverse=flag
                    )
                ] * 3
            if len(columns) == 2:
                mode, rest = pick(range(3)), [columns[:1], columns[1:]][:: 1 if flag else -1]
                whole = [*rest[:mode], rows, *rest[mode:]]
                choices += [lambda: op("unfold", sub(*whole), mode=mode, row_major=flag)] * 4
            if len(rows) == len(columns) == 2:
                halves = (rows[:1], columns[:1]), (rows[1:], columns[1:])
                choices += [lambda: op("kron", sub(*halves[0]), sub(*halves[1]), reverse=flag)] * 6
                if rows[0] == "2" and "2" in columns:
                    choices += [
                        lambda: op(
                            "adjoint",
                            sub(rows[1:], ("m",)),
                            reverse=flag,
                            columnwise=columns[1] == "2",
                        )
                    ] * 12
                if rows[0] == columns[0] == "2" and other:
                    choices += [lambda: op("block", *(sub(*halves[1]) for _ in range(4)))] * 4
        if order >= 3:
            d = pick(range(order))
            choices += [
                lambda: op("cp_tensor", *factors(inner)),
                lambda: op("tucker_tensor", sub(*[inner] * order), *factors(inner)),
                lambda: op(
                    "mode_product",
                    sub(*shape[:d], inner, *shape[d + 1 :]),
                    sub(shape[d], inner, real=0 < d < order - 1),
                    mode=d,
                ),
            ] * 2
        return choices

    def changed(self, tree, alternatives):
        """The tree with one node replaced. Operands that must stay real are left alone."""
        name, options, *operands = tree
        ends = {"cp_tensor": [0, -1], "tucker_tensor": [0, 1, -1], "evaluate_form": [0, 1, -1]}
        places = ends.get(name, [0] if name == "mode_product" else range(len(operands)))
        if places and self.random.random() < 0.5:
            n = self.random.choice(places)
            operands[n] = self.changed(operands[n], alternatives)
            return (name, options, *operands)
        return self.random.choice(alternatives(tree))


def conj(tree):
    return op("conj", tree)


def rewrites(tree):
    """Equal trees."""
    name, options, *operands = tree
    flipped = options | {"reverse": not options.get("reverse")}
    equal = [
        op("+", op("part", tree, n=0), op("*", op("part", tree, n=1), op("j"))),
        op("-", op("*", op("2"), op("real", tree)), conj(tree)),
    ]
    if name in ("matmul", "kron", "khatri_rao"):
        equal += [conj(op(name, *map(conj, operands), **flipped))] * 6
    if name == "kron":
        equal += [op("T", op(name, *(op("T", X) for X in operands), **options))] * 3
    if name == "matmul" and operands[0][0] in "+-":
        sign, _, X, Y = operands[0]
        equal += [op(sign, *(op(name, U, operands[1], **options) for U in (X, Y)))] * 6
    if name == "*":
        equal += [conj(op("*", *map(conj, operands[::-1])))] * 6
    if name == "+":
        equal += [op("+", *operands[::-1])] * 3
    if name == "H":
        equal += [op("T", conj(*operands))] * 3
    if name == "trace":
        equal += [conj(op("trace", op("H", *operands)))] * 3
    if name == "adjoint" and not options["columnwise"]:
        equal += [op("T", op(name, op("T", *operands), **flipped))] * 6
    if name == "tucker_tensor":
        chain = operands[0]
        for mode, U in reversed(list(enumerate(operands[1:]))):
            chain = op("mode_product", chain, U, mode=mode)
        equal += [chain] * 6
    if name == "cp_tensor":
        A, *middle, C = operands
        turned = [op("*", A, op("k")), *middle, op("*", op("-k"), C)]
        equal += [op(name, *turned)] * 6
    return equal


def mutations(tree):
    """Trees of the same shape that usually differ."""
    name, options, *operands = tree
    other = [conj(tree), op("*", op("*", op("i"), tree), op("-i"))]
    if "reverse" in options:
        other += [op(name, *operands, **(options | {"reverse": not options["reverse"]}))] * 6
    if name in "*-":
        other += [op(name, *operands[::-1])] * 6
    if name in ("T", "H"):
        other += [op("H" if name == "T" else "T", *operands)] * 4
    if name == "unfold":
        other += [op(name, *operands, **(options | {"row_major": not options["row_major"]}))] * 4
    if name == "block":
        other += [op(name, *(operands[n] for n in (0, 2, 1, 3)))] * 4
    return other
