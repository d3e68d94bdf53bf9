"""Looking for a small, plain counterexample in exact arithmetic."""

import contextlib
import math
import random
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ....core._kernels import Array
from ...exact import _definitions as definitions
from ...exact._analytic import short
from ...exact._evaluate import exact_value, fixed
from ...language._shapes import Node
from ...language._tree import Symbol
from ...language._units import ONE, ZERO, Exact
from .._limits import TooLarge, check_time
from .._normal_form import NOT_POLYNOMIAL
from .._polynomial import MAX_POWER
from .._question import Link, Question, surely_fails, surely_holds
from ._families import COMPONENTS
from ._instances import Builder, Values

# In products of two quaternions; this many take about a second.
BUDGET = 250_000

_I, _J, _K = Exact(0, 1), Exact(0, 0, 1), Exact(0, 0, 0, 1)
_PLAIN = [ZERO, ONE, _I, _J, _K, -ONE, Exact(2), ONE + _I, ONE + _J, _I + _J]
_STYLES = ("plain", "plain", "generic", "plain", "plain", "plain", "structured", "plain")

Sizes = dict[str, int]


@dataclass
class Instance:
    """Values at fixed sizes that satisfy the hypotheses, with a claim that fails and its sides."""

    question: Question
    values: Values
    claim: Link
    sides: tuple[Array, Array]


class Search:
    """Tries instances within a budget.

    `agreed` counts those that satisfied the hypotheses and every claim, and `exactly` tells whether
    one did so without a numerical comparison.
    """

    def __init__(self, question: Question, budget: int = BUDGET) -> None:
        self.question, self.budget = question, budget
        self.agreed = self.undefined = self.unsatisfied = self.largest = 0
        self.exactly = False
        # A fixed seed: the same question always gets the same answer.
        self._random = random.Random(0)
        self._builder = Builder(self._random, self._evaluate, self._spend)
        self._seen: set[tuple[int, ...]] = set()
        self._costs: dict[Node, int] = {}
        # A polynomial identity that fails at all fails almost everywhere. Others need planting.
        self._generic = not question.hypotheses and not (
            any(map(_needs_planting, question.typed.nodes()))
            or any(claim.sign != "=" for claim in question.claims)
        )

    def run(self, largest: int, rounds: int = 1) -> Instance | None:
        instance = None
        for _ in range(1 if self._generic else rounds):
            for sizes in self._candidates(largest):
                if instance := self._try(sizes):
                    self.budget = max(self.budget, 0) + BUDGET // 2
                    return self._plainest(self._smallest(sizes, instance))
            self._seen = self._seen if self._generic else set()
        return instance

    def samples(self, count: int) -> Iterator[tuple[Question, Values]]:
        """Varied values that satisfy the hypotheses, at sizes from 2 to 3."""
        with contextlib.suppress(TooLarge):
            for n in range(count):
                sizes = {
                    name: self._random.randint(2, 3) for name in self.question.typed.variables()
                }
                question = self.question.at(sizes)
                if values := self._builder.build(question, ("generic", "plain")[n % 2]):
                    yield question, values

    def _candidates(self, largest: int) -> Iterator[Sizes]:
        typed = self.question.typed
        names = typed.variables()
        for top in range(1, largest + 1):
            draws = 200 if typed.conditions else 16 if self.unsatisfied and not self.agreed else 4
            mixed = (tuple(self._random.randint(1, top) for _ in names) for _ in range(draws))
            for choice in ((top,) * len(names), *mixed):
                if choice not in self._seen and self.budget >= 0:
                    self._seen.add(choice)
                    yield dict(zip(names, choice, strict=True))

    def _try(self, sizes: Sizes) -> Instance | None:
        def size(axis: tuple[int | str, ...]) -> int:
            return math.prod(sizes[atom] if isinstance(atom, str) else atom for atom in axis)

        if any(size(left) != size(right) for left, right in self.question.typed.conditions):
            return None
        with contextlib.suppress(TooLarge):
            self._spend(sum(1 for _ in self.question.typed.nodes()))
            question = self.question.at(sizes)
            cost = sum(map(_cost, question.typed.nodes()))
            for values in self._draws(question, few=bool(sizes) or cost > 1000, cost=cost):
                if instance := self._failure(question, values):
                    return instance
                self.largest = max(self.largest, *sizes.values(), 1)
        return None

    def _draws(self, question: Question, few: bool, cost: int) -> Iterator[Values]:
        spreads = (3, 9) if few else (3, *[9] * 7)
        failures = 0
        for n in range(len(spreads) if self._generic else len(_STYLES) * (1 if few else 4)):
            if cost > self.budget or (few and n == failures == 3):
                return
            if self._generic:
                yield {k: self._draw(s, spreads[n]) for k, s in question.typed.symbols().items()}
            elif (values := self._builder.build(question, _STYLES[n % len(_STYLES)])) is None:
                self.unsatisfied += 1
                failures += 1
            else:
                yield values

    def _draw(self, symbol: Symbol, spread: int) -> Array:
        shape = fixed(symbol.shape)
        if symbol.field == "Perm":
            return definitions.eye(shape[0])[self._random.sample(range(shape[0]), shape[0])]
        count = COMPONENTS[symbol.field]
        numbers = [n for n in range(-spread, spread + 1) if n]
        return definitions.tabulate(
            shape, lambda *_: Exact(*self._random.choices(numbers, k=count))
        )

    def _spend(self, work: int) -> None:
        check_time()
        if work > self.budget:
            raise TooLarge
        self.budget -= work

    def _evaluate(self, node: Node, values: Values) -> Array:
        if node not in self._costs:
            self._costs[node] = sum(map(_cost, node.walk()))
        whole = all(type(x) is not Fraction for X in values.values() for x in X.flat[0].parts)
        self._spend(self._costs[node] * (1 if whole else 6))
        return exact_value(node, values, _watched)

    def _failure(self, question: Question, values: Values) -> Instance | None:
        try:
            pairs = [
                (claim, self._evaluate(claim.lhs, values), self._evaluate(claim.rhs, values))
                for claim in question.claims
            ]
        except ArithmeticError:
            self.undefined += 1
            return None
        for claim, left, right in pairs:
            if surely_fails(left, claim, right):
                return Instance(question, values, claim, (left, right))
        self.agreed += 1
        self.exactly = self.exactly or all(surely_holds(X, c.sign, Y) for c, X, Y in pairs)
        return None

    def _smallest(self, sizes: Sizes, instance: Instance) -> Instance:
        for name in sizes:
            for size in range(1, sizes[name]):
                if smaller := self._try({**sizes, name: size}):
                    sizes, instance = {**sizes, name: size}, smaller
                    break
        return instance

    def _plainest(self, instance: Instance) -> Instance:
        """Replace each entry by the plainest value that leaves a counterexample."""
        question = instance.question
        places = [
            (name, index, COMPONENTS[symbol.field])
            for name, symbol in question.typed.symbols().items()
            if symbol.field != "Perm"
            for index in np.ndindex(instance.values[name].shape)
        ]
        with contextlib.suppress(TooLarge):
            for candidates in (_PLAIN[:1], _PLAIN, _PLAIN):
                for name, index, count in places:
                    for candidate in candidates:
                        if candidate == instance.values[name][index]:
                            break
                        values = instance.values | {name: instance.values[name].copy()}
                        values[name][index] = candidate
                        valid = not any(candidate.parts[count:])
                        if (
                            valid
                            and self._builder.satisfies(question.hypotheses, values)
                            and (plainer := self._failure(question, values))
                        ):
                            instance = plainer
                            break
        return instance


