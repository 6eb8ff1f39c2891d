"""The revised primal and dual simplex methods."""

import simplexd.native  # noqa: F401  which puts the compiled modules in place
