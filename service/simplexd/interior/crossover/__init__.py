"""Crossover: from a point inside the optimal face to a basis at one of its vertices."""
