"""Counting the work that compiled loops do, and giving their owner a chance to stop them."""

from __future__ import annotations

from math import inf


class WorkMeter:
    """Counts work, in units of about one matrix entry read. This base class never stops a loop.

    The count depends only on the data, so a choice that is made by it is the same on every run.
    """

    def __init__(self) -> None:
        self.work = 0.0
        self.next_look = inf

    def count(self, amount: float) -> None:
        """Add `amount` to the work done, without checking whether to stop."""
        self.work += amount

    def spend(self, amount: float) -> int:
        """Add `amount` to the work done, and call `look` if it is due, which may raise to stop."""
        self.work += amount
        if self.work >= self.next_look:
            self.look()
        return 0

    def look(self) -> int:
        """Check whether to stop the loop; `spend` calls this once the work reaches `next_look`.

        A subclass raises here to stop it.
        """
        return 0
