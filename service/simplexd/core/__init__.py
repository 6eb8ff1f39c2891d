"""What every method shares: the program, its solution, scaling, warm starts and the monitor."""

import simplexd.native  # noqa: F401  which puts the compiled modules in place
