"""Storage for the off-diagonal entries of a triangular factor, by rows or by columns."""

from __future__ import annotations

from simplexd.native.arithmetic import one_if
from simplexd.native.bits import bit, word_count
from simplexd.native.memory import Doubles, Integers, Storage


class Triangle(Storage):
    """The off-diagonal entries of L or U, stored as sparse vectors: either rows or columns.

    Vector k occupies the positions from start[k] up to end[k] of the arrays `index` and `value`. It
    can grow up to position limit[k] without being moved. The vectors numbered below `first` are
    empty. The method `note_occupied` records the nonempty vectors in the bit set `occupied`.

    In the methods, the argument `major` is a vector's number.
    """

    def __init__(self, size: int) -> None:
        self.start = self.unset_integers(size)
        self.end = self.unset_integers(size)
        self.limit = self.unset_integers(size)
        self.occupied = self.words(word_count(size))
        self.first = 0
        self.used = 0
        self.capacity = 0
        self.index = self.unset_integers(0)
        self.value = self.unset_doubles(0)

    def reserve(self, entries: int) -> None:
        if entries > self.capacity:
            self.capacity = entries + entries // 2
            self.index = self.resize_integers(self.index, self.capacity)
            self.value = self.resize_doubles(self.value, self.capacity)

    def fill(
        self, size: int, count: int, major: Integers, index: Integers, value: Doubles, spare: int
    ) -> None:
        """Build `size` rows (or columns) from `count` triplets (major, index, value).

        For each entry, `major` gives the row (or column) that holds it, and `index` its position
        along that row (or column). Each row (or column) is left with room for `spare` more entries.
        """
        start = self.start
        end = self.end
        for current in range(size):
            end[current] = 0
        for entry in range(count):
            end[major[entry]] += 1
        self.first = 0
        while self.first < size and end[self.first] == 0:
            self.first += 1
        used = 0
        for current in range(size):
            start[current] = used
            used += end[current] + spare
            self.limit[current] = used
            end[current] = start[current]
        self.used = used
        for entry in range(count):
            place = end[major[entry]]
            end[major[entry]] = place + 1
            self.index[place] = index[entry]
            self.value[place] = value[entry]

    def note_occupied(self, size: int) -> None:
        """Record which of the first `size` rows (or columns) are nonempty.

        The record is the bit set `self.occupied`, which hyper-sparse solves use.
        """
        for word in range(word_count(size)):
            self.occupied[word] = 0
        for major in range(self.first, size):
            self.occupied[major >> 6] |= bit(major) * one_if(self.end[major] > self.start[major])

    def open_vector(self, major: int, room: int) -> None:
        """Make row or column number `major` empty, with space for `room` entries.

        The space is taken from the unused end of the storage.
        """
        self.start[major] = self.used
        self.end[major] = self.used
        self.used += room
        self.limit[major] = self.used

    def append_across(self, count: int, major: Integers, index: int, value: Doubles) -> bool:
        """Add a column to a triangular matrix that is stored by rows.

        The column's number is `index`, and it has `count` entries. Entry k has the value value[k],
        and is appended to row major[k]. For a matrix stored by columns, exchange "row" and "column"
        in this description.

        Return True on success, or False if the storage ran out.
        """
        for entry in range(count):
            current = major[entry]
            if self.end[current] == self.limit[current] and not self._move(current):
                return False
            place = self.end[current]
            self.end[current] = place + 1
            self.index[place] = index
            self.value[place] = value[entry]
        return True

    def replace_vector(self, major: int, count: int, index: Integers, value: Doubles) -> bool:
        """Replace the entries of row or column `major`. Return False if the storage ran out."""
        if count > self.limit[major] - self.start[major]:
            if count > self.capacity - self.used:
                return False
            self.open_vector(major, count)
        first = self.start[major]
        for entry in range(count):
            self.index[first + entry] = index[entry]
            self.value[first + entry] = value[entry]
        self.end[major] = first + count
        return True

    def _move(self, major: int) -> bool:
        """Move a full row or column to the end of the storage, and give it more room.

        Return False if the storage ran out.
        """
        first = self.start[major]
        length = self.end[major] - first
        if 2 * length + 4 > self.capacity - self.used:
            return False
        self.open_vector(major, 2 * length + 4)
        target = self.start[major]
        for offset in range(length):
            self.index[target + offset] = self.index[first + offset]
            self.value[target + offset] = self.value[first + offset]
        self.end[major] = target + length
        return True
