"""The triangular solves of FTRAN and BTRAN, on one work vector numbered in pivot order.

A solve is hyper-sparse when its cost follows the nonzeros of the result and not the size of the
matrix. The usual way to get there is a depth-first search for the result's pattern. Here the
nonzeros are marked in a bit set instead: since the vector is in pivot order, the next entry to
eliminate is the next set bit. That needs no second pass over the entries, and skips 64 zeros at a
time. When the result is expected to be dense, no bits are set and every entry is tested.
"""

from __future__ import annotations

from simplexd.linalg.lu.triangle import Triangle
from simplexd.linalg.thresholds import NEGLIGIBLE
from simplexd.linalg.vector import SparseVector
from simplexd.native.arithmetic import one_if
from simplexd.native.bits import bit, bits_above, highest_bit, lowest_bit, word_count
from simplexd.native.memory import Doubles, Integers, Storage

# The work of an entry and of a nonzero in a hyper-sparse solve, including cache misses.
MARKED_ENTRY_WORK = 2.0
MARKED_NONZERO_WORK = 12.0


class Substitution(Storage):
    """The dense work vector of FTRAN and BTRAN, with the triangular solves that act on it.

    It is indexed by slot (pivot order), and the bit set `marks` records which entries may be
    nonzero. Between solves it is all zeros, with no marks.
    """

    def __init__(self, slots: int) -> None:
        self.value = self.doubles(slots)
        self.marks = self.words(word_count(slots))
        self.dense = False
        self.entries_read = 0.0  # since the owner last reset it

    def load(self, vector: SparseVector, slot_of: Integers) -> None:
        """Write `vector` into the dense work vector, with its entry i going to index slot_of[i].

        Those indices are also marked in the bit set of possible nonzeros.
        """
        marks = self.marks
        for entry in range(vector.count):
            slot = slot_of[vector.index[entry]]
            self.value[slot] = vector.value[entry]
            marks[slot >> 6] |= bit(slot)

    def forward_unit(self, triangle: Triangle, slots: int) -> None:
        """Solve in place on the work vector with a unit lower triangular matrix of order `slots`.

        `triangle` holds the matrix's off-diagonal entries by column.
        """
        work = self.value
        marks = self.marks
        index = triangle.index
        read = 0
        entries = triangle.value
        negligible = NEGLIGIBLE
        if self.dense:
            for slot in range(triangle.first, slots):
                value = work[slot]
                if abs(value) > negligible:
                    read += triangle.end[slot] - triangle.start[slot]
                    for entry in range(triangle.start[slot], triangle.end[slot]):
                        work[index[entry]] -= value * entries[entry]
            self.entries_read += read + slots // 2
            return
        for place in range(triangle.first >> 6, word_count(slots)):
            word = marks[place] & triangle.occupied[place]
            while word:
                slot = (place << 6) + lowest_bit(word)
                value = work[slot]
                if abs(value) > negligible:
                    read += triangle.end[slot] - triangle.start[slot]
                    for entry in range(triangle.start[slot], triangle.end[slot]):
                        target = index[entry]
                        work[target] -= value * entries[entry]
                        marks[target >> 6] |= bit(target)
                word = marks[place] & triangle.occupied[place] & bits_above(slot)
        self.entries_read += _marked_work(read, 0, slots)

    def forward(
        self, triangle: Triangle, inverse: Doubles, first: int, slots: int, copy: SparseVector
    ) -> None:
        """Solve in place on the work vector with a lower triangular matrix of order `slots`.

        `triangle` holds the off-diagonal entries by column, and `inverse` the reciprocals of the
        diagonal. The work vector must be zero before index `first`. The solution's nonzeros are
        also written to `copy`.
        """
        work = self.value
        marks = self.marks
        index = triangle.index
        read = 0
        entries = triangle.value
        negligible = NEGLIGIBLE
        count = 0
        if self.dense:
            for slot in range(first, slots):
                value = work[slot] * inverse[slot]
                if abs(value) > negligible:
                    work[slot] = value
                    copy.index[count] = slot
                    copy.value[count] = value
                    count += 1
                    read += triangle.end[slot] - triangle.start[slot]
                    for entry in range(triangle.start[slot], triangle.end[slot]):
                        work[index[entry]] -= value * entries[entry]
                else:
                    work[slot] = 0.0
        else:
            for place in range(first >> 6, word_count(slots)):
                word = marks[place]
                while word:
                    slot = (place << 6) + lowest_bit(word)
                    value = work[slot] * inverse[slot]
                    if abs(value) > negligible:
                        work[slot] = value
                        copy.index[count] = slot
                        copy.value[count] = value
                        count += 1
                        read += triangle.end[slot] - triangle.start[slot]
                        for entry in range(triangle.start[slot], triangle.end[slot]):
                            target = index[entry]
                            work[target] -= value * entries[entry]
                            marks[target >> 6] |= bit(target)
                    else:
                        work[slot] = 0.0
                        marks[place] ^= bit(slot)
                    word = marks[place] & bits_above(slot)
        copy.count = count
        self.entries_read += (
            read + slots if self.dense else _marked_work(read, count, slots - first)
        )

    def backward(
        self,
        triangle: Triangle,
        inverse: Doubles,
        label: Integers,
        slots: int,
        result: SparseVector,
    ) -> None:
        """Solve with an upper triangular matrix of order `slots`, into `result`.

        The right-hand side is the work vector, which is left all zeros. `triangle` holds the
        off-diagonal entries by column, and `inverse` the reciprocals of the diagonal. Entry k of
        the solution gets index label[k] in `result`.
        """
        if self.dense:
            self._backward_densely(triangle, inverse, label, slots, result)
            return
        work = self.value
        marks = self.marks
        index = triangle.index
        read = 0
        entries = triangle.value
        negligible = NEGLIGIBLE
        count = 0
        for place in range(slots >> 6, -1, -1):
            word = marks[place]
            while word:
                slot = (place << 6) + highest_bit(word)
                marks[place] = word ^ bit(slot)
                value = work[slot] * inverse[slot]
                work[slot] = 0.0
                if abs(value) > negligible:
                    result.index[count] = label[slot]
                    result.value[count] = value
                    count += 1
                    read += triangle.end[slot] - triangle.start[slot]
                    for entry in range(triangle.start[slot], triangle.end[slot]):
                        target = index[entry]
                        work[target] -= value * entries[entry]
                        marks[target >> 6] |= bit(target)
                word = marks[place]
        result.count = count
        self.entries_read += _marked_work(read, count, slots)

    def _backward_densely(
        self,
        triangle: Triangle,
        inverse: Doubles,
        label: Integers,
        slots: int,
        result: SparseVector,
    ) -> None:
        """Solve an upper triangular system of order `slots`, when a dense result is expected.

        The arguments are those of the method `backward`. This version tests every entry of the work
        vector, instead of following a record of which entries may be nonzero.
        """
        work = self.value
        index = triangle.index
        read = 0
        entries = triangle.value
        negligible = NEGLIGIBLE
        count = 0
        for slot in range(slots - 1, triangle.first - 1, -1):
            value = work[slot] * inverse[slot]
            work[slot] = 0.0
            if abs(value) > negligible:
                result.index[count] = label[slot]
                result.value[count] = value
                count += 1
                read += triangle.end[slot] - triangle.start[slot]
                for entry in range(triangle.start[slot], triangle.end[slot]):
                    work[index[entry]] -= value * entries[entry]
        for slot in range(triangle.first):
            value = work[slot] * inverse[slot]
            work[slot] = 0.0
            result.index[count] = label[slot]
            result.value[count] = value
            count += one_if(abs(value) > negligible)
        result.count = count
        self.entries_read += read + slots
        self.clear_marks(slots)

    def clear_marks(self, slots: int) -> None:
        for place in range(word_count(slots)):
            self.marks[place] = 0

    def clear(self, slots: int) -> None:
        """Reset the work vector to zero. `slots` is the number of its entries that are in use.

        Only the entries flagged in the bit set of possible nonzeros are visited. That bit set is
        cleared too.
        """
        for place in range(word_count(slots)):
            word = self.marks[place]
            self.marks[place] = 0
            while word:
                self.value[(place << 6) + lowest_bit(word)] = 0.0
                word &= word - 1

    def list_nonzeros(self, inverse: Doubles, slots: int, copy: SparseVector) -> None:
        """Copy the nonzeros among the work vector's first `slots` entries to `copy`.

        `inverse` holds the reciprocals of the pivots. A zero in inverse[k] marks position k as no
        longer in use, because an LU update has moved its pivot to the end of the pivot order. The
        entries at such positions are not copied.
        """
        work = self.value
        negligible = NEGLIGIBLE
        count = 0
        if self.dense:
            for slot in range(slots):
                copy.index[count] = slot
                copy.value[count] = work[slot]
                count += one_if((abs(work[slot]) > negligible) & (inverse[slot] != 0.0))
        else:
            for place in range(word_count(slots)):
                word = self.marks[place]
                while word:
                    slot = (place << 6) + lowest_bit(word)
                    word &= word - 1
                    copy.index[count] = slot
                    copy.value[count] = work[slot]
                    count += one_if((abs(work[slot]) > negligible) & (inverse[slot] != 0.0))
        copy.count = count


def _marked_work(entries: int, nonzeros: int, slots: int) -> float:
    return MARKED_ENTRY_WORK * entries + MARKED_NONZERO_WORK * nonzeros + word_count(slots)
