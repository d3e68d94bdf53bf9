"""JᵀJ of the Q-CPD, built from the factors' Gram matrices and never from the Jacobian J.

Parameters are the entries of the `Terms`, factor after factor in row-major order.
"""

import itertools
from collections.abc import Sequence

import numpy as np

from ..core import _kernels as kernels
from ..core._kernels import Array
from ..linalg._qr import triangle
from ._terms import Terms, cross, dot, grams, normal_matrix

# The Gramian of this many parameters takes 0.5 GB, and a few seconds to factor.
MAX_PARAMETERS = 8000


def flatten(terms: Sequence[Array]) -> Array:
    return np.concatenate([X.ravel() for X in terms])


def unflatten(vector: Array, like: Terms) -> Terms:
    pieces = np.split(vector, np.cumsum([X.size for X in like])[:-1])
    return [piece.reshape(X.shape) for piece, X in zip(pieces, like, strict=True)]


def spans(terms: Terms) -> list[slice]:
    """Where each factor lies among the parameters."""
    ends = [0, *itertools.accumulate(X.size for X in terms)]
    return [slice(start, stop) for start, stop in itertools.pairwise(ends)]


def real_form(H: Array) -> Array:
    """The real matrix of x ↦ x▷H on the components of a row x."""
    if H.ndim == 2:
        return H
    return np.asarray(np.einsum("gfb,abc->gafc", H, kernels.TABLE)).reshape(4 * len(H), -1)


def gramian(terms: Terms) -> Array:
    """The dense JᵀJ."""
    G, place, last = grams(terms), spans(terms), len(terms) - 1
    result = np.zeros((place[-1].stop, place[-1].stop))
    for mode, X in enumerate(terms):
        H = real_form(normal_matrix(G, mode))
        for start in range(place[mode].start, place[mode].start + X.size, len(H)):
            result[start : start + len(H), start : start + len(H)] = H
    for p, q in itertools.combinations(range(last + 1), 2):
        others = [G[d] for d in range(1, last) if d not in (p, q)]
        weight = np.prod([np.ones_like(G[1]), *others], axis=0)
        if (p, q) == (0, last):
            block = _first_with_last(terms[0], terms[last], weight)
        elif p == 0:
            block = _quaternion_with_real(terms[0], terms[q], weight[..., None] * G[last])
        elif q == last:
            block = _quaternion_with_real(terms[q], terms[p], weight[..., None] * G[0]).T
        else:
            block = np.einsum("gf,jf,lg->jglf", weight * dot(G[0], G[last]), terms[p], terms[q])
        result[place[p], place[q]] = block.reshape(terms[p].size, terms[q].size)
        result[place[q], place[p]] = result[place[p], place[q]].T
    return result


def _quaternion_with_real(X: Array, B: Array, H: Array) -> Array:
    """Entry [(i, g, a), (j, f)] is component a of x_if·H_fg·b_jg."""
    turned = kernels.multiply(X[:, :, None], H).transpose(0, 2, 3, 1)
    return np.asarray(turned[..., None, :] * B.T[:, None, :, None]).reshape(X.size, B.size)


def _first_with_last(A: Array, D: Array, weight: Array) -> Array:
    """Entry [(i, g, a), (k, f, c)] is weight_gf·⟨e_a·conj(d_kg), a_if·conj(e_c)⟩."""
    units = np.eye(4)
    left = kernels.multiply(units, kernels.conjugate(D)[:, :, None])
    right = kernels.multiply(A[:, :, None], kernels.conjugate(units))
    products = np.tensordot(left, right, (-1, -1)).transpose(3, 1, 2, 0, 4, 5)
    return np.asarray(products * weight[:, None, None, :, None])


def gramian_product(terms: Terms, G: Sequence[Array], direction: Terms) -> Terms:
    """JᵀJ times a direction, in O(NF²) operations; G is `grams(terms)`."""
    last = len(terms) - 1
    changes = [
        cross(dX, X) if X.ndim == 3 else dX.T @ X for dX, X in zip(direction, terms, strict=True)
    ]
    varied = [[*G[:d], changes[d], *G[d + 1 :]] for d in range(last + 1)]
    result = []
    for mode, (dX, X) in enumerate(zip(direction, terms, strict=True)):
        change = np.sum([normal_matrix(varied[d], mode) for d in range(last + 1) if d != mode], 0)
        product = kernels.matmul if X.ndim == 3 else np.matmul
        result.append(product(dX, normal_matrix(G, mode)) + product(X, change))
    return result


class GaugedModel:
    """A model with unit columns, in coordinates where no mode is longer than the rank.

    JᵀJ splits into the Gramian of these `terms` and, for each of the `dropped` rows of a factor,
    one copy of its normal matrix. Without `shorten`, the coordinates stay as they are.
    """

    def __init__(self, terms: Terms, shorten: bool = True) -> None:
        units = [kernels.unit_columns(X.astype(np.float64)) for X in terms]
        self.lengths = [lengths for _, lengths in units]
        self.terms = [triangle(X) if shorten else X for X, _ in units]
        self.dropped = [len(X) - len(R) for X, R in zip(terms, self.terms, strict=True)]
        self.n_parameters = sum(X.size for X in self.terms)

    def normal_matrices(self) -> list[Array]:
        G = grams(self.terms)
        return [real_form(normal_matrix(G, mode)) for mode in range(len(G))]

    def constraints(self) -> Array:
        """Orthonormal directions that only rescale a column, in every factor but the last."""
        rank = self.terms[0].shape[1]
        columns = []
        for X, place in zip(self.terms[:-1], spans(self.terms), strict=False):
            moves = (
                kernels.multiply(X[:, :, None], np.eye(4)) if X.ndim == 3 else X[..., None, None]
            )
            block = np.einsum("nfam,fg->nfmga", moves, np.eye(rank)).reshape(X.size, -1)
            columns.append(np.zeros((self.n_parameters, block.shape[1])))
            columns[-1][place] = block
        return np.hstack(columns)

    def gauged_gramian(self, observed: Array | None = None) -> Array:
        """JᵀJ + UUᵀ: positive definite iff scaling is the model's only local ambiguity.

        `observed` takes the place of JᵀJ, if only some entries count.
        """
        result, U = gramian(self.terms) if observed is None else observed, self.constraints()
        for place in spans(self.terms)[:-1]:
            result[place, place] += U[place] @ U[place].T
        return result
