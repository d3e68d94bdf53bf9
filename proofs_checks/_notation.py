"""Shorthand shared by the topics."""

import random
from collections.abc import Sequence
from typing import Any, TypeAlias

from quatalg.symbolic import Argument, Claim, ExactArray

Claims: TypeAlias = list[Claim | Argument]

# The factors of a Q-CPD, and a tensor of their shape.
FACTORS = "A: H[m,f]; B: R[n,f]; C: H[p,f]; T: H[m,n,p]"
CP = "cp_tensor(A, B, C)"


def law(name: str, identity: str, where: str = "", source: str = "") -> Claim:
    return Claim(name, identity, where, source=source)


def twin(name: str, identity: str, where: str = "") -> Claim:
    return Claim(f"not: {name}", identity, where, expect="refuted")


def rev(A: str, B: str) -> str:
    """A◁B."""
    return f"matmul({A}, {B}, reverse=True)"


def part(X: str, n: int) -> str:
    """The Cayley–Dickson part X₁ or X₂."""
    return f"cayley_dickson({X})[{n - 1}]"


def beside(*blocks: str) -> str:
    return f"block([[{', '.join(blocks)}]])"


def integers(seed: int, shape: Sequence[int], real: bool = False) -> ExactArray:
    """An array of quaternions with small integer components, the same for the same seed."""
    source = random.Random(seed)

    def draw(sizes: Sequence[int]) -> Any:
        if sizes:
            return [draw(sizes[1:]) for _ in range(sizes[0])]
        return "".join(
            f"{source.randint(-4, 4):+}{unit}" for unit in ("", "i", "j", "k")[: 1 if real else 4]
        )

    return ExactArray(draw(shape))
