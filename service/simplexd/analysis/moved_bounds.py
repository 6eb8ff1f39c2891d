"""Rounding the bounds that a repair moves, so that the repaired model is feasible exactly.

A new bound of at most SHORT_DIGITS digits is exactly where the repaired point lies, so an equation
may be set to it. A longer one has been rounded outward, and holds only as one side of a range.
"""

from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction

# A rounded bound goes further by this share of the numbers that it came from: a few roundings.
OUTWARD_SHARE = 1e-15
ROUNDING_SHARE = 2e-16  # one rounding, which is all that may part a number from a short decimal
SHORT_DIGITS = 12  # the page's moves.js counts on this
# A number is within one rounding of a decimal this long by chance a few times in a million.
SURE_DIGITS = 9


def new_bound(bound: float, move: float, reached: float, terms: float) -> float:
    """Return a relaxed bound that the repaired point satisfies, as a short decimal if it is one.

    The new bound is estimated in two ways: as the old `bound` plus its `move`, and as `reached`,
    the value of the variable or row at the repaired point. `terms` is the sum of the magnitudes of
    the terms that were added up to give `reached`. Either estimate may have lost digits to
    cancellation, so the one computed from the smaller numbers is used.
    """
    estimates = (abs(bound) + abs(move), bound + move), (terms, reached)
    size, value = min(estimates)
    for short in (_sure_decimal(value, size), _sure_sum(bound, move)):
        if short is None or short == bound or not _is_short(short):
            continue
        if all(abs(short - each) <= ROUNDING_SHARE * scale for scale, each in estimates):
            return short
    value += math.copysign(OUTWARD_SHARE * size, move)
    return math.nextafter(value, math.copysign(math.inf, move)) if _is_short(value) else value


def move_to(bound: float, target: float, way: float) -> float:
    """Return target - bound, rounded so that adding it to `bound` does not fall short of `target`.

    The sign of `way` is the direction of the move.
    """
    move = target - bound
    if bound + (short := float(f"{move:.{SHORT_DIGITS}g}")) == target:
        return short
    while (target - (bound + move)) * way > 0:
        move = math.nextafter(move, math.copysign(math.inf, way))
    return move


def _is_short(number: float) -> bool:
    return float(f"{number:.{SHORT_DIGITS}g}") == number


def _sure_decimal(value: float, size: float) -> float | None:
    """Return the short decimal that `value` stands for, or None if there is none.

    `size` is the magnitude of the numbers that `value` came from. The digits are counted from
    there, since after cancellation a value is within its round-off of some decimal by chance.
    """
    short = round(value, SURE_DIGITS - 1 - Decimal(size).adjusted()) + 0.0
    return short if abs(short - value) <= ROUNDING_SHARE * size else None


def _sure_sum(bound: float, move: float) -> float | None:
    """Return `bound` plus `move` as decimals, if the move is short and a double holds the sum."""
    if (short := _sure_decimal(move, abs(move))) is None:
        return None
    total = Fraction(repr(bound)) + Fraction(repr(short))
    return float(total) if Fraction(repr(float(total))) == total else None
