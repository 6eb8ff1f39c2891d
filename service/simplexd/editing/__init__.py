"""Editing a problem: each edit gives a new immutable version, which shares unchanged arrays."""

import simplexd.native  # noqa: F401  which puts the compiled modules in place
