"""Presolve's working copy of the program, which keeps the original row and column numbers."""

from __future__ import annotations

import cython

from simplexd.core.program import Program
from simplexd.native.bits import bit
from simplexd.native.memory import Storage
from simplexd.native.work import WorkMeter
from simplexd.presolve.activities import Activities
from simplexd.presolve.packed_matrix import PackedMatrix
from simplexd.presolve.round_off import difference


class WorkingModel(Storage):
    """The program being presolved, with its matrix stored both by row and by column.

    Every change goes through these methods, which note what the rules must look at again.
    """

    @cython.annotation_typing(True)
    def __init__(self, program: Program, meter: WorkMeter) -> None:
        self.rows = PackedMatrix(program.rows)
        self.columns = PackedMatrix(program.columns)
        self.activities = Activities(self.rows, self.columns)
        self.cost = self.unset_doubles(program.columns)
        self.offset = program.offset
        self.entries = program.matrix.entries
        self.rows.reserve(self.entries + self.room_for_fill())
        self.columns.reserve(self.entries + self.room_for_fill())
        with cython.nogil:
            self._load(program, meter)

    def room_for_fill(self) -> int:
        """Return how many spare matrix entries are enough for any one reduction.

        At worst a reduction makes every row or column outgrow its storage, so that each is moved to
        a new block of twice the size.
        """
        return 4 * (self.entries + self.rows.count + self.columns.count) + 64

    def _load(self, program: Program, meter: WorkMeter) -> int:
        """Copy the program's costs, bounds and matrix entries, leaving out explicit zeros.

        The effort of copying is counted on `meter`, which totals the solve's work. The return value
        is always 0, and has no meaning.
        """
        start = program.matrix.start
        index = program.matrix.index
        row_length = self.rows.length
        for entry in range(program.matrix.entries):
            row_length[index[entry]] += 1
        for column in range(program.columns):
            self.columns.length[column] = start[column + 1] - start[column]
        self.rows.lay_out(program.row_lower, program.row_upper)
        self.columns.lay_out(program.lower, program.upper)
        for column in range(program.columns):
            self.cost[column] = program.cost[column]
            by_column = self.columns.start[column]
            for entry in range(start[column], start[column + 1]):
                value = program.matrix.value[entry]
                if value == 0.0:
                    continue
                row = index[entry]
                by_row = self.rows.start[row] + row_length[row]
                row_length[row] += 1
                self.rows.index[by_row] = column
                self.rows.value[by_row] = value
                self.rows.twin[by_row] = by_column
                self.columns.index[by_column] = row
                self.columns.value[by_column] = value
                self.columns.twin[by_column] = by_row
                by_column += 1
            self.columns.length[column] = by_column - self.columns.start[column]
            meter.spend(4.0 * self.columns.length[column])
        return 0

    def is_equation(self, row: int) -> bool:
        return self.rows.lower[row] == self.rows.upper[row]

    def remove_row(self, row: int) -> None:
        first = self.rows.start[row]
        for entry in range(first, first + self.rows.length[row]):
            column = self.rows.index[entry]
            if self.columns.length[column] == 2:  # its other row gains a singleton
                self.rows.mark(self.columns.index[self.columns.start[column]])
                self.rows.mark(self.columns.index[self.columns.start[column] + 1])
        self.entries -= self.rows.length[row]
        self.rows.remove(row, self.columns)

    def remove_column(self, column: int) -> None:
        self._touch_rows(column)
        self.entries -= self.columns.length[column]
        self.columns.remove(column, self.rows)

    def set_column_bounds(self, column: int, lower: float, upper: float) -> None:
        self.columns.lower[column] = lower
        self.columns.upper[column] = upper
        self.columns.mark(column)
        self._touch_rows(column)

    def _touch_rows(self, column: int) -> None:
        """Mark the rows of a column as changed, and their activity bounds as stale."""
        changed = self.rows.changed
        first = self.columns.start[column]
        for entry in range(first, first + self.columns.length[column]):
            row = self.columns.index[entry]
            self.activities.is_known[row] = 0
            changed[row >> 6] |= bit(row)

    def set_row_bounds(self, row: int, lower: float, upper: float) -> None:
        self.rows.lower[row] = lower
        self.rows.upper[row] = upper
        self.rows.mark(row)
        for entry in range(self.rows.start[row], self.rows.end(row)):
            self.columns.mark(self.rows.index[entry])

    def shift_row(self, row: int, amount: float) -> None:
        """Subtract `amount` from both bounds of a row, as when a constant term leaves the row."""
        self.rows.lower[row] = difference(self.rows.lower[row], amount)
        self.rows.upper[row] = difference(self.rows.upper[row], amount)

    def add_offset(self, amount: float) -> None:
        self.offset += amount

    def price_out(self, row: int, dual: float, activity: float) -> None:
        """Subtract `dual` times a row's coefficients from the costs.

        The row's value is taken to be fixed at `activity`, so `dual * activity` is added to the
        objective's constant to keep the objective's value the same.
        """
        if dual == 0.0:
            return
        self.offset += dual * activity
        for entry in range(self.rows.start[row], self.rows.end(row)):
            column = self.rows.index[entry]
            self.cost[column] = difference(self.cost[column], dual * self.rows.value[entry])
            self.columns.mark(column)

    def find(self, row: int, column: int) -> int:
        """Return a matrix entry's position in the row-wise storage, or -1 if there is none.

        The shorter of its row and its column is searched.
        """
        if self.rows.length[row] <= self.columns.length[column]:
            return self.rows.find(row, column)
        entry = self.columns.find(column, row)
        return self.columns.twin[entry] if entry >= 0 else -1

    def subtract_entry(self, row: int, column: int, amount: float) -> None:
        """Subtract `amount` from the matrix coefficient at (`row`, `column`).

        A new entry is stored if the coefficient was zero. The entry is deleted if the result is
        zero up to round-off.
        """
        self.activities.is_known[row] = 0
        self.rows.mark(row)
        self.columns.mark(column)
        by_row = self.find(row, column)
        if by_row < 0:
            by_row = self.rows.append(row, column, -amount, self.columns)
            by_column = self.columns.append(column, row, -amount, self.rows)
            self.rows.twin[by_row] = by_column
            self.columns.twin[by_column] = by_row
            self.entries += 1
            return
        by_column = self.rows.twin[by_row]
        value = difference(self.rows.value[by_row], amount)
        self.rows.value[by_row] = value
        self.columns.value[by_column] = value
        if value == 0.0:
            self.rows.delete(row, by_row, self.columns)
            self.columns.delete(column, by_column, self.rows)
            self.entries -= 1
