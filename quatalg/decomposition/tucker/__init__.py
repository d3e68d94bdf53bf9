"""Fitting a Tucker model: HOSVD and HOOI."""
