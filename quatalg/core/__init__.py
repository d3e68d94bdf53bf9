"""Quaternion arrays, their products and their complex adjoints."""
