"""Changing a problem: each edit gives a new edition, which shares what it has not changed."""

import simplexd.native  # noqa: F401  which puts the compiled modules in place