def _needs_planting(node: Node) -> bool:
    return node.op in NOT_POLYNOMIAL or node.options.get("exponent", 0) > MAX_POWER


def _watched(value: Array) -> Array:
    check_time()
    return short(value)


def _cost(node: Node) -> int:
    """About how many quaternion products the exact value of one node takes."""
    shape = fixed(node.shape)
    inner = [fixed(arg.shape) for arg in node.args]
    match node.op:
        case "matmul" | "mode_product":
            work = math.prod(shape) * inner[1][0 if node.op == "matmul" else -1]
        case "cp_tensor":
            work = math.prod(shape) * inner[0][1] * len(inner)
        case "tucker_tensor" | "evaluate_form":
            work = math.prod(map(max, inner[1:])) * sum(inner[0])
        case "power" | "matrix_power":
            work = 2 * node.options["exponent"].bit_length() * math.prod(shape)
            work *= shape[0] if node.op == "matrix_power" else 1
        case "norm" | "sqrt" | "exp" | "cos" | "sin" | "expm":
            # What follows is computed by SymPy.
            work = math.prod(inner[0]) * (1000 if node.op == "expm" else 1)
            work += 1000 if node.op == "exp" else 100
        case "inv" | "pinv" | "rank":
            # Fractions are slow, and their digits grow with the size.
            size = max(inner[0], default=1)
            work = (
                12 * size**3 * (1 + size // 3) * (1 + sum(n.op == "inv" for n in node.walk()) ** 2)
            )
        case _:
            work = math.prod(shape) * max(len(inner), 1)
    return work + 3
