"""Solution methods that exploit a linear program's structure.

Examples of such structure are a network matrix, far more columns than rows or the reverse, and
independent subproblems.
"""

from simplexd.native.compiled import load_bundle

load_bundle("large")
