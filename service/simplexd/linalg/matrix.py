"""Sparse matrices in compressed sparse column (CSC) form."""

from __future__ import annotations

from simplexd.native.memory import Doubles, Storage


class ColumnMatrix(Storage):
    """A sparse matrix in compressed sparse column form, built one column at a time.

    Column j holds the entries start[j] to start[j + 1] of `index` (their rows) and `value`.
    """

    def __init__(self, rows: int) -> None:
        self.rows = rows
        self.columns = 0
        self.entries = 0

    def reserve(self, columns: int, entries: int) -> None:
        """Allocate storage for `columns` columns with `entries` entries in total.

        Call this before writing any column, since the old arrays are replaced and not copied.
        """
        self.start = self.integers(columns + 1)
        self.index = self.unset_integers(entries)
        self.value = self.unset_doubles(entries)

    def append(self, row: int, value: float) -> None:
        """Add an entry to the column being built."""
        self.index[self.entries] = row
        self.value[self.entries] = value
        self.entries += 1

    def end_column(self) -> None:
        """Close the column being built, and start the next."""
        self.columns += 1
        self.start[self.columns] = self.entries

    def dot(self, column: int, dense: Doubles) -> float:
        """The dot product of a column with a dense vector."""
        total = 0.0
        for entry in range(self.start[column], self.start[column + 1]):
            total += self.value[entry] * dense[self.index[entry]]
        return total

    def add_column_to(self, column: int, dense: Doubles, multiplier: float) -> None:
        """Add `multiplier` times a column to `dense`."""
        for entry in range(self.start[column], self.start[column + 1]):
            dense[self.index[entry]] += multiplier * self.value[entry]
