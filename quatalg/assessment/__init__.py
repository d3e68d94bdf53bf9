"""Judging a fit: uniqueness, diagnostics, rank selection and the Monte Carlo experiment."""
