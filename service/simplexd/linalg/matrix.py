"""Sparse matrices by columns."""

from __future__ import annotations

from simplexd.native.memory import Doubles, Storage


class ColumnMatrix(Storage):
    """Column j holds the entries start[j] to start[j + 1] of `index` (their rows) and `value`."""

    def __init__(self, rows: int) -> None:
        self.rows = rows
        self.columns = 0
        self.entries = 0

    def reserve(self, columns: int, entries: int) -> None:
        """Make room for the columns that `append` and `end_column` will write."""
        self.start = self.integers(columns + 1)
        self.index = self.unset_integers(entries)
        self.value = self.unset_doubles(entries)

    def append(self, row: int, value: float) -> None:
        self.index[self.entries] = row
        self.value[self.entries] = value
        self.entries += 1

    def end_column(self) -> None:
        self.columns += 1
        self.start[self.columns] = self.entries

    def dot(self, column: int, dense: Doubles) -> float:
        total = 0.0
        for entry in range(self.start[column], self.start[column + 1]):
            total += self.value[entry] * dense[self.index[entry]]
        return total

    def add_column_to(self, column: int, dense: Doubles, multiplier: float) -> None:
        for entry in range(self.start[column], self.start[column + 1]):
            dense[self.index[entry]] += multiplier * self.value[entry]
