"""Made-up rigs, for the tests and the benchmarks."""

import numpy as np

import quatalg as qa


def rotations(count, rng):
    q = qa.random(count, rng)
    return q / abs(q)


def sampled(shape, count, rng):
    flat = rng.choice(np.prod(shape, dtype=np.int64), count, replace=False)
    return np.column_stack(np.unravel_index(flat, shape))


def measured(a, m, c, indices, rng, degrees=0.0, outliers=0.0):
    """The entries with random signs and noise, and which were replaced by random rotations."""
    i, j, k = indices.T
    noise = qa.exp(qa.random(len(i), rng).imag * (np.radians(degrees) / 2 / 3**0.5))
    values = a[i] * m[j] * c[k] * noise * rng.choice([-1.0, 1.0], len(i))
    replaced = rng.random(len(i)) < outliers
    values[replaced] = rotations(int(replaced.sum()), rng)
    return qa.Entries(indices, values, (len(a), len(m), len(c))), replaced


def rig(shape, count, rng, **faults):
    factors = [rotations(size, rng) for size in shape]
    return factors, *measured(*factors, sampled(shape, count, rng), rng, **faults)


def camera_errors(found, truth):
    """For each pair of cameras, the error of the rotation between them, in degrees."""
    first, second = np.triu_indices(len(truth), 1)
    return qa.rotation_angle(*(a[first] * a[second].conj() for a in (found, truth)), degrees=True)


def split(entries, rng):
    """Hide one entry at every other pose that has three or more."""
    pose = entries.indices[:, 1]
    hidden = np.zeros(len(pose), bool)
    for j in np.flatnonzero(np.bincount(pose) >= 3)[::2]:
        hidden[rng.choice(np.flatnonzero(pose == j))] = True
    return entries[~hidden], entries[hidden]
