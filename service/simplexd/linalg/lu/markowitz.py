"""Sparse Gaussian elimination with Markowitz pivoting, for the basis left after singletons.

Each pivot is chosen to make (row count - 1) * (column count - 1), a bound on its fill, small. Only
entries whose magnitude is at least a set fraction (the threshold) of the largest in their column
are eligible (Markowitz 1957). The pivot search and the storage follow Suhl and Suhl (1990): values
are stored by column, and the sparsity pattern also by row.
"""

from __future__ import annotations

from math import inf

import cython

from simplexd.linalg.lu.dense import DenseBlock
from simplexd.linalg.lu.pivots import Pivots
from simplexd.linalg.lu.singletons import Singletons
from simplexd.linalg.matrix import ColumnMatrix
from simplexd.linalg.thresholds import NEGLIGIBLE
from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Integers, Storage
from simplexd.native.work import WorkMeter

# The pivot search settles for the best so far after this many rows and columns. It meets the
# shortest ones first, and those bound the fill lowest.
SEARCH_LIMIT = 4
# Spare entries that each row and column starts with, so that its first fill does not move it.
FILL_ROOM = 4
DENSE_SHARE = 0.6  # past this share of nonzeros, index lists cost more than they save
SMALLEST_DENSE_BLOCK = 12  # a smaller one does not repay its allocation
# A pivot must reach this share of its column's largest entry. Suhl and Suhl's 0.1 keeps the factors
# sparse; it is doubled after each sign of instability, up to nearly partial pivoting.
FIRST_THRESHOLD = 0.1
LAST_THRESHOLD = 0.8
# The work of a dense block over its size cubed: a third of that many updates, on vector
# instructions.
DENSE_WORK = 0.05


class ActivePattern(Storage):
    """The sparsity pattern of the active submatrix, stored either by row or by column.

    The rows (or columns) are also kept in linked lists by entry count, for the pivot search.
    `major` is the index of a row or column, in whichever orientation is stored.
    """

    def __init__(self, size: int) -> None:
        self.start = self.unset_integers(size)
        self.count = self.unset_integers(size)
        self.room = self.unset_integers(size)
        self.first = self.unset_integers(size + 1)
        # Index `size` is a dummy that ends every list. The predecessor of a list's first is
        # written as -1 - count.
        self.end = size
        self.following = self.unset_integers(size + 1)
        self.preceding = self.unset_integers(size + 1)
        self.used = 0
        self.capacity = 0
        self.index = self.unset_integers(0)

    def clear(self, longest: int) -> None:
        """Discard all entries, and empty the lists of rows (or columns) kept by entry count.

        Only the lists for counts from 0 to `longest` are emptied.
        """
        self.used = 0
        for count in range(longest + 1):
            self.first[count] = self.end

    def place(self, major: int, room: int) -> None:
        """Move row or column `major` to the end of the storage, with room for `room` entries."""
        for offset in range(self.count[major]):
            self.index[self.used + offset] = self.index[self.start[major] + offset]
        self.start[major] = self.used
        self.room[major] = room
        self.used += room

    def link(self, major: int) -> None:
        """Insert row or column `major` at the head of the linked list for its entry count."""
        self._insert(major, self.count[major])

    def set_aside(self, major: int) -> int:
        """Hide row or column number `major` from the pivot search.

        The search walks linked lists of rows (or columns) with equal entry counts. This moves
        `major` to the list for count zero, which is never searched. Return the next item of the
        list that `major` was in, so that the search can continue from there.
        """
        following = self.following[major]
        self.unlink(major)
        self._insert(major, 0)
        return following

    def _insert(self, major: int, count: int) -> None:
        head = self.first[count]
        self.following[major] = head
        self.preceding[major] = -1 - count
        self.preceding[head] = major
        self.first[count] = major

    def unlink(self, major: int) -> None:
        """Remove row or column `major` from the linked list for its entry count."""
        before = self.preceding[major]
        after = self.following[major]
        self.preceding[after] = before
        if before >= 0:
            self.following[before] = after
        else:
            self.first[-1 - before] = after

    def find(self, major: int, index: int) -> int:
        """Return the storage position of `index`, which must be in row or column `major`."""
        entry = self.start[major]
        while self.index[entry] != index:
            entry += 1
        return entry

    def append(self, major: int, index: int) -> None:
        self.index[self.start[major] + self.count[major]] = index
        self.count[major] += 1

    def remove(self, major: int, index: int) -> int:
        """Remove `index` from row or column `major`, and return the storage position it had.

        The last entry of that row or column moves into the gap.
        """
        entry = self.find(major, index)
        self.count[major] -= 1
        self.index[entry] = self.index[self.start[major] + self.count[major]]
        return entry


