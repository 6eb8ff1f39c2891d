"""Sparse vectors and matrices, and their factorisations."""

import simplexd.native  # noqa: F401  which puts the compiled modules in place
