"""Shape inference: from expressions to trees in which every node knows its shape."""

import dataclasses
import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...core._errors import QuatalgError
from ._printing import as_text, axis_text
from ._sizes import Equation, Sizes, is_free
from ._tree import Atom, Axis, Expr, Shape, Symbol

_KINDS = {0: "a scalar", 1: "a vector", 2: "a matrix"}


@dataclass(frozen=True, eq=False)
class Node:
    """An operation with its shape. `is_real` is what the types alone guarantee."""

    op: str
    args: tuple["Node", ...]
    options: Mapping[str, Any]
    shape: Shape
    is_real: bool

    def walk(self) -> Iterator["Node"]:
        stack = [self]
        while stack:
            node = stack.pop()
            yield node
            stack.extend(reversed(node.args))

    def with_axes(self, change: Callable[[Axis], Axis]) -> "Node":
        args = tuple([arg.with_axes(change) for arg in self.args])
        return dataclasses.replace(self, args=args, shape=tuple(map(change, self.shape)))


@dataclass(frozen=True)
class Typed:
    """Trees of one shape, and the pairs of axes that their sizes must also make equal."""

    sides: tuple[Node, ...]
    conditions: tuple[tuple[Axis, Axis], ...] = ()

    def nodes(self) -> Iterator[Node]:
        return itertools.chain.from_iterable(side.walk() for side in self.sides)

    def symbols(self) -> dict[str, Symbol]:
        leaves = ((n.options["symbol"], n.shape) for n in self.nodes() if n.op == "symbol")
        return {s.name: dataclasses.replace(s, shape=shape) for s, shape in leaves}

    def variables(self) -> list[str]:
        leaves = (node for node in self.nodes() if not node.args)
        atoms = (atom for node in leaves for axis in node.shape for atom in axis)
        return list(dict.fromkeys(atom for atom in atoms if isinstance(atom, str)))

    def substitute(self, values: Mapping[Any, Atom]) -> "Typed":
        def change(axis: Axis) -> Axis:
            return tuple(new for atom in axis if (new := values.get(atom, atom)) != 1)

        conditions = tuple((change(left), change(right)) for left, right in self.conditions)
        return Typed(tuple(side.with_axes(change) for side in self.sides), conditions)


def infer(
    *sides: Expr, known: Mapping[str, Sequence[int]] | None = None, book: bool = False
) -> tuple[Typed, Typed]:
    """The most general typing, and one without conditions; they differ only if it has some.

    Two or more sides are taken in pairs, each of one shape.
    `known` gives the actual shapes of the symbols, which then also fix the named sizes.
    """
    inference = _Inference(known)
    nodes = [inference.node(side) for side in sides]
    for n in range(0, len(nodes) - 1, 2):
        nodes[n : n + 2] = inference.same_shape(sides[n : n + 2], nodes[n : n + 2])
    sizes = inference.sizes
    if book:
        # There every vector has an axis of size 1, which must not spread to an undeclared matrix.
        symbols = Typed(tuple(nodes)).symbols().values()
        sizes.never_one = {a for s in symbols for axis in s.shape for a in axis if is_free(a)}
    remaining = sizes.solve(inference.equations)
    if known is not None and all(part.op != "eye" for node in nodes for part in node.walk()):
        # The operands' shapes are given, so no value depends on how a size is factorised.
        sizes.factorise(remaining)
        remaining = []
    conditions = tuple((sizes.resolve(e.left), sizes.resolve(e.right)) for e in remaining)
    general = Typed(tuple(node.with_axes(sizes.resolve) for node in nodes), conditions)
    sizes.assume(remaining)
    return _named(general), _named(Typed(tuple(node.with_axes(sizes.resolve) for node in nodes)))


