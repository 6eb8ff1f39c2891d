"""Running very short tasks, of a few microseconds each, on a second (helper) thread.

Waking a sleeping thread takes longer than such a task. The helper thread therefore stays awake, and
checks a shared flag in a loop to see whether there is work.

If the helper has not started a task by the time that the result is needed, the thread that needs
the result does the task itself, rather than wait.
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
    """Base class for a short task that one thread (the owner) can hand to a helper thread.

    A subclass puts the task's work in the method `run`. The helper thread waits in a loop, checking
    a shared flag. The owner sets that flag by calling `offer`, after which the helper may start the
    work. The owner must later call either `collect`, to make sure that the work is done, or
    `withdraw`, to cancel the request.
    """

    def __init__(self, partner: HelperTask | None = None) -> None:
        self.shared = self.integers(IS_OPEN + PROGRESS)
        self.partner = partner  # which is served along with this one

    def run(self) -> None:
        """Do the task's work. A subclass overrides this method.

        The work may run on a helper thread, while the thread that requested it does other things.
        It must therefore not write to any data that the requesting thread uses in the meantime.
        """

    def offer(self) -> None:
        """Ask the helper thread to run this task, and return without waiting.

        This only sets a shared flag, which the helper thread checks in a loop.
        """
        write_shared(self.shared, PROGRESS, OFFERED)

    def collect(self) -> None:
        """Make sure that the task, which was offered to the helper thread, is finished.

        If the helper has started the task, wait for it to finish. Otherwise run the task in the
        calling thread.
        """
        if self.withdraw():
            self.run()

    def withdraw(self) -> bool:
        """Cancel the request for a helper thread to run this task.

        Return True if no helper had started the task. If one had, wait for it to finish, and return
        False.
        """
        if swap_shared(self.shared, PROGRESS, OFFERED, UNCLAIMED):
            return True
        polls = 0
        while read_shared(self.shared, PROGRESS) == TAKEN:
            polls = _poll_again(polls)
        return False

    def set_open(self, is_open: bool) -> None:
        """Set whether a helper thread should keep waiting for requests to run this task.

        The helper waits in a loop, in the method `serve`. Passing False makes that loop end.
        """
        write_shared(self.shared, IS_OPEN, is_open)

    def is_open(self) -> bool:
        return read_shared(self.shared, IS_OPEN) != 0

    def serve(self) -> None:
        """Wait in a loop, and run this task each time that another thread requests it.

        This is the helper thread's main loop. It ends when `set_open(False)` is called.
        """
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
        """Run one of the subclass's loops, sharing its iterations with a helper thread.

        The calling thread runs the first half of the iterations. It runs the second half too,
        unless a helper thread has started that half by then. Both halves have finished when this
        returns.

        `stage` is a number that tells the subclass which of its loops to run.
        """
        self.stage = stage
        self.offer()
        self.do_half(0)
        self.collect()

    def run(self) -> None:
        self.do_half(1)


def cut(count: int, half: int) -> int:
    """Return a boundary index for splitting a list of `count` items into two halves.

    `half` selects the boundary: 0 for the start of the list, 1 for the start of the second half,
    and 2 for the end of the list. For a list of 7 items, these boundaries are 0, 3 and 7.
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
