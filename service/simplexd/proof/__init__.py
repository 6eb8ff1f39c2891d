"""Checking every verdict on the caller's own model."""

import simplexd.native  # noqa: F401  which puts the compiled modules in place
