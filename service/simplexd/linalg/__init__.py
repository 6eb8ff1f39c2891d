"""Sparse vectors and matrices, and their factorisations."""
