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
    """Counts the interior-point method's work, and adds it to the total for the whole solve.

    The total is kept by `monitor`, the object that enforces the solve's limits. Only the main
    thread may use that object. While a background thread runs the method, the attribute
    `is_attached` is false, and the work is counted here and added to the total later.

    Only whole units of work are added. They sum without round-off, so the total does not depend on
    when they are added.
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
        """Add newly done interior-point work to the count of work for the whole solve.

        `total` is the interior-point work done so far. For example, if it is 700 and earlier calls
        have added 500, this call adds 200. The return value is always 0.
        """
        amount = floor(total) - self.passed
        self.passed += amount
        return self.monitor.spend(amount)

    def cancel(self) -> None:
        """Ask the background thread whose work this object counts to stop.

        That thread gets an OutOfTimeError at its next periodic check.
        """
        add_shared(self.cancelled, 0)

    def look(self) -> int:
        self.next_look = self.work + FORWARDING_WORK
        if self.is_attached:
            return self.pass_on(self.work)
        if read_shared(self.cancelled, 0):
            with cython.gil:
                raise OutOfTimeError
        return 0
