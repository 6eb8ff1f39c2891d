"""Verifying each optimum, infeasibility or unboundedness on the model as the caller gave it."""

import simplexd.native  # noqa: F401  which puts the compiled modules in place
