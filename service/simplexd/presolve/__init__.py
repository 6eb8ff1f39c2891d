"""Reductions that shrink a program before the simplex method, and the undoing of each."""
