"""The parts that all the solution algorithms share.

These are the internal forms of a linear program and of its solution, matrix scaling, warm starts,
and the tracking of time and iteration limits.
"""

import simplexd.native  # noqa: F401  which puts the compiled modules in place
