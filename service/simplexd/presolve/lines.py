"""Storage for presolve's working matrix, by rows or by columns."""

from __future__ import annotations

from simplexd.native.bits import bit, word_count
from simplexd.native.memory import Doubles, Storage

# Spare entries that each line starts with, so that its first fill does not move it.
SPARE = 2


class Lines(Storage):
    """The rows, or the columns, of the working matrix, with their bounds.

    Line k holds length[k] entries from start[k], in no order. Each entry is stored on both sides,
    by row and by column, and `twin` gives its place on the other, so that it can be removed from
    both without a search. `changed` is the set of lines touched since the rules were last told.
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
        """Give the entries' memory back. Only the bounds may be read afterwards."""
        self.index = self.resize_integers(self.index, 0)
        self.twin = self.resize_integers(self.twin, 0)
        self.value = self.resize_doubles(self.value, 0)

    def lay_out(self, lower: Doubles, upper: Doubles) -> None:
        """Give each line room for its `length`, copy its bounds, and leave it empty and marked."""
        for line in range(self.count):
            self.start[line] = self.used
            self.room[line] = self.length[line] + SPARE
            self.used += self.room[line]
            self.length[line] = 0
            self.lower[line] = lower[line]
            self.upper[line] = upper[line]
            self.mark(line)

    def mark(self, line: int) -> None:
        """Flag a line as changed, so that the rules examine it again."""
        self.changed[line >> 6] |= bit(line)

    def end(self, line: int) -> int:
        return self.start[line] + self.length[line]

    def find(self, line: int, index: int) -> int:
        """The place of the line's entry at `index`, or -1."""
        for entry in range(self.start[line], self.start[line] + self.length[line]):
            if self.index[entry] == index:
                return entry
        return -1

    def largest(self, line: int) -> float:
        """The largest magnitude among the line's entries."""
        largest = 0.0
        for entry in range(self.start[line], self.start[line] + self.length[line]):
            largest = max(largest, abs(self.value[entry]))
        return largest

    def append(self, line: int, index: int, value: float, other: Lines) -> int:
        """Add an entry on this side only, and return its place. The caller must set its `twin`.

        A full line first moves to the end of the storage, with twice the room.
        """
        if self.length[line] == self.room[line]:
            first = self.start[line]
            self.start[line] = self.used
            self.room[line] = 2 * self.length[line]
            self.used += self.room[line]
            for offset in range(self.length[line]):
                self._copy(first + offset, self.start[line] + offset, other)
        entry = self.start[line] + self.length[line]
        self.length[line] += 1
        self.index[entry] = index
        self.value[entry] = value
        return entry

    def delete(self, line: int, entry: int, other: Lines) -> None:
        """Take an entry off this side only. The line's last entry moves into its place."""
        self.length[line] -= 1
        last = self.start[line] + self.length[line]
        if entry != last:
            self._copy(last, entry, other)
        self.mark(line)

    def _copy(self, source: int, target: int, other: Lines) -> None:
        """Move an entry to another place, and point its twin there."""
        self.index[target] = self.index[source]
        self.value[target] = self.value[source]
        self.twin[target] = self.twin[source]
        other.twin[self.twin[source]] = target

    def remove(self, line: int, other: Lines) -> None:
        """Take a line out, with its entries on both sides."""
        for entry in range(self.start[line], self.start[line] + self.length[line]):
            other.delete(self.index[entry], self.twin[entry], self)
        self.length[line] = 0
        self.removed[line] = 1
        self.remaining -= 1
