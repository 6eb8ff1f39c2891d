"""Counting the work that compiled loops do, with periodic checks on whether to stop them."""

from __future__ import annotations

from math import inf


class WorkMeter:
    """A counter of computational work, in units of about one matrix entry read.

    Unlike elapsed time, the count depends only on the data, so decisions based on it are the same
    on every run. A subclass can stop a long loop by raising an exception from a periodic check (the
    method `look`). This base class only counts.
    """

    def __init__(self) -> None:
        self.work = 0.0
        self.next_look = inf

    def count(self, amount: float) -> None:
        """Add `amount` to the count of work done. This never interrupts the computation."""
        self.work += amount

    def spend(self, amount: float) -> int:
        """Add `amount` to the count of work done, and periodically test the limits of the solve.

        The test runs when the count reaches a threshold (`self.next_look`). A subclass supplies the
        test, which raises an exception if the computation must stop. The return value is always 0.
        """
        self.work += amount
        if self.work >= self.next_look:
            self.look()
        return 0

    def look(self) -> int:
        """Check whether the running loop should stop. This base class never stops it.

        A subclass overrides this method, and stops the loop by raising an exception. The method is
        called when the total work done reaches a threshold, held in `self.next_look`. The return
        value is always 0, and carries no meaning.
        """
        return 0
