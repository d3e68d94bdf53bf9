"""Fitting: the Q-CPD solvers and their starts, HOSVD and HOOI, and diagnostics."""
