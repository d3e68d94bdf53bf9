"""A start for the left and right rotations that needs no guess.

Two entries of one pose give t′ = (a′ā)·t·(c̄c′), in which the pose has cancelled. Rotation matrices
have no sign, and are linear in each unknown, so eigenvectors solve these equations all at once.
"""

from typing import Any, NamedTuple

import numpy as np

from ....core import _kernels as kernels
from ....core._kernels import Array
from ....core._kernels import conjugate as conj
from ....core._kernels import multiply as times
from ....core.operations._rotations import angle_of, matrices_of, nearest_rotations

_PARTNERS = 4
_MAX_PAIRS = 200_000
_ROUNDS = 8
_TRIES = 8


class Side(NamedTuple):
    """For each pair of entries, its two positions in a mode of this size."""

    first: Array
    second: Array
    size: int


def pairs_of(indices: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    """The numbers of pairs of entries with one pose: each with a few others, at most."""
    order = rng.permutation(len(indices))
    order = order[np.argsort(indices[order, 1], kind="stable")]
    pose = indices[order, 1]
    found = [(np.flatnonzero(pose[gap:] == pose[:-gap]), gap) for gap in range(1, _PARTNERS + 1)]
    first, second = (np.concatenate([order[at + n * gap] for at, gap in found]) for n in (0, 1))
    return first, second


def sums(groups: Array, values: Array, size: int) -> Array:
    flat = values.reshape(len(values), np.prod(values.shape[1:], dtype=int))
    totals = [np.bincount(groups, column, size) for column in flat.T]
    return np.stack(totals, axis=-1).astype(float).reshape(size, *values.shape[1:])


def ends_from_pairs(
    indices: Array, t: Array, shape: tuple[int, ...], rng: np.random.Generator
) -> tuple[Array, Array]:
    """The best of a start from the data and, unless another confirms it, of random ones."""
    pairs = np.array(pairs_of(indices, rng))
    pairs = pairs[:, rng.permutation(pairs.shape[1])[:_MAX_PAIRS]]
    channel = indices[:, 0] * shape[2] + indices[:, 2]
    pairs = np.where(channel[pairs[0]] < channel[pairs[1]], pairs, pairs[::-1])
    left, right = (Side(indices[pairs[0], d], indices[pairs[1], d], shape[d]) for d in (0, 2))
    t1, t2 = t[pairs]
    results: list[tuple[float, Array, Array]] = []
    for attempt in range(_TRIES if pairs.size else 0):
        if attempt == 0:
            a, d = _from_repeated_pairs(left, right, t1, t2, channel[pairs])
        else:
            a, d = (kernels.phase(rng.standard_normal((side.size, 4))) for side in (left, right))
        results.append(_alternate(left, right, t1, t2, a, d))
        costs = sorted(result[0] for result in results)
        if costs[0] < 0.03 or (attempt and costs[1] < 1.02 * costs[0] < 0.5):
            break
    ones = [kernels.from_real(np.ones(side.size)) for side in (left, right)]
    _, a, d = min(results, key=lambda result: result[0]) if results else (0, ones[0], ones[1])
    return a, conj(d)


def ends_from_poses(
    indices: Array, t: Array, m: Array, shape: tuple[int, ...]
) -> tuple[Array, Array]:
    """With known poses Σ⟨T, A·M·C⟩ is bilinear, and its top singular vectors are A and C."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    channels, owner = np.unique(indices[:, 0] * shape[2] + indices[:, 2], return_inverse=True)
    i, k = np.divmod(channels, shape[2])
    K = _correlations(owner, t, m[indices[:, 1]], len(channels))
    links = coo_array((np.ones(len(i)), (i, shape[0] + k)), shape=(shape[0] + shape[2],) * 2)
    parts = connected_components(links, directed=False)[1]
    ends = kernels.from_real(np.ones(len(parts)))
    for part in np.unique(parts[i]):
        members, inside = np.flatnonzero(parts == part), parts[i] == part
        rows, columns = (np.searchsorted(members, x[inside]) for x in (i, shape[0] + k))
        counts = np.bincount(owner)[inside]
        ends[members] = _proper(
            _top_vectors(rows, columns, K[inside], counts, len(members), 1).reshape(-1, 3, 3)
        )
    return ends[: shape[0]], conj(ends[shape[0] :])


def _correlations(groups: Array, after: Array, before: Array, size: int) -> Array:
    """Σ R′⊗R for each group. If R′ = X·R·Yᵀ, it maps vec(Y) to a multiple of vec(X)."""
    total = np.zeros((size, 9, 9))
    for rows in np.array_split(np.arange(len(groups)), 1 + len(groups) // 50_000):
        products = np.einsum("nac,nbd->nabcd", matrices_of(after[rows]), matrices_of(before[rows]))
        total += sums(groups[rows], products.reshape(-1, 9, 9), size)
    return total


def _proper(M: Array) -> Array:
    return nearest_rotations(M * np.where(np.linalg.det(M) < 0, -1, 1)[:, None, None])


def _from_repeated_pairs(
    left: Side, right: Side, t1: Array, t2: Array, channels: Array
) -> tuple[Array, Array]:
    """From pairs that share a camera or a tag, and from pairs that recur at several poses."""
    _, example, owner, counts = np.unique(
        channels[0] * (channels.max() + 1) + channels[1], True, True, True
    )
    recurring = np.flatnonzero(counts >= 3)
    used = np.isin(owner, recurring)
    K = _correlations(np.searchsorted(recurring, owner[used]), t2[used], t1[used], len(recurring))
    U, s, V = np.linalg.svd(K)
    ends = []
    for side, other, direct, vectors in (
        (left, right, times(t2, conj(t1)), U[:, :, 0]),
        (right, left, times(conj(t2), t1), V[:, 0]),
    ):
        rows = np.concatenate([np.flatnonzero(other.first == other.second), example[recurring]])
        count = len(rows) - len(recurring)
        turns = np.concatenate([direct[rows[:count]], _proper(vectors.reshape(-1, 3, 3))])
        # The gap under the top singular value shows how well the motion fixes the solution.
        weights = np.concatenate([np.ones(count), s[:, 0] - s[:, 1] + 1e-9])
        edges = Side(side.first[rows], side.second[rows], side.size)
        ends.append(_synchronised(edges, turns, weights))
    return ends[0], ends[1]


def _alternate(
    left: Side, right: Side, t1: Array, t2: Array, a: Array, d: Array
) -> tuple[float, Array, Array]:
    """Solve for all of a given d = conj(c), and the reverse, discounting pairs that disagree."""
    weights, cost = np.ones(len(t1)), np.inf
    for _ in range(_ROUNDS):
        a = _synchronised(
            left, times(times(t2, d[right.second]), conj(times(t1, d[right.first]))), weights
        )
        turns = times(times(conj(t2), a[left.second]), times(conj(a[left.first]), t1))
        d = _synchronised(right, turns, weights)
        angles = angle_of(times(times(turns, d[right.first]), conj(d[right.second])))
        weights = 1 / (1 + np.square(angles / max(2 * np.median(angles), 0.02)))
        previous, cost = cost, float(np.mean(angles**2 / (angles**2 + 0.3**2)))
        if cost > 0.99 * previous - 1e-6:
            break
    return cost, a, d


def _synchronised(edges: Side, turns: Array, weights: Array) -> Array:
    """Rotations x with x[second]·conj(x[first]) near ±turns, in each connected part."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    apart = edges.first != edges.second
    links, owner = np.unique((edges.second * edges.size + edges.first)[apart], return_inverse=True)
    blocks = sums(owner, matrices_of(turns[apart]) * weights[apart, None, None], len(links))
    totals, (to, start) = np.bincount(owner, weights[apart]), np.divmod(links, edges.size)
    parts = connected_components(coo_array((totals, (to, start)), (edges.size,) * 2), False)[1]
    result = kernels.from_real(np.ones(edges.size))
    for part in np.unique(parts[to]):
        members, inside = np.flatnonzero(parts == part), parts[to] == part
        rows, columns = (np.searchsorted(members, x[inside]) for x in (to, start))
        X = _top_vectors(rows, columns, blocks[inside], totals[inside], len(members), 3).reshape(
            -1, 3, 3
        )
        result[members] = nearest_rotations(X * (1 if np.linalg.det(X).sum() > 0 else -1))
    return result


def _top_vectors(
    rows: Array, columns: Array, blocks: Array, weights: Array, size: int, count: int
) -> Any:
    """Of the symmetric matrix with these blocks, scaled by the degrees of its graph."""
    from scipy.linalg import eigh

    width = blocks.shape[1]
    roots = np.sqrt(np.bincount(rows, weights, size) + np.bincount(columns, weights, size))
    matrix = np.zeros((size, width, size, width))
    matrix[rows, :, columns] = blocks / (roots[rows] * roots[columns])[:, None, None]
    flat = matrix.reshape(size * width, -1)
    return eigh(flat + flat.T, subset_by_index=[len(flat) - count, len(flat) - 1])[1]
