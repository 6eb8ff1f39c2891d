"""Reading and writing problems, requests and results."""

import simplexd.native  # noqa: F401  which puts the compiled modules in place
