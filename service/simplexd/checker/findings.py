"""`Finding`, the outcome of checking one condition, and the functions that build one.

A finding says whether the condition holds, and describes in words by how much it passes or fails.
"""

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
    """One violation of a condition, such as a variable that lies outside its bounds.

    `place` is what violates it, such as that variable. `amount` is the size of the violation, and
    `allowed` is the largest size that is tolerated there.
    """

    place: object
    amount: Fraction
    allowed: Fraction


def within(condition: str, misses: Iterable[Miss]) -> Finding:
    """Return a Finding that says whether every violation in `misses` is within its tolerance.

    `condition` describes what is being checked. The finding also describes the violation that is
    largest relative to its tolerance. An amount of zero or less is not a violation.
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
    """Return a Finding that says whether `margin` is greater than `needed`, and quotes both.

    `condition` describes in words what is being checked.
    """
    detail = f"the margin is {_shown(margin)}, and must exceed {_shown(needed)}"
    return Finding(margin > needed, condition, detail)


def _shown(number: Fraction) -> str:
    """Write a number to three digits, even if it is beyond the range of doubles."""
    if number == 0 or 1e-300 < abs(number) < 1e300:
        return f"{float(number):.3g}"
    return f"{Decimal(number.numerator) / number.denominator:.2e}"
