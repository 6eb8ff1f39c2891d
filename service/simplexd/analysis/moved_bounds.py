"""Rounding relaxed bounds, so that a model that was repaired to be feasible is exactly feasible.

A feasibility repair finds a point, and relaxes the bounds that this point violates. If a new bound
has at most SHORT_DIGITS significant digits, the point lies exactly on it. Such a bound may be used
as the right-hand side of an equation. A new bound with more digits has been loosened slightly to
allow for round-off, so it may be used only in an inequality.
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
    """Return a bound relaxed far enough to admit the point that a feasibility repair found.

    The value is estimated in two ways. One is the old `bound` plus its `move`. The other is
    `reached`, the value of the variable or row at that point. `terms` is the sum of the magnitudes
    of the terms in `reached`. Either estimate may have lost digits to cancellation, so the one
    computed from the smaller numbers is used.

    If both estimates match a decimal with few digits, such as 2.5, that decimal is returned.
    Otherwise the value is loosened slightly to allow for round-off.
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
    """Return a decimal with few digits that equals `value` up to round-off, or else None.

    `size` is the magnitude of the numbers from which `value` was computed. The rounding keeps
    SURE_DIGITS digits, counted from the leading digit of `size`. They are not counted from the
    leading digit of `value`, since after cancellation that would allow matches by chance.
    """
    short = round(value, SURE_DIGITS - 1 - Decimal(size).adjusted()) + 0.0
    return short if abs(short - value) <= ROUNDING_SHARE * size else None


def _sure_sum(bound: float, move: float) -> float | None:
    """Add `move` to `bound` in decimal arithmetic, so that 0.1 plus 0.2 gives exactly 0.3.

    Return None if `move` is not within round-off of a decimal of at most SURE_DIGITS digits. Also
    return None if the sum has too many digits to survive conversion to a double.
    """
    if (short := _sure_decimal(move, abs(move))) is None:
        return None
    total = Fraction(repr(bound)) + Fraction(repr(short))
    return float(total) if Fraction(repr(float(total))) == total else None