def expr_of(node: Node) -> Expr:
    """The same tree with every size written out, so that it has its shape wherever it stands."""
    options = dict(node.options)
    if node.op == "symbol":
        options["symbol"] = dataclasses.replace(options["symbol"], shape=node.shape)
    elif node.op in ("eye", "zeros"):
        options = {"size": node.shape[0]} if node.op == "eye" else {"shape": node.shape}
    return Expr(node.op, tuple(map(expr_of, node.args)), options)


def node_of(expr: Expr) -> Node:
    """The inverse of `expr_of`."""
    return infer(expr)[1].sides[0]


def _named(typed: Typed) -> Typed:
    """Give the free sizes short names that nothing else has."""
    taken = {*typed.variables(), *typed.symbols()}
    supply = (f"{letter}{n or ''}" for n in itertools.count() for letter in "mnpqrs")
    names = (name for name in supply if name not in taken)
    return typed.substitute({atom: next(names) for atom in typed.variables() if is_free(atom)})


class _Inference:
    def __init__(self, known: Mapping[str, Sequence[int]] | None) -> None:
        self.known = known
        self.sizes = Sizes(may_be_one=known is not None)
        self.equations: list[Equation] = []
        self._symbols: dict[str, Symbol] = {}
        self._fresh = itertools.count()

    def node(self, expr: Expr) -> Node:
        args = [self.node(arg) for arg in expr._args]
        if expr._op in ("alias", "relation"):
            return args[0]
        options = dict(expr._options)
        site = _Site(self, expr, args, options)
        shape = site.shape() if args or expr._op == "cp_tensor" else self._leaf(expr)
        options.pop("scalar", None)
        resolved = tuple(map(self.sizes.resolve, shape))
        return Node(expr._op, tuple(args), options, resolved, expr._field == "R")

    def _leaf(self, expr: Expr) -> Shape:
        if expr._op in ("constant", "pi"):
            return ()
        if expr._op == "zeros":
            free = tuple((f"?{next(self._fresh)}",) for _ in range(2))
            return tuple(expr._options.get("shape", free))
        if expr._op == "eye":
            size = expr._options["size"]
            return (self._axis((f"?{next(self._fresh)}",) if size is None else size),) * 2
        symbol: Symbol = expr._options["symbol"]
        if self._symbols.setdefault(symbol.name, symbol) != symbol:
            raise QuatalgError(f"two different operands are named {symbol.name}")
        shape = tuple(map(self._axis, symbol.shape))
        if self.known is not None:
            if symbol.name not in self.known:
                raise QuatalgError(f"no value is given for {symbol.name}")
            actual = tuple(self.known[symbol.name])
            complaint = f"the value of {symbol.name} has shape {actual}, which does not fit"
            if len(actual) != len(shape):
                raise QuatalgError(f"{complaint}: {symbol.name} is {_kind(shape)}")
            for axis, size in zip(shape, actual, strict=True):
                self.equations.insert(0, Equation(axis, (size,), complaint.__str__))
        return shape

    def _axis(self, axis: Axis) -> Axis:
        if self.known is None:
            return axis
        return tuple(f"?{atom}" if isinstance(atom, str) else atom for atom in axis)

    def describe(self, expr: Expr, node: Node) -> str:
        text = as_text(expr)
        axes = (["?" if is_free(a) else a for a in self.sizes.resolve(axis)] for axis in node.shape)
        shape = " × ".join(map(axis_text, axes))
        shape = shape if shape.strip("?*× ") else _kind(node.shape)
        return f"{text if len(text) <= 60 else text[:57] + '...'} ({shape})"

    def same_shape(self, sides: Sequence[Expr], nodes: list[Node]) -> list[Node]:
        """Equate the shapes of an identity's sides. A lone 0 stands for a zero of any shape."""
        for n, node in enumerate(nodes):
            if node.op == "constant" and not node.options["value"]:
                other = nodes[1 - n]
                nodes[n] = Node("zeros", (), {}, other.shape, True)

        def complaint() -> str:
            left, right = map(self.describe, sides, nodes)
            return f"the two sides have different shapes: {left} and {right}"

        if len(nodes[0].shape) != len(nodes[1].shape):
            orders = {len(node.shape) for node in nodes}
            hint = "; write I for the identity matrix, and declare a vector as in x: H[n]"
            raise QuatalgError(complaint() + hint * (orders == {0, 2}))
        self.equations += [
            Equation(left, right, complaint)
            for left, right in zip(nodes[0].shape, nodes[1].shape, strict=True)
        ]
        return nodes


