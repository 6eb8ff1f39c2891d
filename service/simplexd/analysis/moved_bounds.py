"""Rounding the bounds that a feasibility repair relaxes, so that the model is exactly feasible.

A feasibility repair finds a point, and relaxes the bounds that this point violates. The number of
significant digits in a new bound tells the caller how the bound may be used.

With at most SHORT_DIGITS digits, the point lies exactly on the bound, which may therefore be the
right-hand side of an equation. With more digits, the bound has been loosened slightly to allow for
round-off, and may be used only in an inequality.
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
    """Return a bound relaxed just enough to admit a point that violates it.

    There are two estimates of the new bound. One is the old `bound` plus `move`, the signed amount
    of the violation. The other is `reached`, the value of the variable or row at the point.
    `reached` was computed as a sum, and `terms` is the total magnitude of its summands.

    If both estimates match a decimal with few digits, such as 2.5, that decimal is returned.
    Otherwise the estimate computed from the smaller numbers is used, since it suffers less from
    cancellation. It is loosened slightly to allow for round-off.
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
    """Round `value` to a short decimal, or return None if that changes it by more than round-off.

    `size` is the magnitude of the numbers from which `value` was computed. `value` is rounded at
    the decimal place that would leave `size` with SURE_DIGITS significant digits. For example, with
    9 digits and a `size` of 1000, it is rounded to 5 decimal places.
    """
    # Counting the digits from `value` instead would allow chance matches after cancellation.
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
