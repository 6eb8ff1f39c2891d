"""Scheduling the panels (blocks of columns) of a Cholesky factorisation among threads.

Small subtrees of the elimination tree are independent, and are handed out first. Threads take them
from opposite ends of a list. So each thread mostly computes the part of the factor that the same
thread will later read in parallel triangular solves.

The remaining panels are then handed out in order. A thread waits for an earlier panel only at the
moment when it needs that panel's values. Each panel receives its updates in a fixed order, so the
result is the same for any number of threads.
"""

from __future__ import annotations

import cython

from simplexd.linalg.cholesky.panels import Panels
from simplexd.native.atomic import add_shared, read_shared, yield_core
from simplexd.native.memory import Storage

SUBTREES_PER_THREAD = 16  # enough that the threads finish them at about the same time
SMALLEST_TASK = 2e4  # in work; it dwarfs the cost of passing a task's cache lines between cores


class Schedule(Storage):
    """A queue of factorisation tasks that threads share, with a record of the finished panels.

    A panel is a block of adjacent columns of the Cholesky factor. Task k is to compute the panels
    from begin[k] up to end[k].
    """

    @cython.annotation_typing(True)
    def __init__(self, panels: Panels, threads: int) -> None:
        self.panels = panels
        self.count = 0
        self.low_count = 0
        self.begin = self.unset_integers(panels.count)
        self.end = self.unset_integers(panels.count)
        self.work = self.unset_doubles(panels.count)
        self.subtree_work = self.doubles(panels.count)
        self.finished = self.integers(panels.count)  # in how many factorisations
        self.round = 0
        self.subtrees = SUBTREES_PER_THREAD * threads
        self.taken = self.integers(3)  # the low tasks from each end, and all tasks
        self.abandoned = self.integers(1)
        with cython.nogil:
            largest = self._weigh() / self.subtrees
            self._add_tasks(largest, True)
            self.low_count = self.count
            self._add_tasks(largest, False)

    def _weigh(self) -> float:
        total = 0.0
        for panel in range(self.panels.count):
            self.work[panel] = self.panels.work_of(panel)
            self.subtree_work[panel] += self.work[panel]
            if self.panels.above[panel] >= 0:
                self.subtree_work[self.panels.above[panel]] += self.subtree_work[panel]
            total += self.work[panel]
        return total

    def _add_tasks(self, largest: float, is_low: bool) -> None:
        """Group consecutive panels (blocks of the factor's columns) into tasks, and queue them.

        A panel counts as low if computing its whole subtree of the elimination tree takes no more
        work than `largest`. Only the low panels are queued if `is_low` is true, and only the other
        panels if it is false.
        """
        work = 0.0
        is_open = False
        for panel in range(self.panels.count):
            if (self.subtree_work[panel] <= largest) != is_low:
                is_open = False
                continue
            if not is_open:
                self.begin[self.count] = panel
                self.count += 1
                work = 0.0
            self.end[self.count - 1] = panel + 1
            work += self.work[panel]
            above = self.panels.above[panel]
            is_inside = is_low and above >= 0 and self.subtree_work[above] <= largest
            is_open = is_inside or work < SMALLEST_TASK

    def restart(self) -> None:
        """Make every task available again, for another factorisation."""
        self.round += 1
        self.taken[0] = self.taken[1] = self.taken[2] = 0

    def take(self, end: int) -> int:
        """Take the next task from the queue, and return its number.

        Return -1 if none is left or the factorisation has been abandoned. The first tasks are
        independent subtrees of the elimination tree. They are taken from the front of their list if
        `end` is 0, and from the back if it is 1.
        """
        task = add_shared(self.taken, 2)
        if task < self.low_count:
            task = add_shared(self.taken, end)
            task = self.low_count - 1 - task if end else task
        return task if task < self.count and not self.is_abandoned() else -1

    def finish(self, panel: int) -> None:
        add_shared(self.finished, panel)

    def wait_for(self, panel: int) -> bool:
        """Wait until some thread has computed `panel`, a block of the factor's columns.

        Return True once it has, or False if the factorisation has been abandoned.
        """
        while read_shared(self.finished, panel) < self.round and not self.is_abandoned():
            yield_core()
        return not self.is_abandoned()

    def abandon(self) -> None:
        add_shared(self.abandoned, 0)

    def is_abandoned(self) -> bool:
        return read_shared(self.abandoned, 0) > 0
