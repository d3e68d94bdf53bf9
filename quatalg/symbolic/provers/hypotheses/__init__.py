"""Proofs under hypotheses and with inverses.

A search writes lhs − rhs as a sum of terms that the hypotheses make zero. The search is not
trusted: the normal-form prover must confirm that sum.
"""
