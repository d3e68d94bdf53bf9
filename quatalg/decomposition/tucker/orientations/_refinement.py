"""Gauss–Newton on the angles, with the poses eliminated, and whether the data fix the result.

Turn a ← a·exp(α/2), m ← exp(μ/2)·m and c ← exp(γ/2)·c. The rotation vector of an entry's residual
ā·t·c̄·m̄ then falls by α + μ + M·γ, where M is the matrix of m.
"""

import numpy as np

from ....core import _kernels as kernels
from ....core._kernels import Array
from ....core._kernels import conjugate as conj
from ....core._kernels import multiply as times
from ....core.operations._rotations import angle_of, matrices_of
from ._start import pairs_of, sums

# An entry has half its weight at this many times the median angle, and is an outlier at a tenth.
_HALF_WEIGHT = 2.5
OUTLIER_WEIGHT = 0.1
_MAX_STEPS = 100


class Rig:
    """The entries t at `indices`, and the estimates of a, m and c."""

    def __init__(
        self, indices: Array, t: Array, shape: tuple[int, ...], a: Array, m: Array | None, c: Array
    ) -> None:
        self.indices, self.t, self.shape, self.a, self.c = indices, t, shape, a, c
        self.i, self.j, self.k = np.ascontiguousarray(indices.T)
        self.known = m is not None
        self.m = kernels.from_real(np.ones(shape[1])) if m is None else m
        self.weights = np.ones(len(t))
        # The only entry of a pose is fitted exactly, and tells nothing of the noise.
        self.informative = (np.bincount(self.j)[self.j] > 1) | self.known

    def poses(self) -> Array:
        """The pose that each entry gives."""
        return times(times(conj(self.a)[self.i], self.t), conj(self.c)[self.k])

    def residuals(self) -> Array:
        return times(self.poses(), conj(self.m)[self.j])

    def typical_angle(self, angles: Array) -> float:
        return float(np.median(angles[self.informative])) if self.informative.any() else 0.0

    def choose_poses(self, rng: np.random.Generator) -> None:
        """Give each pose the value of its entry that agrees best with the others."""
        poses, pair = self.poses(), pairs_of(self.indices, rng)
        agreement = np.vecdot(poses[pair[0]], poses[pair[1]]) ** 200
        votes = sum(np.bincount(ends, agreement, len(poses)) for ends in pair)
        order = np.argsort(votes, kind="stable")
        self.m[self.j[order]] = poses[order]

    def refine(self, robust: bool) -> bool:
        """Step until the ends stand still; whether they did."""
        scale = 0.0
        for step in range(_MAX_STEPS):
            residuals = self.residuals()
            angles = angle_of(residuals)
            if robust:
                # Under this loss a pose leans to one of its entries, which would shrink the scale.
                scale = scale if step > 5 else _HALF_WEIGHT * max(self.typical_angle(angles), 1e-6)
                self.weights = 1 / (1 + np.square(angles / (scale if step else max(scale, 0.1))))
            ratio = np.copysign(2 / np.sinc(angles / (2 * np.pi)), residuals[:, 0])
            if self._step(residuals[:, 1:] * ratio[:, None]) < max(
                1e-12, 1e-3 * self.typical_angle(angles)
            ):
                return True
        return False

    def _step(self, r: Array) -> float:
        turns = matrices_of(self.m)
        if not self.known:
            mean = self._pose_means(r)
            r = r - mean[self.j]
        weighted = self.weights[:, None] * r
        pulled = np.einsum("nab,na->nb", turns[self.j], weighted)
        gradient = np.vstack(
            [sums(self.i, weighted, len(self.a)), sums(self.k, pulled, len(self.c))]
        )
        S = self.information(turns)
        S[np.diag_indices(len(S))] += 1e-10 * S.diagonal().max() + 1e-9 * self.weights.mean()
        change = np.linalg.solve(S, gradient.ravel()).reshape(-1, 3)
        alpha, gamma = change[: len(self.a)], change[len(self.a) :]
        self.a, self.c = times(self.a, _turn(alpha)), times(_turn(gamma), self.c)
        if not self.known:
            explained = alpha[self.i] + np.einsum("nab,nb->na", turns[self.j], gamma[self.k])
            self.m = times(_turn(mean - self._pose_means(explained)), self.m)
        return float(np.abs(change).max())

    def _pose_means(self, vectors: Array) -> Array:
        totals = np.bincount(self.j, self.weights, len(self.m))[:, None]
        return np.asarray(
            sums(self.j, self.weights[:, None] * vectors, len(self.m)) / np.where(totals, totals, 1)
        )

    def information(self, turns: Array) -> Array:
        """JᵀWJ in α and γ, after the μ of unknown poses are eliminated."""
        from scipy.sparse import csr_array, diags_array

        first, poses, last = self.shape
        left, right = (
            csr_array((self.weights, (self.j, x)), shape=(poses, n))
            for x, n in ((self.i, first), (self.k, last))
        )
        own = np.diag(np.concatenate([left.sum(axis=0), right.sum(axis=0)]))
        across = sums(
            self.i * last + self.k, self.weights[:, None, None] * turns[self.j], first * last
        )
        across = across.reshape(first, last, 3, 3)
        if not self.known:
            totals: Array = left.sum(axis=1)
            shares = 1 / np.where(totals, totals, 1)
            own[:first, :first] -= (left.T @ diags_array(shares) @ left).toarray()
            own[first:, first:] -= (right.T @ diags_array(shares) @ right).toarray()
            for row, column in np.ndindex(3, 3):
                shared = left.T @ diags_array(shares * turns[:, row, column]) @ right
                across[:, :, row, column] -= shared.toarray()
        S = np.kron(own, np.eye(3))
        S[: 3 * first, 3 * first :] = across.swapaxes(1, 2).reshape(3 * first, -1)
        S[3 * first :, : 3 * first] = S[: 3 * first, 3 * first :].T
        return S

    def doubt(self, rng: np.random.Generator) -> str:
        """Why the data leave more freedom than the model's own; empty if they do not."""
        left, middle, right = (
            np.flatnonzero(np.bincount(x, minlength=size) == 0)
            for x, size in zip(self.indices.T, self.shape, strict=True)
        )
        if len(left) or len(right):
            return f"{'left' if len(left) else 'right'} rotation {[*left, *right][0]} has no entry"
        # The same entries under poses that vary freely show what the pattern alone can fix.
        varied = self.information(matrices_of(kernels.phase(rng.standard_normal(self.m.shape))))
        values, vectors = np.linalg.eigh(varied)
        fixed = values > 1e-11 * max(values[-1], 1)
        if extra := int((~fixed).sum()) - (0 if self.known else 6):
            return (
                "some parts share no entries, or too few poses, with the others, which leaves "
                f"{extra} more parameters free"
            )
        basis = vectors[:, fixed] / np.sqrt(values[fixed])
        weakest = np.linalg.eigvalsh(basis.T @ self.information(matrices_of(self.m)) @ basis).min(
            initial=1
        )
        # Noise in the poses looks like a motion of its own size about every axis.
        if weakest < max(1e-9, 2 * self.typical_angle(angle_of(self.residuals())) ** 2):
            return "the motion is about a single axis, within the noise, so a turn about it is free"
        if len(middle) and not self.known:
            return (
                f"middle rotation {middle[0]} has no entry; the left and right ones are determined"
            )
        return ""


def _turn(vectors: Array) -> Array:
    half = np.sqrt(np.vecdot(vectors, vectors))[:, None] / 2
    return np.hstack([np.cos(half), np.sinc(half / np.pi) * vectors / 2])
