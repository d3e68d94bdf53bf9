"""Element-wise work beside numpy-quaternion, and the Schur form beside LAPACK and QuatIca."""

import operator

import numpy as np
import scipy.linalg
from quatica.decomp.schur import quaternion_schur

import quatalg as qa
from tests.benchmarks.measure import against, at_least, at_most, side_by_side, timed


def compared(work, ours, theirs, target):
    times = side_by_side([ours, theirs], 5)
    return at_most(work, times[0] / times[1], target, detail=against(*times))


def rows():
    p, q = qa.random(10**6, rng=0), qa.random(10**6, rng=1)
    a, b = qa.to_numpy_quaternion(p), qa.to_numpy_quaternion(q)
    for name, f, n in [
        ("*", operator.mul, 2), ("/", operator.truediv, 2), ("abs", abs, 1), ("exp", np.exp, 1),
        ("log", np.log, 1),
    ]:  # fmt: skip
        work = f"`{name}` on 10⁶ entries: time over numpy-quaternion"
        yield compared(work, lambda f=f, n=n: f(*(p, q)[:n]), lambda f=f, n=n: f(*(a, b)[:n]), 1.25)

    def products(x, y):
        return lambda: [x * y for _ in range(10**5)]

    work = "10⁵ products of single quaternions: time over numpy-quaternion"
    yield compared(work, products(p[0], q[0]), products(a[0], b[0]), 50)
    for n in (100, 300):
        X = qa.adjoint(A := qa.random((n, n), rng=0))
        for ours, theirs in ((qa.schur, scipy.linalg.schur), (qa.eig, scipy.linalg.eig)):
            work = f"`{ours.__name__}`, n={n}: time over LAPACK on the adjoint"
            yield compared(work, lambda f=ours, A=A: f(A), lambda f=theirs, X=X: f(X), 3)
    # QuatIca iterates in Python, and is too slow to time at the sizes above.
    A = qa.random((10, 10), rng=0)
    [ours] = side_by_side([lambda: qa.schur(A)], 5)
    theirs, _ = timed(lambda: quaternion_schur(qa.to_numpy_quaternion(A), max_iter=200))
    work = "`schur`, n=10: speed over at most 200 of QuatIca's iterations"
    yield at_least(work, theirs / ours, 1, detail=against(ours, theirs))