class Markowitz(Storage):
    """Factorises the active submatrix by Markowitz's rule with threshold pivoting.

    It records each pivot, with its entries of L and U, in the `Pivots` object that it is given. It
    stops when every column has a pivot or the remaining submatrix has no usable one.
    """

    @cython.annotation_typing(True)
    def __init__(self, matrix: ColumnMatrix, pivots: Pivots, meter: WorkMeter) -> None:
        size = matrix.rows
        self.matrix = matrix
        self.pivots = pivots
        self.meter = meter
        self.threshold = FIRST_THRESHOLD
        self.work = 0.0
        self.rows = ActivePattern(size)
        self.columns = ActivePattern(size)
        self.value = self.unset_doubles(0)
        self.largest = self.unset_doubles(size)
        self.multiplier = self.doubles(size)
        self.seen = self.unset_integers(size)
        self.entries = 0
        self.room_wanted = 0
        self.visit = 0
        self.pivot_row = -1
        self.pivot_column = -1

    def eliminate(self, basic: Integers, singletons: Singletons, basic_entries: int) -> None:
        """Factorise the part of the basis that is left after pivoting on its singletons.

        `basic` lists the matrix columns that form the basis, and `basic_entries` is their total
        number of entries. `singletons` lists the basis columns that still have no pivot. If there
        are none, nothing is factorised.
        """
        self.work = 0.0
        if singletons.waiting_count == 0:
            return
        self.rows.used = 0
        self.columns.used = 0
        self._reserve(basic_entries + FILL_ROOM * self.matrix.rows)
        with cython.nogil:
            self._load(basic, singletons)
        finished = False
        while not finished:
            with cython.nogil:
                finished = self._take_sparse_pivots()
            self._reserve(self.room_wanted)
        if self._is_dense():
            self._finish_densely()

    def raise_threshold(self) -> None:
        """Double the threshold for accepting a pivot, but not beyond the maximum, LAST_THRESHOLD.

        A pivot's magnitude must be at least this fraction of the largest magnitude in its column.
        """
        self.threshold = min(2.0 * self.threshold, LAST_THRESHOLD)

    def _reserve(self, more: int) -> None:
        """Make room for `more` entries in L, in U and in the active submatrix."""
        self.pivots.lower.reserve(more)
        self.pivots.upper.reserve(more)
        needed = max(self.rows.used, self.columns.used) + more
        if needed > self.columns.capacity:
            self.rows.capacity = self.columns.capacity = 2 * needed
            self.rows.index = self.rows.resize_integers(self.rows.index, 2 * needed)
            self.columns.index = self.columns.resize_integers(self.columns.index, 2 * needed)
            self.value = self.resize_doubles(self.value, 2 * needed)

    def _load(self, basic: Integers, singletons: Singletons) -> None:
        """Build the active submatrix from the unpivoted columns.

        Their entries in rows that already have a pivot go to U.
        """
        row_slot = self.pivots.row_slot
        remaining = self.matrix.rows - self.pivots.count
        self.rows.clear(remaining)
        self.columns.clear(remaining)
        self.entries = 0
        self.visit = 0
        for row in range(self.matrix.rows):
            if row_slot[row] < 0:
                self.rows.count[row] = 0
                self.rows.place(row, singletons.row_count[row] + FILL_ROOM)
                self.seen[row] = 0
        for place in range(singletons.waiting_count):
            column = singletons.waiting[place]
            source = basic[column]
            first = self.columns.used
            end = first
            largest = 0.0
            for entry in range(self.matrix.start[source], self.matrix.start[source + 1]):
                row = self.matrix.index[entry]
                value = self.matrix.value[entry]
                if row_slot[row] >= 0:
                    self.pivots.upper.append(row, column, value)
                    continue
                self.columns.index[end] = row
                self.value[end] = value
                end += 1
                largest = max(abs(value), largest)
                self.rows.append(row, column)
            self.columns.count[column] = 0
            self.columns.place(column, end - first + FILL_ROOM)
            self.columns.count[column] = end - first
            self.columns.link(column)
            self.largest[column] = largest
            self.entries += end - first
        for row in range(self.matrix.rows):
            if row_slot[row] < 0:
                self.rows.link(row)

    def _is_dense(self) -> bool:
        """Whether the active submatrix is large and full enough for dense elimination."""
        remaining = self.matrix.rows - self.pivots.count
        return (
            remaining >= SMALLEST_DENSE_BLOCK and self.entries > DENSE_SHARE * remaining * remaining
        )

    def _take_sparse_pivots(self) -> bool:
        """Pivot until the active submatrix is dense or has no pivot left, and return True.

        Return False if the storage must grow first. `self.room_wanted` is then the number of extra
        entries to reserve before calling again.
        """
        self.room_wanted = 0
        while not self._is_dense() and self._search():
            height = self.columns.count[self.pivot_column]
            width = self.rows.count[self.pivot_row]
            # At worst each row and column touched fills completely and doubles its room twice.
            wanted = 4 * (self.entries + height * width) + 2 * FILL_ROOM * (height + width)
            if (
                max(self.rows.used, self.columns.used) + wanted > self.columns.capacity
                or self.pivots.lower.count + height > self.pivots.lower.capacity
                or self.pivots.upper.count + width > self.pivots.upper.capacity
            ):
                self.room_wanted = wanted
                return False
            work_before = self.work
            self._pivot(self.pivot_row, self.pivot_column)
            self.meter.spend(2.0 * (self.work - work_before) + height + width)
        return True

    def _search(self) -> bool:
        """Choose the next pivot by Markowitz's rule. Return False if no entry is acceptable.

        The choice is stored in `self.pivot_row` and `self.pivot_column`. The shortest rows and
        columns are searched first. A row or column with no usable pivot is hidden from the search
        until it changes, since otherwise every search would read it.
        """
        best = inf
        searched = 0
        for count in range(1, self.matrix.rows - self.pivots.count + 1):
            others = count - 1.0
            column = self.columns.first[count]
            while column != self.columns.end:
                floor = max(self.threshold * self.largest[column], self.pivots.smallest)
                first = self.columns.start[column]
                for entry in range(first, first + count):
                    row = self.columns.index[entry]
                    fill = others * (self.rows.count[row] - 1)
                    if fill < best and abs(self.value[entry]) >= floor:
                        best = fill
                        self.pivot_row = row
                        self.pivot_column = column
                searched += 1
                if best <= others * others or (searched >= SEARCH_LIMIT and best < inf):
                    return True
                column = (
                    self.columns.following[column] if best < inf else self.columns.set_aside(column)
                )
            row = self.rows.first[count]
            while row != self.rows.end:
                first = self.rows.start[row]
                for entry in range(first, first + count):
                    column = self.rows.index[entry]
                    fill = others * (self.columns.count[column] - 1)
                    if fill < best:
                        floor = max(self.threshold * self.largest[column], self.pivots.smallest)
                        if abs(self.value[self.columns.find(column, row)]) >= floor:
                            best = fill
                            self.pivot_row = row
                            self.pivot_column = column
                searched += 1
                if best <= others * count or (searched >= SEARCH_LIMIT and best < inf):
                    return True
                row = self.rows.following[row] if best < inf else self.rows.set_aside(row)
        return best < inf

    def _take_entry(self, row: int, column: int) -> float:
        """Remove entry (`row`, `column`) from the active submatrix, and return its value.

        Only the column-wise storage is changed, and not the row-wise pattern.
        """
        entry = self.columns.remove(column, row)
        value = self.value[entry]
        self.value[entry] = self.value[self.columns.start[column] + self.columns.count[column]]
        return value

    def _pivot(self, pivot_row: int, pivot_column: int) -> None:
        """Do one elimination step: record a column of L and a row of U, and update the rest."""
        self.columns.unlink(pivot_column)
        self.rows.unlink(pivot_row)
        pivot = self._take_entry(pivot_row, pivot_column)
        self.pivots.append(pivot_row, pivot_column, pivot)
        first_multiplier = self.pivots.lower.count
        first = self.columns.start[pivot_column]
        end = first + self.columns.count[pivot_column]
        for entry in range(first, end):
            row = self.columns.index[entry]
            if abs(self.value[entry]) > NEGLIGIBLE:
                self.multiplier[row] = self.value[entry] / pivot
                self.pivots.lower.append(row, pivot_column, self.multiplier[row])
            self.rows.unlink(row)
            self.rows.remove(row, pivot_column)

        row_first = self.rows.start[pivot_row]
        for entry in range(row_first, row_first + self.rows.count[pivot_row]):
            column = self.rows.index[entry]
            if column != pivot_column:
                self.columns.unlink(column)
                value = self._take_entry(pivot_row, column)
                if abs(value) > NEGLIGIBLE:
                    self.pivots.upper.append(pivot_row, column, value)
                    self._update_column(column, value, first_multiplier)
                self.columns.link(column)

        for entry in range(first, end):
            row = self.columns.index[entry]
            self.multiplier[row] = 0.0
            self.rows.link(row)
        self.entries -= end - first + self.rows.count[pivot_row]

    def _update_column(self, column: int, factor: float, first_multiplier: int) -> None:
        """Apply the current elimination step to one column of the active submatrix.

        Subtract `factor` times the newest column of L from column number `column`, adding any
        fill-in. That column of L starts at position `first_multiplier` in the list of L's entries.
        """
        index = self.columns.index
        value = self.value
        multiplier = self.multiplier
        seen = self.seen
        self.visit += 1
        visit = self.visit
        count = self.columns.count[column]
        first = self.columns.start[column]
        missing = self.pivots.lower.count - first_multiplier
        self.work += count + missing
        largest = 0.0
        for entry in range(first, first + count):
            row = index[entry]
            updated = value[entry] - factor * multiplier[row]
            value[entry] = updated
            largest = max(abs(updated), largest)
            missing -= one_if(multiplier[row] != 0.0)
            seen[row] = visit
        if missing > 0:
            if count + missing > self.columns.room[column]:
                for offset in range(count):
                    value[self.columns.used + offset] = value[first + offset]
                self.columns.place(column, 2 * (count + missing))
            end = self.columns.start[column] + count
            for entry in range(first_multiplier, self.pivots.lower.count):
                row = self.pivots.lower.row[entry]
                index[end] = row
                end += one_if(seen[row] != visit)
                if end == self.columns.start[column] + count + missing:
                    break
            for entry in range(end - missing, end):
                row = index[entry]
                value[entry] = -factor * multiplier[row]
                largest = max(abs(value[entry]), largest)
                if self.rows.count[row] == self.rows.room[row]:
                    self.rows.place(row, 2 * self.rows.count[row])
                self.rows.append(row, column)
            self.columns.count[column] = count + missing
            self.entries += missing
        self.largest[column] = largest

    def _finish_densely(self) -> None:
        """Copy the active submatrix into a `DenseBlock`, and factorise it there."""
        size = self.matrix.rows - self.pivots.count
        block = DenseBlock(size)
        height = 0
        for row in range(self.matrix.rows):
            if self.pivots.row_slot[row] < 0:
                self.seen[row] = height
                block.row[height] = row
                height += 1
        for count in range(size + 1):
            column = self.columns.first[count]
            while column != self.columns.end:
                first = self.columns.start[column]
                for entry in range(first, first + self.columns.count[column]):
                    place = block.width * size + self.seen[self.columns.index[entry]]
                    block.value[place] = self.value[entry]
                block.column[block.width] = column
                block.width += 1
                column = self.columns.following[column]
        self.pivots.lower.reserve(size * size // 2)
        self.pivots.upper.reserve(size * size)
        with cython.nogil:
            block.eliminate(self.pivots, self.meter)
        self.work += DENSE_WORK * size * size * size
