"""The first stage of an LU factorisation: pivoting on column singletons and row singletons.

They form the triangular part of a basis, which needs no elimination and is usually most of it.

A column with only one entry in the unpivoted rows is pivoted on that entry, which may reduce other
columns to one entry. When no such column is left, the same is done for rows. Pivoting on a row
singleton cannot create a new column singleton.
"""

from __future__ import annotations

import cython

from simplexd.linalg.lu.pivots import Pivots
from simplexd.linalg.matrix import ColumnMatrix
from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Integers, Storage


class Singletons(Storage):
    """Finds the row and column singletons of a basis, and records them as pivots in `pivots`.

    The methods take the basis as an array `basic`. Column k of the basis is column basic[k] of
    `matrix`. A negative basic[k] stands for an empty column.
    """

    @cython.annotation_typing(True)
    def __init__(self, matrix: ColumnMatrix, basic_entries: int, pivots: Pivots) -> None:
        self.matrix = matrix
        self.pivots = pivots
        size = matrix.rows
        self.unit_count = 0
        self.waiting_count = 0
        self.waiting = self.unset_integers(size)
        self.queue = self.unset_integers(size + 1)
        self.column_count = self.unset_integers(size)
        self.row_count = self.unset_integers(size)
        self.row_start = self.unset_integers(size + 1)
        self.row_columns = self.unset_integers(basic_entries)

    def eliminate(self, basic: Integers) -> None:
        """Pivot on every column singleton and row singleton of the basis `basic`.

        Afterwards `self.waiting` lists the basis columns that still have no pivot.
        """
        self._take_unit_columns(basic)
        self._index_rows(basic)
        self._take_column_singletons(basic)
        self._take_row_singletons(basic)
        count = 0
        for place in range(self.waiting_count):
            column = self.waiting[place]
            self.waiting[count] = column
            count += one_if(self.pivots.column_slot[column] < 0)
        self.waiting_count = count

    def _take_unit_columns(self, basic: Integers) -> None:
        """Pivot on the basis columns that have a single entry, such as slacks.

        The nonempty columns that get no pivot are listed in `self.waiting`, for the later passes.
        """
        start = self.matrix.start
        self.waiting_count = 0
        for column in range(self.matrix.rows):
            source = basic[column]
            if source < 0:
                continue
            entry = start[source]
            if start[source + 1] == entry + 1:
                row = self.matrix.index[entry]
                value = self.matrix.value[entry]
                if self.pivots.row_slot[row] < 0 and abs(value) > self.pivots.smallest:
                    self.pivots.append(row, column, value)
                    continue
            self.waiting[self.waiting_count] = column
            self.waiting_count += 1
        self.unit_count = self.pivots.count

    def _index_rows(self, basic: Integers) -> None:
        """Build the row-wise sparsity pattern of the basis columns that have no pivot yet.

        Also count, for each such column, its entries in the rows that have no pivot yet.
        """
        start = self.matrix.start
        index = self.matrix.index
        row_slot = self.pivots.row_slot
        size = self.matrix.rows
        for row in range(size):
            self.row_count[row] = 0
        for place in range(self.waiting_count):
            source = basic[self.waiting[place]]
            for entry in range(start[source], start[source + 1]):
                self.row_count[index[entry]] += 1
        total = 0
        for row in range(size):
            total += self.row_count[row]
            self.row_start[row] = total
        self.row_start[size] = total
        for place in range(self.waiting_count):
            column = self.waiting[place]
            source = basic[column]
            count = 0
            for entry in range(start[source], start[source + 1]):
                row = index[entry]
                count += one_if(row_slot[row] < 0)
                self.row_start[row] -= 1
                self.row_columns[self.row_start[row]] = column
            self.column_count[column] = count

    def _take_column_singletons(self, basic: Integers) -> None:
        """Pivot on column singletons until no usable one is left.

        A column is a singleton if exactly one of its entries lies in a row that has no pivot yet.
        """
        queued = 0
        for place in range(self.waiting_count):
            column = self.waiting[place]
            self.queue[queued] = column
            queued += one_if(self.column_count[column] == 1)
        taken = 0
        while taken < queued:
            column = self.queue[taken]
            taken += 1
            if self.column_count[column] != 1:
                continue
            entry = self.matrix.start[basic[column]]
            while self.pivots.row_slot[self.matrix.index[entry]] >= 0:
                entry += 1
            if abs(self.matrix.value[entry]) <= self.pivots.smallest:
                continue
            row = self.matrix.index[entry]
            self._pivot(column, basic[column], entry)
            for link in range(self.row_start[row], self.row_start[row + 1]):
                other = self.row_columns[link]
                self.column_count[other] -= 1
                self.queue[queued] = other
                queued += one_if(self.column_count[other] == 1)

    def _take_row_singletons(self, basic: Integers) -> None:
        """Pivot on row singletons until no usable one is left.

        A row is a singleton if exactly one of its entries lies in a column that has no pivot yet.
        """
        row_slot = self.pivots.row_slot
        queued = 0
        for row in range(self.matrix.rows):
            self.queue[queued] = row
            queued += one_if((self.row_count[row] == 1) & (row_slot[row] < 0))
        taken = 0
        while taken < queued:
            row = self.queue[taken]
            taken += 1
            if self.row_count[row] != 1:
                continue
            link = self.row_start[row]
            while self.pivots.column_slot[self.row_columns[link]] >= 0:
                link += 1
            column = self.row_columns[link]
            entry = self.matrix.start[basic[column]]
            while self.matrix.index[entry] != row:
                entry += 1
            if abs(self.matrix.value[entry]) <= self.pivots.smallest:
                continue
            first_multiplier = self.pivots.lower.count
            self._pivot(column, basic[column], entry)
            for multiplier in range(first_multiplier, self.pivots.lower.count):
                other = self.pivots.lower.row[multiplier]
                self.row_count[other] -= 1
                self.queue[queued] = other
                queued += one_if(self.row_count[other] == 1)

    def _pivot(self, column: int, source: int, pivot_entry: int) -> None:
        """Record a pivot in basis column `column`, which is column `source` of the matrix.

        `pivot_entry` is the pivot's position in the matrix's storage. The column's entries in rows
        that already have a pivot go to U, and its other entries, divided by the pivot, go to L.
        """
        pivot = self.matrix.value[pivot_entry]
        for entry in range(self.matrix.start[source], self.matrix.start[source + 1]):
            row = self.matrix.index[entry]
            if self.pivots.row_slot[row] >= 0:
                self.pivots.upper.append(row, column, self.matrix.value[entry])
            elif entry != pivot_entry:
                self.pivots.lower.append(row, column, self.matrix.value[entry] / pivot)
        self.pivots.append(self.matrix.index[pivot_entry], column, pivot)
