"""Handing tasks of a few microseconds to a helper thread.

Waking a thread takes longer than such a task, so the helper polls. The thread that owns a task
never waits for a helper that has not started it: the owner then does the task itself.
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
    """Base class for a short task that one thread (the owner) can hand to a polling helper thread.

    A subclass puts the task's work in `run`. The owner calls `offer` to make the task available,
    and must then call either `collect`, to have it finished, or `withdraw`, to cancel it.
    """

    def __init__(self, partner: HelperTask | None = None) -> None:
        self.shared = self.integers(IS_OPEN + PROGRESS)
        self.partner = partner  # which is served along with this one

    def run(self) -> None:
        """Do the task's work, on either the helper thread or the thread that offered the task.

        The work must not write to anything that the offering thread uses while the task is pending.
        """

    def offer(self) -> None:
        """Make the task available to the helper thread."""
        write_shared(self.shared, PROGRESS, OFFERED)

    def collect(self) -> None:
        """Make sure that the task, which was offered to the helper thread, is finished.

        If the helper has started the task, wait for it to finish. Otherwise run the task in the
        calling thread.
        """
        if self.withdraw():
            self.run()

    def withdraw(self) -> bool:
        """Cancel the offer of the task, and return True if no helper had taken it.

        Otherwise wait for the helper to finish, and return False.
        """
        if swap_shared(self.shared, PROGRESS, OFFERED, UNCLAIMED):
            return True
        polls = 0
        while read_shared(self.shared, PROGRESS) == TAKEN:
            polls = _poll_again(polls)
        return False

    def set_open(self, is_open: bool) -> None:
        """Set whether a helper thread may poll for this task. False ends its polling loop."""
        write_shared(self.shared, IS_OPEN, is_open)

    def is_open(self) -> bool:
        return read_shared(self.shared, IS_OPEN) != 0

    def serve(self) -> None:
        """Run the helper thread's loop: poll for offers and run them, until the task is closed."""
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
    """Base class for a loop whose iterations are shared between two threads.

    The calling thread runs the first half of the iterations, and a helper thread may run the second
    half. A subclass puts the loop in the method `do_half`. The loop is split in the same way when
    there is no helper, so floating-point sums come out the same with or without one.
    """

    def __init__(self, partner: HelperTask | None = None) -> None:
        super().__init__(partner)
        self.stage = 0  # which loop is being run

    def do_half(self, half: int) -> None:
        """Run the first (`half` 0) or the second (`half` 1) half of a loop's iterations.

        A subclass with several loops reads from `self.stage` which one to run.
        """

    def in_halves(self, stage: int) -> None:
        """Run a loop, with the second half of its iterations offered to the helper thread.

        `stage` is a number that tells the subclass which of its loops to run. The whole loop has
        finished when this returns.
        """
        self.stage = stage
        self.offer()
        self.do_half(0)
        self.collect()

    def run(self) -> None:
        self.do_half(1)


def cut(count: int, half: int) -> int:
    """Return the index at which the first (`half` 0) or second (`half` 1) half of a list starts.

    The list has `count` items, and `half` 2 gives its end. For example, with a `count` of 7, the
    values 0, 1 and 2 of `half` give 0, 3 and 7.
    """
    return count if half == 2 else half * (count // 2)


def _poll_again(polls: int) -> int:
    """Pause briefly in a busy-wait loop, and now and then let another thread use the processor.

    `polls` counts the pauses since this thread last gave way to another. Return the updated count,
    to be passed to the next call.
    """
    relax_core()
    if polls < POLLS_PER_YIELD:
        return polls + 1
    yield_core()
    return 0
