"""Work of a few microseconds that a second thread may take over.

Waking a thread takes longer than that, so the helper polls. The owner never waits for a helper
that has not begun: it does the task itself.
"""

from __future__ import annotations

import cython

from simplexd.native.atomic import read_shared, relax_core, swap_shared, write_shared, yield_core
from simplexd.native.memory import Storage

UNCLAIMED = 0
OFFERED = 1
TAKEN = 2
# The places of the two shared numbers, each with a cache line to itself.
PROGRESS = 16
IS_OPEN = 32
POLLS_PER_YIELD = 256  # some microseconds


class HelperTask(Storage):
    """A subclass supplies `run`. Its owner follows each `offer` with `collect` or `withdraw`."""

    def __init__(self, partner: HelperTask | None = None) -> None:
        self.shared = self.integers(IS_OPEN + PROGRESS)
        self.partner = partner  # which is served along with this one

    def run(self) -> None:
        """Do the work. It must write nothing that the owner touches before it collects."""

    def offer(self) -> None:
        write_shared(self.shared, PROGRESS, OFFERED)

    def collect(self) -> None:
        """Return once the task is done, by whichever thread."""
        if self.withdraw():
            self.run()

    def withdraw(self) -> bool:
        """Take the offer back, and return True; or wait for the helper that has taken it."""
        if swap_shared(self.shared, PROGRESS, OFFERED, UNCLAIMED):
            return True
        polls = 0
        while read_shared(self.shared, PROGRESS) == TAKEN:
            polls = _poll_again(polls)
        return False

    def set_open(self, is_open: bool) -> None:
        """Allow `serve`, or have it return."""
        write_shared(self.shared, IS_OPEN, is_open)

    def is_open(self) -> bool:
        return read_shared(self.shared, IS_OPEN) != 0

    def serve(self) -> None:
        """On the helper's thread: take what is offered, for as long as the task is open."""
        polls = 0
        with cython.nogil:
            while self.is_open():
                self._take_offer()
                polls = _poll_again(polls)

    def _take_offer(self) -> None:
        is_offered = read_shared(self.shared, PROGRESS) == OFFERED
        if is_offered and swap_shared(self.shared, PROGRESS, OFFERED, TAKEN):
            self.run()
            write_shared(self.shared, PROGRESS, UNCLAIMED)
        if self.partner is not None:
            self.partner._take_offer()


class Halved(HelperTask):
    """Passes that come in two halves, of which the second is the task.

    The halves are the same with no helper, so the sums are too. A subclass supplies `do_half`.
    """

    def __init__(self, partner: HelperTask | None = None) -> None:
        super().__init__(partner)
        self.stage = 0  # which pass is in hand

    def do_half(self, half: int) -> None:
        """Do half 0 or half 1 of the `stage`."""

    def in_halves(self, stage: int) -> None:
        self.stage = stage
        self.offer()
        self.do_half(0)
        self.collect()

    def run(self) -> None:
        self.do_half(1)


def cut(count: int, half: int) -> int:
    """Where a half of so many items begins. Half 2 gives the end."""
    return count if half == 2 else half * (count // 2)


def _poll_again(polls: int) -> int:
    """Count a poll, and now and then let another thread have the core."""
    relax_core()
    if polls < POLLS_PER_YIELD:
        return polls + 1
    yield_core()
    return 0
