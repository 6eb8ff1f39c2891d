"""Where a variable, or a row's activity, stands in a basis. states.pxd holds the compiled twins."""

BASIC = 0
AT_LOWER = 1
AT_UPPER = 2
AT_ZERO = 3  # free and nonbasic


def mirrored(state: int) -> int:
    """The state of minus the quantity."""
    return AT_LOWER + AT_UPPER - state if state in (AT_LOWER, AT_UPPER) else state


NAMES = ("basic", "lower", "upper", "zero")
