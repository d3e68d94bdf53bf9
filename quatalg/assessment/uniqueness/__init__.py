"""Whether a Q-CPD is the only one of its tensor, with the evidence."""
