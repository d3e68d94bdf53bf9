"""Passes over a tensor's tiles: in memory, in a mapped file or on a cluster."""