def _kind(shape: Shape) -> str:
    return _KINDS.get(len(shape), f"a tensor of order {len(shape)}")


class _Site:
    """One operation while its shape is worked out."""

    def __init__(
        self, inference: _Inference, expr: Expr, args: list[Node], options: dict[str, Any]
    ) -> None:
        self.inference, self.expr, self.args, self.options = inference, expr, args, options
        self.name = {
            "add": "a sum",
            "mul": "an element-wise product",
            "matmul": "a matrix product",
        }.get(expr._op, expr._op)

    def shape(self) -> Shape:
        first = self.args[0].shape if self.args else ()
        match self.expr._op:
            case "add" | "mul":
                return self._broadcast()
            case "transpose" | "hermitian":
                return first[::-1]
            case "trace":
                return self._square()[:0]
            case "diag":
                self._order(0, 1, 2)
                return first * 2 if len(first) == 1 else self._square()[:1]
            case "inv":
                if self.options.get("scalar") and first:
                    raise QuatalgError(f"cannot divide by {self._shown(0)}; use inv")
                return self._square() if first else ()
            case "matrix_power" | "expm":
                return self._square()
            case "pinv":
                return self._order(0, 0, 2)[::-1]
            case "norm":
                if self.options.get("scalar") and first:
                    raise QuatalgError(f"abs needs a scalar, got {self._shown(0)}; use norm")
                return ()
            case "rank":
                return self._order(0, 0, 2)[:0]
            case "exp" | "sqrt" | "cos" | "sin" | "min" | "max":
                return self._of_scalars()
            case "reshape":
                named = {"column": (sum(first, ()), ()), "vector": (sum(first, ()),)}
                return tuple(named.get(self.options["to"], self.options["to"]))
            case "matmul":
                second = self._order(1, 1, 2)
                self._equal(0, self._order(0, 1, 2)[-1], 1, second[0])
                return first[:-1] + second[1:]
            case "kron":
                second = self._order(1, len(self._order(0, 1, 2)))
                return tuple(outer + inner for outer, inner in zip(first, second, strict=True))
            case "khatri_rao":
                self._equal(0, self._order(0, 2)[1], 1, self._order(1, 2)[1])
                return first[0] + self.args[1].shape[0], first[1]
            case "adjoint":
                rows, columns = (*self._order(0, 0, 1, 2), (), ())[:2]
                return (2, *rows), (*columns, 2) if self.options["columnwise"] else (2, *columns)
            case "block":
                for n in range(len(self.args)):
                    self._order(n, 2)
                (rows, columns), width = self._broadcast(), self.options["columns"]
                return (len(self.args) // width, *rows), (width, *columns)
            case "unfold":
                mode = self._mode()
                others = [axis for d, axis in enumerate(first) if d != mode]
                return first[mode], sum(others[:: 1 if self.options["row_major"] else -1], ())
            case "mode_product":
                mode = self._mode()
                return first[:mode] + self._acting(1, mode, len(first), 1, 2) + first[mode + 1 :]
            case "tucker_tensor" | "evaluate_form":
                return self._multilinear(2 if self.expr._op == "tucker_tensor" else 1)
            case "cp_tensor":
                return self._cp()
        return first

    def _shown(self, n: int) -> str:
        return self.inference.describe(self.expr._args[n], self.args[n])

    def _order(self, n: int, *orders: int) -> Shape:
        shape = self.args[n].shape
        if len(shape) not in orders:
            wanted = " or ".join(_KINDS[order] for order in orders)
            others = "".join(f" with {self._shown(m)}" for m in range(len(self.args)) if m != n)
            hint = "; a lower-case name is a scalar, and * multiplies by it" * (not shape)
            raise QuatalgError(
                f"{self.name}{others[:80]} needs {wanted}, but {self._shown(n)} is not one{hint}"
            )
        return shape

    def _equal(self, m: int, left: Axis, n: int, right: Axis) -> None:
        def complaint() -> str:
            if m == n:
                return f"{self.name} needs a square matrix, got {self._shown(m)}"
            return self._clash(m, n)

        self.inference.equations.append(Equation(left, right, complaint))

    def _clash(self, m: int, n: int) -> str:
        return f"the shapes of {self._shown(m)} and {self._shown(n)} clash in {self.name}"

    def _of_scalars(self) -> Shape:
        for n, arg in enumerate(self.args):
            if arg.shape:
                hint = "; expm is the exponential of a matrix" * (self.name == "exp")
                raise QuatalgError(f"{self.name} needs a scalar, got {self._shown(n)}{hint}")
            if self.name not in ("exp", "sqrt") and not arg.is_real:
                raise QuatalgError(
                    f"{self.name} needs a real number, got {self._shown(n)}; declare it as in t: R"
                )
        return ()

    def _square(self) -> Shape:
        rows, columns = self._order(0, 2)
        self._equal(0, rows, 0, columns)
        return rows, columns

    def _broadcast(self) -> Shape:
        arrays = [n for n, arg in enumerate(self.args) if arg.shape] or [0]
        shape = self.args[arrays[0]].shape
        for n in arrays[1:]:
            if len(self.args[n].shape) != len(shape):
                raise QuatalgError(self._clash(arrays[0], n))
            for left, right in zip(shape, self.args[n].shape, strict=True):
                self._equal(arrays[0], left, n, right)
        return shape

    def _mode(self) -> int:
        order, mode = len(self.args[0].shape), int(self.options["mode"])
        if order < 2 or not -order <= mode < order:
            raise QuatalgError(
                f"{self.name} needs a tensor with a mode {mode}, but got {self._shown(0)}; "
                "declare a tensor as in T: H[m,n,p]"
            )
        self.options["mode"] = mode % order
        return mode % order

    def _require_real(self, n: int, mode: int, order: int) -> None:
        if 0 < mode < order - 1 and not self.args[n].is_real:
            raise QuatalgError(
                f"mode {mode} is a real mode, so {self._shown(n)} must be real in {self.name}; "
                "declare it as in B: R[n,f]"
            )

    def _acting(self, n: int, mode: int, order: int, *orders: int) -> Shape:
        """The axes that operand n leaves in place of a mode of operand 0."""
        shape = self._order(n, *orders)
        self._require_real(n, mode, order)
        self._equal(0, self.args[0].shape[mode], n, shape[-1])
        return shape[:-1]

    def _multilinear(self, operand_order: int) -> Shape:
        order = len(self.args[0].shape)
        if order < 3 or len(self.args) != order + 1:
            raise QuatalgError(
                f"{self.name} needs a tensor of order 3 or more, declared as in T: H[m,n,p], and "
                f"an operand for each mode; got {self._shown(0)} and {len(self.args) - 1} more"
            )
        return sum((self._acting(d + 1, d, order, operand_order) for d in range(order)), ())

    def _cp(self) -> Shape:
        if len(self.args) < 3:
            raise QuatalgError(f"cp_tensor needs at least 3 factors, got {len(self.args)}")
        for n in range(len(self.args)):
            self._equal(0, self._order(0, 2)[1], n, self._order(n, 2)[1])
            self._require_real(n, n, len(self.args))
        return tuple(arg.shape[0] for arg in self.args)
