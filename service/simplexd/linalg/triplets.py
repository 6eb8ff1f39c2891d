"""A sparse matrix as a list of its entries."""

from __future__ import annotations

from simplexd.native.memory import Integers, Storage


class Triplets(Storage):
    """A growing list of (row, column, value)."""

    def __init__(self) -> None:
        self.count = 0
        self.capacity = 0
        self.row = self.unset_integers(0)
        self.column = self.unset_integers(0)
        self.value = self.unset_doubles(0)

    def reserve(self, more: int) -> None:
        """Make room for `more` entries. Call this first, since `append` never grows the arrays."""
        if self.count + more > self.capacity:
            self.capacity = 2 * (self.count + more)
            self.row = self.resize_integers(self.row, self.capacity)
            self.column = self.resize_integers(self.column, self.capacity)
            self.value = self.resize_doubles(self.value, self.capacity)

    def append(self, row: int, column: int, value: float) -> None:
        self.row[self.count] = row
        self.column[self.count] = column
        self.value[self.count] = value
        self.count += 1

    def renumber(self, new_row: Integers, new_column: Integers) -> None:
        """Map each entry's row through `new_row` and its column through `new_column`."""
        for entry in range(self.count):
            self.row[entry] = new_row[self.row[entry]]
            self.column[entry] = new_column[self.column[entry]]
