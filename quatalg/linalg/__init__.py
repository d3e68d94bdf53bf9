"""Ranks, Kruskal ranks, linear systems and factorisations of quaternion matrices.

Everything is computed for the direct product. Since conj(A◁B) = conj(A)▷conj(B), a reverse or
left problem is the direct or right one for the conjugate matrices.
"""
