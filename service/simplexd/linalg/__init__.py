"""Sparse vectors and matrices, and the LU factors of a basis with their updates."""
