"""Storage for presolve's working matrix, by rows or by columns."""

from __future__ import annotations

from simplexd.native.bits import bit, word_count
from simplexd.native.memory import Doubles, Storage

# Spare entries that each row or column starts with, so that its first fill does not move it.
SPARE = 2


class PackedMatrix(Storage):
    """The row-wise or the column-wise copy of presolve's matrix, with the rows' or columns' bounds.

    Row or column k holds length[k] unsorted entries, from position start[k]. Every entry is stored
    in both copies, and `twin` gives its position in the other copy, so that it can be removed from
    both without a search. `changed` is a bit set of the rows or columns that have been modified but
    not yet queued for the presolve rules to examine again.
    """

    def __init__(self, count: int) -> None:
        self.count = count
        self.remaining = count
        self.start = self.unset_integers(count)
        self.length = self.integers(count)
        self.room = self.unset_integers(count)
        self.removed = self.integers(count)
        self.lower = self.unset_doubles(count)
        self.upper = self.unset_doubles(count)
        self.changed = self.words(word_count(count))
        self.used = 0
        self.capacity = 0
        self.index = self.unset_integers(0)
        self.twin = self.unset_integers(0)
        self.value = self.unset_doubles(0)

    def reserve(self, more: int) -> None:
        if self.used + more > self.capacity:
            self.capacity = self.used + more + more // 2
            self.index = self.resize_integers(self.index, self.capacity)
            self.twin = self.resize_integers(self.twin, self.capacity)
            self.value = self.resize_doubles(self.value, self.capacity)

    def release(self) -> None:
        """Free the memory of the matrix entries. Only the bounds may be read afterwards."""
        self.index = self.resize_integers(self.index, 0)
        self.twin = self.resize_integers(self.twin, 0)
        self.value = self.resize_doubles(self.value, 0)

    def lay_out(self, lower: Doubles, upper: Doubles) -> None:
        """Assign storage to every row or column, and copy in the bounds `lower` and `upper`.

        On entry, `self.length` must hold the number of entries that each row or column is to get.
        On return each is empty, ready to be filled, and is marked as changed.
        """
        for major in range(self.count):
            self.start[major] = self.used
            self.room[major] = self.length[major] + SPARE
            self.used += self.room[major]
            self.length[major] = 0
            self.lower[major] = lower[major]
            self.upper[major] = upper[major]
            self.mark(major)

    def mark(self, major: int) -> None:
        """Flag a row or column as changed, so that the rules examine it again."""
        self.changed[major >> 6] |= bit(major)

    def end(self, major: int) -> int:
        return self.start[major] + self.length[major]

    def find(self, major: int, index: int) -> int:
        """Return the storage position of the entry at `index` in row or column `major`, or -1."""
        for entry in range(self.start[major], self.start[major] + self.length[major]):
            if self.index[entry] == index:
                return entry
        return -1

    def largest(self, major: int) -> float:
        """Return the largest magnitude among the entries of a row or column."""
        largest = 0.0
        for entry in range(self.start[major], self.start[major] + self.length[major]):
            largest = max(largest, abs(self.value[entry]))
        return largest

    def append(self, major: int, index: int, value: float, other: PackedMatrix) -> int:
        """Add an entry at `index` to row or column `major`, and return its storage position.

        The transposed copy of the matrix, `other`, does not get the entry: the caller must add it
        there, and link the two positions in the `twin` arrays. If the row or column is full, it is
        first moved to the end of the storage and given twice the room.
        """
        if self.length[major] == self.room[major]:
            first = self.start[major]
            self.start[major] = self.used
            self.room[major] = 2 * self.length[major]
            self.used += self.room[major]
            for offset in range(self.length[major]):
                self._copy(first + offset, self.start[major] + offset, other)
        entry = self.start[major] + self.length[major]
        self.length[major] += 1
        self.index[entry] = index
        self.value[entry] = value
        return entry

    def delete(self, major: int, entry: int, other: PackedMatrix) -> None:
        """Delete the entry at storage position `entry` from row or column `major`.

        The last entry of that row or column moves into the gap. The entry is not deleted from
        `other`, the transposed copy of the matrix.
        """
        self.length[major] -= 1
        last = self.start[major] + self.length[major]
        if entry != last:
            self._copy(last, entry, other)
        self.mark(major)

    def _copy(self, source: int, target: int, other: PackedMatrix) -> None:
        """Copy a matrix entry from storage position `source` to position `target`.

        `other` is the transposed copy of the matrix. It records where each entry is stored in this
        copy, so it is updated with the new position.
        """
        self.index[target] = self.index[source]
        self.value[target] = self.value[source]
        self.twin[target] = self.twin[source]
        other.twin[self.twin[source]] = target

    def remove(self, major: int, other: PackedMatrix) -> None:
        """Remove row or column `major`, and delete its entries from the transposed copy `other`."""
        for entry in range(self.start[major], self.start[major] + self.length[major]):
            other.delete(self.index[entry], self.twin[entry], self)
        self.length[major] = 0
        self.removed[major] = 1
        self.remaining -= 1
