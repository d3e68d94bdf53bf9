"""Algebraic starts where only one factor has full rank.

The terms are the rank-one elements of a span that the tensor fixes. The minors of an element are
linear in the products of its coordinates, and the kernel of that map is spanned by the terms' own
products. Two vectors of the kernel then make a pencil whose eigenvectors are the terms.
"""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from ...core import _kernels as kernels
from ...core._kernels import Array
from ...linalg._spectral import factor_svd
from ...tensor._gramian import real_form
from ...tensor._minors import MODES, has_room, minor_rows
from ...tensor._terms import Terms
from ._spectral_starts import completed, lateral_slices, split_real
from .solvers._least_squares import Problem, as_batch, pick

# The linear algebra grows as the sixth to ninth power of the rank; here it takes a second or two.
MAX_RANK = 15


def minor_criterion(shape: Sequence[int], rank: int) -> str:
    """The condition whose start applies to this shape, or the empty string."""
    sizes = (shape[0], math.prod(shape[1:-1]), shape[-1])
    return next((name for name in MODES if rank <= MAX_RANK and has_room(name, sizes, rank)), "")


def minor_start(problem: Problem, rank: int, rng: np.random.Generator) -> Terms:
    criterion, starts = minor_criterion(problem.shape, rank), []
    for n, slices in enumerate(lateral_slices(problem)):
        if criterion == "minors-B":
            starts.append(_from_cubics(slices, problem.shape, rank, rng))
            continue
        # The slices of [D, B, A] are the conjugate transposes of those of [A, B, D].
        turned = kernels.hermitian(slices) if criterion == "minors-C" else slices
        A = _from_quadrics(turned, rank, rng)
        basis = np.linalg.svd(turned.reshape(len(turned), -1), full_matrices=False)[0][:, :rank]
        short = np.tensordot(basis.T, turned, 1)
        first, *middle, last = pick(
            completed(problem.take(np.array([n])), A[None], short[None], basis[None]), 0
        )
        starts.append([last, *middle, first] if criterion == "minors-C" else [first, *middle, last])
    return as_batch(*starts)


def _from_quadrics(slices: Array, rank: int, rng: np.random.Generator) -> Array:
    """A, when each row of its inverse turns the first unfolding into a real matrix of rank one."""
    depth, rows, columns, _ = slices.shape
    U, s, V = factor_svd(slices.swapaxes(0, 1).reshape(rows, -1, 4))
    span = kernels.hermitian(V[:, :rank])
    # X[4f + s] is e_s times row f of the span, as a real N₂×4N₃ matrix. They are orthonormal.
    X = kernels.multiply(np.eye(4)[:, None], span[:, None]).reshape(4 * rank, depth, 4 * columns)
    products = np.einsum("xja,zjb->xzab", X, X, optimize=True)
    n = len(X)
    # The squared 2×2 minors of Σ x_p·X_p add up to (|x|⁴ − tr(XᵀX·XᵀX))/2, a form in x·xᵀ.
    crossed = products.reshape(n * n, -1) @ products.swapaxes(2, 3).reshape(n * n, -1).T
    crossed = crossed.reshape(n, n, n, n).swapaxes(1, 2).reshape(n * n, -1)
    hermitian = _hermitian_basis(rank)
    E = np.array([real_form(H).ravel() / 2 for H in hermitian])
    kernel = np.linalg.eigh(np.eye(len(E)) - E @ crossed @ E.T)[1][:, :rank]
    # The identity, projected on the kernel, is definite and so safe to invert.
    mixes = [kernel @ kernel[:rank].sum(axis=0), kernel @ rng.standard_normal(rank)]
    first, second = (kernels.embed(np.tensordot(mix, hermitian, 1)) for mix in mixes)
    values, vectors = np.linalg.eig(np.linalg.pinv(first) @ second)
    inverse = kernels.from_columns(vectors[:, np.argsort(values.real)[::2]])
    return kernels.matmul(U[:, :rank] * s[:rank, None], inverse)


def _hermitian_basis(n: int) -> Array:
    """An orthonormal basis of the Hermitian matrices, with the diagonal ones first."""
    places = [(f, f, 0) for f in range(n)]
    places += [(f, g, s) for f, g in itertools.combinations(range(n), 2) for s in range(4)]
    basis = np.zeros((len(places), n, n, 4))
    basis[(range(len(places)), *zip(*places, strict=True))] = 1
    basis = basis + kernels.hermitian(basis)
    return np.asarray(basis / kernels.length(basis, (1, 2, 3)))


def _from_cubics(slices: Array, shape: Sequence[int], rank: int, rng: np.random.Generator) -> Terms:
    """The terms, when B has full rank and each is a real combination of the slices."""
    U, s, V = np.linalg.svd(slices.reshape(len(slices), -1), full_matrices=False)
    span = V[:rank].reshape(rank, *slices.shape[1:])
    monomials = np.array(list(itertools.combinations_with_replacement(range(rank), 3)))
    # The minors are cubics in the coordinates: their values at random points give the coefficients.
    points = rng.standard_normal((2 * len(monomials), rank))
    adjoints = np.tensordot(points, kernels.embed(span), 1)
    rows, columns = minor_rows(adjoints.shape[1], adjoints.shape[2], 2 * len(monomials))
    minors = np.array([np.linalg.det(X[rows[:, :, None], columns[:, None]]) for X in adjoints])
    design = points[:, monomials].prod(axis=-1)
    coefficients = np.linalg.solve(design.T @ design, design.T @ kernels.from_pairs(minors))
    kernel = np.linalg.eigh(coefficients @ coefficients.T)[1][:, :rank]
    cubes = np.zeros((rank,) * 4)
    for order in itertools.permutations(range(3)):
        cubes[tuple(monomials[:, order].T)] = kernel
    # Each slice is X·Λ·Xᵀ, for the matrix X of the terms' coordinates.
    strongest = np.linalg.svd(cubes.reshape(rank * rank, -1), full_matrices=False)[0][:, :rank]
    first, second = (rng.standard_normal((2, rank)) @ strongest.T).reshape(2, rank, rank)
    values, vectors = np.linalg.eig(second @ np.linalg.pinv(first))
    X = np.where(values.imag < 0, vectors.imag, vectors.real)
    factors = [factor_svd(K) for K in np.tensordot(X.T, span, 1)]
    A = np.stack([left[:, 0] * values[0] for left, values, _ in factors], axis=1)
    D = np.stack([right[:, 0] for _, _, right in factors], axis=1)
    B = U[:, :rank] * s[:rank] @ np.linalg.pinv(X.T)
    return [A, *pick(split_real(B.T[None], shape[1:-1]), 0), D]
