"""Exact arrays, and the definitions that they follow."""
