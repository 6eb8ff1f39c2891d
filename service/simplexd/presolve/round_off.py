"""Comparisons that allow for round-off.

The tolerances are relative, so the results do not depend on the units of the caller's model.
"""

from __future__ import annotations

# A relative difference below this is taken for round-off. It is some thousands of times the
# precision of a double, which leaves room for the error of long sums and repeated eliminations.
ROUND_OFF = 1e-12


def at_most(first: float, second: float, size: float) -> bool:
    """Whether first <= second, up to the round-off of terms whose magnitudes add up to `size`."""
    if first <= second:
        return True
    return first - second <= ROUND_OFF * (size + min(abs(first), abs(second)))


def difference(first: float, second: float) -> float:
    """Return first - second, or exactly zero where they cancel to round-off."""
    result = first - second
    return 0.0 if abs(result) < ROUND_OFF * abs(second) else result
