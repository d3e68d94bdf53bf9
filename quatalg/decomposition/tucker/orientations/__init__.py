"""Fitting ±a·m·c to measured rotations: the Tucker model of size (1, 4, 1), without signs."""
