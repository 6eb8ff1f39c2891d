"""The row transformations of the Forrest-Tomlin updates.

Vectors are indexed in pivot order, and an index in that order is called a slot. With m rows in the
basis, update t (from 0) moves one pivot out of its slot to the new slot m + t. A solve computes the
value there as a linear combination of earlier slots. The transformations thus form extra rows of a
lower triangular matrix. They are stored by row, and also in linked lists by column, so that a
hyper-sparse solve visits only the entries that multiply its nonzeros.
"""

from __future__ import annotations

from simplexd.linalg.lu.substitution import Substitution
from simplexd.linalg.thresholds import NEGLIGIBLE
from simplexd.linalg.vector import SparseVector
from simplexd.native.arithmetic import one_if
from simplexd.native.bits import bit, bits_above, lowest_bit, word_count
from simplexd.native.memory import Storage


class RowEtas(Storage):
    """The row eta file R: one row transformation for each Forrest-Tomlin update of the factors."""

    def __init__(self, size: int, most_updates: int) -> None:
        self.size = size
        self.most_updates = most_updates
        self.count = 0
        self.chained = 0
        self.capacity = 0
        self.start = self.integers(most_updates + 1)
        self.index = self.unset_integers(0)
        self.value = self.unset_doubles(0)
        self.owner = self.unset_integers(0)
        self.older = self.unset_integers(0)
        self.newest = self.unset_integers(size + most_updates)
        self.used_slots = self.words(word_count(size + most_updates))

    def reset(self, entries: int) -> None:
        """Discard all the row etas, and make room for new ones with `entries` entries in total."""
        if entries > self.capacity:
            self.capacity = entries + entries // 2
            self.index = self.resize_integers(self.index, self.capacity)
            self.value = self.resize_doubles(self.value, self.capacity)
            self.owner = self.resize_integers(self.owner, self.capacity)
            self.older = self.resize_integers(self.older, self.capacity)
        for place in range(word_count(self.size + self.count)):
            self.used_slots[place] = 0
        self.count = 0
        self.chained = 0

    def has_room(self, entries: int) -> bool:
        """Whether one more row eta with this many entries fits."""
        return self.count < self.most_updates and entries <= self.capacity - self.start[self.count]

    def append(self, combination: SparseVector, multiplier: float) -> None:
        """Store the row transformation (row eta) of a new Forrest-Tomlin update.

        Its coefficients are the entries of the vector `combination`, each times `multiplier`.
        """
        first = self.start[self.count]
        for entry in range(combination.count):
            self.index[first + entry] = combination.index[entry]
            self.value[first + entry] = multiplier * combination.value[entry]
        self.count += 1
        self.start[self.count] = first + combination.count

    def apply_by_rows(self, vector: Substitution) -> int:
        """Apply the Forrest-Tomlin row etas to `vector`, as one stage of an FTRAN.

        Each eta takes one dot product with `vector`. With m rows in the basis, the result for eta t
        is stored at index m + t of `vector`. Return the work done, measured in entries read.
        """
        work = vector.value
        for update in range(self.count):
            total = 0.0
            for entry in range(self.start[update], self.start[update + 1]):
                total += self.value[entry] * work[self.index[entry]]
            slot = self.size + update
            work[slot] = total
            vector.marks[slot >> 6] |= bit(slot) * one_if(total != 0.0)
        return self.start[self.count] + 4 * self.count

    def apply_by_columns(self, vector: Substitution) -> int:
        """Apply the updates' row transformations to `vector` in a hyper-sparse FTRAN.

        They are read by column, and only where the vector is nonzero. Return the work done, in
        entries read.
        """
        self.extend_chains()
        work = vector.value
        marks = vector.marks
        visited = 0
        for place in range(word_count(self.size + self.count)):
            word = marks[place] & self.used_slots[place]
            while word:
                slot = (place << 6) + lowest_bit(word)
                value = work[slot]
                entry = self.newest[slot] if abs(value) > NEGLIGIBLE else -1
                while entry >= 0:
                    target = self.owner[entry]
                    work[target] += value * self.value[entry]
                    marks[target >> 6] |= bit(target)
                    entry = self.older[entry]
                    visited += 3
                word = marks[place] & self.used_slots[place] & bits_above(slot)
        return visited

    def extend_chains(self) -> None:
        """Bring the column-wise index of the row etas up to date.

        The index has a linked list of entries for each column. This adds the entries of the etas
        that were appended since the last call.
        """
        for update in range(self.chained, self.count):
            for entry in range(self.start[update], self.start[update + 1]):
                slot = self.index[entry]
                self.owner[entry] = self.size + update
                known = self.used_slots[slot >> 6] & bit(slot)
                self.older[entry] = self.newest[slot] if known else -1
                self.newest[slot] = entry
                self.used_slots[slot >> 6] |= bit(slot)
            self.chained = update + 1

    def apply_transposed(self, vector: Substitution) -> int:
        """Apply the transposed Forrest-Tomlin row etas to `vector`, as one stage of a BTRAN.

        On entry, `vector` has one entry for each row of the basis, followed by one for each LU
        update. On return, the entries for the updates are zero. Return the work done, measured in
        entries read.
        """
        work = vector.value
        marks = vector.marks
        visited = self.count // 2
        for update in range(self.count - 1, -1, -1):
            value = work[self.size + update]
            if value == 0.0:
                continue
            work[self.size + update] = 0.0
            visited += self.start[update + 1] - self.start[update]
            if vector.dense:
                for entry in range(self.start[update], self.start[update + 1]):
                    work[self.index[entry]] += value * self.value[entry]
            else:
                for entry in range(self.start[update], self.start[update + 1]):
                    target = self.index[entry]
                    work[target] += value * self.value[entry]
                    marks[target >> 6] |= bit(target)
        marks[self.size >> 6] &= bit(self.size) - 1
        for place in range(word_count(self.size), word_count(self.size + self.count)):
            marks[place] = 0
        return visited
