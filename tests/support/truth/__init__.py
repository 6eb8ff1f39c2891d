"""Seeded LPs whose true verdict is known, and the grading of a solver's answers to them."""
