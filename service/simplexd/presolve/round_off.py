"""Presolve's comparisons. They are relative, so that the caller's units decide nothing."""

from __future__ import annotations

ROUND_OFF = 1e-12


def at_most(first: float, second: float, size: float) -> bool:
    """first <= second, give or take the round-off of terms whose magnitudes add up to `size`."""
    if first <= second:
        return True
    return first - second <= ROUND_OFF * (size + min(abs(first), abs(second)))


def difference(first: float, second: float) -> float:
    """first - second, or exactly zero where they cancel to round-off."""
    result = first - second
    return 0.0 if abs(result) < ROUND_OFF * abs(second) else result
