"""Splitting the elimination tree so that two threads can share a triangular solve."""

from __future__ import annotations

from math import inf

import cython

from simplexd.linalg.cholesky.panels import Panels
from simplexd.native.memory import Storage

TOP = 2  # the part above both halves
PANEL_WEIGHT = 25.0  # what a panel costs a solve beside its entries, in entries
SMALLEST_HALVED = 1e5  # in entries; a smaller solve takes some tens of microseconds
# Limits on a subtree's weight are tried, each this share of the last.
LIMIT_SHARE = 0.7
LIMITS_TRIED = 12


class Halves(Storage):
    """A split of a Cholesky factor into three parts, so that two threads can share a solve.

    Parts 0 and 1 (the halves) each hold whole subtrees of the elimination tree, and are independent
    of each other. Part TOP is the rest, which lies above them. The split is stored as runs of
    consecutive panels (blocks of adjacent columns): run k is the panels from begin[k] up to
    begin[k + 1], and belongs to part[k]. The split depends on the factor alone, so a solve rounds
    the same way with one thread as with two.
    """

    @cython.annotation_typing(True)
    def __init__(self, panels: Panels) -> None:
        self.panels = panels
        self.count = 0
        self.begin = self.unset_integers(panels.count + 1)
        self.part = self.unset_integers(panels.count)
        self.subtree = self.doubles(panels.count)
        total = self._weigh()
        best = 0.0
        least = inf
        limit = total
        for _ in range(LIMITS_TRIED if total >= SMALLEST_HALVED else 0):
            limit *= LIMIT_SHARE
            time = self._split(limit, total)
            if time < least:
                least = time
                best = limit
        self._split(best, total)

    def _weight(self, panel: int) -> float:
        return PANEL_WEIGHT + self.panels.block_start[panel + 1] - self.panels.block_start[panel]

    def _weigh(self) -> float:
        total = 0.0
        for panel in range(self.panels.count):
            total += self._weight(panel)
            self.subtree[panel] += self._weight(panel)
            if self.panels.above[panel] >= 0:
                self.subtree[self.panels.above[panel]] += self.subtree[panel]
        return total

    def _split(self, limit: float, total: float) -> float:
        """Divide the subtrees whose solve cost is at most `limit` between two threads.

        The rest of the elimination tree goes to the part TOP, which one thread solves alone.
        `total` is the cost of the whole tree. Return the cost of TOP plus that of the larger
        thread's share, which estimates the time of a parallel solve.
        """
        low = 0.0
        for panel in range(self.panels.count):
            low += self._weight(panel) if self.subtree[panel] <= limit else 0.0
        first_half = 0.0
        half = 0
        self.count = 0
        for panel in range(self.panels.count):
            part = half if self.subtree[panel] <= limit else TOP
            if self.count == 0 or self.part[self.count - 1] != part:
                self.begin[self.count] = panel
                self.part[self.count] = part
                self.count += 1
            above = self.panels.above[panel]
            if part == 0 and (above < 0 or self.subtree[above] > limit):
                first_half += self.subtree[panel]
                half = 1 if first_half >= 0.48 * low else 0
        self.begin[self.count] = self.panels.count
        return total - min(first_half, low - first_half)
