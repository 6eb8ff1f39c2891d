"""The output of Gaussian elimination: the pivots in order, and the entries of L and U."""

from __future__ import annotations

from simplexd.linalg.thresholds import SMALLEST_PIVOT
from simplexd.linalg.triplets import Triplets
from simplexd.native.memory import Storage


class Pivots(Storage):
    """The pivots and the entries of L and U that a Gaussian elimination has produced so far.

    The k-th pivot is said to be in slot k, and a row or column that has no pivot yet has slot -1.
    `lower` holds the multipliers and `upper` the entries off the diagonal, both under the row and
    column numbers of the matrix.
    """

    def __init__(self, size: int, slots: int) -> None:
        self.size = size
        self.smallest = SMALLEST_PIVOT  # of the pivots that are accepted
        self.count = 0
        self.row = self.unset_integers(size)
        self.column = self.unset_integers(slots)
        self.inverse = self.unset_doubles(slots)
        self.row_slot = self.unset_integers(size)
        self.column_slot = self.unset_integers(size)
        self.lower = Triplets()
        self.upper = Triplets()

    def clear(self) -> None:
        self.count = 0
        self.lower.count = 0
        self.upper.count = 0
        for index in range(self.size):
            self.row_slot[index] = -1
        for index in range(self.size):
            self.column_slot[index] = -1

    def append(self, row: int, column: int, value: float) -> None:
        """Record the next pivot of the elimination: its row, its column and 1 / `value`."""
        slot = self.count
        self.row[slot] = row
        self.column[slot] = column
        self.inverse[slot] = 1.0 / value
        self.row_slot[row] = slot
        self.column_slot[column] = slot
        self.count = slot + 1
