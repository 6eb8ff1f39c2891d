"""Integer codes that say whether a column or row is basic, at a bound, or nonbasic at zero.

The file states.pxd repeats the codes for the modules that Cython compiles.
"""

BASIC = 0
AT_LOWER = 1
AT_UPPER = 2
AT_ZERO = 3  # free and nonbasic


def mirrored(state: int) -> int:
    """Swap AT_LOWER and AT_UPPER, which gives the basis state of the negated variable."""
    return AT_LOWER + AT_UPPER - state if state in (AT_LOWER, AT_UPPER) else state
