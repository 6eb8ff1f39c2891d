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
        """Add `amount` to the work done, and check whether to stop if such a check is due.

        The check stops the running loop by raising an exception. The return value is always 0.
        """
        self.work += amount
        if self.work >= self.next_look:
            self.look()
        return 0

    def look(self) -> int:
        """Check whether the running loop should stop. A subclass stops it by raising an exception.

        This is called when the count of work reaches the threshold `self.next_look`. The return
        value is always 0.
        """
        return 0
