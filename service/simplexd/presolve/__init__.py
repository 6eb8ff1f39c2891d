"""Reductions that shrink a program before the simplex method, and the undoing of each."""

import simplexd.native  # noqa: F401  which puts the compiled modules in place
