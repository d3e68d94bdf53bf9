"""Fitting a Q-CPD: check the arguments, open the tensor, start, iterate, report."""
