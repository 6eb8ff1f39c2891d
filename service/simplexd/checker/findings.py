"""`Finding`, the outcome of checking one condition, with its margin put into words."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple


class Finding(NamedTuple):
    """Whether a `condition` holds. `detail` gives the margin, or the reason why it does not."""

    holds: bool
    condition: str
    detail: str


class Miss(NamedTuple):
    """The `amount` by which a condition is missed at a `place`, and how much is `allowed` there."""

    place: object
    amount: Fraction
    allowed: Fraction


def within(condition: str, misses: Iterable[Miss]) -> Finding:
    """Check that no miss is more than is allowed, and describe the worst in proportion.

    A miss of zero or less means that the condition is met at that place.
    """
    real = [miss for miss in misses if miss.amount > 0]
    if not real:
        return Finding(True, condition, "exactly")
    place, amount, allowed = min(real, key=lambda miss: (miss.allowed / miss.amount, -miss.amount))
    detail = f"{place} is off by {_shown(amount)}, with {_shown(allowed)} allowed"
    if failures := sum(miss.amount > miss.allowed for miss in real):
        return Finding(False, condition, detail + f" (the worst of {failures:,})" * (failures > 1))
    return Finding(True, condition, detail)


def exceeds(condition: str, margin: Fraction, needed: Fraction) -> Finding:
    """Check that a margin is more than is needed."""
    detail = f"the margin is {_shown(margin)}, and must exceed {_shown(needed)}"
    return Finding(margin > needed, condition, detail)


def _shown(number: Fraction) -> str:
    """Write a number to three digits, even if it is beyond the range of doubles."""
    if number == 0 or 1e-300 < abs(number) < 1e300:
        return f"{float(number):.3g}"
    return f"{Decimal(number.numerator) / number.denominator:.2e}"
