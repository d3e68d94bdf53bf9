"""Deciding a statement: proofs, counterexamples and the steps that explain them."""
