"""Looking for a small, plain counterexample in exact arithmetic."""

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...core._kernels import Array
from ..exact import _definitions as definitions
from ..exact._evaluate import exact_value, fixed
from ..language._shapes import Node, Typed
from ..language._tree import Symbol
from ..language._units import ONE, ZERO, Exact

# In products of two quaternions; this many take about a second.
BUDGET = 250_000

_I, _J, _K = Exact(0, 1), Exact(0, 0, 1), Exact(0, 0, 0, 1)
_PLAIN = [ZERO, ONE, _I, _J, _K, -ONE, Exact(2), ONE + _I, ONE + _J, _I + _J]
_COMPONENTS = {"R": 1, "C": 2, "H": 4}

Sizes = dict[str, int]
Values = dict[str, Array]


@dataclass
class Instance:
    """Values at fixed sizes where the two sides differ."""

    typed: Typed
    sizes: Sizes
    values: Values


class Search:
    """Tries instances within a budget. `agreed` counts those on which both sides were equal."""

    def __init__(self, typed: Typed, budget: int = BUDGET) -> None:
        self.typed, self.budget = typed, budget
        self.agreed = self.undefined = self.largest = 0
        # A fixed seed: the same question always gets the same answer.
        self._random = random.Random(0)

    def run(self, largest: int) -> Instance | None:
        for sizes in self._candidates(largest):
            if instance := self._try(sizes):
                self.budget = max(self.budget, 0) + BUDGET // 2
                return self._plainest(self._smallest(sizes, instance))
        return None

    def _candidates(self, largest: int) -> Iterator[Sizes]:
        names = self.typed.variables()
        seen = set()
        for top in range(1, largest + 1):
            draws = 200 if self.typed.conditions else 4
            mixed = (tuple(self._random.randint(1, top) for _ in names) for _ in range(draws))
            for choice in ((top,) * len(names), *mixed):
                if choice not in seen:
                    seen.add(choice)
                    yield dict(zip(names, choice, strict=True))

    def _try(self, sizes: Sizes) -> Instance | None:
        def size(axis: tuple[int | str, ...]) -> int:
            return math.prod(sizes[atom] if isinstance(atom, str) else atom for atom in axis)

        if any(size(left) != size(right) for left, right in self.typed.conditions):
            return None
        self.budget -= sum(1 for _ in self.typed.nodes())
        if self.budget < 0:
            return None
        typed = self.typed.substitute(sizes)
        cost = sum(map(_cost, typed.nodes()))
        for spread in (3, 9) if sizes or cost > 1000 else (3, *[9] * 7):
            if cost > self.budget:
                return None
            values = {name: self._draw(symbol, spread) for name, symbol in typed.symbols().items()}
            if self._differs(typed, values, cost):
                return Instance(typed, sizes, values)
            self.largest = max(self.largest, *sizes.values(), 1)
        return None

    def _draw(self, symbol: Symbol, spread: int) -> Array:
        shape = fixed(symbol.shape)
        if symbol.field == "Perm":
            return definitions.eye(shape[0])[self._random.sample(range(shape[0]), shape[0])]
        count = _COMPONENTS[symbol.field]
        numbers = [n for n in range(-spread, spread + 1) if n]
        return definitions.tabulate(
            shape, lambda *_: Exact(*self._random.choices(numbers, k=count))
        )

    def _differs(self, typed: Typed, values: Values, cost: int) -> bool:
        self.budget -= cost
        try:
            left, right = (exact_value(side, values) for side in typed.sides)
        except ZeroDivisionError:
            self.undefined += 1
            return False
        equal = np.array_equal(left, right)
        self.agreed += equal
        return not equal

    def _smallest(self, sizes: Sizes, instance: Instance) -> Instance:
        for name in sizes:
            for size in range(1, sizes[name]):
                if smaller := self._try({**sizes, name: size}):
                    sizes, instance = {**sizes, name: size}, smaller
                    break
        return instance

    def _plainest(self, instance: Instance) -> Instance:
        """Replace each entry by the plainest value that keeps the sides apart."""
        typed, values = instance.typed, instance.values
        cost = sum(map(_cost, typed.nodes()))
        places = [
            (values[name], index, _COMPONENTS[symbol.field])
            for name, symbol in typed.symbols().items()
            if symbol.field != "Perm"
            for index in np.ndindex(values[name].shape)
        ]
        for candidates in (_PLAIN[:1], _PLAIN, _PLAIN):
            for array, index, count in places:
                current = array[index]
                for candidate in candidates:
                    if candidate == current or cost > self.budget:
                        break
                    if not any(candidate.parts[count:]):
                        array[index] = candidate
                        if self._differs(typed, values, cost):
                            break
                        array[index] = current
        return instance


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
        case "inv":
            # Fractions are slow, and their digits grow with the size.
            size = shape[0] if shape else 1
            work = (
                12 * size**3 * (1 + size // 3) * (1 + sum(n.op == "inv" for n in node.walk()) ** 2)
            )
        case _:
            work = math.prod(shape) * max(len(inner), 1)
    return work + 3
