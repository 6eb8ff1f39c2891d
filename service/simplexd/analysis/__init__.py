"""Analyses of a model: sensitivity ranges, infeasible sets, other optima and reformulations."""

import simplexd.native  # noqa: F401  which puts the compiled modules in place
