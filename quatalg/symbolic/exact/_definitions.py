"""Every operation by its entry-wise definition, on NumPy object arrays of `Exact` quaternions."""

import functools
import math
import operator
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from ...core._kernels import Array
from ..language._units import ONE, ZERO, Exact


def tabulate(shape: Sequence[int], entry: Callable[..., Exact]) -> Array:
    array = np.empty(shape, dtype=object)
    for index in np.ndindex(*shape):
        array[index] = entry(*index)
    return array


def each(function: Callable[..., Exact], *arrays: Array) -> Array:
    return np.asarray(np.frompyfunc(function, len(arrays), 1)(*arrays), dtype=object)


def total(terms: Iterable[Exact]) -> Exact:
    return sum(terms, ZERO)


def times(p: Exact, q: Exact, reverse: bool) -> Exact:
    return q * p if reverse else p * q


def add(*arrays: Array) -> Array:
    return functools.reduce(functools.partial(each, operator.add), arrays)


def neg(X: Array) -> Array:
    return each(operator.neg, X)


def mul(X: Array, Y: Array) -> Array:
    return each(operator.mul, X, Y)


def conj(X: Array) -> Array:
    return each(Exact.conjugate, X)


def transpose(X: Array) -> Array:
    return X.T


def hermitian(X: Array) -> Array:
    return conj(X.T)


def real(X: Array) -> Array:
    return each(lambda q: Exact(q.parts[0]), X)


def cayley_dickson(X: Array, part: int) -> Array:
    return each(lambda q: Exact(*q.parts[2 * part : 2 * part + 2]), X)


def reshape(X: Array, to: Any) -> Array:
    return X.reshape({"column": (-1, 1), "vector": (-1,)}.get(to, ()))


def eye(n: int) -> Array:
    return tabulate((n, n), lambda m, p: ONE if m == p else ZERO)


def trace(X: Array) -> Array:
    return tabulate((), lambda: total(X.diagonal()))


def diag(X: Array) -> Array:
    if X.ndim == 2:
        return X.diagonal()
    return tabulate((len(X), len(X)), lambda m, n: X.item(m) if m == n else ZERO)


def matmul(A: Array, B: Array, reverse: bool = False) -> Array:
    def entry(*index: int) -> Exact:
        row, column = A[index[: A.ndim - 1]], B.T[index[A.ndim - 1 :]]
        return total(times(a, b, reverse) for a, b in zip(row, column, strict=True))

    return tabulate(A.shape[:-1] + B.shape[1:], entry)


def kron(A: Array, B: Array, reverse: bool = False) -> Array:
    def entry(*index: int) -> Exact:
        outer, inner = zip(*map(divmod, index, B.shape), strict=True)
        return times(A[outer], B[inner], reverse)

    return tabulate([m * p for m, p in zip(A.shape, B.shape, strict=True)], entry)


def khatri_rao(A: Array, B: Array, reverse: bool = False) -> Array:
    return np.stack([kron(a, b, reverse) for a, b in zip(A.T, B.T, strict=True)], axis=1)


def block(*blocks: Array, columns: int) -> Array:
    return np.block([list(blocks[n : n + columns]) for n in range(0, len(blocks), columns)])


def adjoint(A: Array, reverse: bool = False, columnwise: bool = False) -> Array:
    A = A if A.ndim == 2 else A.reshape(-1, 1)
    if columnwise:
        return np.hstack([adjoint(column, reverse) for column in A.T])
    A1, A2 = cayley_dickson(A, 0), cayley_dickson(A, 1)
    if reverse:
        return block(A1, neg(conj(A2)), A2, conj(A1), columns=2)
    return block(A1, A2, neg(conj(A2)), conj(A1), columns=2)


def unfold(T: Array, mode: int, row_major: bool = False) -> Array:
    others = [d for d in range(T.ndim) if d != mode][:: -1 if row_major else 1]
    strides = {d: math.prod(T.shape[e] for e in others[:n]) for n, d in enumerate(others)}
    result = np.empty((T.shape[mode], T.size // T.shape[mode]), dtype=object)
    for index in np.ndindex(T.shape):
        result[index[mode], sum(index[d] * stride for d, stride in strides.items())] = T[index]
    return result


def mode_product(T: Array, U: Array, mode: int) -> Array:
    if U.ndim == 1:
        return np.asarray(mode_product(T, U[None], mode).squeeze(mode))

    def entry(*index: int) -> Exact:
        fibre = np.moveaxis(T, mode, -1)[index[:mode] + index[mode + 1 :]]
        return total(times(u, t, mode > 0) for u, t in zip(U[index[mode]], fibre, strict=True))

    return tabulate((*T.shape[:mode], len(U), *T.shape[mode + 1 :]), entry)


def tucker_tensor(core: Array, *factors: Array) -> Array:
    for mode, U in enumerate(factors):
        core = mode_product(core, U, mode)
    return core


def evaluate_form(T: Array, *vectors: Array) -> Array:
    return tucker_tensor(T, *(x[None] for x in vectors)).reshape(())


def cp_tensor(*factors: Array) -> Array:
    def entry(*index: int) -> Exact:
        rows = [U[n] for U, n in zip(factors, index, strict=True)]
        return total(functools.reduce(operator.mul, term) for term in zip(*rows, strict=True))

    return tabulate([len(U) for U in factors], entry)


def row_reduce(A: Array) -> tuple[list[list[Exact]], list[int]]:
    """Gauss–Jordan elimination with multipliers on the left: the rows, and the pivot columns.

    Row operations from the left keep every right dependency among the columns.
    """
    rows: list[list[Any]] = A.tolist()
    pivots: list[int] = []
    for column in range(A.shape[1]):
        top = len(pivots)
        found = next((n for n in range(top, len(rows)) if rows[n][column]), None)
        if found is not None:
            rows[top], rows[found] = rows[found], rows[top]
            scale = rows[top][column].inverse()
            rows[top] = [scale * q for q in rows[top]]
            for n, row in enumerate(rows):
                if n != top and row[column]:
                    rows[n] = [p - row[column] * q for p, q in zip(row, rows[top], strict=True)]
            pivots.append(column)
    return rows, pivots


def inv(A: Array, reverse: bool = False) -> Array:
    """Raises ZeroDivisionError if A is singular."""
    if A.ndim == 0:
        return each(Exact.inverse, A)
    if reverse:
        return inv(A.T).T
    rows, pivots = row_reduce(np.hstack([A, eye(len(A))]))
    if pivots != list(range(len(A))):
        raise ZeroDivisionError
    return tabulate(A.shape, lambda m, n: rows[m][len(A) + n])


def pinv(A: Array) -> Array:
    """Fᴴ(FFᴴ)⁻¹(CᴴC)⁻¹Cᴴ, for A = C▷F with C its independent columns."""
    if A.ndim == 0:
        return inv(A) if A.item() else A
    rows, pivots = row_reduce(A)
    if not pivots:
        return A.T
    C, F = A[:, pivots], tabulate((len(pivots), A.shape[1]), lambda m, n: rows[m][n])
    middle = inv(matmul(matmul(hermitian(C), A), hermitian(F)))
    return matmul(matmul(hermitian(F), middle), hermitian(C))


def rank(A: Array, reverse: bool) -> Array:
    matrix = A if A.ndim else A.reshape(1, 1)
    return tabulate((), lambda: Exact(len(row_reduce(matrix.T if reverse else matrix)[1])))
