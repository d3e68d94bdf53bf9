"""Fitting models to tensors."""
