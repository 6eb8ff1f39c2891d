"""Counting the work of the interior-point method, which may begin on another thread."""

from __future__ import annotations

from math import floor

import cython

from simplexd.core.monitor import Monitor, OutOfTimeError
from simplexd.native.atomic import add_shared, read_shared
from simplexd.native.memory import Storage
from simplexd.native.work import WorkMeter

FORWARDING_WORK = 5000.0  # the work is passed on this often, which is how often the monitor looks


class ForwardingMeter(WorkMeter):
    """A work meter that forwards its count to a monitor, except while a background thread uses it.

    `is_attached` is true while the meter is used on the monitor's own thread. Otherwise work
    accumulates, to be forwarded later. Only whole units of work are forwarded, so the monitor's
    total does not depend on when forwarding began.
    """

    @cython.annotation_typing(True)
    def __init__(self, monitor: Monitor) -> None:
        self.work = 0.0
        self.next_look = FORWARDING_WORK
        self.monitor = monitor
        self.is_attached = True
        self.passed = 0.0
        self.storage = Storage()
        self.cancelled = self.storage.integers(1)

    def pass_on(self, total: float) -> int:
        """Charge the monitor with the part of `total` work that has not been forwarded yet."""
        amount = floor(total) - self.passed
        self.passed += amount
        return self.monitor.spend(amount)

    def cancel(self) -> None:
        """Make the background thread that uses this meter stop, by raising OutOfTimeError there."""
        add_shared(self.cancelled, 0)

    def look(self) -> int:
        self.next_look = self.work + FORWARDING_WORK
        if self.is_attached:
            return self.pass_on(self.work)
        if read_shared(self.cancelled, 0):
            with cython.gil:
                raise OutOfTimeError
        return 0
