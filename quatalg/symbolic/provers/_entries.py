"""An entry of an expression as an index sum: the definitions, for symbolic sizes."""

import functools
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import TypeAlias

from ..language._shapes import Node
from ..language._tree import Atom, Axis
from ..language._units import ONE
from ._sums import Algebra, Sum

# A position along an axis: for each of its sizes, that size and the index that runs over it.
Index: TypeAlias = tuple[tuple[Atom, int], ...]


class Misaligned(Exception):
    """Two axes have equal sizes but split differently, such as m*n and n*m."""


def split(index: Index, *axes: Axis) -> list[Index]:
    """Cut a position into one for each of the axes whose product it runs over.

    Named sizes must line up one to one; runs of fixed sizes are regrouped by arithmetic.
    """
    have = _merged(index)
    parts = []
    for axis in reversed(axes):
        part: list[tuple[Atom, int]] = []
        for atom in reversed([atom for atom in axis if atom != 1]):
            size, value = have.pop() if have else (1, 0)
            if isinstance(atom, int) and isinstance(size, int) and size % atom == 0:
                part.append((atom, value % atom))
                have += [(size // atom, value // atom)] * (size > atom)
            elif atom == size:
                part.append((atom, value))
            else:
                raise Misaligned
        parts.append(tuple(reversed(part)))
    if have:
        raise Misaligned
    return parts[::-1]


def _merged(index: Index) -> list[tuple[Atom, int]]:
    result: list[tuple[Atom, int]] = []
    for size, value in index:
        if isinstance(size, int) and result and isinstance(before := result[-1][0], int):
            result[-1] = (before * size, result[-1][1] * size + value)
        else:
            result.append((size, value))
    return result


def _number(index: Index) -> int:
    """The value of a position along an axis of fixed size."""
    return _merged(index)[0][1] if index else 0


class Expander:
    """Expands entries in an algebra of sums."""

    def __init__(self, algebra: Algebra) -> None:
        self.algebra = algebra

    def positions(self, *axes: Axis) -> tuple[Iterator[list[Index]], list[int]]:
        """Every position: a new variable for a named size, and each value of a fixed one."""
        atoms = [atom for axis in axes for atom in axis]
        self.algebra.spend(math.prod(atom for atom in atoms if isinstance(atom, int)))
        choices: list[Sequence[int]] = [
            range(atom) if isinstance(atom, int) else [self.algebra.variable(atom)]
            for atom in atoms
        ]
        combinations = itertools.product(*choices)
        places = (split(tuple(zip(atoms, values, strict=True)), *axes) for values in combinations)
        return places, [choice[0] for choice in choices if choice[0] < 0]

    def _over(self, axes: Sequence[Axis], summand: Callable[..., Sum]) -> Sum:
        places, variables = self.positions(*axes)
        return self.algebra.summed(
            self.algebra.add([summand(*place) for place in places]), variables
        )

    def _product(self, factors: Sequence[Sum], reverse: bool = False) -> Sum:
        return functools.reduce(self.algebra.multiply, factors[::-1] if reverse else factors)

    def _delta(self, row: Index, column: Index) -> Sum:
        [column] = split(column, tuple(atom for atom, _ in row))
        deltas = [self.algebra.delta(a, b) for (_, a), (_, b) in zip(row, column, strict=True)]
        return self._product([self.algebra.constant(ONE), *deltas])

    def entry(self, node: Node, *at: Index) -> Sum:
        """The entry at one position for each axis. A scalar ignores the position."""
        algebra, args, entry = self.algebra, node.args, self.entry
        algebra.spend(2)
        at = tuple(split(index, axis)[0] for index, axis in zip(at, node.shape, strict=False))
        reverse = bool(node.options.get("reverse"))
        match node.op:
            case "symbol":
                symbol = node.options["symbol"]
                return algebra.entry(symbol.name, symbol.field, tuple(n for i in at for _, n in i))
            case "constant":
                return algebra.constant(node.options["value"])
            case "zeros":
                return {}
            case "eye":
                return self._delta(*at)
            case "add":
                return algebra.add([entry(arg, *at) for arg in args])
            case "neg":
                return algebra.scale(entry(args[0], *at), -1)
            case "mul":
                return algebra.multiply(entry(args[0], *at), entry(args[1], *at))
            case "reshape":
                return entry(args[0], *split(sum(at, ()), *args[0].shape))
            case "transpose":
                return entry(args[0], *at[::-1])
            case "hermitian":
                return algebra.conj(entry(args[0], *at[::-1]))
            case "conj":
                return algebra.conj(entry(args[0], *at))
            case "real":
                value = entry(args[0], *at)
                return algebra.scale(algebra.add([value, algebra.conj(value)]), Fraction(1, 2))
            case "cayley_dickson":
                return algebra.part(entry(args[0], *at), node.options["part"])
            case "trace":
                return self._over(args[0].shape[:1], lambda n: entry(args[0], n, n))
            case "diag" if len(at) == 1:
                return entry(args[0], *at, *at)
            case "diag":
                return algebra.multiply(self._delta(*at), entry(args[0], at[0]))
            case "matmul":
                A, B = args
                row, column = at[: len(A.shape) - 1], at[len(A.shape) - 1 :]
                return self._over(
                    B.shape[:1],
                    lambda n: self._product([entry(A, *row, n), entry(B, n, *column)], reverse),
                )
            case "kron":
                A, B = args
                outer, inner = zip(*map(split, at, A.shape, B.shape), strict=True)
                return self._product([entry(A, *outer), entry(B, *inner)], reverse)
            case "khatri_rao":
                A, B = args
                m, n = split(at[0], A.shape[0], B.shape[0])
                return self._product([entry(A, m, at[1]), entry(B, n, at[1])], reverse)
            case "adjoint":
                return self._adjoint(node, *at)
            case "block":
                width, (rows, columns) = node.options["columns"], args[0].shape
                r, m = split(at[0], (len(args) // width,), rows)
                c, n = split(at[1], (width,), columns)
                return entry(args[_number(r) * width + _number(c)], m, n)
            case "unfold":
                mode, step = node.options["mode"], 1 if node.options["row_major"] else -1
                axes = [axis for d, axis in enumerate(args[0].shape) if d != mode]
                others = split(at[1], *axes[::step])[::step]
                return entry(args[0], *others[:mode], at[0], *others[mode:])
            case "mode_product":
                (T, U), mode = args, node.options["mode"]
                end = mode + len(U.shape) - 1
                return self._over(
                    [T.shape[mode]],
                    lambda n: self._product(
                        [entry(U, *at[mode:end], n), entry(T, *at[:mode], n, *at[end:])], mode > 0
                    ),
                )
            case "cp_tensor":
                return self._over(
                    args[0].shape[1:],
                    lambda f: self._product(
                        [entry(U, n, f) for U, n in zip(args, at, strict=True)]
                    ),
                )
            case "tucker_tensor" | "evaluate_form":
                return self._over(args[0].shape, lambda *inner: self._core_term(args, at, inner))
        raise AssertionError(f"{node.op} has no polynomial entry")

    def _core_term(self, args: Sequence[Node], at: Sequence[Index], inner: Sequence[Index]) -> Sum:
        """a·b…·S·c: the core stands between the first factor and the last."""
        factors = [self.entry(U, *at[d : d + 1], inner[d]) for d, U in enumerate(args[1:])]
        return self._product([*factors[:-1], self.entry(args[0], *inner), factors[-1]])

    def _adjoint(self, node: Node, row: Index, column: Index) -> Sum:
        rows, columns = (*node.args[0].shape, (), ())[:2]
        r, m = split(row, (2,), rows)
        if node.options["columnwise"]:
            n, c = split(column, columns, (2,))
        else:
            c, n = split(column, (2,), columns)
        # The reverse adjoint has the direct one's off-diagonal blocks exchanged.
        lower, right = map(_number, (c, r) if node.options["reverse"] else (r, c))
        part = self.algebra.part(self.entry(node.args[0], m, n), int(lower != right))
        return self.algebra.scale(self.algebra.conj(part), 1 if right else -1) if lower else part
